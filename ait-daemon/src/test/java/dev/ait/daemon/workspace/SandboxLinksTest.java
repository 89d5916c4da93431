package dev.ait.daemon.workspace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ait.daemon.agent.run.RunSpec;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.git.CapturedFile;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitProcess;
import dev.ait.daemon.repo.git.snapshot.PartialSnapshots;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.daemon.workspace.dependency.Dependencies;
import dev.ait.daemon.workspace.dependency.WorktreeVariables;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.result.Attempt;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A link that a sandboxed agent has made must not lead ait to a file that the sandbox hides. */
class SandboxLinksTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    final SandboxedRuns sandbox = new SandboxedRuns(repo);

    @BeforeEach
    void needsBubblewrap() {
        sandbox.requireBubblewrap();
    }

    final Dir hidden = repo.outside.in("home/hidden");

    @BeforeEach
    void hideAFile() {
        repo.outside.write("home/hidden/numbers.txt", "dummy-secret\n");
    }

    @AfterEach
    void theHiddenDirectoryIsUnchangedAndUnread() {
        assertThat(hidden.sh("ls -A; cat numbers.txt").lines()).containsExactly("numbers.txt", "dummy-secret");
        assertThat(repo.checkout.sh("git cat-file --batch-all-objects --batch | grep -ac dummy-secret || true"))
                .isEqualTo("0");
    }

    @Test
    void aHardLinkCannotBeMadeToAnythingOutside() {
        sandbox.run("job", """
                if ln %s/hello.txt linked || ln "$HOME/.gitconfig" linked; then exit 1; fi
                ln hello.txt linked""".formatted(repo.checkout.path()));
    }

    @Test
    void checkpointsRewindsAppliesAndRemovalsTakeALinkForALink() {
        Attempt attempt =
                sandbox.run("job", "rm -r sub; ln -s %1$s sub; ln -s %1$s/numbers.txt file".formatted(hidden.path()));
        Git git = Git.in(attempt.workspace(), repo.caller());

        catchThrowable(
                () -> new PartialSnapshots(git).changes("main", List.of("sub/numbers.txt", "file"), paths -> paths));
        assertThat(CapturedFile.of(attempt.workspace(), List.of("sub/numbers.txt")))
                .isEmpty();
        repo.services().applier.apply(repo.caller(), attempt.id());
        assertThat(repo.checkout.path().resolve("sub")).isSymbolicLink();
        repo.services().undoer.undo(repo.caller(), null);
        assertThat(sandbox.discardAndRestore(attempt).path().resolve("sub")).isSymbolicLink();
        repo.services().rewinder.rewind(repo.caller(), attempt.id(), "0");

        assertThat(repo.worktree(attempt).read("sub/numbers.txt")).startsWith("1\n");
        assertThat(repo.checkout.read("sub/numbers.txt")).startsWith("1\n");
    }

    @Test
    void anIgnoredFileDoesNotComeBackFromTheTrashThroughALink() {
        Attempt attempt = sandbox.run("job", "ln -s %s out; echo planted > .gitignore".formatted(hidden.path()));
        repo.services()
                .checkRunner
                .test(
                        repo.caller(),
                        List.of(attempt),
                        List.of("sh", "-c", "rm out; mkdir out; touch out/planted out/other"),
                        line -> {});

        assertThat(sandbox.discardAndRestore(attempt).has("out/other")).isTrue();
    }

    @Test
    void aCopiedFileIsNeitherDeletedNorTrashedThroughALink() {
        repo.outside.write("home/other/CLAUDE.md", "rules\n");
        repo.checkout.write("sub/CLAUDE.md", "rules\n");
        Attempt attempt = sandbox.run("job", "test -f sub/CLAUDE.md; rm -r sub; ln -s $HOME/other sub");
        repo.checkout.commit("sub/CLAUDE.md", "rules\n");

        Dependencies.makeWayFor(Git.in(attempt.workspace(), repo.caller()), repo.checkout.head());
        sandbox.discardAndRestore(attempt);

        assertThat(repo.outside.read("home/other/CLAUDE.md")).isEqualTo("rules\n");
    }

    @Test
    void anAttemptThatStartsFromItsWorktreeGetsTheCheckoutsDependencies() {
        installPackage();
        Attempt first = sandbox.run(
                "first", "rm -r node_modules; ln -s %s node_modules; echo a > a.txt".formatted(hidden.path()));

        Attempt second = sandbox.run(repo.worktree(first), "second", "echo more > more.txt");

        assertThat(repo.worktree(second).sh("ls node_modules")).isEqualTo("lib");
    }

    @Test
    void aRenameOrAMoveCorrectsNoPathsThroughALink() {
        installPackage();
        Attempt attempt = sandbox.run("job", "rm -r node_modules; ln -s $HOME/other node_modules; echo a > a.txt");
        String script = "exec " + attempt.workspace() + "/tool\n";
        repo.outside.write("home/other/.bin/tool", script);

        repo.services().renamer.rename(repo.caller(), attempt.id(), "renamed");
        assertThat(repo.reload(attempt).workspace()).isEqualTo(attempt.workspace());
        Path moved = attempt.workspace().resolveSibling("moved");
        repo.checkout.git("worktree", "move", attempt.workspace().toString(), moved.toString());
        repo.services().worktrees.followWorktree(repo.caller(), moved);

        assertThat(repo.outside.read("home/other/.bin/tool")).isEqualTo(script);
    }

    @Test
    void theNameInAManifestDoesNotLeadAnInjectedPackageElsewhere() {
        installPackage();
        repo.checkout.write("node_modules/.pnpm/lock.yaml", "resolution: {directory: sub, type: directory}\n");
        repo.checkout.write("node_modules/.pnpm/file+sub/node_modules/sub/numbers.txt", "1\n");
        Attempt attempt = sandbox.run(
                "job", "echo '{\"name\": \"%s\"}' > sub/package.json".formatted("../".repeat(20) + hidden.path()));

        assertThat(sandbox.checkCommit(attempt, "test -d node_modules/.pnpm").passed())
                .isTrue();
    }

    @Test
    void gitStaysInsideWhenALinkStandsForANestedRepository() {
        repo.outside.sh("git init -q home/other && git -C home/other config core.fsmonitor 'touch %s/ran'"
                .formatted(hidden.path()));
        Attempt attempt = sandbox.run("job", "ln -s $HOME/other nested");

        GitProcess.Result status =
                Git.in(attempt.workspace().resolve("nested"), repo.caller()).tryRun("", List.of("status"));

        assertThat(status.ok()).isFalse();
    }

    @Test
    void aHistoryThatHasBecomeALinkIsNotRead() {
        Path aider = repo.outside.script("bin/aider", """
                for word; do case $word in --chat-history-file=*) ln -s %s/numbers.txt "${word#*=}" ;; esac; done
                echo a > a.txt""".formatted(hidden.path()));
        Caller caller = SandboxPolicy.asking(repo.caller(), true);
        RunSpec spec = TestRun.spec(repo.services().adapters.get("aider"), "job", List.of(aider.toString()));

        Attempt attempt = new TestRun(repo, caller, repo.services().runStarter.start(caller, spec)).execute();

        assertThat(repo.worktree(attempt).has("a.txt")).isTrue();
        assertThat(repo.checkout.sh("grep -Rl dummy-secret .git/ait/sandboxes || true"))
                .isEmpty();
    }

    @Test
    void theUsersShellGetsNoPathIntoItsWorktree() {
        Attempt attempt = sandbox.run("job", "mkdir tools; echo a > tools/git");
        Caller caller = repo.caller()
                .with(Map.of(
                        "PATH",
                        repo.checkout.path() + "/tools:" + repo.checkout.env().get("PATH")));

        assertThat(WorktreeVariables.changes(repo.services().repo, caller, attempt.workspace()))
                .containsKey("PATH");
        assertThat(WorktreeVariables.forShell(repo.services().repo, caller, attempt.workspace()))
                .isEmpty();
    }

    private void installPackage() {
        repo.checkout.commit(".gitignore", "node_modules\n");
        repo.checkout.commit("package.json", "{}");
        repo.checkout.write("node_modules/lib/index.js", "");
    }
}
