package dev.ait.cli.core;

import dev.ait.cli.render.Console;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.server.CommandExchange;
import dev.ait.daemon.server.Daemon;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.wire.Program;
import dev.ait.schema.wire.ProgramResult;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One call of a command: who asks, where the answer goes, and the services to ask. */
public final class Invocation implements UserChannel {
    private final Request.Command request;
    private final CommandExchange exchange;
    private final Console console;
    private final @Nullable Daemon daemon;
    private final OutputFormat format;
    private final Caller caller;
    private boolean skipsHooks;
    private Reply ending = new Reply.Exit(0, null);

    /** Ends a command that another daemon, or one that has yet to start, must run. */
    static final class Elsewhere extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Elsewhere(Path directory) {
            super(directory.toString(), null, false, false);
        }
    }

    Invocation(
            Request.Command request,
            CommandExchange exchange,
            Console console,
            @Nullable Daemon daemon,
            Path cwd,
            OutputFormat format) {
        this.request = request;
        this.exchange = exchange;
        this.console = console;
        this.daemon = daemon;
        this.format = format;
        this.caller = new Caller(cwd, request.env(), this);
    }

    public Caller caller() {
        return caller;
    }

    public Console console() {
        return console;
    }

    public boolean wantsJson() {
        return format == OutputFormat.JSON || format == OutputFormat.JSONL;
    }

    /** The repository that the caller is in. */
    public Optional<RepoLocation> location() {
        try {
            return RepoLocation.find(caller.cwd());
        } catch (IOException e) {
            throw Disk.failure("read", caller.cwd(), e);
        }
    }

    public RepoLocation requireLocation() {
        return location()
                .orElseThrow(
                        () -> new AitException(ErrorCode.NOT_A_REPOSITORY, caller.cwd() + " is not in a git repository")
                                .hint("change to one, or make one here with 'ait init'"));
    }

    /**
     * The repository's services. Where this is not its daemon, the launcher is sent there and the command starts
     * again, so ask before printing or changing anything.
     */
    public Services services() {
        return daemon().orElseThrow(() -> {
                    RepoLayout.prepare(requireLocation());
                    return elsewhere();
                })
                .services();
    }

    /** The repository's daemon, or nothing if none answered the launcher. Starts none. */
    public Optional<Daemon> daemon() {
        RepoLocation location = requireLocation();
        if (daemon != null && !daemon.layout().commonDir().equals(location.commonDir())) {
            throw elsewhere();
        }
        return Optional.ofNullable(daemon);
    }

    /** Stops the daemon, and has the launcher give the command to a new one. */
    public RuntimeException restart() {
        requireLauncher();
        daemon().ifPresent(Daemon::stop);
        return elsewhere();
    }

    /** Prints a result record as JSON, or as {@code text} renders it. */
    public void print(Object result, Runnable text) {
        if (format == OutputFormat.JSON) {
            console.write(Json.pretty(result) + "\n");
        } else if (format == OutputFormat.JSONL) {
            (result instanceof List<?> rows ? rows : List.of(result))
                    .forEach(row -> console.write(Json.compact(row) + "\n"));
        } else {
            text.run();
        }
    }

    /** How the program of a run ended; only its finish has this. */
    public Optional<ProgramResult> programResult() {
        return Optional.ofNullable(request.result());
    }

    public boolean hasLauncher() {
        return request.client() != null;
    }

    /** Refuses a plain socket client, which cannot start programs. */
    public void requireLauncher() {
        if (!hasLauncher()) {
            throw new AitException(
                    ErrorCode.USAGE, "this command starts a program, so it must be given to the ait launcher");
        }
    }

    /** Sets the last reply, in place of a plain exit with status 0. */
    public void endWith(Reply reply) {
        ending = reply;
    }

    /** The command line as it was typed, in the directory that it was typed in. */
    public Program typed() {
        return new Program(request.argv(), request.cwd(), Map.of(), Program.Output.INHERIT);
    }

    /** The arguments after {@code --}. */
    public List<String> afterDoubleDash() {
        return request.argv().stream()
                .dropWhile(arg -> !arg.equals("--"))
                .skip(1)
                .toList();
    }

    void skipHooks() {
        skipsHooks = true;
    }

    @Override
    public boolean skipsHooks() {
        return skipsHooks;
    }

    @Override
    public void progress(String line) {
        console.note(line);
    }

    @Override
    public boolean hasLeft() {
        return exchange.hasLeft();
    }

    Reply ending() {
        return ending;
    }

    @Override
    public void warn(String message) {
        if (daemon != null) {
            daemon.noteTrouble();
        }

        console.warn(message);
    }

    @Override
    public void hint(String message) {
        console.hint(message);
    }

    @Override
    public boolean confirm(String question) {
        return console.assumesYes()
                || ask(question + " [y/N] ")
                        .filter(answer -> answer.strip().matches("(?i)y|yes"))
                        .isPresent();
    }

    @Override
    public Optional<String> ask(String prompt) {
        return hasLauncher() && console.terminal().stdin() && console.terminal().stderr()
                ? console.ask(prompt)
                : Optional.empty();
    }

    @Override
    public Optional<Integer> runOnTerminal(Program program) {
        if (!hasLauncher() || !(console.terminal().stdin() || console.terminal().stderr())) {
            return Optional.empty();
        }
        // Its stdout is not the command's result.
        List<String> argv = Stream.concat(Stream.of("/bin/sh", "-c", "exec \"$@\" >&2", "sh"), program.argv().stream())
                .toList();
        console.send(new Reply.Call(new Program(argv, program.cwd(), program.env(), program.output())));
        return Optional.of(
                exchange.receive().orElse(null) instanceof Request.Called called
                        ? called.result().exitCode()
                        : 1);
    }

    @Override
    public List<String> launcher() {
        return request.client() == null
                ? UserChannel.super.launcher()
                : request.client().program();
    }

    private RuntimeException elsewhere() {
        return hasLauncher()
                ? new Elsewhere(caller.cwd())
                : new AitException(ErrorCode.NOT_A_REPOSITORY, caller.cwd() + " is not in this daemon's repository");
    }
}
