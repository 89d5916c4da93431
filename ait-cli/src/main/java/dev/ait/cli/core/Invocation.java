package dev.ait.cli.core;

import dev.ait.cli.render.Console;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The context of one running command: the caller, the console and the repository's services. */
public final class Invocation implements UserChannel {
    private final CommandNode root;
    private final Request.Command request;
    private final CommandExchange exchange;
    private final Console console;
    private final @Nullable Daemon daemon;
    private final OutputFormat format;
    private final Caller caller;
    private boolean skipsHooks;
    private List<String> waitsAs = List.of();
    private Reply lastReply = new Reply.Exit(0, null);

    /** Aborts a command so that the launcher sends it to another daemon, which it may have to start first. */
    static final class RetryInOtherDaemon extends RuntimeException {
        private static final long serialVersionUID = 1L;

        RetryInOtherDaemon(Path directory) {
            super(directory.toString(), null, false, false);
        }
    }

    Invocation(
            CommandNode root,
            Request.Command request,
            CommandExchange exchange,
            Console console,
            @Nullable Daemon daemon,
            Path cwd,
            OutputFormat format) {
        this.root = root;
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

    /** The shell completion table of all commands. See {@link Completions#of}. */
    public Map<String, String> completions() {
        return Completions.of(root);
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
     * Returns the repository's services. If this process is not that repository's daemon, the command is aborted and
     * restarted in the right one, so call this before printing or changing anything.
     */
    public Services services() {
        return daemon().orElseThrow(() -> {
                    RepoLayout.prepare(requireLocation());
                    return retryInOtherDaemon();
                })
                .services();
    }

    /** Returns the repository's daemon, or empty if this is a one-off JVM. Never starts a daemon. */
    public Optional<Daemon> daemon() {
        RepoLocation location = requireLocation();
        if (daemon != null && !daemon.layout().commonDir().equals(location.commonDir())) {
            throw retryInOtherDaemon();
        }
        return Optional.ofNullable(daemon);
    }

    /** Stops the daemon. Throw the result to make the launcher send the command to a new one. */
    public RuntimeException restart() {
        requireLauncher();
        daemon().ifPresent(running -> running.stop(caller().user()));
        return retryInOtherDaemon();
    }

    /** Prints a result as JSON if that was asked for, and otherwise runs {@code text} to print it. */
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

    /** As {@link #print}, for JSON that takes work which the text does not need. */
    public void printLazily(Supplier<Object> result, Runnable text) {
        print(wantsJson() ? result.get() : List.of(), text);
    }

    /** How a run's program ended. Present only in the request that finishes a run. */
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

    /**
     * Names the command that the launcher is to send to a new daemon if this one dies. It is for a command that only
     * waits from here on. The directory and the format carry over.
     */
    public void continueAfterCrashAs(String... words) {
        waitsAs = List.of(words);
        if (hasLauncher()) {
            List<String> argv = new ArrayList<>(List.of("-C", caller.cwd().toString(), "--format", format.toString()));
            argv.addAll(List.of(words));
            console.send(new Reply.Fallback(argv));
        }
    }

    /**
     * For a command that waits without a limit: whether the client has left. Throws once the daemon is stopping, which
     * would otherwise wait for the command, and then close the database under it.
     */
    public boolean stopsWaiting() {
        if (daemon != null && daemon.isStopping()) {
            String again = Texts.shellLine(waitsAs.isEmpty() ? request.argv() : waitsAs);
            throw new AitException(ErrorCode.BUSY, "the daemon was stopped").hint("to go on: ait " + again);
        }
        return hasLeft();
    }

    /** Sets the last reply. The default is an exit with status 0. */
    public void endWith(Reply reply) {
        lastReply = reply;
    }

    /** The command line as it was typed, in the directory that it was typed in. */
    public Program typedCommand() {
        return new Program(request.argv(), request.cwd(), Map.of(), Program.Output.INHERIT);
    }

    /** The arguments after {@code --}. */
    public List<String> afterDoubleDash() {
        return request.argv().stream()
                .dropWhile(arg -> !arg.equals("--"))
                .skip(1)
                .toList();
    }

    @Override
    public Request.Terminal terminal() {
        return console.terminal();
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

    Reply lastReply() {
        return lastReply;
    }

    @Override
    public void warn(String message) {
        if (daemon != null) {
            daemon.recordFailure();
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
    public boolean canAsk() {
        return hasLauncher() && console.terminal().stdin() && console.terminal().stderr();
    }

    @Override
    public Optional<String> ask(String prompt) {
        return canAsk() ? console.ask(prompt) : Optional.empty();
    }

    @Override
    public Optional<Integer> runOnTerminal(Program program) {
        if (!hasLauncher() || !(console.terminal().stdin() || console.terminal().stderr())) {
            return Optional.empty();
        }
        // Redirect the program's stdout to stderr, because stdout is reserved for the command's result.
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

    private RuntimeException retryInOtherDaemon() {
        return hasLauncher()
                ? new RetryInOtherDaemon(caller.cwd())
                : new AitException(ErrorCode.NOT_A_REPOSITORY, caller.cwd() + " is not in this daemon's repository");
    }
}
