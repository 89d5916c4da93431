package dev.ait.daemon.agent.run;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.ChangeCarrier;
import dev.ait.daemon.attempt.IntentService;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.daemon.workspace.files.CopiedPaths;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Prepares an attempt for another run, even if it was promoted or discarded or its worktree is gone. */
public final class AttemptReopener {
    private final Repo repo;
    private final AttemptWorktrees worktrees;
    private final AttemptRefresher refresher;
    private final Checkpoints checkpoints;

    public AttemptReopener(Repo repo, AttemptWorktrees worktrees, AttemptRefresher refresher, Checkpoints checkpoints) {
        this.repo = repo;
        this.worktrees = worktrees;
        this.refresher = refresher;
        this.checkpoints = checkpoints;
    }

    /** Restores the worktree and its work. An attempt with no work left to promote restarts from its target's tip. */
    Attempt reopen(Caller caller, Attempt attempt) {
        repo.requireLock(attempt.id());
        IntentService.requireLive(repo.store().read(tx -> tx.intents().get(attempt.intentId())));
        if (attempt.isInPlace() && Files.isDirectory(attempt.workspace())) {
            return attempt;
        }
        boolean gone = !AttemptRefresher.isOnDisk(attempt);
        if (!gone && !attempt.verifiedStatus().isDecided()) {
            return attempt;
        }
        Git git = repo.git(caller);
        boolean promoted = attempt.verifiedStatus() == VerifiedStatus.PROMOTED;
        Optional<String> saved = promoted ? Optional.empty() : savedFiles(git, attempt);
        String target = promoted && attempt.resultPromotionRef() != null
                ? Refs.shortName(attempt.resultPromotionRef())
                : attempt.baseRefName();
        Optional<String> start =
                promoted || (saved.isEmpty() && attempt.headOid().equals(attempt.baseRefOid()))
                        ? Optional.of(tipAfter(git, target, promoted ? attempt.resultPromotionOid() : null, attempt))
                        : Optional.empty();
        if (gone && start.isPresent() && git.refs().branchTip(attempt.branch()).isEmpty()) {
            git.refs().move(Refs.HEADS + attempt.branch(), null, start.get(), "ait: resume");
        }
        Git worktree = Git.in(worktrees.restore(caller, attempt).workspace(), caller);
        String head = worktree.refs().resolve("HEAD").orElse(attempt.headOid());
        if (gone) {
            saved.filter(files -> git.commits().contains(files, head))
                    .ifPresent(files -> unpack(worktree, head, files));
        }
        String base = start.flatMap(tip -> git.commits().mergeBase(tip, head)).orElse(attempt.baseRefOid());
        repo.store()
                .update(tx -> tx.attempt(attempt.id())
                        .base(base, target)
                        .head(head)
                        .reopened()
                        .save());
        if (gone && start.isPresent()) {
            CarriedChanges.endAt(repo, caller, attempt.id(), base);
            // Commits that reached the target meanwhile must not be credited to anyone in this attempt.
            checkpoints.recordAfter(
                    "reopening it",
                    caller,
                    attempt,
                    new Checkpoints.Snapshot(git.trees().of(head), head));
        }
        return repo.attempt(attempt.id());
    }

    /** Carries the caller's changes into a worktree that has just been made again, unless it has work of its own. */
    void carryInto(Caller caller, Attempt attempt) {
        Git checkout = repo.gitAtCaller(caller);
        if (repo.checkoutOf(caller).isPresent()
                && attempt.headOid().equals(attempt.baseRefOid())
                && AttemptFiles.of(repo, caller, attempt).status().isClean()) {
            ChangeCarrier carrier =
                    new ChangeCarrier(checkout, checkout.files().status(), attempt.workspace(), attempt.baseRefOid());
            carrier.copyAll(CopiedPaths.of(repo, attempt));
            carrier.record(repo, checkpoints, attempt);
        }
    }

    /** The commit range of a promoted attempt, which a run stores for {@link #restorePromotion}. Null for any other. */
    static @Nullable String landedRange(Attempt attempt) {
        return attempt.verifiedStatus() == VerifiedStatus.PROMOTED
                ? attempt.baseRefOid() + ".." + attempt.headOid()
                : null;
    }

    /** Marks a reopened attempt as promoted again, after a run that changed no files. */
    void restorePromotion(Caller caller, RunTable.Run run) {
        repo.requireLock(run.attemptId());
        Attempt attempt = repo.attempt(run.attemptId());
        String range = run.landedRange();
        String ref = attempt.resultPromotionRef();
        String landed = attempt.resultPromotionOid();
        if (range == null || ref == null || landed == null) {
            return;
        }
        String base = range.substring(0, range.indexOf('.'));
        String head = range.substring(range.lastIndexOf('.') + 1);
        repo.store()
                .update(tx -> tx.attempt(attempt.id())
                        .base(base, attempt.baseRefName())
                        .promoted(ref, landed)
                        .save());
        Attempt restored = repo.attempt(attempt.id());
        String tree = repo.git(caller).trees().of(head);
        refresher.record(
                caller,
                restored,
                new AttemptRefresher.Survey(
                        new GitStatus(head, attempt.branch(), List.of()),
                        new TreeMap<>(),
                        new Checkpoints.Snapshot(
                                CarriedChanges.of(repo, caller, restored)
                                        .map(carried -> carried.addTo(tree))
                                        .orElse(tree),
                                head)));
    }

    /** A commit of the worktree's last files: the backup if ait removed it, otherwise the last checkpoint. */
    private Optional<String> savedFiles(Git git, Attempt attempt) {
        return attempt.workspacePresent()
                ? git.refs().resolve(Checkpoints.ref(attempt.id()))
                : Optional.ofNullable(attempt.backupRef()).flatMap(git.refs()::resolve);
    }

    /** The branch's tip or, if the branch is gone or no longer contains it, the attempt's last commit. */
    private static String tipAfter(Git git, @Nullable String branch, @Nullable String landed, Attempt attempt) {
        String last = requireNonNullElse(landed, attempt.headOid());
        return Optional.ofNullable(branch)
                .flatMap(git.refs()::branchTip)
                .filter(tip -> git.commits().contains(tip, last))
                .orElse(last);
    }

    /**
     * Restores the saved files without staging them, so that held-back files are held back again. Files that have
     * already come back from the trash are kept.
     */
    private static void unpack(Git worktree, String head, String files) {
        Trees trees = worktree.trees();
        GitStatus status = worktree.files().status();
        Set<String> others = new HashSet<>(status.paths());
        trees.changedPaths(head, files).forEach(others::remove);
        worktree.files().moveTo(status, others, new WorkingTreeState(trees.of(head), trees.of(files)));
    }
}
