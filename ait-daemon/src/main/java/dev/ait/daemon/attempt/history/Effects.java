package dev.ait.daemon.attempt.history;

import dev.ait.daemon.repo.git.FileState;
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
public record Effects(
        List<AttemptState> before,
        List<AttemptState> after,
        List<BranchMove> moves,
        @Nullable CheckoutChange checkout) {
    /** An attempt's record and worktree at one moment. {@code files} is null if it had no worktree. */
    public record AttemptState(
            String id,
            String head,
            @Nullable FileState files,
            String base,
            @Nullable String target,
            ReportedStatus reported,
            VerifiedStatus verified,
            @Nullable String promotionRef,
            @Nullable String promotionOid) {
        /** The same attempt with nothing done in it yet. */
        public AttemptState untouched(String baseTree) {
            return new AttemptState(id, base, FileState.clean(baseTree), base, target, reported, verified, null, null);
        }
    }

    /** A null end means that the branch did not exist. */
    public record BranchMove(
            String ref, @Nullable String from, @Nullable String to) {
        public BranchMove reversed() {
            return new BranchMove(ref, to, from);
        }
    }

    /** A change to the uncommitted state of the user's checkout. {@code path} is relative to the repository's root, and {@code head} is the tree of its HEAD. */
    public record CheckoutChange(String path, String head, FileState before, FileState after) {}

    public static Effects from(List<AttemptState> before) {
        return new Effects(before, List.of(), List.of(), null);
    }

    public Effects with(CheckoutChange change) {
        return new Effects(before, after, moves, change);
    }

    /** Nothing if it has expired. */
    public static Optional<Effects> of(HistoryTable.Row row) {
        return Optional.ofNullable(row.effects()).map(json -> Json.read(json, Effects.class));
    }

    boolean changedNothing() {
        return before.equals(after) && moves.isEmpty() && checkout == null;
    }
}
