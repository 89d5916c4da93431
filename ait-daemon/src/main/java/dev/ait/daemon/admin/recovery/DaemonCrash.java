package dev.ait.daemon.admin.recovery;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.ProcessTable;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.WorkingTree;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.daemon.workspace.host.HostSession;
import dev.ait.schema.result.Attempt;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A crash of the previous daemon. Cleans up what it left, other than the journal's open operations. */
public record DaemonCrash(long pid) {
    private static final Duration GIT_TIMEOUT = Duration.ofSeconds(30);

    /** A leftover pid file means a crash, as a clean stop deletes it. Call this before writing the new pid file. */
    public static Optional<DaemonCrash> find(RepoLayout layout) {
        return Optional.of(layout.pidFile())
                .filter(file -> Files.isRegularFile(file, NOFOLLOW_LINKS))
                .flatMap(Disk::read)
                .map(String::strip)
                .filter(pid -> pid.matches("[0-9]{1,10}"))
                .map(pid -> new DaemonCrash(Long.parseLong(pid)));
    }

    /** Waits for the crashed daemon's git processes, which could overwrite a recovery. */
    public void awaitGit() {
        if (!Pause.until(() -> !ProcessTable.SYSTEM.runsUnder(pid, "git"), GIT_TIMEOUT)) {
            Log.info("recovering although a git of the last daemon is still running");
        }
    }

    /** Deletes scratch files, and records commits that git completed but the crashed daemon did not store. */
    public void sweep(Repo repo, AttemptRefresher refresher, Caller caller) {
        WorkingTree.deleteScratchIndexes(repo.layout().commonDir());
        HostSession.deleteLeftovers(repo.layout().state());
        List<Attempt> present = repo.store().read(tx -> tx.attempts().present());
        Map<String, String> tips = present.isEmpty()
                ? Map.of()
                : repo.git(caller).refs().tipsUnder(Refs.HEADS + AttemptNames.BRANCH_PREFIX);
        for (Attempt attempt : present) {
            if (!attempt.headOid().equals(tips.get(attempt.name()))) {
                Log.failures(
                        "look at " + attempt.id(),
                        () -> repo.withAttempt(attempt.id(), found -> refresher.refresh(caller, found)));
            }
        }
    }
}
