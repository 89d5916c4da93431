package dev.ait.daemon.swarm.turn;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.Repo;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Starts launchers that outlive both the user's terminal and this daemon: one for each turn or detached run, and a keeper for each
 * swarm, which calls {@code swarm conduct} until the swarm ends. Only these processes keep the user's environment,
 * which contains API keys and is therefore never stored.
 */
public final class DetachedLaunchers {
    /** The exit status with which {@code swarm conduct} asks to be called again. */
    public static final int AGAIN = 75;

    public static final String CONDUCT = "conduct";
    public static final String TURN = "turn";
    public static final String TAKE_RUN = "take-run";

    /**
     * The keeper's loop. Each call starts a daemon if none is running, so ten failures in a row mean that no daemon can
     * start.
     */
    private static final String KEEPER = """
            failures=0
            while [ $failures -lt 10 ]; do
              AIT_NEW_SESSION=1 "$@"
              case $? in
                0) exit ;;
                %d) failures=0 ;;
                *) failures=$((failures + 1)); command -p sleep 1 ;;
              esac
            done
            """.formatted(AGAIN);

    /**
     * If this daemon exits, the first cat dies of the broken pipe. The second then drains the output, so that the agent
     * survives.
     */
    private static final String AGENT =
            "AIT_NEW_SESSION=1 \"$@\" 2>&1 | { command -p cat; command -p cat >/dev/null; } 2>/dev/null";

    private DetachedLaunchers() {}

    public static void startKeeper(Repo repo, Caller caller, String swarmId) {
        start(builder(repo, caller, KEEPER, "swarm", CONDUCT, swarmId).redirectOutput(ProcessBuilder.Redirect.DISCARD));
    }

    /** The returned process's output is the agent's stdout and stderr, merged. */
    static Process startTurn(Repo repo, Caller caller, String turnId) {
        return start(builder(repo, caller, AGENT, "swarm", TURN, turnId));
    }

    /** As {@link #startTurn}, for a run that {@link DetachedRuns} offers. */
    static Process startRun(Repo repo, Caller caller, String runId) {
        return start(
                caller.user().skipsHooks()
                        ? builder(repo, caller, AGENT, TAKE_RUN, "--no-hints", "--no-verify", runId)
                        : builder(repo, caller, AGENT, TAKE_RUN, "--no-hints", runId));
    }

    private static ProcessBuilder builder(Repo repo, Caller caller, String script, String... command) {
        List<String> argv = new ArrayList<>(List.of("/bin/sh", "-c", script, "ait-swarm"));
        argv.addAll(caller.user().launcher());
        argv.addAll(List.of(command));
        // Do not start in an attempt's worktree, which may be removed while the swarm runs.
        Path cwd = repo.checkoutOf(caller)
                .filter(checkout -> !AttemptHome.contains(repo.layout(), checkout))
                .orElse(repo.layout().root());
        return Processes.builder(argv, cwd, caller.env())
                .redirectInput(new File("/dev/null"))
                .redirectError(ProcessBuilder.Redirect.DISCARD);
    }

    private static Process start(ProcessBuilder builder) {
        try {
            return builder.start();
        } catch (IOException e) {
            throw Disk.failure("start ait in", builder.directory().toPath(), e);
        }
    }
}
