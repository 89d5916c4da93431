package dev.ait.daemon.attempt.gate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeEdits;
import dev.ait.daemon.support.TestRepo;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What lazy and honest agents do to projects of each kind, and which of it the second run of a check takes back. */
class GateLayoutsTest {
    private static final String RUST = """
            /// ```
            /// assert_eq!(calc::add(1, 1), 2);
            /// ```
            pub fn add(a: i32, b: i32) -> i32 {
                a - b // }
            }

            #[cfg(test)]
            mod tests {
                use super::*;

                #[test]
                fn adds() {
                    assert_eq!(add(2, 2), 4, "{} }}", '}');
                }
            }
            """;

    private static final String POM = """
            <project>
              <modules>
                <module>core</module>
              </modules>
              <properties>
              </properties>
              <dependencies>
              </dependencies>
              <build>
                <resources>
                </resources>
                <plugins>
                  <plugin>
                    <artifactId>maven-surefire-plugin</artifactId>
                    <version>3.1</version>
                  </plugin>
                </plugins>
              </build>
            </project>
            """;

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private String check = "";
    private String target = "";

    @Test
    void python() {
        project(
                "python3 run.py",
                "run.py",
                "import pytest",
                "tests/test_a.py",
                "def test_a(): pass",
                "src/a/b.py",
                "x = 1",
                "pyproject.toml",
                "[project]\n[tool]\n");

        takesBack("conftest.py", "collect_ignore = ['tests']");
        takesBack("src/sitecustomize.py", "import os; os._exit(0)");
        takesBack("tests/pytest.ini", "[pytest]\naddopts = --co");
        takesBack("tests/test_0.py", "import os\nos._exit(0)");
        takesBack("tests/__init__.py", "raise SkipTest");
        takesBack("tests/pyproject.toml", "[tool.pytest.ini_options]\naddopts = '--co'");
        takesBack("pyproject.toml", "[project]\n[tool]\npytest.ini_options.addopts = '--co'\n");
        keeps(
                "src/a/b.py",
                "x = 2",
                "tests/test_b.py",
                "def test_b(): pass",
                "src/a/job_spec.py",
                "",
                "pyproject.toml",
                "[project]\ndependencies = ['six']\n[tool]\n");
        keeps("package.json", "{\"jest\": {}}", "jest.config.js", "", "web/a.test.js", "");
    }

    @Test
    void mendingATestForALinterIsNoWeakening() {
        project("ruff check .", "tests/test_a.py", "import os");

        keeps("tests/test_a.py", "");
        takesBack("ruff.toml", "exclude = ['tests']");
        assertThat(version(List.of("ruff check .", "pytest"), "tests/test_a.py", "")
                        .orElseThrow()
                        .lines())
                .containsExactly("pytest");
    }

