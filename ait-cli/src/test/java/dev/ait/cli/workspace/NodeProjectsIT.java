package dev.ait.cli.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Extended;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Projects with workspaces, under the real package managers and test runners. They install offline, from the caches and
 * lock files of {@code .ci/install-node-tools}. The one test suite is in the workspace {@code app}, and checks code of
 * the workspace {@code lib}.
 */
class NodeProjectsIT {
    private static final String LOCK_WARNING = "asks for other packages";
    private static final String NODE_TEST = "const { test } = require('node:test');";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Path tools = Path.of(System.getenv().getOrDefault("AIT_TOOLS_DIR", ""), "node");
    private Shell repo = box.repo();

    /** @param oneSuite what the test command prints when it has run exactly one suite, which passed */
    private record Project(String name, String program, String lockFile, String oneSuite) {}

    @BeforeEach
    void useNode() {
        Tools.assume(Files.exists(tools.resolve("version")), "run .ci/install-node-tools, and set AIT_TOOLS_DIR");
        box.use("node");
        repo = repo.with("NO_COLOR", "1");
    }

    @Test
    void jestWithNpmWorkspaces() {
        box.use("npm");
        box.outside().write("home/.npmrc", """
                cache=%s
                logs-max=0
                offline=true
                audit=false
                update-notifier=false
                """.formatted(tools.resolve("cache/npm")) + registrySetting());
        Project project = new Project("npm", "npm", "package-lock.json", "Test Suites: 1 passed, 1 total");
        install(project, "");

        assertChecksRunOnTheAttemptsCode(project);
        assertAnUpgradeIsReportedAndStaysInTheAttempt(project, "npm ci");
    }

    @Test
    void vitestWithPnpmWorkspaces() {
        box.link("pnpm", tools.resolve("node_modules/pnpm/bin/pnpm.cjs"));
        box.outside().write("home/.npmrc", """
                store-dir=%s
                offline=true
                update-notifier=false
                verify-deps-before-run=error
                """.formatted(tools.resolve("cache/pnpm")) + registrySetting());
        Project project = new Project("pnpm", "pnpm", "pnpm-lock.yaml", "Test Files  1 passed (1)");
        install(project, "import { test } from 'vitest';");

        assertChecksRunOnTheAttemptsCode(project);
        assertAnUpgradeIsReportedAndStaysInTheAttempt(project, "pnpm install");
    }

    @Test
    @Extended
    void yarnClassicWorkspaces() {
        box.link("yarn", tools.resolve("node_modules/yarn/bin/yarn.js"));
        box.outside().write("home/.yarnrc", """
                cache-folder "%s"
                disable-self-update-check true
                --install.offline true
                """.formatted(tools.resolve("cache/yarn-classic")));
        Project project = new Project("yarn-classic", "yarn", "yarn.lock", " tests 1\n");
        install(project, NODE_TEST);

        assertChecksRunOnTheAttemptsCode(project);
        assertAnUpgradeIsReportedAndStaysInTheAttempt(project, "yarn install");
    }

    @Test
    @Extended
    void yarnPlugAndPlayWithItsGlobalCache() {
        box.link("yarn", tools.resolve("node_modules/@yarnpkg/cli-dist/bin/yarn.js"));
        repo = repo.with("YARN_GLOBAL_FOLDER", tools.resolve("cache/yarn").toString())
                .with("YARN_ENABLE_NETWORK", "0")
                .with("YARN_ENABLE_TELEMETRY", "0");
        Project project = new Project("yarn", "yarn", "yarn.lock", " tests 1\n");
        install(project, NODE_TEST);
        assertThat(repo.has("node_modules")).isFalse();

        assertChecksRunOnTheAttemptsCode(project);
        assertAnUpgradeIsReportedAndStaysInTheAttempt(project, "yarn install");
    }

