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

/** An {@code ait} command, from its request to the client's exit status. */
public final class CommandClient {
    /** Enough to correct the directory, create the state, replace a daemon, and lose a race or two. */
    private static final int MAX_TRIES = 8;

    /** What a shell reports for a program that SIGPIPE ended. */
    private static final int BROKEN_PIPE = 141;

    private static final Duration LOOK_INTERVAL = Duration.ofSeconds(1);
    private static final int FROZEN_LOOKS = 4;

    private final ProcessContext invocation;
    private final JvmStarter jvm;
    private final Request.Terminal terminal = StandardStreams.terminal();
    private final Signals signals = new Signals();
    /** A finish may start another run, and then that one's end is ours. */
    private int latestStatus;

    private Path directory;
    private @Nullable StateDirectory state;

    public CommandClient(ProcessContext invocation) {
        this.invocation = invocation;
        this.jvm = new JvmStarter(invocation);
        this.directory = LauncherArguments.directory(invocation.argv(), invocation.cwd());
        this.state = StateDirectory.around(directory).orElse(null);
    }

    public int run() {
        try {
            return perform(invocation.argv(), null);
        } catch (AitException e) {
            StandardStreams.report(e);
            return 1;
        }
    }

    /** A result makes it the finish of a run. */
    private int perform(List<String> argv, @Nullable ProgramResult result) {
        Request.Client client = new Request.Client(Build.current().text(), jvm.launcher());
        Reply last = exchange(new Request.Command(
                argv, ByteStrings.of(invocation.cwd()), invocation.env(), terminal, client, result));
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
        try {
            perform(run.then(), result);
        } catch (AitException e) {
            StandardStreams.report(e);
            StandardStreams.report(
                    new AitException(ErrorCode.DAEMON_UNAVAILABLE, "the end of this run was not recorded")
                            .hint("its files are still in the worktree, and the next ait command saves them"));
        }
        return latestStatus;
    }

    private ProgramResult supervise(Program program, @Nullable String lock) {
        return new ProgramSupervisor(invocation, terminal, signals).run(program, lock);
    }

    /** Repeats the request until it has a last reply other than a retry. */
    private Reply exchange(Request.Command request) {
        boolean isFinish = request.result() != null;
        for (int tries = 0; tries < MAX_TRIES; tries++) {
            Optional<CommandServer> accepted = submit(request);
            if (accepted.isEmpty()) {
                LauncherDeadline.pauseBriefly();
                continue;
            }
            // An accepted finish runs to its end without us, so the user may stop waiting for it.
            signals.releaseButHangup();
            try (CommandServer server = accepted.get()) {
                Reply last = converse(server, isFinish);
                if (!(last instanceof Reply.Retry retry)) {
                    return last;
                }
                if (isFinish) {
                    signals.catchAll(name -> {});
                }
                lookAgain(retry.directory());
            } catch (IOException e) {
                throw unavailable("lost the daemon during the command, which may have taken effect");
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

    /** Returns the last reply. A finish goes on even if its output cannot be written. */
    private Reply converse(CommandServer server, boolean isFinish) throws IOException {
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
            } else if (isLast(reply)) {
                return reply;
            }
        }
    }

    /** Waits however long the work takes, but kills a daemon that stays frozen. */
    private Reply nextReply(CommandServer server) throws IOException {
        for (int frozen = 0; ; ) {
            try {
                return server.receive(LOOK_INTERVAL);
            } catch (SocketTimeoutException silence) {
                StateDirectory daemons = requireNonNull(state);
                frozen = daemons.isDaemonStopped() ? frozen + 1 : 0;
                if (frozen == FROZEN_LOOKS) {
                    daemons.killDaemon(daemons.recordedDaemon());
                    throw silence;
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

    private void lookAgain(@Nullable String named) {
        if (named != null) {
            directory = ByteStrings.resolve(invocation.cwd(), named);
        }
        // A run may have removed the directory that it was started from.
        state = StateDirectory.around(directory).orElse(named == null ? state : null);
    }

    private AitException unavailable(String message) {
        AitException error = new AitException(ErrorCode.DAEMON_UNAVAILABLE, message);
        return state == null ? error : error.hint("see '" + state.name() + "/daemon.log'");
    }
}
