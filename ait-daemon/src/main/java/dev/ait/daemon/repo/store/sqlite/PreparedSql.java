package dev.ait.daemon.repo.store.sqlite;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.Query;
import org.jooq.Select;
import org.jooq.Table;
import org.jooq.conf.ParamType;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * A statement that is rendered only once, for code that runs at every agent hook or event. jOOQ takes longer to render
 * a statement than SQLite takes to run it.
 */
public final class PreparedSql {
    private final Function<DSLContext, Query> definition;
    private volatile @Nullable Rendered rendered;

    record Rendered(String text, IdentityHashMap<Field<?>, Integer> positions) {}

    public PreparedSql(Function<DSLContext, Query> definition) {
        this.definition = definition;
    }

    /** A placeholder for an argument, counted from 1, of the column's type. */
    public static <T> Field<T> argument(int number, Field<T> column) {
        return DSL.field(DSL.raw("?" + number), column.getDataType());
    }

    /** Takes an argument for each column. */
    public static PreparedSql insert(Table<?> table, Field<?>... columns) {
        return new PreparedSql(sql -> sql.insertInto(table, columns).values(arguments(columns)));
    }

    /** As {@link #insert}, but adds no row that would break a unique key. */
    public static PreparedSql insertIfAbsent(Table<?> table, Field<?>... columns) {
        return new PreparedSql(
                sql -> sql.insertInto(table, columns).values(arguments(columns)).onConflictDoNothing());
    }

    private static List<? extends Field<?>> arguments(Field<?>... columns) {
        return IntStream.range(0, columns.length)
                .mapToObj(i -> argument(i + 1, columns[i]))
                .toList();
    }

    Rendered render(DSLContext sql) {
        Rendered known = rendered;
        if (known == null) {
            Query query = definition.apply(sql);
            IdentityHashMap<Field<?>, Integer> positions = new IdentityHashMap<>();
            if (query instanceof Select<?> select) {
                select.getSelect().forEach(column -> positions.put(column, positions.size() + 1));
            }
            known = new Rendered(query.getSQL(ParamType.INLINED), positions);
            rendered = known;
        }
        return known;
    }
}
