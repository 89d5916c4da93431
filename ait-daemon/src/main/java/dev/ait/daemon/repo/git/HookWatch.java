package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Processes;
import dev.ait.daemon.base.UserChannel;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Ends the hooks and helpers of a git process whose caller has left, so that one that hangs does not hold ait's locks. git
 * itself lives on, sees the failure and removes its own locks.
 */
final class HookWatch {
    private static final Set<String> MAY_RUN_HOOKS =
            Set.of("commit", "merge", "rebase", "worktree", "hook", "update-ref", "push", "fetch");

    /** The git calls that roll an operation back run after the caller has left, and their hooks need time too. */
    private static final Duration GRACE = Duration.ofSeconds(2);

    private HookWatch() {}

    static void startIfNeeded(String verb, Process process, UserChannel user) {
        if (MAY_RUN_HOOKS.contains(verb)) {
            start(process, user);
        }
    }

    /** The process is git, or a hook itself. */
    static void start(Process process, UserChannel user) {
        CompletableFuture.delayedExecutor(GRACE.toMillis(), TimeUnit.MILLISECONDS, GitProcess.PIPES)
                .execute(() -> look(process, user));
    }

    private static void look(Process process, UserChannel user) {
        if (process.isAlive()) {
            if (user.hasLeft()) {
                endAllButGit(process.toHandle());
            }
            start(process, user);
        }
    }

    private static void endAllButGit(ProcessHandle process) {
        if (process.info().command().filter(command -> command.endsWith("/git")).isPresent()) {
            process.children().forEach(HookWatch::endAllButGit);
        } else {
            Processes.terminate(process);
        }
    }
}
