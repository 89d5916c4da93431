package dev.ait.cli.crash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.FakeClaude;
import dev.ait.cli.support.LauncherKind;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.result.Attempt;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Tests ait while other processes work in the same repository. */
class OtherProcessesIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    void recoveryWaitsForAGitThatOutlivedItsDaemon() {
        repo.script(".git/hooks/post-checkout", """
                daemon=$(cat %1$s); kill -9 $daemon
                while [ "$(cat %1$s)" = $daemon ]; do sleep 0.1; done
                sleep 1; mkdir -p "$PWD"; touch "$PWD/late" %2$s""".formatted(
                        repo.dir().resolve(".ait/daemon.pid"), box.root().resolve("done")));
        repo.ait("run", "--name", "work", "--", "true").refused("lost the daemon");

        repo.ait("daemon", "start").ok();

        assertThat(box.root().resolve("done")).exists();
        assertThat(ConsistencyAudit.faults(repo)).isEmpty();
        assertThat(repo.dir().resolve(".ait/worktrees")).isEmptyDirectory();
    }

    @Test
    void readingNeverTakesTheIndexThatTheUsersGitMayWant() {
        Attempt attempt = repo.attempt("work", "echo work >work.txt");
        // git refreshes an index whose times are stale, unless it is told not to.
        repo.sh("touch -t 202001010000 hello.txt " + attempt.workspace().resolve("hello.txt"))
                .ok();
        List<Path> indexes = Stream.of(".git/index", ".git/worktrees/work/index")
                .map(repo.dir()::resolve)
                .toList();
        List<Optional<String>> before = indexes.stream().map(Disk::read).toList();

        repo.sh(
                        "set -e; ait list; ait conflicts; ait attempt show work; ait attempt diff work; ait attempt promote work --dry-run")
                .ok();

        assertThat(indexes.stream().map(Disk::read)).isEqualTo(before);
    }

    @Test
    void wrappersSkipEachOtherAndALoopThroughAnotherToolsEnds() {
        Shell shell = new FakeClaude(box, LauncherKind.NATIVE).does("echo the real one");
        repo.sh("mkdir ../copy; cp .ait/bin/claude ../copy").ok();
        assertThat(shell.withFirstOnPath(box.root().resolve("copy"))
                        .run("claude", "--version")
                        .text())
                .isEqualTo("the real one");

        box.outside()
                .script("other/claude", "exec %s \"$@\"".formatted(repo.dir().resolve(".ait/bin/claude")));
        shell.withFirstOnPath(box.root().resolve("other"))
                .run("claude", "--version")
                .refused("keep calling each other");
    }
}
