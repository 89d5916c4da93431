package dev.ait.daemon.repo.store.sqlite;

import org.jooq.Field;
import org.jooq.Record;

/** A row of a result, whether jOOQ fetched it or a {@link Prepared} statement. */
public interface Row {
    <T> T get(Field<T> column);

    static Row of(Record fetched) {
        return new Row() {
            @Override
            public <T> T get(Field<T> column) {
                return fetched.get(column);
            }
        };
    }
}
