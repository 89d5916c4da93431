package dev.ait.daemon.attempt.promote;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.HeldLocks;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Promotes a merge queue's batch of attempts with a single move of the branch. The branch never points at an
 * intermediate commit, since those may not have been checked.
 */
public final class BatchPromoter {
    private final Repo repo;
    private final Promotions promotions;
    private final Rebaser rebaser;
    private final CommitShaper shaper;
    private final BranchMover mover;

    /** One attempt of a batch. {@code tree} is the expected result of landing it and all entries before it. */
    public record Entry(
            String attemptId, String tree, @Nullable String message) {}

    /** After any outcome other than {@code Landed}, the branch and all attempts are unchanged. */
    public sealed interface Outcome {
        record Landed() implements Outcome {}

        /** Someone else moved the branch first. */
        record Overtaken() implements Outcome {}

        record Refused(String attemptId, String reason) implements Outcome {}
    }

    public BatchPromoter(Repo repo, Promotions promotions, Rebaser rebaser, CommitShaper shaper, BranchMover mover) {
        this.repo = repo;
        this.promotions = promotions;
        this.rebaser = rebaser;
        this.shaper = shaper;
        this.mover = mover;
    }

    /**
     * The caller has checked the last entry's tree, so {@code pre_merge} does not run here.
     *
     * @param target the branch, with the tip that the entries' trees were worked out on
     */
    public Outcome promote(
            Caller caller, List<Entry> batch, TargetBranch target, PromoteStrategy strategy, String summary) {
        List<String> ids = batch.stream().map(Entry::attemptId).toList();
        AtomicReference<Outcome> outcome = new AtomicReference<>();
        rebaser.stacks().around(caller, ids, () -> outcome.set(promoteAlone(caller, batch, target, strategy, summary)));
        return requireNonNull(outcome.get());
    }

    private Outcome promoteAlone(
            Caller caller, List<Entry> batch, TargetBranch target, PromoteStrategy strategy, String summary) {
        List<String> ids = batch.stream().map(Entry::attemptId).toList();
        Entry last = batch.get(batch.size() - 1);
        try (HeldLocks locks = repo.lockAttempts(caller, ids)) {
            ids.forEach(id -> rebaser.prepare(caller, repo.attempt(id)));

            try (Promotion promotion = promotions.begin(caller, target, summary, ids)) {
                if (!repo.git(caller).refs().branchTip(target.branch()).equals(Optional.ofNullable(target.tip()))) {
                    return new Outcome.Overtaken();
                }
                LocalChanges local = LocalChanges.sharedWith(
                        repo, caller, ids.stream().map(repo::attempt).toList(), false);
                mover.requireClear(caller, target.moveTo(last.tree()), local);
                Map<String, String> commits = new LinkedHashMap<>();
                String tip = requireNonNull(target.tip());
                for (Entry entry : batch) {
                    promotion.beginRewrite(repo.attempt(entry.attemptId()));
                    promotion.setChangesAside(entry.attemptId());
                    try {
                        tip = stack(caller, entry, new TargetBranch(target.branch(), tip), strategy);
                    } catch (AitException e) {
                        return new Outcome.Refused(entry.attemptId(), e.getMessage());
                    }
                    promotion.rewrote(repo.attempt(entry.attemptId()));
                    commits.put(entry.attemptId(), tip);
                }
                if (tip.equals(target.tip())) {
                    promotion.recordAlreadyLanded(target, commits);
                } else if (!promotion.moveBranch(target, commits, local)) {
                    return new Outcome.Overtaken();
                }
                promotion.finish(target, false);
            }
        }
        promotions.afterwards(caller, last.attemptId(), target);
        return new Outcome.Landed();
    }

    /** Puts the entry's commits on top of those of the earlier entries, and returns the new tip. */
    private String stack(Caller caller, Entry entry, TargetBranch ahead, PromoteStrategy strategy) {
        Git git = repo.git(caller);
        Attempt attempt = repo.attempt(entry.attemptId());
        String tip = ahead.baseFor(attempt);
        if (git.trees().of(tip).equals(entry.tree())) {
            return tip;
        }
        if (!git.commits().contains(tip, attempt.baseRefOid())) {
            attempt = rebaser.replay(caller, attempt, ahead);
        }
        attempt = shaper.shape(caller, attempt, ahead, strategy, new CommitShaper.Wording(entry.message(), true));
        if (!git.trees().of(attempt.headOid()).equals(entry.tree())) {
            throw new AitException(ErrorCode.CONFLICT, "its commits do not give the files that were checked");
        }
        return attempt.headOid();
    }
}
