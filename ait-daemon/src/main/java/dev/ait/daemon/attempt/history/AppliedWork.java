package dev.ait.daemon.attempt.history;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.HistoryTable;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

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

    /** The attempt's that are in effect, newest first. */
    public static List<AppliedWork> inEffect(Repo repo, String attemptId) {
        return read(repo, history -> history.inEffect(KIND, attemptId));
    }

    /** Those of all attempts that are in effect, from a time on. */
    public static List<AppliedWork> since(Repo repo, Instant time) {
        return read(repo, history -> history.inEffectSince(KIND, time));
    }

    /** The last of each open attempt that is not running. */
    public static List<AppliedWork> ofAttemptsAtRest(Repo repo) {
        return read(repo, history -> history.lastOfAttemptsAtRest(KIND));
    }

    private static List<AppliedWork> read(Repo repo, Function<HistoryTable, List<HistoryTable.Row>> query) {
        return repo.store().read(tx -> query.apply(tx.history())).stream()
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
