package dev.ait.daemon.attempt.clean;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.attempt.history.AppliedWork;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.attempt.promote.BranchMover;
import dev.ait.daemon.attempt.promote.Stacks;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.HeldLocks;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RecentReads;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.daemon.workspace.removal.Sweep;
import dev.ait.daemon.workspace.removal.Trash;
import dev.ait.daemon.workspace.spare.SpareService;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.CleanReport;
import dev.ait.schema.result.CleanReport.Item;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@code ait clean}: removes attempts that are empty or have landed, and restores missing worktrees and records. */
public final class AttemptCleaner {
    private static final String REMOVE = "remove";
    private static final String KEEP = "keep";

    /** A clean-up that takes longer names each further step. */
    private static final Duration QUIET_TIME = Duration.ofMillis(500);

    private final Repo repo;
    private final RunLiveness runs;
    private final AttemptRefresher refresher;
    private final AttemptWorktrees worktrees;
    private final RemovalGuard guard;
    private final ProjectHooks hooks;
    private final UndoRecorder recorder;
    private final Retention retention;
    private final Stacks stacks;

    private record Decision(String action, String reason, LandedDetector.@Nullable Landing landed) {}

    public AttemptCleaner(
            Repo repo,
            RunLiveness runs,
            AttemptRefresher refresher,
            AttemptWorktrees worktrees,
            RemovalGuard guard,
            ProjectHooks hooks,
            UndoRecorder recorder,
            Retention retention,
            Stacks stacks) {
        this.stacks = stacks;
        this.repo = repo;
        this.runs = runs;
        this.refresher = refresher;
        this.worktrees = worktrees;
        this.guard = guard;
        this.hooks = hooks;
        this.recorder = recorder;
        this.retention = retention;
    }

    public CleanReport clean(Caller caller, Sweep sweep) {
        try (HeldLocks turn = repo.lockCleaning(caller)) {
            return cleanAlone(caller, sweep);
        }
    }

    private CleanReport cleanAlone(Caller caller, Sweep sweep) {
        TimeLimit quiet = TimeLimit.of(QUIET_TIME);
        Consumer<String> progress = step -> {
            if (quiet.hasPassed()) {
                caller.user().progress(step);
            }
        };
        boolean dryRun = sweep.dryRun();
        List<Item> items =
                new ArrayList<>(new OrphanWorktrees(repo, caller).adopt(worktrees.directory(caller), dryRun));
        RemoteBranchCleaner remotes = new RemoteBranchCleaner(repo, caller, dryRun);
        List<Attempt> removable = new ArrayList<>();
        List<Item> planned = new ArrayList<>();
        for (Attempt attempt : repo.store().read(tx -> tx.attempts().present())) {
            progress.accept("looking at " + attempt.name());
            Decision decision = decide(caller, attempt);
            if (decision.action().equals(REMOVE)) {
                removable.add(attempt);
                if (dryRun) {
                    planned.add(item(attempt, decision));
                }
            } else {
                items.add(
                        dryRun || decision.action().equals(KEEP)
                                ? item(attempt, decision)
                                : repair(caller, attempt, decision));
            }
        }
        long trashed = removable.stream()
                .mapToLong(attempt -> Disk.size(attempt.workspace()))
                .sum();
        items.addAll(planned);
        if (!dryRun && !removable.isEmpty()) {
            hooks.approve(caller, List.of(ConfigKeys.PRE_REMOVE));
            List<String> ids = removable.stream().map(Attempt::id).toList();
            stacks.around(
                    caller,
                    ids,
                    () -> repo.withAttempts(caller, ids, () -> {
                        recorder.record(
                                caller,
                                "clean",
                                "clean "
                                        + Texts.some(removable.stream()
                                                .map(Attempt::name)
                                                .toList()),
                                ids,
                                () -> removable.forEach(attempt -> {
                                    progress.accept("removing " + attempt.name());
                                    try (RecentReads reads = RecentReads.of(attempt.workspace())) {
                                        items.add(remove(caller, attempt.id()));
                                    }
                                }));
                        return true;
                    }));
            trashed -= removable.stream()
                    .mapToLong(attempt -> Disk.size(attempt.workspace()))
                    .sum();
        }
        Set<String> gone = items.stream()
                .filter(item -> item.action().equals(REMOVE))
                .map(Item::attemptId)
                .collect(Collectors.toSet());
        items.addAll(remotes.deleteMerged(attempt -> !attempt.workspacePresent() || gone.contains(attempt.id())));
        if (sweep.emptiesTrash() && !dryRun && !Trash.entries(repo.layout()).isEmpty()) {
            caller.user().progress("emptying the trash");
        } else {
            progress.accept("looking for what has expired");
        }
        SpareService.Cleaned spares = worktrees.spares().clean(caller, worktrees.directory(caller), sweep);
        items.addAll(spares.items());
        long freed = (sweep.emptiesTrash() ? worktrees.dependencies().stock().dropSpare(dryRun) : 0)
                + spares.freedBytes()
                + retention.sweep(caller, sweep);
        return new CleanReport(
                dryRun,
                items,
                sweep.emptiesTrash() ? 0 : trashed,
                sweep.emptiesTrash() && dryRun ? freed + trashed : freed);
    }