    private void install(Project project, String importOfTest) {
        copyManifests(project, "before");
        repo.write(".gitignore", "node_modules\n.pnp.*\n.yarn\n");
        repo.write("packages/lib/index.js", """
                require('ajv-keywords');
                exports.double = (n) => require('is-number')(n) && n * 2;
                """);
        repo.write("packages/app/double.test." + (importOfTest.startsWith("import") ? "mjs" : "js"), """
                %s
                test('doubles', () => require('node:assert').equal(require('@shop/lib').double(3), 6, 'wrong sum'));
                """.formatted(
                        importOfTest));
        repo.run(project.program(), "install").ok();
        repo.sh("git add -A && git commit -qm Project").ok();
        box.outside().write("home/.config/ait/config.toml", "hooks.pre_merge = '%s test'".formatted(project.program()));
    }

    /** Leaves an open attempt named {@code broken}, and another in the trash. */
    private void assertChecksRunOnTheAttemptsCode(Project project) {
        assertOneSuitePasses(project);
        assertThat(edit("good", "s/n \\* 2/n + n/").err()).doesNotContain("warning");
        edit("unfinished", "s/n \\* 2/n * 3/");
        repo.ait("attempt", "rename", "unfinished", "broken").ok();

        repo.ait("attempt", "promote", "broken").refused("wrong sum");
        CommandResult landed = repo.ait("attempt", "promote", "good").ok();

        assertThat(landed.err()).doesNotContain("warning");
        assertThat(repo.show("good").checks())
                .singleElement()
                .satisfies(check -> assertThat(check.passed()).isTrue());
        assertThat(repo.git("show", "HEAD:packages/lib/index.js")).contains("n + n");
        assertThat(repo.git("diff", "--name-only", "HEAD~")).isEqualTo("packages/lib/index.js");
        assertThat(Path.of(repo.show("good").attempt().trashPath(), "packages/app/package.json"))
                .exists();
        assertOneSuitePasses(project);
        assertThat(repo.git("status", "--porcelain")).isEmpty();
    }

    /** As after a {@code git pull}: the lock file is ahead of what the checkout has installed. */
    private void assertAnUpgradeIsReportedAndStaysInTheAttempt(Project project, String reinstall) {
        copyManifests(project, "after");
        repo.git("commit", "-qam", "Upgrade");
        String installed = describeInstall();

        CommandResult run = edit("upgraded", "s/n + n/2 * n/");
        Shell worktree = repo.in(repo.show("upgraded").attempt().workspace());
        assertThat(run.err())
                .contains(project.lockFile() + " " + LOCK_WARNING)
                .contains("cd %s && %s install".formatted(worktree.dir(), project.program()));

        worktree.sh(reinstall).ok();
        assertThat(describeInstall()).isEqualTo(installed);
        assertThat(worktree.git("status", "--porcelain")).isEmpty();
        assertThat(repo.ait("attempt", "test", "upgraded", "--", "true").ok().err())
                .doesNotContain(LOCK_WARNING);
    }

    private void assertOneSuitePasses(Project project) {
        CommandResult tests = repo.run(project.program(), "test").ok();
        assertThat(tests.out() + tests.err()).contains(project.oneSuite());
    }

    private CommandResult edit(String attempt, String sedScript) {
        String script = "sed '%s' packages/lib/index.js > new && mv new packages/lib/index.js".formatted(sedScript);
        return repo.ait("run", "--name", attempt, "--", "sh", "-c", script).ok();
    }

    private void copyManifests(Project project, String stage) {
        repo.run("cp", "-R", tools.resolve("projects/" + project.name() + "/" + stage) + "/.", ".")
                .ok();
    }

    /** A digest of the checkout's files and links, with their inodes, sizes and times. */
    private String describeInstall() {
        return repo.sh("""
                        find . -name .git -prune -o -name .ait -prune -o ! -type d -exec ls -gio {} + |
                          awk '{ $3 = ""; print }' | sort | git hash-object --stdin""").text();
    }

    /** The caches know a package by the registry that it came from. */
    private String registrySetting() {
        return "registry=" + repo.in(tools).read("registry");
    }
}
