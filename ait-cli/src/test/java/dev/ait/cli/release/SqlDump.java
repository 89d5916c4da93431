package dev.ait.cli.release;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A SQLite database as text. The machine's own sqlite3 may be too old to read ait's. */
final class SqlDump {
    private SqlDump() {}

    static String of(Path database) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + database)) {
            String own = " FROM sqlite_schema WHERE name NOT LIKE 'sqlite_%' AND ";
            String shadows = "(SELECT name FROM pragma_table_list WHERE type = 'shadow')";
            List<String> statements = new ArrayList<>(
                    column(connection, "SELECT sql" + own + "type = 'table' AND name NOT IN " + shadows));
            // A full-text index is restored through the tables behind it, which its creation has begun to fill.
            statements.addAll(column(connection, "SELECT 'DELETE FROM ' || name FROM " + shadows));
            for (String table : column(connection, "SELECT name" + own + "type = 'table' AND rootpage > 0")) {
                String values = column(connection, "SELECT name FROM pragma_table_info('" + table + "')").stream()
                        .map("quote(\"%s\")"::formatted)
                        .collect(Collectors.joining(" || ',' || "));
                column(connection, "SELECT " + values + " FROM " + table)
                        .forEach(row -> statements.add("INSERT INTO %s VALUES (%s)".formatted(table, row)));
            }
            statements.addAll(column(connection, "SELECT sql" + own + "type <> 'table'"));
            for (String pragma : List.of("user_version", "application_id")) {
                statements.add("PRAGMA %s = %s"
                        .formatted(
                                pragma, column(connection, "PRAGMA " + pragma).get(0)));
            }
            return String.join(";\n", statements) + ";\n";
        }
    }

    static void restore(String dump, Path database) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + database);
                Statement statement = connection.createStatement()) {
            statement.executeUpdate("PRAGMA journal_mode = WAL; BEGIN;\n" + dump + "COMMIT;");
        }
    }

    private static List<String> column(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            List<String> values = new ArrayList<>();
            while (rows.next()) {
                values.add(rows.getString(1));
            }
            return values;
        }
    }
}
