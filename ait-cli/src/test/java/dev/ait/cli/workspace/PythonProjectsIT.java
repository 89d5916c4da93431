package dev.ait.cli.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Extended;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import dev.ait.schema.result.RunResult;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Attempts on Python projects, with the real pip, uv, Poetry and pytest of {@code .ci/install-python-tools}. */
class PythonProjectsIT {
    private static final Path TOOLS = Path.of(System.getenv().getOrDefault("AIT_TOOLS_DIR", ""), "python");
    private static final String SETUPTOOLS = """
            [build-system]
            requires = ["setuptools"]
            build-backend = "setuptools.build_meta"
            """;
    private static final String STALE = "asks for other packages";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    private Shell repo = box.repo();

    @BeforeEach
    void useTheWheelsAndNoIndex() {
        Tools.assume(Files.exists(TOOLS.resolve("packages")), "run .ci/install-python-tools, and set AIT_TOOLS_DIR");
        box.use("python3");
        box.use("cksum");
        box.link("python", Tools.require("python3"));
        box.link("uv", TOOLS.resolve("bin/uv"));
        box.link("poetry", TOOLS.resolve("bin/poetry"));
        box.outside().write("home/.config/uv/uv.toml", """
                offline = true
                no-index = true
                find-links = ["%s"]
                """.formatted(TOOLS.resolve("wheels")));
        box.outside().write("home/.config/pip/pip.conf", """
                [global]
                no-index = true
                find-links = %s
                disable-pip-version-check = true
                """.formatted(TOOLS.resolve("wheels")));
    }

    @Test
    void anEnvironmentInTheCheckoutServesAnAttemptWithoutBeingChanged() {
        createProject("src/shop", SETUPTOOLS);
        Path environment = installWithPip(repo.dir().resolve(".venv"));
        repo.commit("requirements.txt", "pytest==9.2\nPygments>=2\n");
        String before = contents(environment);

        assertOnlyAGoodChangeLands(repo, "src/shop", ".venv/bin/pytest -q");
        Shell active = activate(environment);
        run(active, "installs", """
                pip install -q --no-build-isolation -e . six && pip uninstall -qy pytest shop &&
                ! python -c 'import shop' && python -c 'import six, pytest'""");

        assertThat(contents(environment)).isEqualTo(before);
        assertThat(warningsAfter(active, "listed", "echo six >> requirements.txt"))
                .contains("requirements.txt " + STALE, ".venv/bin/python -m pip install -r requirements.txt");
    }

    @Test
    @Extended
    void anActiveEnvironmentElsewhereFollowsARenamedAttemptInAPathWithASpace() {
        repo = repo.in(box.newRepository("my shop (2)").dir());
        repo.ait("init").ok();
        createProject("shop", SETUPTOOLS);
        Path environment = installWithPip(box.root().resolve("environment"));
        Shell active = activate(environment);
        String before = contents(environment);

        assertOnlyAGoodChangeLands(active, "shop", "pytest -q");
        active.attempt("first", "echo 'PRICE = 7' >> shop/__init__.py");
        active.ait("attempt", "rename", "first", "second").ok();

        Shell worktree = repo.in(repo.show("second").attempt().workspace());
        assertThat(worktree.sh(". .venv/bin/activate && cd / && price").text()).isEqualTo("7");
        assertThat(worktree.sh(".venv/bin/pip install -q --no-build-isolation -e . && .venv/bin/price")
                        .text())
                .isEqualTo("7");
        assertThat(contents(environment)).isEqualTo(before);
    }

    @Test
    void uvRunsTheAttemptsCodeAndAChangedLockFileIsNamed() {
        createProject("src/shop", SETUPTOOLS + "[dependency-groups]\ndev = [\"pytest\"]\n");
        repo.sh("uv sync -q && git add uv.lock && git commit -qm Lock").ok();
        String before = contents(repo.dir().resolve(".venv"));

        assertOnlyAGoodChangeLands(repo, "src/shop", "uv run pytest -q");

        assertThat(warningsAfter(repo, "locked", "uv add --no-sync six")).contains("uv.lock " + STALE, "uv sync");
        assertThat(warningsAfter(repo, "synced", "uv add six")).doesNotContain(STALE);
        assertThat(contents(repo.dir().resolve(".venv"))).isEqualTo(before);
    }

