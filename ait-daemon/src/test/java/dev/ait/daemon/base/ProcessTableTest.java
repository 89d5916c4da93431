package dev.ait.daemon.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Both ways to look at processes must agree. The one for macOS runs here on the {@code lsof} and {@code ps} of Linux. */
class ProcessTableTest {
    private final List<Process> started = new ArrayList<>();

    static Stream<ProcessTable> tables() {
        return Stream.of(ProcessTable.SYSTEM, new ProcessTools());
    }

    @BeforeAll
    static void requireTools() {
        Assumptions.assumeTrue(
                System.getenv("AIT_REQUIRE_ALL") != null
                        || Stream.of("/usr/bin/lsof", "/usr/sbin/lsof")
                                .map(Path::of)
                                .anyMatch(Files::exists),
                "lsof is not installed");
    }

    @AfterEach
    void endProcesses() {
        started.forEach(Process::destroyForcibly);
    }

    @ParameterizedTest
    @MethodSource("tables")
    void findsWhereProcessesWorkAndHowTheyArePiped(ProcessTable table, @TempDir Path root) throws IOException {
        Path directory = Files.createDirectory(root.toRealPath().resolve("café \\x41\nend"));
        started.addAll(ProcessBuilder.startPipeline(
                List.of(new ProcessBuilder("cat").directory(directory.toFile()), new ProcessBuilder("cat"))));
        long writer = started.get(0).pid();
        long reader = started.get(1).pid();

        assertThat(table.directories()).containsEntry(writer, directory);
        assertThat(table.isPiped(writer, reader)).isTrue();
        assertThat(table.isPiped(reader, writer)).isFalse();
    }

    @ParameterizedTest
    @MethodSource("tables")
    void findsTheProgramThatADeadLeaderLeftBehind(ProcessTable table) throws Exception {
        Assumptions.assumeTrue(Files.exists(Path.of("/usr/bin/setsid")), "setsid is not installed");
        Process leader =
                new ProcessBuilder("/usr/bin/setsid", "sh", "-c", "sleep 600 >/dev/null 2>&1 & echo $!").start();
        leader.waitFor();
        ProcessHandle orphan = ProcessHandle.of(
                        Long.parseLong(leader.inputReader().readLine()))
                .orElseThrow();
        try {
            assertThat(Pause.until(() -> table.runsUnder(leader.pid(), "sleep"), Duration.ofMinutes(1)))
                    .isTrue();
            assertThat(table.runsUnder(leader.pid(), "git")).isFalse();
        } finally {
            orphan.destroyForcibly();
        }
        assertThat(Pause.until(() -> !table.runsUnder(leader.pid(), "sleep"), Duration.ofMinutes(1)))
                .isTrue();
    }

    @ParameterizedTest
    @MethodSource("tables")
    void theBootHasOneId(ProcessTable table) {
        assertThat(table.bootId()).isNotBlank().isEqualTo(table.bootId());
    }

    @Test
    void onMacOsEachEndOfAPipeNamesTheOther() {
        List<String> written = List.of("p1", "f1", "tPIPE", "d0xaaaa", "n->0xbbbb");

        assertThat(ProcessTools.areEndsOfOnePipe(written, List.of("p2", "f0", "tPIPE", "d0xbbbb", "n->0xaaaa")))
                .isTrue();
        assertThat(ProcessTools.areEndsOfOnePipe(written, List.of("p3", "f0", "tPIPE", "d0xcccc", "n->0xdddd")))
                .isFalse();
    }
}
