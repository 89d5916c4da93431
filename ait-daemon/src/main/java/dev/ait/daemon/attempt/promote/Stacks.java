package dev.ait.daemon.attempt.promote;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.history.HistoryEffects;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.store.HistoryTable;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.HistoryEntry;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Moves a stacked attempt, whose target is another attempt's branch, when that parent is rewritten or lands. One that
 * cannot move stays as it is, and the user is told. Nothing here fails the operation that it follows.
 */
public final class Stacks {
    private static final PageRequest RECENT = new PageRequest(20, 0);

    private final Repo repo;
    private final Rebaser rebaser;
    private final AttemptCommitter committer;
    private final AttemptRefresher refresher;
    private final UndoRecorder recorder;

    Stacks(Repo repo, Rebaser rebaser, AttemptCommitter committer, AttemptRefresher refresher, UndoRecorder recorder) {
        this.repo = repo;
        this.rebaser = rebaser;
        this.committer = committer;
        this.refresher = refresher;
        this.recorder = recorder;
    }

    /**
     * Runs an operation on these attempts, and then moves those that are stacked on them, as part of its entry in the
     * history. No attempt may be locked.
     */
    public void around(Caller caller, List<String> parentIds, Runnable operation) {
        long mark = recent().stream().mapToLong(HistoryEntry::number).max().orElse(0);
        // A promotion may forget the branch that they know their parent by.
        Map<String, List<Attempt>> children = new LinkedHashMap<>();
        parentIds.forEach(id -> children.put(id, childrenOf(repo.attempt(id))));
        operation.run();
        Set<String> seen = new HashSet<>(parentIds);
        children.forEach((parentId, found) -> found.forEach(child -> follow(
                caller,
                parentId,
                child,
                recent().stream()
                        .filter(entry ->
                                entry.number() > mark && entry.attemptIds().contains(parentId))
                        .findFirst()
                        .map(HistoryEntry::id)
                        .orElse(null),
                seen)));
    }

    /** After a run: the attempt's parent may have moved meanwhile, and its agent may have rewritten what others build on. */
    public void afterRun(Caller caller, String attemptId) {
        Attempt attempt = repo.attempt(attemptId);
        Set<String> seen = new HashSet<>();
        parentOf(repo, attempt)
                .filter(parent -> isCutOff(caller, parent, attempt))
                .ifPresent(parent -> follow(caller, parent.id(), attempt, null, seen));
        seen.add(attemptId);
        childrenOf(attempt).stream()
                .filter(child -> isCutOff(caller, repo.attempt(attemptId), child))
                .forEach(child -> follow(caller, attemptId, child, null, seen));
    }

    /** The branch that takes the place of a parent's own, once the parent has landed or has ended without work. */
    static Optional<String> successor(Attempt parent) {
        String landedOn = parent.resultPromotionRef();
        if (parent.verifiedStatus() == VerifiedStatus.PROMOTED && landedOn != null) {
            return Optional.ofNullable(
                    landedOn.startsWith(Refs.HEADS) ? Refs.shortName(landedOn) : parent.baseRefName());
        }
        return Optional.ofNullable(parent.baseRefName())
                .filter(target -> !parent.workspacePresent() && parent.headOid().equals(parent.baseRefOid()));
    }

    /** By the branch {@code ait/NAME}, which may be gone, or by an open attempt's own branch. */
    static Optional<Attempt> parentOf(Repo repo, Attempt child) {
        String target = requireNonNullElse(child.baseRefName(), "");
        return repo.store()
                .read(tx -> target.startsWith(AttemptNames.BRANCH_PREFIX)
                        ? tx.attempts().named(target.substring(AttemptNames.BRANCH_PREFIX.length()))
                        : tx.links().withOwnBranch(target).map(tx.attempts()::get));
    }

    private boolean isCutOff(Caller caller, Attempt parent, Attempt child) {
        return successor(parent).isPresent()
                || (parent.workspacePresent()
                        && !repo.git(caller).commits().contains(parent.headOid(), child.baseRefOid()));
    }