    @Test
    void poetryFindsAnEnvironmentForTheAttemptThoughItKeepsTheCheckoutsInItsCache() {
        createProject("src/shop", "");
        repo.sh("poetry install -q && git add poetry.lock && git commit -qm Lock")
                .ok();
        Path cache = box.home().resolve(".cache/pypoetry/virtualenvs");
        String before = contents(cache);

        RunResult run =
                run(repo, "work", "echo 'PRICE = 7' >> src/shop/__init__.py; poetry run price && poetry install -q");

        assertThat(run.commandStdout()).isEqualTo("7\n");
        assertThat(contents(cache)).isEqualTo(before);
        assertThat(repo.sh("poetry run price").text()).isEqualTo("3");
    }

    @Test
    @Extended
    void anEditableInstallInTheUsersOwnSitePackagesIsNotRepointed() {
        createProject("src/shop", SETUPTOOLS);
        Path local = box.home().resolve(".local");
        Shell user = repo.withFirstOnPath(local.resolve("bin")).with("PIP_BREAK_SYSTEM_PACKAGES", "1");
        user.sh("python3 $(echo %s/wheels/pip-*)/pip install -q --user --ignore-installed pip -e .".formatted(TOOLS))
                .ok();
        String before = contents(local.resolve("lib"));

        RunResult run = run(user, "work", "echo 'PRICE = 7' >> src/shop/__init__.py; price && pip uninstall -qy shop");

        assertThat(run.commandStdout()).isEqualTo("7\n");
        assertThat(contents(local.resolve("lib"))).isEqualTo(before);
        assertThat(user.run("price").text()).isEqualTo("3");
    }

    private void createProject(String sources, String settings) {
        repo.write("pyproject.toml", """
                [project]
                name = "shop"
                version = "1.0"
                requires-python = ">=3.11"
                scripts = { price = "shop:show" }
                """ + settings);
        repo.write(sources + "/__init__.py", "PRICE = 3\ndef show(): print(PRICE)\n");
        repo.write("tests/test_shop.py", "import shop\ndef test_price(): assert shop.PRICE == 3\n");
        repo.write(".gitignore", "__pycache__/\n*.egg-info/\n");
        repo.sh("git rm -qr sub && git add -A && git commit -qm Shop").ok();
    }

    /** uv puts pip there, which is much quicker than ensurepip. */
    private Path installWithPip(Path environment) {
        repo.with("E", environment.toString()).sh("""
                python3 -m venv --without-pip "$E" && uv pip install -q -p "$E" pip setuptools pytest &&
                "$E/bin/pip" install -q --no-build-isolation -e .""").ok();
        return environment;
    }

    private Shell activate(Path environment) {
        return repo.with("VIRTUAL_ENV", environment.toString()).withFirstOnPath(environment.resolve("bin"));
    }

    private void assertOnlyAGoodChangeLands(Shell user, String sources, String check) {
        box.outside().write("home/.config/ait/config.toml", "[hooks]\npre_merge = '%s'\n".formatted(check));
        String file = sources + "/__init__.py";
        String start = user.head();
        user.sh(check).ok();

        user.attempt("broken", "echo 'PRICE = 4' >> " + file);
        user.ait("attempt", "promote", "broken").refused("assert 4 == 3");
        assertThat(user.head()).isEqualTo(start);

        String good = "echo 'TAX = 1' >> %s; echo 'def test_tax(): assert shop.TAX' >> tests/test_shop.py";
        user.attempt("good", good.formatted(file));
        assertThat(user.ait("attempt", "promote", "good").ok().err()).doesNotContain("warning");

        assertThat(user.git("diff", "--name-only", start, "HEAD").lines()).containsExactly(file, "tests/test_shop.py");
        assertThat(user.sh(check).text()).contains("2 passed");
    }

    private static String warningsAfter(Shell user, String name, String script) {
        run(user, name, script);
        return user.ait("attempt", "test", name, "--", "true").ok().err();
    }

    private static RunResult run(Shell user, String name, String script) {
        return user.ait("run", "--name", name, "--", "sh", "-c", script).ok().as(RunResult.class);
    }

    /** A checksum of each file but the bytecode caches. */
    private String contents(Path directory) {
        return repo.in(directory)
                .sh("find . -name __pycache__ -prune -o -type f -exec cksum {} + | sort")
                .text();
    }
}
