package dev.ait.daemon.workspace.dependency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.promote.PromoteStrategy;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Attempt;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LocalFilesTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Dir checkout = repo.checkout;

    @ParameterizedTest
    @ValueSource(strings = {"CLAUDE.md", "sub/AGENTS.md", ".claude/skills/deploy/SKILL.md"})
    void instructionsComeAlongAndNotEvenTheAgentCommitsThem(String path) {
        checkout.write(path, "Be brief\n");

        Attempt attempt = repo.agent("work")
                .shell("cat %s > seen; git add -A; git commit -qm Work".formatted(path))
                .finish();

        assertThat(checkout.git("diff", "--name-only", "main", attempt.branch()))
                .isEqualTo("seen");
        assertThat(repo.worktree(attempt).read("seen")).isEqualTo("Be brief\n");
        assertThat(checkout.git("status", "--porcelain", "-uall")).isEqualTo("?? " + path);
    }

    @Test
    void instructionsThatComeBackFromTheTrashAreStillHiddenFromTheAgentsGit() {
        checkout.write("CLAUDE.md", "Be brief\n");
        Attempt removed = repo.attempt("work", "true");
        assertThat(removed.workspace()).doesNotExist();

        Attempt restored = repo.services()
                .repo
                .withAttempt(removed.id(), locked -> repo.services().worktrees.restore(repo.caller(), locked));

        assertThat(Dependencies.providedTo(restored.workspace())).containsExactly("CLAUDE.md");
    }

    @Test
    void theAgentsGitKeepsTheUsersOwnIgnorePatternsAndOtherRepositoriesAreUnaffected() {
        repo.outside.write("home/.config/git/ignore", "*.swp\n");
        checkout.write("CLAUDE.md", "Be brief\n");

        Dir agent = repo.agent("work").dir();

        assertThat(agent.sh("touch a.swp; git status --porcelain")).isEmpty();
        assertThat(agent.git("-C", checkout.path().toString(), "status", "--porcelain"))
                .isEqualTo("?? CLAUDE.md");
    }

    @ParameterizedTest
    @EnumSource
    void anAttemptLandsAfterTheUserHasCommittedTheInstructions(PromoteStrategy strategy) {
        repo.configure("promote.strategy = '%s'".formatted(strategy.text()));
        checkout.write("CLAUDE.md", "Draft\n");
        Attempt attempt = repo.attempt("work", "touch work");
        checkout.commit("CLAUDE.md", "Final\n");

        repo.promote(attempt);

        assertThat(checkout.sh("cat CLAUDE.md work")).isEqualTo("Final");
    }

    @Test
    void anEditedCopyComesBackWithAnUndoAndIsStillNotCommitted() {
        checkout.write("CLAUDE.md", "Mine\n");
        Attempt attempt = repo.promote(repo.attempt("work", "touch work; echo Edited > CLAUDE.md"));

        repo.services().undoer.undo(repo.caller(), null);

        assertThat(repo.worktree(attempt).read("CLAUDE.md")).isEqualTo("Edited\n");
        repo.promote(attempt);
        assertThat(checkout.git("ls-files")).doesNotContain("CLAUDE.md");
    }

    @Test
    void aBuildsUntrackedSettingsComeAlongAndItsOutputsDoNot() {
        checkout.sh("""
                touch Cargo.toml settings.gradle; git add -A; git commit -qm Build
                mkdir .cargo target; touch Cargo.lock .cargo/config.toml local.properties target/program""");

        Dir worktree = repo.worktree(repo.attempt("work", "touch work"));

        assertThat(worktree.git("ls-files", "--others")).isEqualTo(".cargo/config.toml\nCargo.lock\nlocal.properties");
    }

    @Test
    void vendoredCratesComeAlongWithTheSettingsThatNameThem() {
        checkout.commit("Cargo.toml", "");
        checkout.write("vendor/itoa/.cargo-checksum.json", "{}");

        Attempt attempt = repo.attempt("work", "cp vendor/itoa/.cargo-checksum.json seen");

        assertThat(checkout.git("diff", "--name-only", "main", attempt.branch()))
                .isEqualTo("seen");
    }

    @Test
    void aTargetDirectoryIsSharedOnlyIfCargosNearestSettingLeadsOutOfTheWorktree() {
        Path shared = repo.outside.path().resolve("target");
        Map<String, String> env = Map.of("HOME", repo.outside.path() + "/home");
        checkout.write("Cargo.toml", "");
        assertThat(CargoCrates.sharedTarget(checkout.path(), env)).isEmpty();

        repo.outside.write("home/.cargo/config.toml", "[build]\ntarget-dir = '%s'\n".formatted(shared));
        assertThat(CargoCrates.sharedTarget(checkout.path(), env)).contains(shared);

        checkout.write(".cargo/config.toml", "build.target-dir = 'out'\n");
        assertThat(CargoCrates.sharedTarget(checkout.path(), env)).isEmpty();
        assertThat(CargoCrates.sharedTarget(checkout.path(), Map.of("CARGO_TARGET_DIR", "../target")))
                .contains(shared);
    }

    @Test
    void aRelativePathToANeighbourOfTheCheckoutWorks() {
        repo.outside.write("library/Cargo.toml", "library\n");
        checkout.commit("Cargo.toml", "library = { path = \"../library\" }\nown = { path = \"../repo/sub\" }\n");

        Dir worktree = repo.worktree(repo.attempt("work", "touch work"));

        assertThat(worktree.read("../library/Cargo.toml")).isEqualTo("library\n");
        assertThat(worktree.has("../repo")).isFalse();
    }

    @Test
    void aGoWorkspaceAboveTheCheckoutNamesTheAttemptInItsPlace() {
        checkout.commit("go.mod", "module app\n");
        repo.outside.write("go.work", "go 1.21\n\n// Both\nuse (\n\t./repo\n\t./library\n)\n");

        Dir worktree = repo.worktree(repo.attempt("work", "touch work"));

        assertThat(worktree.read("go.work"))
                .isEqualTo("go 1.21\n\n// Both\nuse (\n\t\"./\"\n\t\"%s/library\"\n)\n".formatted(repo.outside.path()));
    }

    @Test
    void anAttemptDoesNotBuildIntoCargosSharedDirectory() {
        checkout.commit("Cargo.toml", "");
        Attempt attempt = repo.attempt("work", "touch work");
        Caller caller = repo.caller(checkout.with("CARGO_TARGET_DIR", repo.outside.path() + "/target"));

        assertThat(WorktreeVariables.changes(repo.services().repo, caller, attempt.workspace()))
                .containsEntry("CARGO_TARGET_DIR", attempt.workspace() + "/target");
    }

    @Test
    void whatComesAlongIsNotSaidToStayBehind() {
        checkout.sh("touch CLAUDE.md draft.txt");

        repo.attempt("work", "touch work");

        assertThat(repo.user.warnings).anyMatch(warning -> warning.endsWith("stay behind: draft.txt"));
    }

    @Test
    void aRunThatOnlyTestedDoesNotNameItsCaches() {
        checkout.commit(".gitignore", "target/\n__pycache__/\n*.log\n");

        repo.attempt(
                "work", "sleep 0.1; mkdir target __pycache__; touch target/CACHEDIR.TAG __pycache__/a.pyc result.log");

        assertThat(repo.user.warnings).singleElement().asString().endsWith(": result.log");
    }
}
