package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT_ALIAS;
import static dev.ait.daemon.repo.store.sqlite.PreparedSql.argument;

import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.schema.result.Attempt;
import java.util.Objects;
import java.util.Optional;

/** The former names of attempts, which still select them. */
public final class AliasTable {
    private static final PreparedSql OWNER = new PreparedSql(sql -> sql.select(ATTEMPT_ALIAS.ATTEMPT_ID)
            .from(ATTEMPT_ALIAS)
            .where(ATTEMPT_ALIAS.NAME.eq(argument(1, ATTEMPT_ALIAS.NAME))));

    private final Transaction tx;

    AliasTable(Transaction tx) {
        this.tx = tx;
    }

    /** Makes the attempt's present name an alias. Until the attempt is renamed, that marks the name as a stand-in. */
    public void keepName(String attemptId) {
        tx.sql
                .insertInto(ATTEMPT_ALIAS)
                .values(tx.attempts().get(attemptId).name(), attemptId)
                .onConflict(ATTEMPT_ALIAS.NAME)
                .doUpdate()
                .set(ATTEMPT_ALIAS.ATTEMPT_ID, attemptId)
                .execute();
    }

    public void remove(String name) {
        tx.sql.deleteFrom(ATTEMPT_ALIAS).where(ATTEMPT_ALIAS.NAME.eq(name)).execute();
    }

    /** The id of the attempt that had this name. */
    public Optional<String> owner(String name) {
        return tx.connection.fetch(OWNER, row -> row.get(ATTEMPT_ALIAS.ATTEMPT_ID), name).stream()
                .filter(Objects::nonNull)
                .findFirst();
    }

    public boolean hasStandInName(Attempt attempt) {
        return owner(attempt.name()).equals(Optional.of(attempt.id()));
    }
}
