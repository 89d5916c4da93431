package dev.ait.daemon.repo.store.sqlite;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.exception.DataAccessException;
import org.jspecify.annotations.Nullable;

/** A connection, and the statements that SQLite has compiled for it. One thread uses it at a time. */
public final class DbConnection implements AutoCloseable {
    public final DSLContext sql;
    private final java.sql.Connection connection;
    private final Map<String, PreparedStatement> compiled = new HashMap<>();

    private interface Use<T> {
        T of(PreparedStatement statement) throws SQLException;
    }

    public DbConnection(java.sql.Connection connection) {
        this.connection = connection;
        this.sql = SqliteConnections.dsl(connection);
    }

    /** Runs a statement that starts or ends a transaction or a savepoint. */
    public void control(String text) throws SQLException {
        use(text, PreparedStatement::executeUpdate);
    }

    /** Returns how many rows it changed. */
    public int execute(PreparedSql statement, @Nullable Object... arguments) {
        return run(statement.render(sql), arguments, PreparedStatement::executeUpdate);
    }

    public <T> List<T> fetch(PreparedSql statement, Function<ResultRow, T> reader, @Nullable Object... arguments) {
        PreparedSql.Rendered rendered = statement.render(sql);
        return run(rendered, arguments, bound -> {
            try (ResultSet rows = bound.executeQuery()) {
                ResultRow row = new CurrentRow(rows, rendered.positions());
                List<T> all = new ArrayList<>();
                while (rows.next()) {
                    all.add(reader.apply(row));
                }
                return all;
            }
        });
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }

    private <T> T run(PreparedSql.Rendered rendered, @Nullable Object[] arguments, Use<T> use) {
        try {
            return use(rendered.text(), statement -> {
                for (int i = 0; i < arguments.length; i++) {
                    statement.setObject(i + 1, arguments[i]);
                }
                return use.of(statement);
            });
        } catch (SQLException e) {
            throw new DataAccessException(e.getMessage(), e);
        }
    }

    private <T> T use(String text, Use<T> use) throws SQLException {
        PreparedStatement statement = compiled.get(text);
        if (statement == null) {
            statement = connection.prepareStatement(text);
            compiled.put(text, statement);
        }
        try {
            return use.of(statement);
        } catch (SQLException e) {
            // After most errors the driver has already disposed of the statement.
            compiled.remove(text);
            statement.close();
            throw e;
        }
    }

    private record CurrentRow(ResultSet rows, IdentityHashMap<Field<?>, Integer> positions) implements ResultRow {
        @Override
        @SuppressWarnings("NullAway") // As with jOOQ's records, the caller knows which columns can be null.
        public <T> T get(Field<T> column) {
            Class<T> type = column.getType();
            Object value;
            try {
                value = rows.getObject(positions.get(column));
            } catch (SQLException e) {
                throw new DataAccessException(e.getMessage(), e);
            }
            if (value instanceof Number number && type == Boolean.class) {
                return type.cast(number.intValue() != 0);
            }
            return type.cast(
                    value instanceof Number number && type == Long.class ? (Object) number.longValue() : value);
        }
    }
}
