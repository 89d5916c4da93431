package dev.ait.daemon.workspace.dependency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.result.Attempt;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rarer shapes of an environment, made by hand. The end-to-end tests have the real tools. */
class PythonEnvironmentsTest {
    private static final String SITE = ".venv/lib/python3.12/site-packages/";

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Dir checkout = repo.checkout;

    @BeforeEach
    void createProject() {
        checkout.write("pyproject.toml", "");
        checkout.write("src/shop/__init__.py", "checkout\n");
        checkout.write(".gitignore", ".venv\nbuild/\n");
        checkout.sh("git add -A; git commit -qm Shop; mkdir -p %s .venv/bin; touch .venv/pyvenv.cfg".formatted(SITE));
    }

    @Test
    void anEnvironmentBehindALinkIsReplacedUnderItsRealNameToo() {
        Path real = repo.outside.path().resolve("environment");
        checkout.sh("mv .venv %1$s; ln -s %1$s .venv".formatted(real));
        checkout.script(".venv/bin/python", "");
        checkout.write(".venv/bin/pip", "#!%s/bin/python\n".formatted(real));

        Dir agent = TestRun.ofAgent(repo, repo.caller(checkout.with("VIRTUAL_ENV", real.toString())), "work")
                .dir();

        assertThat(agent.read(".venv/bin/pip")).contains(agent.path() + "/.venv/bin/python");
        assertThat(agent.env()).containsEntry("VIRTUAL_ENV", agent.path() + "/.venv");
    }

    @Test
    void aProjectThatIsInstalledAsALinkLeadsToTheAttempt() {
        checkout.sh("ln -s $PWD/src/shop " + SITE);

        assertThat(editedWorktree().read(SITE + "shop/__init__.py")).isEqualTo("attempt\n");
    }

    @Test
    void aStrictEditableInstallLeadsToTheAttempt() {
        checkout.sh("""
                tree=$PWD/build/__editable__.shop; mkdir -p $tree/shop; ln -s $PWD/src/shop/__init__.py $tree/shop
                echo $tree > %s/__editable__.shop.pth""".formatted(SITE));

        assertThat(editedWorktree().sh("cat $(cat %s/__editable__.shop.pth)/shop/__init__.py".formatted(SITE)))
                .isEqualTo("attempt");
    }

    @Test
    void aCloneOfADependencyInTheCheckoutStaysInReach() {
        String paths = "%s/src\n" + checkout.path() + "/build/library/src\n";
        checkout.sh("git init -q build/library");
        checkout.write(SITE + "both.pth", paths.formatted(checkout.path()));

        Dir worktree = editedWorktree();

        assertThat(worktree.read(SITE + "both.pth")).isEqualTo(paths.formatted(worktree.path()));
    }

    @Test
    void aCopyOfTheCheckoutsCodeCountsAsALeakUntilTheAttemptInstallsItsOwn() {
        String origin = "{\"dir_info\": {}, \"url\": \"file://%s\"}";
        checkout.write(SITE + "shop-1.0.dist-info/direct_url.json", origin.formatted(checkout.path()));
        Dir worktree = editedWorktree();

        assertThat(leaks(worktree)).singleElement().asString().contains("not installed as editable");
        worktree.write(SITE + "shop-1.1.dist-info/direct_url.json", origin.formatted(worktree.path()));
        assertThat(leaks(worktree)).isEmpty();
    }

    @Test
    void theListOfAnEditablePackagesFilesNamesNoneOfTheUsers() {
        String metadata = SITE + "shop-1.0.dist-info/";
        checkout.write(
                metadata + "direct_url.json",
                "{\"editable\": true, \"url\": \"file://%s\"}".formatted(checkout.path()));
        checkout.write(metadata + "RECORD", """
                %1$s/.venv/bin/price,sha256=a,1
                "%1$s/%2$sa,b.pth",,
                %1$s/hello.txt,,
                shop.pth,,
                """.formatted(checkout.path(), SITE));

        assertThat(editedWorktree().read(metadata + "RECORD").lines())
                .containsExactly("../../../bin/price,sha256=a,1", "\"a,b.pth\",,", "shop.pth,,");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            uv.lock          | name = "click"~version = "8.1"~name = "colorama"~version = "0.4" |
            uv.lock          | name = "six"~version = "1.17"       | uv sync
            poetry.lock      | name = "click"~version = "8.2"      | env -u VIRTUAL_ENV poetry install
            requirements.txt | click==8.1.0~colorama; os_name=="nt" |
            requirements.txt | click==8.1.0~six                    | uv pip install -r requirements.txt --python ./.venv
            """)
    void aChangedLockFileIsNamedOnlyIfThisPlatformLacksAPackage(String file, String lines, String command) {
        checkout.write(SITE + "click-8.1.0.dist-info/METADATA", "");

        Attempt attempt = repo.attempt("work", "echo '%s' > %s".formatted(lines.replace('~', '\n'), file));
        repo.services().worktrees.dependencies().warnOfStaleInstalls(repo.caller(), attempt.workspace());

        assertThat(repo.user.hints)
                .filteredOn(hint -> hint.startsWith("cd "))
                .isEqualTo(
                        command == null ? List.of() : List.of("cd %s && %s".formatted(attempt.workspace(), command)));
    }

    @ParameterizedTest
    @CsvSource({"uv = 0.9, true", "version = 3.12, false"})
    void anUnchangedUvLockCountsOnlyForAnEnvironmentThatUvMade(String config, boolean warned) {
        checkout.commit("uv.lock", "name = \"click\"\nversion = \"8.2\"\n");
        checkout.write(SITE + "click-8.1.0.dist-info/METADATA", "");
        checkout.write(".venv/pyvenv.cfg", config);

        Dir worktree = editedWorktree();

        assertThat(repo.user.hints.contains("cd %s && uv sync".formatted(worktree.path())))
                .isEqualTo(warned);
    }

    private Dir editedWorktree() {
        return repo.worktree(repo.attempt("work", "echo attempt > src/shop/__init__.py"));
    }

    private List<String> leaks(Dir worktree) {
        return new LeakFinder(
                        repo.services().repo,
                        new DependencyFinder(repo.services().repo.layout()))
                .find(repo.caller(), worktree.path(), "pytest");
    }
}
