package dev.ait.daemon.report.overview;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.KnownRepositories;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.AitException;
import dev.ait.schema.result.ListRow;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Lists the open attempts of the user's repositories from their databases alone, so that no daemon and no git starts. */
public final class OtherRepositories {
    private OtherRepositories() {}

    /** A repository that cannot be read becomes a warning. {@code own} is the one to leave out. */
    public static OverviewService.Listing list(Caller caller, Optional<RepoLayout> own) {
        List<ListRow> rows = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        for (RepoLayout layout : KnownRepositories.all(caller)) {
            try {
                if (own.filter(here -> here.commonDir().equals(layout.commonDir()))
                        .isEmpty()) {
                    rows.addAll(
                            Store.peek(layout.database(), layout.root(), Clock.systemUTC(), tx -> rows(tx, layout)));
                }
            } catch (AitException e) {
                warnings.add("%s is left out: %s".formatted(layout.root(), Texts.firstLine(e.getMessage())));
            }
        }
        return new OverviewService.Listing(rows, warnings);
    }

    private static List<ListRow> rows(Transaction tx, RepoLayout layout) {
        return AttemptRows.listed(tx).stream()
                .map(attempt -> AttemptRows.basicRow(
                                tx,
                                layout,
                                attempt,
                                tx.overview()
                                                .unfinishedRun(attempt.id())
                                                .filter(run -> hasDied(layout, run))
                                                .isPresent()
                                        ? ListRow.State.FAILED
                                        : AttemptRows.state(tx, attempt))
                        .inRepository(layout.root().toString()))
                .toList();
    }

    /** Without a daemon, nothing records the end of a run that a restart of the machine cut off. */
    private static boolean hasDied(RepoLayout layout, String runId) {
        return Disk.read(layout.runLock(runId))
                .map(String::strip)
                .filter(pid -> pid.matches("[0-9]{1,10}")
                        && ProcessHandle.of(Long.parseLong(pid)).isEmpty())
                .isPresent();
    }
}
