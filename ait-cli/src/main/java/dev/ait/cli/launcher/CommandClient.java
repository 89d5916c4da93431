package dev.ait.cli.launcher;

import static java.util.Objects.requireNonNull;

import dev.ait.schema.AitException;
import dev.ait.schema.Build;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Program;
import dev.ait.schema.wire.ProgramResult;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Sends one {@code ait} command to the daemon, acts on the replies and returns the exit status. */
public final class CommandClient {
    /** Enough tries to correct the directory, create the state directory, replace a daemon, and lose a race or two. */
    private static final int MAX_TRIES = 8;

    /** A daemon that dies more often than this under one command is not started again. */
    private static final int MAX_FALLBACKS = 10;

    /** What a shell reports for a program that SIGPIPE ended. */
    private static final int BROKEN_PIPE = 141;

    private static final Duration POLL_INTERVAL = Duration.ofSeconds(1);
    private static final int MAX_SUSPENDED_POLLS = 4;

    private final ProcessContext context;
    private final JvmStarter jvm;
    private final Request.Terminal terminal = StandardStreams.terminal();
    private final Signals signals = new Signals();
    /**
     * The exit status of the last program. Finishing a run may start another, whose status then becomes the client's.
     */
    private int latestStatus;

    private int fallbacksUsed;
    private Reply.@Nullable Fallback fallback;
    private Path directory;
    private @Nullable StateDirectory state;

    public CommandClient(ProcessContext context) {
        this.context = context;
        this.jvm = new JvmStarter(context);
        this.directory = LauncherArguments.directory(context.argv(), context.cwd());
        this.state = StateDirectory.find(directory).orElse(null);
    }

    public int run() {
        try {
            return perform(context.argv(), null);
        } catch (AitException e) {
            StandardStreams.report(e);
            return 1;
        }
    }

    /** Runs a command and returns its exit status. {@code result} is set only for the command that finishes a run. */
    private int perform(List<String> argv, @Nullable ProgramResult result) {
        Request.Client client = new Request.Client(Build.current().text(), jvm.launcher());
        Reply last = exchange(
                new Request.Command(argv, ByteStrings.of(context.cwd()), context.env(), terminal, client, result));
        if (last instanceof Reply.Run run) {
            return runAndFinish(run);
        }
        if (last instanceof Reply.Exec exec) {
            Program program = exec.program();
            return supervise(new Program(program.argv(), program.cwd(), program.env(), Program.Output.INHERIT), null)
                    .exitCode();
        }
        return ((Reply.Exit) last).status();
    }

    private int runAndFinish(Reply.Run run) {
        ProgramResult result = supervise(run.program(), run.lock());
        latestStatus = result.exitCode();
        int status = 1;
        try {
            status = perform(run.then(), result);
        } catch (AitException e) {
            StandardStreams.report(e);
            StandardStreams.report(
                    new AitException(ErrorCode.DAEMON_UNAVAILABLE, "the end of this run was not recorded")
                            .hint("its files are still in the worktree, and the next ait command saves them"));
        }
        return Boolean.TRUE.equals(run.step()) ? status : latestStatus;
    }

    private ProgramResult supervise(Program program, @Nullable String lock) {
        return new ProgramSupervisor(context, terminal, signals).run(program, lock);
    }

    /** Sends the request, again after each retry reply, and returns the last reply. */
    private Reply exchange(Request.Command request) {
        boolean isFinish = request.result() != null;
        for (int tries = 0; tries < MAX_TRIES; tries++) {
            Optional<CommandServer> accepted = submit(request);
            if (accepted.isEmpty()) {
                LauncherDeadline.pauseBriefly();
                continue;
            }
            // Once accepted, a finish request completes without the client, so the user may interrupt the wait.
            signals.releaseButHangup();
            try (CommandServer server = accepted.get()) {
                Reply last = handleReplies(server, isFinish);
                if (!(last instanceof Reply.Retry retry)) {
                    return last;
                }
                if (isFinish) {
                    signals.catchAll(name -> {});
                }
                findStateAgain(retry.directory());
            } catch (IOException e) {
                Reply.Fallback instead = fallback;
                fallback = null;
                if (instead == null || fallbacksUsed++ >= MAX_FALLBACKS) {
                    throw unavailable("lost the daemon during the command, which may have taken effect");
                }
                return exchange(new Request.Command(
                        instead.argv(), request.cwd(), request.env(), terminal, request.client(), null));
            }
        }
        throw unavailable("no daemon would take the command");
    }

    private Optional<CommandServer> submit(Request.Command request) {
        try {
            return new RequestSubmitter(jvm).submit(state, request);
        } catch (IOException e) {
            throw new AitException(ErrorCode.DAEMON_UNAVAILABLE, "cannot start the daemon: " + e.getMessage(), e)
                    .hint("check the permissions of the repository's git directory, and the free disk space");
        }
    }

    /** Handles replies and returns the last one. A finish request continues even if its output cannot be written. */
    private Reply handleReplies(CommandServer server, boolean isFinish) throws IOException {
        while (true) {
            Reply reply = nextReply(server);
            if (reply instanceof Reply.Out out) {
                if (!StandardStreams.tryPrint(StandardStreams.OUT, out.data()) && !isFinish) {
                    return new Reply.Exit(BROKEN_PIPE, null);
                }
            } else if (reply instanceof Reply.Err err) {
                StandardStreams.tryPrint(StandardStreams.ERR, err.data());
            } else if (reply instanceof Reply.Prompt prompt) {
                StandardStreams.tryPrint(StandardStreams.ERR, prompt.text());
                server.send(new Request.Answer(StandardStreams.readLine()), CommandServer.NO_LIMIT);
            } else if (reply instanceof Reply.Call call) {
                server.send(new Request.Called(supervise(call.program(), null)), CommandServer.NO_LIMIT);
                signals.releaseAll();
            } else if (reply instanceof Reply.Fallback instead) {
                fallback = instead;
            } else if (isLast(reply)) {
                fallback = null;
                return reply;
            }
        }
    }

    /** Waits for a reply with no time limit, but kills a daemon that stays suspended. */
    private Reply nextReply(CommandServer server) throws IOException {
        for (int suspendedPolls = 0; ; ) {
            try {
                return server.receive(POLL_INTERVAL);
            } catch (SocketTimeoutException timeout) {
                StateDirectory daemonState = requireNonNull(state);
                suspendedPolls = daemonState.isDaemonSuspended() ? suspendedPolls + 1 : 0;
                if (suspendedPolls == MAX_SUSPENDED_POLLS) {
                    daemonState.killDaemon(daemonState.recordedPid());
                    throw timeout;
                }
            }
        }
    }

    private static boolean isLast(Reply reply) {
        return reply instanceof Reply.Exit
                || reply instanceof Reply.Retry
                || reply instanceof Reply.Run
                || reply instanceof Reply.Exec;
    }

    private void findStateAgain(@Nullable String named) {
        if (named != null) {
            directory = ByteStrings.resolve(context.cwd(), named);
        }
        // Keep the previous state directory if none is found: a run may have removed the directory it started from.
        state = StateDirectory.find(directory).orElse(named == null ? state : null);
    }

    private AitException unavailable(String message) {
        AitException error = new AitException(ErrorCode.DAEMON_UNAVAILABLE, message);
        return state == null ? error : error.hint("see '" + state.name() + "/daemon.log'");
    }
}
