package dev.ait.daemon.attempt.undo;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.history.HistoryEffects;
import dev.ait.daemon.attempt.history.HistoryEffects.AttemptState;
import dev.ait.daemon.attempt.history.HistoryEffects.BranchMove;
import dev.ait.daemon.attempt.promote.BranchMover;
import dev.ait.daemon.attempt.promote.LocalChanges;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RefChange;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.store.LinkTable;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.HistoryEntry;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Refuses an undo if later work or a push depends on the operation, and suggests an alternative. */
final class UndoCheck {
    private static final PageRequest RECENT = new PageRequest(200, 0);

    private final Repo repo;
    private final Caller caller;
    private final HistoryEntry entry;
    private final Git git;

    UndoCheck(Repo repo, Caller caller, HistoryEntry entry) {
        this.repo = repo;
        this.caller = caller;
        this.entry = entry;
        this.git = repo.git(caller);
    }

    /**
     * Throws if the attempt has changed since the operation, or the commits to be removed have been pushed. An adoption
     * can still be undone after a commit, so it passes {@code filesOnly} to ignore the head.
     */
    void requireAttemptUnchanged(AttemptState before, AttemptState after, AttemptState now, boolean filesOnly) {
        Attempt attempt = repo.attempt(now.id());
        boolean sameFiles = Objects.equals(tree(after), tree(now));
        boolean sameStatus = after.verified() == now.verified()
                || !(after.verified().isDecided() || now.verified().isDecided());
        boolean sameBranch = now.files() != null
                ? filesOnly || after.head().equals(now.head())
                : git.refs()
                        .branchTip(attempt.branch())
                        .filter(tip -> !tip.equals(now.head()))
                        .isEmpty();
        // It was promoted between two turns, and its agent has ended with no further change.
        boolean settled = after.reported() == ReportedStatus.RUNNING
                && now.files() == null
                && now.verified() == VerifiedStatus.PROMOTED
                && Objects.equals(after.promotionOid(), now.promotionOid());
        if (!settled && (!sameFiles || !sameStatus || !sameBranch)) {
            throw refusal(
                    attempt.name() + " has changed since",
                    now.id(),
                    filesOnly && after.files() != null
                            ? "to copy the changes back: git diff --binary %s %s | git apply"
                                    .formatted(before.head(), after.files().files())
                            : "to have its commits as they were beside it: git branch %s-before %s"
                                    .formatted(attempt.name(), before.head()));
        }
        if (before.files() != null && now.files() != null && !git.commits().contains(before.head(), now.head())) {
            List<String> pushed = git.commits().remoteBranchesWith(now.head());
            if (!pushed.isEmpty()) {
                throw refusal(
                        "the result has been pushed to " + Texts.some(pushed),
                        null,
                        "to go back all the same: git -C %s reset --keep %s"
                                .formatted(Texts.shellWord(attempt.workspaceRef()), before.head()));
            }
        }
    }

    void requireReversible(BranchMove move, BranchMover mover) {
        String branch = Refs.shortName(move.ref());
        String alternative = move.from() == null || move.to() == null
                ? "see 'git reflog %s'".formatted(branch)
                : revertHint(move.from(), move.to());
        if (!git.refs().resolve(move.ref()).equals(Optional.ofNullable(move.to()))) {
            throw refusal(branch + " has moved on", null, alternative);
        }
        if (move.to() != null && (move.from() == null || !git.commits().contains(move.from(), move.to()))) {
            requireUnused(branch, move.from(), move.to(), alternative);
        }
        if (move.from() != null) {
            mover.requireClear(
                    caller, new RefChange(move.ref(), move.to(), move.from()), LocalChanges.reversing(move.files()));
        } else if (mover.checkoutOf(caller, move.ref()).isPresent()) {
            throw refusal(branch + " is checked out", null, "switch to another branch first");
        }
    }

    private void requireUnused(String branch, @Nullable String from, String to, String alternative) {
        List<CommitGraph.Commit> leaving =
                from == null ? List.of() : git.commits().between(from, to);
        List<String> pushed = git
                .commits()
                .remoteBranchesWith(leaving.isEmpty() ? to : leaving.get(0).oid())
                .stream()
                // A pushed attempt branch has the same commits, but does not depend on the promotion.
                .filter(remote -> !remote.contains("/" + AttemptNames.BRANCH_PREFIX))
                .filter(remote -> pushedNames().noneMatch(name -> !name.equals(branch) && remote.endsWith("/" + name)))
                .toList();
        if (!pushed.isEmpty()) {
            throw refusal("it has been pushed to " + Texts.some(pushed), null, alternative);
        }
        List<String> dependents = repo.store().read(tx -> tx.attempts().present()).stream()
                .filter(other -> !entry.attemptIds().contains(other.id())
                        && branch.equals(other.baseRefName())
                        && git.commits().contains(other.baseRefOid(), to))
                .map(Attempt::name)
                .toList();
        if (!dependents.isEmpty()) {
            throw refusal("these attempts build on it: " + Texts.some(dependents), null, alternative)
                    .hint("or discard them, or move them with 'ait attempt rebase NAME --onto %s'"
                            .formatted(requireNonNullElse(from, "BRANCH")));
        }
    }

    /** The other names under which the operation's attempts may have been pushed. */
    private Stream<String> pushedNames() {
        return entry.attemptIds().stream()
                .flatMap(id -> repo.store()
                        .read(tx -> Stream.concat(
                                tx.links().ownBranch(id).stream(),
                                tx.links().publication(id).map(LinkTable.Publication::branch).stream())));
    }

    private String revertHint(String from, String to) {
        return "to take its changes out with a new commit: git revert "
                + (git.refs().resolve(to + "^2").isPresent() ? "-m 1 " + to : from + ".." + to);
    }

    private AitException refusal(String reason, @Nullable String attemptId, String alternative) {
        AitException refusal = new AitException(
                ErrorCode.WRONG_STATE, "cannot undo %d (%s): %s".formatted(entry.number(), entry.summary(), reason));
        repo.store().read(tx -> tx.history().closed(RECENT)).stream()
                .filter(later -> later.entry().number() > entry.number()
                        && later.entry().undoneBy() == null
                        && later.entry().undoes() == null)
                .filter(later -> attemptId != null
                        ? later.entry().attemptIds().contains(attemptId)
                        : HistoryEffects.of(later)
                                .filter(effects -> !effects.moves().isEmpty())
                                .isPresent())
                .findFirst()
                .ifPresent(later -> refusal.hint("first undo what came later: ait undo %d (%s)"
                        .formatted(later.entry().number(), later.entry().summary())));
        return refusal.hint(alternative);
    }

    private static @Nullable String tree(AttemptState state) {
        return state.files() == null ? null : state.files().files();
    }
}
