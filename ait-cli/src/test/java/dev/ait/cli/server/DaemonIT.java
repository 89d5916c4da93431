package dev.ait.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.LauncherKind;
import dev.ait.cli.support.RawConnection;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.Build;
import dev.ait.schema.result.Attempt;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** How the daemon is found, started, replaced and stopped. */
class DaemonIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    void concurrentFirstCallersOfBothKindsShareOneDaemon() {
        Shell fresh = box.newRepository("fresh");
        LauncherKind.JAVA.install(box);
        String compiled = Tools.DIST.resolve("bin/ait").toString();
        List<RunningProcess> callers = Stream.of(compiled, "ait", compiled, compiled)
                .map(ait -> fresh.start(ait, "intent", "new", "First"))
                .toList();
        callers.forEach(caller -> caller.finish().ok());

        assertThat(fresh.run(compiled, "intent", "list", "--json").json()).hasSize(4);
        assertThat(fresh.read(".git/ait/daemon.log"))
                .containsOnlyOnce("is ready")
                .doesNotContain("cannot");
        assertThat(fresh.git("status", "--porcelain")).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void startsDetachedAndIsReplacedWhenDeadOrFrozen(LauncherKind client) throws IOException {
        client.install(box);
        // cat ends only when nobody holds the pipe.
        repo.sh("ait daemon start 2>&1 | cat").ok();
        long first = pid();
        assertThat(repo.run("ps", "-o", "pgid=", "-p", "" + first).text()).isEqualTo("" + first);
        assertThat(repo.read(".ait/daemon.pid")).isEqualTo(first + "\n");
        assertThat(Files.getPosixFilePermissions(repo.dir().resolve(".ait/daemon.sock")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));

        box.killDaemon();
        assertThat(box.state().resolve("daemon.sock")).exists();
        repo.ait("intent", "new", "After the kill").ok();

        ProcessHandle frozen = box.freezeDaemon();
        assertThat(repo.ait("intent", "list").text()).containsOnlyOnce("After the kill");
        Await.end(frozen);
        assertThat(pid()).isNotIn(first, frozen.pid());
    }

    @ParameterizedTest
    @MethodSource(LauncherKind.SAMPLE)
    void aCommandEndsWhenTheDaemonFreezesDuringIt(LauncherKind client) {
        Path reached = box.root().resolve("reached");
        repo.script(
                ".git/hooks/post-checkout",
                "touch %s; while [ -e %s ]; do sleep 0.1; done".formatted(reached, reached));
        client.install(box);
        RunningProcess command = repo.start("ait", "run", "--", "true");
        Await.file(reached);
        ProcessHandle frozen = box.freezeDaemon();

        command.finish().refused("lost the daemon during the command");
        Await.end(frozen);
        Disk.delete(reached);
        assertThat(repo.ait("attempt", "list", "--json").ok().json()).isEmpty();
    }

