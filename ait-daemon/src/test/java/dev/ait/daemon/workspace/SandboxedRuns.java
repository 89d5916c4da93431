package dev.ait.daemon.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Check;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;

/** Runs scripts in sandboxed attempts of a test's repository, in the real bubblewrap. */
record SandboxedRuns(TestRepo repo) {
    /** Puts a tool of the machine on PATH, or skips the test. */
    void use(String tool) {
        Optional<Path> found =
                Caller.background(repo.outside.path()).onPath(tool).findFirst();
        assume(found.isPresent(), tool + " is not installed");
        Disk.link(repo.outside.path().resolve("bin").resolve(tool), found.orElseThrow());
    }

    void requireBubblewrap() {
        use("bwrap");
        assume(
                repo.outside
                                .run(List.of("sh", "-c", "bwrap --unshare-all --ro-bind / / --proc /proc true"))
                                .status()
                        == 0,
                "bubblewrap cannot make a sandbox here");
    }

    /** Every command of the script must succeed. */
    Attempt run(Dir from, String name, String script) {
        TestRun run = TestRun.ofScript(repo, SandboxPolicy.asking(repo.caller(from), true), name, "set -e\n" + script);
        Dir.Output output = run.dir().run(run.argv());
        assertThat(output.status()).as(output.err()).isZero();
        return run.finish();
    }

    Attempt run(String name, String script) {
        return run(repo.checkout, name, script);
    }

    /** Discards the attempt and brings its worktree back. */
    Dir discardAndRestore(Attempt attempt) {
        repo.services().discarder.discard(repo.caller(), attempt.id());
        repo.services().undoer.undo(repo.caller(), null);
        return repo.worktree(repo.reload(attempt));
    }

    /** Runs a check of the attempt's last commit, in a worktree of its own. */
    Check checkCommit(Attempt attempt, String line) {
        return repo.services()
                .checkRunner
                .testCommit(repo.caller(), List.of(attempt), attempt.headOid(), List.of(line))
                .get(0);
    }

    private static void assume(boolean condition, String otherwise) {
        assertThat(condition || System.getenv("AIT_REQUIRE_ALL") == null)
                .as(otherwise)
                .isTrue();
        Assumptions.assumeTrue(condition, otherwise);
    }
}
