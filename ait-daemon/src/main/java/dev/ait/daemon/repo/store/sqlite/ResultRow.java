package dev.ait.daemon.repo.store.sqlite;

import org.jooq.Field;
import org.jooq.Record;

/** A row of a result, whether jOOQ fetched it or a {@link PreparedSql} statement. */
public interface ResultRow {
    <T> T get(Field<T> column);

    static ResultRow of(Record fetched) {
        return new ResultRow() {
            @Override
            public <T> T get(Field<T> column) {
                return fetched.get(column);
            }
        };
    }
}