    /** The temporary directory may forbid running what is unpacked there. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void loadsSqliteFromTheInstallation() throws IOException {
        repo.ait("intent", "new", "Stored").ok();

        String installed = Tools.DIST.resolve("lib/ait/native").toRealPath().toString();
        assertThat(Files.readAllLines(Path.of("/proc", "" + pid(), "maps")))
                .filteredOn(mapping -> mapping.contains("libsqlitejdbc"))
                .isNotEmpty()
                .allMatch(mapping -> mapping.contains(installed));
    }

    @Test
    void startStatusAndStop() {
        assertThat(repo.ait("daemon", "status").text()).isEqualTo("The daemon is stopped");
        assertThat(box.daemon()).isEmpty();

        JsonNode started = RawConnection.valid(
                "result/DaemonStatus", repo.ait("daemon", "start", "--json").json());
        assertThat(started.get("pid").asLong()).isEqualTo(pid());
        assertThat(repo.ait("daemon", "start", "--json").json()).isEqualTo(started);
        assertThat(repo.ait("daemon", "status").text()).contains("running: pid " + pid());

        assertThat(repo.ait("daemon", "stop").text()).isEqualTo("The daemon is stopped");
        assertThat(box.daemon()).isEmpty();
        assertThat(repo.has(".ait/daemon.sock") || repo.has(".ait/daemon.pid")).isFalse();
    }

    @Test
    void aStopWaitsForAnOperationAndOtherCommandsSayWhyTheyWait() {
        RunningProcess undo = undoThatWaitsInAHook();

        RunningProcess stop = repo.start("ait", "daemon", "stop");
        Await.until("the stop to wait", () -> stop.err().contains("waiting for the commands under way"));
        RunningProcess list = repo.start("ait", "history");
        Await.until("the next command to wait", () -> list.err().contains("waiting: ait is finishing the commands"));
        repo.sh("touch $HOME/go").ok();

        undo.finish().ok();
        stop.finish().ok();
        list.finish().ok();
        assertThat(repo.has("work")).isFalse();
    }

    @Test
    void applyFollowOutlivesACrashAndEndsAtAStop() {
        repo.start(
                "ait",
                "run",
                "--name",
                "live",
                "--",
                "sh",
                "-c",
                "echo 1 > one; until [ -e $HOME/go ]; do sleep 0.1; done; echo 2 > two; until [ -e $HOME/end ]; do sleep 0.1; done");
        Await.until("the attempt", () -> repo.ait("diff", "live").out().contains("one"));
        RunningProcess follow = repo.start("ait", "apply", "--follow", "live");
        Await.until("the first edit", () -> follow.out().contains("one"));

        box.killDaemon();
        repo.sh("touch $HOME/go").ok();
        Await.until("the second edit", () -> follow.out().contains("two"));
        repo.ait("daemon", "stop").ok();

        assertThat(follow.finish().err()).contains("the daemon was stopped", "to go on: ait apply --follow live");
        assertThat(repo.has("one") && repo.has("two")).isTrue();
        repo.sh("touch $HOME/end").ok();
    }

    @Test
    void commandsWaitForALongRecoveryAndSaySo() {
        RunningProcess undo = undoThatWaitsInAHook();
        box.killDaemon();
        undo.finish();

        RunningProcess history = repo.start("ait", "history", "--format=text");
        Await.until("the command to wait", () -> history.err().contains("waiting: ait is recovering"));
        repo.sh("touch $HOME/go").ok();

        assertThat(history.finish().ok().out()).contains("undo: promote work");
        assertThat(repo.has("work")).isFalse();
    }

    private RunningProcess undoThatWaitsInAHook() {
        repo.attempt("work", "touch work");
        repo.ait("attempt", "promote", "work").ok();
        repo.script(
                ".git/hooks/post-checkout",
                "touch $HOME/begun; while test -d $HOME -a ! -e $HOME/go; do sleep 0.1; done");
        RunningProcess undo = repo.start("ait", "undo");
        Await.file(box.home().resolve("begun"));
        return undo;
    }

    @Test
    void stopsWhenIdleButNotWhileARunGoesOn() {
        RunningProcess run = repo.with("AIT_IDLE_SECONDS", "1")
                .start("ait", "run", "--format=text", "--", "sh", "-c", "echo begun; cat");
        Await.until("the run", () -> run.out().contains("begun"));
        ProcessHandle busy = box.daemon().orElseThrow();

        // The clock is a daemon that started later, with a longer limit and nothing to do.
        Shell other = box.newRepository("other");
        long idle = other.with("AIT_IDLE_SECONDS", "2")
                .ait("daemon", "start", "--json")
                .json()
                .get("pid")
                .asLong();
        ProcessHandle.of(idle).ifPresent(Await::end);
        assertThat(other.read(".git/ait/daemon.log")).contains("has stopped");
        assertThat(box.daemon()).contains(busy);

        run.finish().ok();
        Await.end(busy);
    }

    @Test
    void anOlderDaemonMakesWayAndANewerOneStays() throws IOException {
        String old = installAs("0.0.1+20200101000000").toString();
        assertThat(repo.run(old, "daemon", "start").text()).contains("ait 0.0.1+");
        ProcessHandle older = box.daemon().orElseThrow();

        repo.ait("intent", "new", "Upgraded").ok();
        Await.end(older);
        long newer = pid();
        assertThat(repo.run(old, "intent", "list").text()).containsOnlyOnce("Upgraded");
        assertThat(repo.run(old, "daemon", "start").text())
                .contains("pid " + newer, Build.current().text());
    }

    @ParameterizedTest
    @EnumSource
    void aNewerDatabaseIsRefusedUntouchedInTheWordsOfTheLog(LauncherKind client) throws IOException, SQLException {
        client.install(box);
        Path database = box.state().resolve("state.sqlite3");
        try (var connection = DriverManager.getConnection("jdbc:sqlite:" + database);
                var sql = connection.createStatement()) {
            sql.execute("UPDATE flyway_schema_history SET version = '999' WHERE installed_rank = 1");
        }
        byte[] before = Files.readAllBytes(database);

        repo.ait("attempt", "list")
                .refused(
                        "the daemon could not start",
                        "written by a newer ait (schema 999",
                        "upgrade ait",
                        "daemon.log");
        assertThat(database).hasBinaryContent(before);
    }

    @Test
    void recordsOutliveGitCleanAndAMoveToAVeryLongPath() {
        repo.ait("init").ok();
        Attempt attempt = repo.attempt("kept", "echo new > new.txt");
        repo.git("clean", "-fdx");
        assertThat(repo.has(".ait/daemon.sock")).isFalse();
        assertThat(repo.ait("attempt", "diff", "kept").text()).contains("+new");
        repo.ait("daemon", "start").ok();
        assertThat(repo.dir().resolve(".ait/daemon.sock")).exists();

        ProcessHandle before = box.daemon().orElseThrow();
        Shell moved = repo.in(box.root().resolve("a long é name ".repeat(10)).resolve("deeper".repeat(30)));
        box.outside().run("mkdir", moved.dir().getParent().toString()).ok();
        box.outside().run("mv", repo.dir().toString(), moved.dir().toString()).ok();
        assertThat(moved.show(attempt.id()).attempt().workspace()).isEqualTo(attempt.workspace());
        Await.end(before);

        LauncherKind.JAVA.install(box);
        moved.in(attempt.workspace()).ait("attempt", "promote", "kept").ok();
        assertThat(attempt.workspace()).doesNotExist();
        assertThat(moved.read("new.txt")).isEqualTo("new\n");
        assertThat(repo.dir()).doesNotExist();
    }

    @Test
    void theDirectoryOptionReachesTheRightDaemonFromAnywhere() {
        Shell outside = box.outside();
        assertThat(outside.ait("--version").text())
                .isEqualTo("ait " + Build.current().version());
        outside.ait("attempt", "list").refused("is not in a git repository", "ait init");
        outside.ait("-C", "repo", "-C", "sub", "intent", "new", "From outside").ok();

        Shell other = box.newRepository("other");
        other.ait("intent", "new", "Elsewhere").ok();
        for (CommandResult listing :
                List.of(other.ait("intent", "list", "-C", "../repo"), other.ait("-C../repo", "intent", "list"))) {
            assertThat(listing.text()).contains("From outside").doesNotContain("Elsewhere");
        }
        assertThat(outside.has(".ait")).isFalse();
    }

    @Test
    void theWarmUpLeavesNoTrace() throws IOException {
        box.outside().write("repo/.git/ait/warm-up.sqlite3", "left by a daemon that was killed");
        repo.with("AIT_WARM_UP", null).ait("daemon", "start").ok();
        try (RawConnection subscriber = new RawConnection(box)) {
            subscriber.ask("{\"type\":\"subscribe\"}");
            Await.until(
                    () -> repo.read(".git/ait/daemon.log"),
                    () -> repo.read(".git/ait/daemon.log").contains("warmed up"));
            assertThat(subscriber.readToEnd()).isEmpty();
        }
        assertThat(box.state()).isDirectoryNotContaining("glob:**/warm-up*");
        assertThat(repo.ait("intent", "list", "--json").json()).isEmpty();
        assertThat(repo.ait("attempt", "list", "--json").json()).isEmpty();
    }

    private long pid() {
        return box.daemon().orElseThrow().pid();
    }

    /** This build under another name: the boot class path comes before the jar's own record of its build. */
    private Path installAs(String build) throws IOException {
        Shell prefix = box.outside().in("old");
        Path lib = Tools.DIST.resolve("lib/ait");
        prefix.write("boot/dev/ait/schema/build", build);
        prefix.write("lib/ait/build", build);
        prefix.write(
                "lib/ait/jvm.options",
                Files.readString(lib.resolve("jvm.options")) + "-Xbootclasspath/a:"
                        + prefix.dir().resolve("boot"));
        for (String shared : List.of("ait.jar", "ait.jsa", "java", "native")) {
            Files.createSymbolicLink(prefix.dir().resolve("lib/ait").resolve(shared), lib.resolve(shared));
        }
        Path bin = Files.createDirectory(prefix.dir().resolve("bin"));
        return Files.copy(Tools.DIST.resolve("bin/ait"), bin.resolve("ait"), StandardCopyOption.COPY_ATTRIBUTES);
    }
}