    private List<Attempt> childrenOf(Attempt parent) {
        return repo.store().read(tx -> {
            Optional<String> own = tx.links().ownBranch(parent.id());
            return tx.attempts().present().stream()
                    .filter(other -> !other.verifiedStatus().isDecided() && !other.isCheckers())
                    .filter(other -> parent.branch().equals(other.baseRefName())
                            || own.filter(branch -> branch.equals(other.baseRefName()))
                                    .isPresent())
                    .toList();
        });
    }

    private void follow(Caller caller, String parentId, Attempt found, @Nullable String entryId, Set<String> seen) {
        Attempt parent = repo.attempt(parentId);
        Attempt child = repo.attempt(found.id());
        if (!seen.add(child.id())
                || !child.workspacePresent()
                || child.verifiedStatus().isDecided()) {
            return;
        }
        Refs refs = repo.git(caller).refs();
        Optional<String> successor = successor(parent);
        String branch = successor.orElse(requireNonNullElse(child.baseRefName(), parent.branch()));
        // Work that was merged on a remote may not have reached the local branch yet.
        Optional<String> onRemote = Optional.ofNullable(parent.resultPromotionRef())
                .filter(ref -> successor.isPresent() && !ref.startsWith(Refs.HEADS));
        Optional<String> tip = onRemote.flatMap(refs::resolve).or(() -> refs.branchTip(branch));
        if (tip.isEmpty() || (tip.get().equals(child.baseRefOid()) && branch.equals(child.baseRefName()))) {
            return;
        }
        if (child.reportedStatus() == ReportedStatus.RUNNING) {
            caller.user()
                    .progress("%s builds on %s, and will follow it when its run ends"
                            .formatted(child.name(), parent.name()));
            return;
        }
        try {
            repo.withAttempt(
                    caller, child.id(), locked -> move(caller, locked, new TargetBranch(branch, tip.get()), entryId));
            caller.user()
                    .progress("rebased %s, which builds on %s, onto %s".formatted(child.name(), parent.name(), branch));
        } catch (AitException e) {
            caller.user()
                    .warn("%s builds on %s, and could not follow it: %s"
                            .formatted(child.name(), parent.name(), e.getMessage()));
            caller.user()
                    .hint("ait attempt rebase %s --onto %s"
                            .formatted(
                                    child.name(),
                                    Texts.shellWord(onRemote.map(ref -> ref.replaceFirst("^refs/remotes/", ""))
                                            .orElse(branch))));
            return;
        }
        childrenOf(child).forEach(next -> follow(caller, child.id(), next, entryId, seen));
    }

    /** Uncommitted changes stay uncommitted. */
    private boolean move(Caller caller, Attempt found, TargetBranch onto, @Nullable String entryId) {
        if (!AttemptRefresher.isOnDisk(found)) {
            throw new AitException(ErrorCode.WRONG_STATE, "its worktree is missing");
        }
        HistoryEffects.AttemptState before = recorder.state(caller, found.id());
        Attempt child = committer.checkpointAndRecord(caller, rebaser.prepare(caller, found));
        Git git = Git.in(child.workspace(), caller);
        List<String> conflicts = new TreeMerges(git)
                .applyChange(
                        git.trees().of(child.baseRefOid()),
                        AttemptFiles.of(repo, caller, child).snapshot(),
                        git.trees().of(onto.baseFor(child)))
                .conflicts();
        if (!conflicts.isEmpty()) {
            throw new AitException(ErrorCode.CONFLICT, "they conflict in " + Texts.some(conflicts));
        }
        try (RewriteTransaction rewrite = RewriteTransaction.begin(repo, refresher, caller, child)) {
            rebaser.replay(caller, child, onto);
            rewrite.commit();
        }
        if (entryId != null) {
            recorder.extend(caller, entryId, before);
        } else {
            recorder.add(caller, "rebase", "rebase " + child.name(), HistoryEffects.from(List.of(before)));
        }
        return true;
    }

    private List<HistoryEntry> recent() {
        return repo.store().read(tx -> tx.history().closed(RECENT)).stream()
                .map(HistoryTable.Row::entry)
                .toList();
    }
}
