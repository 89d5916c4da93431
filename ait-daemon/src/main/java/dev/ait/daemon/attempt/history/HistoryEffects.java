package dev.ait.daemon.attempt.history;

import dev.ait.daemon.repo.git.UncommittedMove;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.repo.store.HistoryTable;
import dev.ait.schema.Json;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one operation changed: enough to reverse it. {@code after} lists the same attempts as {@code before}, and is
 * empty while the operation is under way.
 */
public record HistoryEffects(
        List<AttemptState> before,
        List<AttemptState> after,
        List<BranchMove> moves,
        @Nullable CheckoutChange checkout,
        @Nullable Applied applied) {
    /** The work that {@code checkout} brought in: the change from {@code start} to {@code tree}, in the attempt. */
    public record Applied(String attemptId, String start, String tree) {}

    /** An attempt's record and worktree at one moment. {@code files} is null if it had no worktree. */
    public record AttemptState(
            String id,
            String head,
            @Nullable WorkingTreeState files,
            String base,
            @Nullable String target,
            ReportedStatus reported,
            VerifiedStatus verified,
            @Nullable String promotionRef,
            @Nullable String promotionOid) {
        /** The state of the same attempt at its base, with no changes. */
        public AttemptState untouched(String baseTree) {
            return new AttemptState(
                    id, base, WorkingTreeState.clean(baseTree), base, target, reported, verified, null, null);
        }
    }

    /**
     * A null {@code from} or {@code to} means that the branch did not exist at that point. {@code files} is set if the
     * move was merged with uncommitted changes in the branch's checkout.
     */
    public record BranchMove(
            String ref,
            @Nullable String from,
            @Nullable String to,
            @Nullable UncommittedMove files) {
        public BranchMove reversed() {
            return new BranchMove(ref, to, from, files);
        }
    }

    /**
     * A change to the uncommitted state of the user's checkout. {@code path} is relative to the repository's root, and
     * {@code head} is the tree of the checkout's HEAD.
     */
    public record CheckoutChange(String path, String head, WorkingTreeState before, WorkingTreeState after) {}

    public static HistoryEffects from(List<AttemptState> before) {
        return new HistoryEffects(before, List.of(), List.of(), null, null);
    }

    public HistoryEffects with(CheckoutChange change) {
        return new HistoryEffects(before, after, moves, change, applied);
    }

    public static HistoryEffects applying(Applied applied, CheckoutChange change) {
        return new HistoryEffects(List.of(), List.of(), List.of(), change, applied);
    }

    /** Returns empty if the entry's effects have expired. */
    public static Optional<HistoryEffects> of(HistoryTable.Row row) {
        return Optional.ofNullable(row.effects()).map(json -> Json.read(json, HistoryEffects.class));
    }

    boolean changedNothing() {
        return before.equals(after) && moves.isEmpty() && checkout == null;
    }
}