    /** Decides again before removing, now that the attempt is locked. */
    private Item remove(Caller caller, String id) {
        Attempt attempt = repo.attempt(id);
        Decision decision = decide(caller, attempt);
        try {
            if (decision.action().equals(REMOVE) && attempt.workspacePresent()) {
                Attempt fresh = refresher.checkpointAndRefresh(caller, runs.requireIdle(caller, attempt));
                LandedDetector.Landing landed = decision.landed();
                if (landed != null && !fresh.verifiedStatus().isDecided()) {
                    repo.store().update(tx -> BranchMover.recordPromotion(tx, id, landed.ref(), landed.oid()));
                }
                guard.discard(caller, repo.attempt(id));
            }
            return item(attempt, decision);
        } catch (AitException e) {
            return item(attempt, new Decision(KEEP, e.getMessage(), null));
        }
    }

    private Item repair(Caller caller, Attempt attempt, Decision decision) {
        try {
            repo.withAttempt(caller, attempt.id(), locked -> worktrees.restore(caller, locked));
            return item(attempt, decision);
        } catch (AitException e) {
            return item(attempt, new Decision(KEEP, e.getMessage(), null));
        }
    }

    /** Decides what to do with the attempt. If any check fails to run, the attempt is kept. */
    private Decision decide(Caller caller, Attempt attempt) {
        try {
            if (attempt.reportedStatus() == ReportedStatus.RUNNING) {
                return new Decision(KEEP, "running", null);
            }
            Git git = repo.git(caller);
            String tip = git.refs().branchTip(attempt.branch()).orElse(attempt.headOid());
            String head = tip;
            if (AttemptRefresher.isOnDisk(attempt)) {
                AttemptFiles files = AttemptFiles.of(repo, caller, attempt);
                head = requireNonNullElse(files.status().head(), tip);
                if (guard.isOccupied(attempt)) {
                    return new Decision(KEEP, "a process is working in it", null);
                }
                if (attempt.verifiedStatus() == VerifiedStatus.PROMOTED
                        && files.heldBack().isEmpty()
                        && AppliedWork.inEffect(repo, attempt.id()).stream()
                                .limit(1)
                                .anyMatch(work -> work.applied().tree().equals(files.snapshot()))) {
                    return new Decision(REMOVE, "applied and committed", null);
                }
                if (attempt.verifiedStatus() != VerifiedStatus.DISCARDED
                        && (!(files.status().isClean() || holdsNoWork(caller, attempt, files))
                                || files.files().operationInProgress().isPresent())) {
                    return new Decision(KEEP, "uncommitted changes", null);
                }
            }
            if (attempt.verifiedStatus() == VerifiedStatus.DISCARDED) {
                return new Decision(REMOVE, "discarded", null);
            }
            if (git.commits().contains(head, tip)
                    && (AttemptRefresher.isOnDisk(attempt)
                            || AttemptFiles.ofDeletedWorktree(repo, caller, attempt, head)
                                    .isEmpty())) {
                if (git.trees().of(head).equals(git.trees().of(attempt.baseRefOid()))
                        && git.commits().contains(attempt.baseRefOid(), head)) {
                    return new Decision(REMOVE, "empty", null);
                }
                Optional<LandedDetector.Landing> landed =
                        head.equals(attempt.resultPromotionOid()) && attempt.resultPromotionRef() != null
                                ? new LandedDetector(git)
                                        .findCommit(attempt.resultPromotionRef(), head)
                                        .map(oid -> new LandedDetector.Landing(
                                                requireNonNull(attempt.resultPromotionRef()), oid))
                                : new LandedDetector(git).findOnTarget(attempt, head);
                if (landed.isPresent()) {
                    return new Decision(
                            REMOVE,
                            "landed on " + landed.get().ref().replaceFirst("^refs/(heads|remotes)/", ""),
                            landed.get());
                }
            }
            return AttemptRefresher.isOnDisk(attempt)
                    ? new Decision(KEEP, "not landed", null)
                    : new Decision("repair", "its worktree was missing", null);
        } catch (AitException e) {
            return new Decision(KEEP, e.getMessage(), null);
        }
    }

    private static Item item(Attempt attempt, Decision decision) {
        return new Item(attempt.name(), attempt.id(), decision.action(), decision.reason());
    }

    /** Whether the uncommitted files are only a copy of the user's own. */
    private boolean holdsNoWork(Caller caller, Attempt attempt, AttemptFiles files) {
        return files.heldBack().isEmpty()
                && CarriedChanges.of(repo, caller, attempt)
                        .filter(carried -> carried.addTo(Git.in(attempt.workspace(), caller)
                                        .trees()
                                        .of("HEAD"))
                                .equals(files.snapshot()))
                        .isPresent();
    }
}
