package dev.ait.daemon.attempt.gate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.support.TestRepo;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TargetVersionTest {
    private static final String PROJECT = """
            mkdir -p tests scripts src web mk
            echo 'def test_a(): pass' > tests/test_a.py
            echo 'print(1)' > app.py; echo 'echo hi' > greet.sh; echo 'x=1' > lib.sh; echo 'run()' > src/main.js
            printf '#!/bin/sh\\n. ./lib.sh\\npython3 app.py\\nsh greet.sh | grep hi\\n[ "$(./greet.sh)" = hi ]\\n"$(dirname "$0")/inner.sh" 2>&1 | tee out\\n' > check.sh
            echo 'uv run --frozen python -m pytest -c strict.ini' > inner.sh; echo '[pytest]' > strict.ini
            printf 'include mk/rules.mk\\nRUN = sh\\nall: ; sh greet.sh\\ntest: lint\\n\\t@$(RUN) scripts/unit\\n' > Makefile
            printf 'lint:\\n\\tcd web && npm run lint\\n' > mk/rules.mk; echo true > scripts/unit
            echo '{"scripts": {"lint": "eslint . && node verify.js", "start": "node ."}}' > web/package.json; touch web/verify.js
            printf '[project]\\nname = "a"\\n[tool.pytest.ini_options]\\naddopts = "-q"\\n' > pyproject.toml
            printf '<project>\\n</project>\\n' > pom.xml
            git add -A; git commit -qm Project""";

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @BeforeEach
    void commitProject() {
        repo.checkout.sh(PROJECT);
    }

    @Test
    void findsWhatEachCheckRunsButNotTheProgramUnderTest() {
        change("for f in $(git ls-files | grep -v -e ^tests -e json -e toml); do echo true >> $f; done");

        assertThat(files("./check.sh")).containsExactly("check.sh", "inner.sh", "strict.ini");
        assertThat(files("CI=1 timeout 60 bash -ec 'sh inner.sh > /dev/null'"))
                .containsExactly("inner.sh", "strict.ini");
        assertThat(files("make -j 4 test")).containsExactly("Makefile", "mk/rules.mk", "scripts/unit", "web/verify.js");
        assertThat(files("make all")).containsExactly("Makefile", "greet.sh", "mk/rules.mk");
        assertThat(
                        files(
                                "grep -q hello hello.txt && node src/main.js && sh greet.sh > out && test $(python3 app.py) = 1"))
                .isEmpty();
        assertThat(version(List.of("sub/"), "true").orElseThrow().files()).containsExactly("sub/numbers.txt");
    }

    @Test
    void newTestsAndDependenciesAreNoChangeToTheJudge() {
        change("""
                touch tests/test_b.py; sed -i.bak 's/name = "a"/name = "b"/' pyproject.toml
                sed -i.bak 's/"node \\."/"node b"/' web/package.json; echo '<dependency/>' >> pom.xml""");

        assertThat(files("make test && pytest")).isEmpty();
    }

    @Test
    void newSettingsThatWouldTakeOverAreRemoved() {
        change("touch conftest.py GNUmakefile web/.eslintignore; echo '<skipTests>true</skipTests>' >> pom.xml");

        assertThat(files("make test && pytest"))
                .containsExactly("GNUmakefile", "conftest.py", "pom.xml", "web/.eslintignore");
    }

    @Test
    void onlyTheChecksSettingsInAManifestArePutBack() {
        change("""
                echo '{"scripts": {"prelint": "rm *", "lint": "true"}, "type": "module"}' > web/package.json
                printf '[project]\\nname = "b"\\n[tool.pytest.ini_options]\\naddopts = "-k nothing"\\n' > pyproject.toml
                git mv tests/test_a.py tests/test_b.py""");

        String tree = version(List.of(), "make lint; pytest").orElseThrow().tree();

        assertThat(Manifests.json(repo.checkout.git("show", tree + ":web/package.json")))
                .isEqualTo(Manifests.json(
                        "{\"scripts\": {\"lint\": \"eslint . && node verify.js\"}, \"type\": \"module\"}"));
        assertThat(repo.checkout.git("show", tree + ":pyproject.toml"))
                .contains("name = \"b\"", "-q")
                .doesNotContain("nothing");
        assertThat(repo.checkout.git("ls-tree", "--name-only", tree + ":tests")).isEqualTo("test_a.py");
    }

    private void change(String script) {
        repo.checkout.sh(script + "\ngit add -A; git commit -qm Change");
    }

    private List<String> files(String check) {
        return version(List.of(), check).map(TargetVersion::files).orElse(List.of());
    }

    private Optional<TargetVersion> version(List<String> protect, String check) {
        return TargetVersion.of(Git.in(repo.checkout.path(), repo.caller()), "HEAD^", "HEAD", List.of(check), protect);
    }
}
