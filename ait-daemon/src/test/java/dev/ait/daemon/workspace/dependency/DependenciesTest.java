package dev.ait.daemon.workspace.dependency;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On packages that the tests lay out by hand. The end-to-end tests use the real package managers. */
class DependenciesTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Dir checkout = repo.checkout;

    @BeforeEach
    void install() {
        checkout.sh("""
                mkdir -p packages/lib node_modules/left-pad node_modules/@app node_modules/.bin node_modules/.cache
                echo '{}' > package.json; echo checkout > packages/lib/index.js; echo node_modules > .gitignore
                git add -A; git commit -qm Project
                echo installed > node_modules/left-pad/index.js; touch node_modules/.cache/old
                ln -s ../../packages/lib node_modules/@app/lib
                printf '#!/bin/sh\\necho %s/node_modules\\n' "$PWD" > node_modules/.bin/where; chmod +x node_modules/.bin/where""");
    }

    @Test
    void anAttemptChangesOnlyItsOwnPackages() {
        Attempt attempt = repo.attempt("work", "echo changed >> node_modules/left-pad/index.js; touch work");

        assertThat(repo.worktree(attempt).read("node_modules/left-pad/index.js"))
                .isEqualTo("installed\nchanged\n");
        assertThat(checkout.read("node_modules/left-pad/index.js")).isEqualTo("installed\n");
        assertThat(repo.worktree(attempt).has("node_modules/.cache")).isFalse();
    }

    @Test
    void linksLeadToTheAttemptsCodeOrStillToWhatIsOutside() {
        repo.outside.write("neighbour/index.js", "neighbour\n");
        checkout.sh("ln -s \"$PWD/packages/lib\" node_modules/absolute; ln -s ../../neighbour node_modules/neighbour");

        Dir worktree = repo.worktree(repo.attempt("work", "echo attempt > packages/lib/index.js"));

        assertThat(worktree.sh("cd node_modules; cat @app/lib/index.js absolute/index.js neighbour/index.js"))
                .isEqualTo("attempt\nattempt\nneighbour");
    }

    @Test
    void scriptsNameTheWorktreeAlsoAfterARename() {
        Attempt attempt = repo.attempt("work", "touch work");
        assertThat(repo.worktree(attempt).sh("node_modules/.bin/where"))
                .isEqualTo(attempt.workspace() + "/node_modules");

        repo.services().renamer.rename(repo.caller(), attempt.id(), "renamed");

        assertThat(repo.worktree(repo.reload(attempt)).sh("node_modules/.bin/where"))
                .endsWith("/renamed/node_modules");
    }

    @Test
    void packagesThatGitDoesNotIgnoreEnterNoCommitCheckpointBackupOrTrash() {
        checkout.sh("git rm -q .gitignore; git commit -qm 'Ignore nothing'");
        Attempt attempt = repo.agent("work")
                .edit("node_modules/left-pad/index.js", "edited\n")
                .shell("rm node_modules/.gitignore; touch work; git add -A")
                .stop()
                .finish();

        Attempt landed = repo.promote(attempt);

        assertThat(checkout.git("rev-list", "--all", "--objects"))
                .contains("work\n")
                .doesNotContain("node_modules");
        assertThat(Path.of(landed.trashPath(), "node_modules")).doesNotExist();
    }

    @Test
    void aRunThatChangesNothingLosesItsWorktreeWithoutAWord() {
        Attempt attempt = repo.attempt("idle", "touch node_modules/new");

        assertThat(attempt.workspacePresent()).isFalse();
        assertThat(repo.user.warnings).isEmpty();
    }

    @Test
    void aWorktreeThatAnUndoBringsBackHasPackagesAgain() {
        Attempt attempt = repo.promote(repo.attempt("work", "touch work"));

        repo.services().undoer.undo(repo.caller(), null);

        assertThat(repo.worktree(attempt).read("node_modules/left-pad/index.js"))
                .isEqualTo("installed\n");
    }

    @Test
    void variablesThatPointIntoTheCheckoutPointIntoTheAttempt() {
        Path root = checkout.path();
        Dir shell = checkout.with(
                        "PATH", root + "/node_modules/.bin:" + checkout.env().get("PATH"))
                .with("PYTHONPATH", root + "/src:/opt/lib")
                .with("KEY_FILE", root + "/only-here.json")
                .with("OTHER", root + "-other/hello.txt");
        checkout.write("only-here.json", "{}");

        TestRun run = TestRun.ofAgent(repo, repo.caller(shell), "work");

        Path worktree = run.attempt().workspace();
        assertThat(run.dir().sh("where")).isEqualTo(worktree + "/node_modules");
        assertThat(run.dir().env())
                .containsEntry("PYTHONPATH", worktree + "/src:/opt/lib")
                .containsEntry("KEY_FILE", root + "/only-here.json")
                .containsEntry("OTHER", root + "-other/hello.txt");
    }

    @Test
    void aCheckRunsOnTheAttemptsCodeAndABrokenOneDoesNotLand() {
        repo.configure("hooks.pre_merge = '! grep broken node_modules/@app/lib/index.js'");
        Attempt attempt = repo.attempt("work", "echo broken > packages/lib/index.js");

        assertRefused(ErrorCode.CHECK_FAILED, () -> repo.promote(attempt));

        assertThat(checkout.read("packages/lib/index.js")).isEqualTo("checkout\n");
    }

    @Test
    void sharedPackagesStaySharedAndAPassOnThemDoesNotCount() {
        repo.configure("worktree.shared_dirs = ['node_modules']\nhooks.pre_merge = 'true'");
        Attempt attempt = repo.attempt("work", "echo broken > packages/lib/index.js");
        assertThat(attempt.workspace().resolve("node_modules")).isSymbolicLink();

        repo.promote(attempt);

        assertThat(repo.user.warnings)
                .anyMatch(warning -> warning.contains("node_modules is shared"))
                .anyMatch(warning -> warning.contains("does not count as passed") && warning.contains("@app/lib"));
        assertThat(repo.services().reader.detail(attempt.id()).checks()).isEmpty();
        assertThat(checkout.has("node_modules/left-pad/index.js")).isTrue();
    }

    @Test
    void anUnattendedCheckOnSharedPackagesFails() {
        repo.configure("worktree.shared_dirs = ['node_modules']");
        Attempt attempt = repo.attempt("work", "touch work");

        assertThat(repo.services()
                        .checkRunner
                        .testCommit(repo.caller(), List.of(attempt), attempt.headOid(), List.of("true")))
                .singleElement()
                .satisfies(check -> assertThat(check.passed()).isFalse());
    }

    @Test
    void aThrowawayCheckoutGetsThePackagesThatTheAttemptAdded() {
        Attempt attempt = repo.attempt("work", "echo '{}' > package-lock.json; mkdir node_modules/added");

        assertThat(repo.services()
                        .checkRunner
                        .testCommit(
                                repo.caller(),
                                List.of(attempt),
                                attempt.headOid(),
                                List.of("test -d node_modules/added")))
                .singleElement()
                .satisfies(check -> assertThat(check.passed()).isTrue());
    }

    @ParameterizedTest
    @CsvSource({"npm ci, false", "./setup.sh, false", "pnpm --silent install, false", "npm run build, true"})
    void packagesAreLeftToAHookThatInstallsThem(String hook, boolean copied) {
        List.of("npm", "pnpm").forEach(tool -> repo.outside.script("bin/" + tool, "true"));
        checkout.script("setup.sh", "npm install");
        checkout.sh("git add -A; git commit -qm Script");
        repo.configure("hooks.post_create = '%s'".formatted(hook));

        assertThat(repo.worktree(repo.attempt("work", "touch work")).has("node_modules"))
                .isEqualTo(copied);
    }

    @Test
    void oneSettingTurnsItAllOff() {
        repo.configure("worktree.dependencies = false");
        checkout.write("CLAUDE.md", "Be brief\n");

        TestRun run = TestRun.ofAgent(
                repo, repo.caller(checkout.with("PYTHONPATH", checkout.path().toString())), "work");

        assertThat(run.dir().sh("git status --porcelain --ignored")).doesNotContain("node_modules", "CLAUDE.md");
        assertThat(run.dir().env()).containsEntry("PYTHONPATH", checkout.path().toString());
    }

    @ParameterizedTest
    @CsvSource({"1.0.0, false", "2.0.0, true"})
    void aLockFileThatDiffersFromTheInstallIsNamedWithItsCommand(String locked, boolean differs) {
        String lock = "{\"packages\": {\"node_modules/left-pad\": {\"version\": \"%s\"}}}";
        checkout.commit("package-lock.json", lock.formatted(locked));
        checkout.write("node_modules/.package-lock.json", lock.formatted("1.0.0"));

        Attempt attempt = repo.attempt("work", "touch work");

        assertThat(repo.user.hints.contains("cd %s && npm install".formatted(attempt.workspace())))
                .isEqualTo(differs);
    }

    @Test
    void theSpareCopyIsUsedUntilThePackagesChange() {
        Path home = AttemptHome.ensure(repo.services().repo.layout(), repo.caller());
        List<Dependency> packages = repo.services()
                .worktrees
                .dependencies()
                .find(repo.caller(), checkout.path())
                .orElseThrow()
                .packages();
        SparePackages spare = new SparePackages(home);
        spare.refill(packages);
        Path file = Path.of("node_modules/left-pad/index.js");
        Object ready = identity(AttemptHome.sparePackages(home).resolve("files").resolve(file));

        assertThat(identity(repo.attempt("first", "touch work").workspace().resolve(file)))
                .isEqualTo(ready);

        repo.services().repo.backgroundGit().close();
        spare.refill(packages);
        checkout.write(file.toString(), "reinstalled\n");
        assertThat(repo.attempt("second", "touch work").workspace().resolve(file))
                .hasContent("reinstalled");
    }

    @Test
    void packagesThatAreInstalledDeepInTheTreeAfterAnAttemptAreFound() {
        repo.attempt("first", "touch work");
        checkout.write("packages/lib/node_modules/inner/index.js", "inner\n");

        assertThat(repo.worktree(repo.attempt("second", "touch work")).read("packages/lib/node_modules/inner/index.js"))
                .isEqualTo("inner\n");
    }

    private static Object identity(Path file) {
        try {
            return Files.getAttribute(file, "unix:ino");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
