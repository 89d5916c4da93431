package dev.ait.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.crash.FullDisk;
import dev.ait.cli.support.Await;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.store.sqlite.Migrations;
import java.io.File;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The upgrade of 0.1.0's recorded database, cut short when several migrations have been written but not committed. */
class InterruptedUpgradeIT {
    private static final Path RELEASE = Tools.CHECKOUT.resolve("ait-cli/src/test/resources/releases/0.1.0");

    /** The seventh migration changes this table. The trigger then writes for ever, slowly. */
    private static final String HOLD_UP = """
            CREATE TABLE ballast (bytes);
            CREATE TRIGGER hold_up AFTER UPDATE ON meta BEGIN
              INSERT INTO ballast
              SELECT zeroblob(200000) FROM (WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n)
              WHERE i % 50000 = 0;
            END""";

    private static final long LOG_BYTES_IN_THE_TRIGGER = 2 << 20;

    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Path database = box.state().resolve("state.sqlite3");
    private final Path copy = Migrations.copyOf(database);
    private String before = "";

    @BeforeEach
    void restoreTheRelease() throws Exception {
        StoredState.restore(box, RELEASE);
        execute(HOLD_UP);
        before = SqlDump.of(database);
    }

    @Test
    void aKillLeavesTheDatabaseAsItWas() throws Exception {
        RunningProcess command = box.repo().start("ait", "attempt", "list");
        awaitTheTrigger(command);
        Await.until(command::err, () -> command.err().contains("ait is upgrading its database"));

        box.killDaemon();

        command.finish().exits(1);
        assertThat(SqlDump.of(database)).isEqualTo(before);
        assertThat(SqlDump.of(copy).lines())
                .containsExactlyInAnyOrderElementsOf(before.lines().toList());
        assertThatTheNextCommandUpgrades(box.repo());
    }

    @Test
    void aFullDiskLeavesTheDatabaseAsItWas() throws Exception {
        FullDisk disk = new FullDisk(box);
        RunningProcess command = disk.shell().start("ait", "attempt", "list");
        awaitTheTrigger(command);

        disk.fill();

        command.finish().refused(Disk.FULL_HINT);
        disk.free();
        assertThat(SqlDump.of(database)).isEqualTo(before);
        assertThat(box.state()).isDirectoryNotContaining("glob:**.draft");
        assertThatTheNextCommandUpgrades(disk.shell());
    }

    private void awaitTheTrigger(RunningProcess command) {
        Await.until(command::err, () -> new File(database + "-wal").length() > LOG_BYTES_IN_THE_TRIGGER);
    }

    private void assertThatTheNextCommandUpgrades(Shell shell) throws SQLException {
        execute("DROP TRIGGER hold_up");

        assertThat(shell.ait("attempt", "list", "--limit=1000", "--json").json())
                .hasSize((int) before.lines()
                        .filter(line -> line.startsWith("INSERT INTO attempt "))
                        .count());
    }

    private void execute(String statements) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + database);
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(statements);
        }
    }
}
