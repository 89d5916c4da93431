package dev.ait.daemon.workspace.removal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.support.TestClock;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrashTest {
    @TempDir
    Path root;

    private final TestClock clock = new TestClock();
    private Trash trash;

    @BeforeEach
    void createTrash() {
        RepoLayout layout = RepoLayout.of(root.resolve("repo/.git"));
        Disk.createDirectories(layout.state());
        trash = new Trash(layout, new Caller(root, Map.of("HOME", root.toString()), UserChannel.NONE), clock);
    }

    @Test
    void anEntryIsDeletedOnlyAfterAWeek() {
        Path files = trash.moveIn(trash.entryName("work"), worktree(), false);

        clock.advance(Duration.ofDays(6));
        assertThat(trash.sweep(Sweep.ROUTINE)).isZero();
        assertThat(files.resolve("file")).hasContent("12345");

        clock.advance(Duration.ofDays(2));
        assertThat(trash.sweep(Sweep.ROUTINE)).isEqualTo(5);
        assertThat(files).doesNotExist();
    }

    @Test
    void aDryRunReportsTheSizeAndDeletesNoFile() {
        Path files = trash.moveIn(trash.entryName("work"), worktree(), false);

        assertThat(trash.sweep(new Sweep(Sweep.Scope.ALL_TRASH, Sweep.Mode.DRY_RUN)))
                .isEqualTo(5);
        assertThat(files.resolve("file")).hasContent("12345");
    }

    @Test
    void anotherRepositorysWorkSurvivesEmptyingTheTrash() {
        Path files = trash.moveIn(trash.entryName("work"), worktree(), true);
        clock.advance(Duration.ofDays(365));

        assertThat(trash.sweep(new Sweep(Sweep.Scope.ALL_TRASH, Sweep.Mode.DELETE)))
                .isZero();
        assertThat(files.resolve("file")).hasContent("12345");
    }

    private Path worktree() {
        Disk.publish(root.resolve("work/file"), "12345", "rw-r--r--");
        return root.resolve("work");
    }
}
