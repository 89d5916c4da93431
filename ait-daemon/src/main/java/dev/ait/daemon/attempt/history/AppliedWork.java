package dev.ait.daemon.attempt.history;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.HistoryTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An attempt's work that {@code ait apply} has put into a checkout. It is read from the history, so an undo or a redo
 * changes the answer by itself.
 */
public record AppliedWork(
        HistoryTable.Row entry, HistoryEffects.Applied applied, HistoryEffects.CheckoutChange change) {
    /** The kind of its entries in the history. */
    public static final String KIND = "apply";

    /** The last application of the attempt to this checkout that is in effect. */
    public static Optional<AppliedWork> latest(Repo repo, String attemptId, Path checkout) {
        return inEffect(repo, attemptId).stream()
                .filter(work -> work.checkout(repo).equals(checkout))
                .findFirst();
    }

    /** Those in effect, newest first: of this attempt, or with null, of all. */
    public static List<AppliedWork> inEffect(Repo repo, @Nullable String attemptId) {
        return repo.store().read(tx -> tx.history().inEffect(KIND, attemptId)).stream()
                .map(row -> {
                    HistoryEffects effects = HistoryEffects.of(row).orElseThrow();
                    return new AppliedWork(row, requireNonNull(effects.applied()), requireNonNull(effects.checkout()));
                })
                .toList();
    }

    public Path checkout(Repo repo) {
        return repo.layout().root().resolve(change.path()).normalize();
    }
}
