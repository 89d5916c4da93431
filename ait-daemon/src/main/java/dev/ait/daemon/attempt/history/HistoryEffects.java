package dev.ait.daemon.attempt.history;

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
        @Nullable CheckoutChange checkout) {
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

    /** A null {@code from} or {@code to} means that the branch did not exist at that point. */
    public record BranchMove(
            String ref, @Nullable String from, @Nullable String to) {
        public BranchMove reversed() {
            return new BranchMove(ref, to, from);
        }
    }

    /**
     * A change to the uncommitted state of the user's checkout. {@code path} is relative to the repository's root, and
     * {@code head} is the tree of the checkout's HEAD.
     */
    public record CheckoutChange(String path, String head, WorkingTreeState before, WorkingTreeState after) {}

    public static HistoryEffects from(List<AttemptState> before) {
        return new HistoryEffects(before, List.of(), List.of(), null);
    }

    public HistoryEffects with(CheckoutChange change) {
        return new HistoryEffects(before, after, moves, change);
    }

    /** Returns empty if the entry's effects have expired. */
    public static Optional<HistoryEffects> of(HistoryTable.Row row) {
        return Optional.ofNullable(row.effects()).map(json -> Json.read(json, HistoryEffects.class));
    }

    boolean changedNothing() {
        return before.equals(after) && moves.isEmpty() && checkout == null;
    }
}