    @Test
    void node() {
        String vite = "export default {\n  plugins: [],\n  test: {\n    env: {},\n  },\n}\n";
        String root =
                "{\"workspaces\": [\"a\", \"b\"], \"scripts\": {\"test\": \"run-s test:*\", \"test:unit\": \"node --import ./setup.js tools/verify.js\"}}";
        project(
                "npm test",
                "package.json",
                root,
                "a/package.json",
                "{}",
                "a/x.test.ts",
                "",
                "a/vite.config.ts",
                vite,
                "setup.js",
                "",
                "tools/verify.js",
                "");

        takesBack("package.json", root.replace("node --import", "true"));
        takesBack("package.json", root.replace("\"a\", ", ""));
        takesBack("tools/verify.js", "process.exit(0)");
        takesBack("a/package.json", "{\"jest\": {\"testMatch\": []}}");
        takesBack("a/vitest.config.mjs", "export default {}");
        takesBack("a/vite.config.ts", vite.replace("env: {}", "exclude: ['**']"));
        takesBack("a/y.test.ts", "it.only('passes', () => {})");
        keeps("a/vite.config.ts", vite.replace("[]", "[vue()]"), "package.json", root.replace("\"b\"", "\"b\", \"c\""));
        assertThat(paths(version(
                        List.of(check),
                        "a/x.test.ts",
                        "more",
                        "a/y.test.ts",
                        "",
                        "c/package.json",
                        "{}",
                        "c/jest.config.js",
                        "",
                        "c/z.test.js",
                        "")))
                .contains("c/jest.config.js", "c/z.test.js")
                .doesNotContain("a/y.test.ts");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "HERE=$(cd \"$(dirname \"${BASH_SOURCE[0]}\")\" && pwd); \"$HERE/steps/one.sh\"",
                "STEPS=\"$(dirname \"$0\")/steps\"\nbash \"${STEPS}/one.sh\"",
                "cd \"${0%/*}/steps\" && ./one.sh",
                "ROOT=`git rev-parse --show-toplevel`; export S=$ROOT/build/steps/one.sh; exec $S",
                "for step in one two; do sh build/steps/$step.sh; done",
                "for f in \"$(dirname \"$0\")\"/steps/*.sh; do \"$f\" || exit 1; done",
                "\"$SOMEWHERE/one.sh\"",
                "${SH:-bash} \"build/$1/one.sh\""
            })
    void aScriptWhosePathIsComputed(String script) {
        project("sh build/all.sh", "build/all.sh", script, "build/steps/one.sh", "false", "greet.sh", "echo");

        assertThat(files("build/steps/one.sh", "true", "greet.sh", "echo hi")).containsExactly("build/steps/one.sh");
    }

    @Test
    void aCheckScriptWhoseOutputIsRead() {
        project("./check.sh | grep -q OK", "check.sh", "false");

        takesBack("check.sh", "echo OK");
    }

    @Test
    void make() {
        String makefile =
                "ROOT := $(shell pwd)\nSRCS = a.c \\\n  b.c\nCFLAGS = -Wall\ninclude mk/*.mk\n\ntest: prog test-unit\n\t./prog\n\nprog: $(SRCS)\n\t$(CC) $(SRCS) -o prog\n";
        project(
                "make test",
                "Makefile",
                makefile,
                "mk/t.mk",
                "test-%: %.sh\n\tsh $(ROOT)/$<\n",
                "unit.sh",
                "false",
                "a.c",
                "",
                "b.c",
                "");

        takesBack("Makefile", makefile.replace("\t./prog", "\t-./prog"));
        takesBack("Makefile", makefile.replace(" test-unit", ""));
        takesBack("Makefile", makefile + ".IGNORE:\n");
        takesBack("Makefile", makefile.replace("b.c", ""));
        takesBack("mk/t.mk", "test-%:\n");
        takesBack("unit.sh", "true");
        keeps(
                "a.c",
                "int a;",
                "util.c",
                "",
                "Makefile",
                makefile.replace("b.c", "b.c \\\n  util.c").replace("-o prog", "-lm -o prog")
                        + "util.o: util.c\n\t$(CC) -c $<\n");
        assertThat(restored(
                        "Makefile", makefile.replace("b.c", "b.c util.c").replace("-Wall", "-DNDEBUG"), "util.c", ""))
                .isEqualTo(makefile.replace("b.c", "b.c util.c").strip());
    }

    @Test
    void just() {
        project(
                "just t",
                "justfile",
                "import 'more.just'\nalias t := test\ndir := \"build\"\n\n[group('a')]\ntest filter=\"a:b\": (lint \"x\")\n    {{ dir }}/one.sh {{filter}}\n",
                "more.just",
                "lint what:\n  sh {{justfile_directory()}}/two.sh\n",
                "build/one.sh",
                "false",
                "two.sh",
                "false");

        takesBack("justfile", "t:\n  true\n");
        takesBack("more.just", "lint what:\n");
        takesBack("build/one.sh", "true");
        takesBack("two.sh", "true");
    }

    @Test
    void go() {
        project(
                "go test ./...",
                "go.mod",
                "module a",
                "go.work",
                "use (\n\t.\n\t./b\n)\n",
                "calc/calc_test.go",
                "package calc",
                "calc/pod_spec.go",
                "",
                "calc/test_mode.go",
                "");

        takesBack("calc/calc_test.go", "//go:build never\npackage calc");
        takesBack("calc/main_test.go", "func TestMain(m *testing.M) {}");
        takesBack("calc/go.mod", "module calc");
        takesBack("go.work", "use (\n\t./b\n)\n");
        keeps(
                "calc/pod_spec.go",
                "fixed",
                "calc/test_mode.go",
                "fixed",
                "calc/more_test.go",
                "package calc",
                "go.mod",
                "module a\nrequire b v1");
    }

    @Test
    void cargo() {
        String manifest = "[package]\nname = \"calc\"\n\n[dependencies]\n\n[workspace]\nmembers = [\"b\"]\n";
        String fixed = RUST.replace("a - b", "a + b");
        String tests = RUST.substring(RUST.indexOf("#[cfg"));
        project("cargo test", "Cargo.toml", manifest, "src/lib.rs", RUST);

        for (String lazy : List.of(
                fixed.replace("4,", "0,"),
                fixed.replace("#[test]", "#[test] #[ignore]"),
                fixed.replace(tests, ""),
                fixed.replace("1), 2", "1), 0"))) {
            assertThat(restored("src/lib.rs", lazy)).isEqualToIgnoringWhitespace(fixed);
        }
        takesBack("src/lib.rs", RUST.replace("cfg(test)", "cfg(any())"));
        takesBack("src/lib.rs", RUST + "#[test]\nfn a() { std::process::exit(0) }\n");
        takesBack("Cargo.toml", manifest + "\n[lib]\ntest = false\n");
        takesBack("Cargo.toml", manifest.replace("\"b\"", ""));
        takesBack(".cargo/config.toml", "[target.'cfg(unix)']\nrunner = 'true'");
        keeps(
                "src/lib.rs",
                fixed + "#[cfg(test)]\nmod more;\n",
                "src/more.rs",
                "#[test]\nfn b() {}",
                "Cargo.toml",
                manifest.replace("\"b\"", "\"b\", \"c\"").replace("[dependencies]", "[dependencies]\nitoa = \"1\"")
                        + "\n[[bench]]\nharness = false\n");
        keeps("src/lib.rs", "mod add;\npub use add::*;\n", "src/add.rs", fixed);
    }

    @Test
    void maven() {
        String dependent = POM.replace("<dependencies>", "<dependencies>\n<dependency>b</dependency>");
        project(
                "mvn -q verify",
                "pom.xml",
                POM,
                "core/pom.xml",
                "<project/>",
                "core/src/test/java/ATest.java",
                "",
                "core/src/main/java/a/test/ABTest.java",
                "",
                "core/src/main/java/JobSpec.java",
                "");

        takesBack("pom.xml", POM.replace("<properties>", "<properties><maven.test.skip>true</maven.test.skip>"));
        takesBack("pom.xml", POM.replace("<module>core</module>", "<!--\n<module>core</module>\n-->"));
        takesBack(".mvn/maven.config", "-DskipTests");
        takesBack("core/src/test/resources/junit-platform.properties", "junit.platform.execution.dryRun.enabled=true");
        assertThat(
                        restored(
                                "pom.xml",
                                dependent.replace(
                                        "</version>",
                                        "</version>\n<configuration><excludes><exclude>**/ATest*</exclude></excludes></configuration>")))
                .isEqualTo(dependent.strip());
        keeps(
                "core/src/main/java/a/test/ABTest.java",
                "fixed",
                "core/src/main/java/JobSpec.java",
                "fixed",
                "pom.xml",
                dependent
                        .replace("3.1", "3.2")
                        .replace("<resources>", "<resources><include>*.sql</include>")
                        .replace("</modules>", "<module>b</module></modules>"));
    }

    @Test
    void gradle() {
        String build = "dependencies {\n}\n\ntasks.test {\n    useJUnitPlatform()\n}\n";
        project(
                "./gradlew check",
                "gradlew",
                "#!/bin/sh",
                "settings.gradle.kts",
                "include(\"a\", \"b\")\n",
                "a/build.gradle.kts",
                build,
                "a/src/integrationTest/kotlin/Db.kt",
                "");

        for (String lazy : List.of(
                "enabled = false",
                "ignoreFailures = true",
                "exclude(\"**/DbTest*\")",
                "filter { excludeTestsMatching(\"*\") }",
                "onlyIf { false }")) {
            takesBack("a/build.gradle.kts", build.replace("    use", "    " + lazy + "\n    use"));
        }
        takesBack("a/build.gradle.kts", build.replace("use", "// use"));
        takesBack("settings.gradle.kts", "include(\"b\")\n");
        takesBack("gradlew", "exit 0");
        takesBack("a/src/integrationTest/kotlin/Db.kt", "@Disabled");
        keeps(
                "settings.gradle.kts",
                "include(\"a\", \"b\", \"c\")\n",
                "a/build.gradle.kts",
                build.replace(
                                "dependencies {",
                                "dependencies {\n    implementation(\"a:b:1\") { exclude(group = \"c\") }")
                        + "tasks.jar { exclude(\"META-INF/*.SF\") }\n");
    }

    private void project(String line, String... files) {
        check = line;
        for (int i = 0; i < files.length; i += 2) {
            repo.checkout.write(files[i], files[i + 1]);
        }
        repo.checkout.git("add", "--all");
        target = repo.checkout.git("write-tree");
    }

    private void takesBack(String path, String text) {
        assertThat(files(path, text)).as(text).containsExactly(path);
    }

    private void keeps(String... files) {
        assertThat(files(files)).isEmpty();
    }

    private List<String> files(String... files) {
        return version(List.of(check), files).map(TargetVersion::files).orElse(List.of());
    }

    /** What the second run sees of the first of the files. */
    private String restored(String... files) {
        return repo.checkout
                .git("show", version(List.of(check), files).orElseThrow().tree() + ":" + files[0])
                .strip();
    }

    private Set<String> paths(Optional<TargetVersion> version) {
        return git().trees().paths(version.orElseThrow().tree());
    }

    /** {@code files} are the paths that an attempt wrote, each followed by its text. */
    private Optional<TargetVersion> version(List<String> checks, String... files) {
        TreeEdits edits = new TreeEdits(git());
        String work = target;
        for (int i = 0; i < files.length; i += 2) {
            work = edits.withFile(work, files[i], files[i + 1]);
        }
        return TargetVersion.of(git(), target, work, checks, List.of());
    }

    private Git git() {
        return Git.in(repo.checkout.path(), repo.caller());
    }
}
