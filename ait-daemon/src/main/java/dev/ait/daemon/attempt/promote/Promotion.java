package dev.ait.daemon.attempt.promote;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.HeldLocks;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.checkout.Submodules;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.daemon.workspace.files.OwnBranch;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One promotion under way, of one attempt or of a merge queue's batch. Its steps, in order: {@link #beginRewrite} for
 * each attempt, {@link #moveBranch}, {@link #finish}. The move of the branch decides: closing a promotion that has not
 * got that far rolls every rewrite back. After a crash, recovery does the same from the journal.
 *
 * <p>The whole is one entry of the history, so {@code ait undo} reverses a promotion that has landed.
 */
final class Promotion implements AutoCloseable {
    private final Parts parts;
    private final Repo repo;
    private final Caller caller;
    private final UndoRecorder.OpenEntry historyEntry;
    private final HeldLocks promotionLock;
    /** By attempt id, oldest first. */
    private final Map<String, RewriteTransaction> rewrites = new LinkedHashMap<>();

    private final Map<String, String> formerHeads = new HashMap<>();

    /** The services that a promotion is carried out with. */
    record Parts(Repo repo, AttemptRefresher refresher, BranchMover mover, RemovalGuard guard, UndoRecorder recorder) {}

    /** Blocks until no other promotion is under way. */
    Promotion(Parts parts, Caller caller, TargetBranch target, String summary, List<String> attemptIds) {
        this.parts = parts;
        this.repo = parts.repo();
        this.caller = caller;
        repo.awaitWorktrees(caller);
        promotionLock = repo.lockPromotions(caller, target.branch());
        try {
            historyEntry = parts.recorder().begin(caller, "promote", summary, attemptIds);
        } catch (RuntimeException e) {
            promotionLock.close();
            throw e;
        }
    }

    /** From here on, whatever is done to the attempt's commits is rolled back unless the branch moves. */
    void beginRewrite(Attempt attempt) {
        OwnBranch own = new OwnBranch(repo, caller, attempt);
        own.stepOff();
        formerHeads.put(attempt.id(), attempt.headOid());
        rewrites.put(attempt.id(), RewriteTransaction.beginInPlace(repo, parts.refresher(), caller, attempt));
    }

    /** Call it before the attempt's commits are changed or checked. Commits that land as they are leave its files alone. */
    void setChangesAside(String attemptId) {
        requireNonNull(rewrites.get(attemptId)).setChangesAside();
    }

    /** Call it once the attempt's commits are the ones that are to land. */
    void rewrote(Attempt attempt) {
        requireNonNull(rewrites.get(attempt.id())).rewroteTo(attempt.headOid());
    }

    /** Call it before the commits are rewritten once more. */
    void rewriteAgain(Attempt attempt) {
        requireNonNull(rewrites.get(attempt.id())).rewroteTo(null);
    }

    /**
     * Moves the branch to the last of the commits, and records each attempt as promoted at its own.
     *
     * @param commits by attempt id, in the order of landing
     * @return false, with nothing changed, if someone else has moved the branch
     */
    boolean moveBranch(TargetBranch target, Map<String, String> commits, LocalChanges local) {
        repo.awaitWorktrees(caller);
        caller.requirePresent();
        Map.Entry<String, String> last = List.copyOf(commits.entrySet()).get(commits.size() - 1);
        return parts.mover().move(caller, repo.attempt(last.getKey()), target.moveTo(last.getValue()), local, commits);
    }

    /** In place of {@link #moveBranch}, if the branch already has the attempts' changes: records them as promoted. */
    void recordAlreadyLanded(TargetBranch target, Map<String, String> commits) {
        repo.store().update(tx -> commits.forEach((id, oid) -> BranchMover.recordPromotion(tx, id, target.ref(), oid)));
    }

    /** After the branch has moved: keeps the rewrites, and removes the worktrees unless they are to be kept or an agent still runs there. */
    void finish(TargetBranch target, boolean keepWorktrees) {
        promotionLock.close();
        newestFirst().forEach(RewriteTransaction::commit);
        rewrites.forEach((id, rewrite) -> {
            try {
                Attempt attempt = repo.attempt(id);
                OwnBranch own = new OwnBranch(repo, caller, attempt);
                if (own.name().equals(Optional.of(target.branch()))) {
                    own.forget();
                }
                sendSubmoduleCommits(attempt, target);
                Optional<RunTable.Run> run = repo.store().read(tx -> tx.runs().unfinished(id));
                if (run.isPresent()) {
                    goOn(attempt, run.get());
                } else if (!keepWorktrees) {
                    removeWorktree(attempt, rewrite);
                }
            } catch (AitException e) {
                caller.user().warn("the worktree stays: " + e.getMessage());
                e.hints().forEach(caller.user()::hint);
            }
        });
    }

    @Override
    public void close() {
        try (historyEntry) {
            promotionLock.close();
            newestFirst().forEach(RewriteTransaction::close);
            formerHeads.forEach((id, head) -> Log.failures(
                    "return to the branch of " + id, () -> new OwnBranch(repo, caller, repo.attempt(id)).stepOn(head)));
        }
    }

    /** The landed commits may point at submodule commits that only the attempt's worktree has. */
    private void sendSubmoduleCommits(Attempt attempt, TargetBranch target) {
        Git git = Git.in(attempt.workspace(), caller);
        if (!git.files().keepsSubmoduleRepositories()) {
            return;
        }
        List<String> stranded = new Submodules(git)
                .sendCommits(
                        parts.mover()
                                .checkoutOf(caller, target.ref())
                                .orElse(repo.layout().root()),
                        git.trees().changedPaths(attempt.baseRefOid(), attempt.headOid()),
                        "refs/ait/" + attempt.id());
        if (!stranded.isEmpty()) {
            throw new AitException(ErrorCode.WRONG_STATE, "only it has the new commits of " + Texts.some(stranded));
        }
    }

    /** Starts the attempt afresh from what has landed. If its agent changes nothing more, the run's end restores the promotion. */
    private void goOn(Attempt attempt, RunTable.Run run) {
        String base = repo.git(caller)
                .commits()
                .mergeBase(requireNonNull(attempt.resultPromotionOid()), attempt.headOid())
                .orElse(attempt.baseRefOid());
        if (AttemptFiles.of(repo, caller, attempt).status().isClean()) {
            CarriedChanges.endAt(repo, caller, attempt.id(), base);
        }
        repo.store().update(tx -> {
            tx.runs().setLandedRange(run.id(), attempt.baseRefOid() + ".." + attempt.headOid());
            tx.attempt(attempt.id())
                    .base(base, Refs.shortName(requireNonNull(attempt.resultPromotionRef())))
                    .running()
                    .save();
        });
        parts.refresher().refresh(caller, repo.attempt(attempt.id()));
    }

    private void removeWorktree(Attempt attempt, RewriteTransaction rewrite) {
        Git git = Git.in(attempt.workspace(), caller);
        if (rewrite.hasUncommittedWork() || new Submodules(git).anyIsEdited()) {
            throw new AitException(ErrorCode.WRONG_STATE, "it has changes that were not committed");
        }
        parts.guard().requireNoOtherProcess(attempt);
        parts.guard().remove(caller, attempt);
    }

    private List<RewriteTransaction> newestFirst() {
        List<RewriteTransaction> all = new ArrayList<>(rewrites.values());
        Collections.reverse(all);
        return all;
    }
}
