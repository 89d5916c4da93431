package dev.ait.daemon.attempt.gate;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A test runner or linter, and where it finds its settings.
 *
 * @param files gitignore patterns of the files that hold nothing but its settings
 * @param section its key in package.json, and its table in pyproject.toml or setup.cfg
 */
record CheckTool(String section, boolean runsTests, List<String> files) {
    private static final Map<String, CheckTool> BY_COMMAND = Map.ofEntries(
            runner(
                    "pytest",
                    "conftest.py pytest.ini .pytest.ini pytest.toml tox.ini /pytest.py /pytest/ .pytest.toml sitecustomize.py usercustomize.py"),
            runner("unittest", "/unittest.py /unittest/ sitecustomize.py"),
            runner("coverage", ".coveragerc"),
            runner("tox", "tox.ini tox.toml conftest.py pytest.ini"),
            runner("nox", "noxfile.py conftest.py pytest.ini"),
            runner("jest", "jest.config.* jest.setup.* setupTests.*"),
            runner("vitest", "vitest.config.* vitest.setup.* vitest.workspace.*"),
            runner("mocha", ".mocharc*"),
            runner("ava", "ava.config.*"),
            runner("playwright", "playwright.config.*"),
            runner("c8", ".c8rc*"),
            runner("nyc", ".nycrc*"),
            runner("rspec", ".rspec"),
            runner("rake", "Rakefile"),
            runner("phpunit", "phpunit.xml*"),
            runner("task", "Taskfile.y*ml"),
            runner("cargo", "**/.cargo/config* clippy.toml .clippy.toml **/.config/nextest.toml"),
            runner("mvn", "**/.mvn/*.config **/.mvn/extensions.xml"),
            runner("junit", "junit-platform.properties testng.xml org.junit.*Extension org.junit.platform.*"),
            runner("node", "node.config.json"),
            runner("turbo", "turbo.json"),
            linter("ruff", "ruff.toml .ruff.toml"),
            linter("mypy", "mypy.ini .mypy.ini"),
            linter("pyright", "pyrightconfig.json"),
            linter("flake8", ".flake8 tox.ini"),
            linter("pylint", ".pylintrc pylintrc"),
            linter("eslint", "eslint.config.* .eslintrc* .eslintignore"),
            linter("prettier", "prettier.config.* .prettierrc* .prettierignore"),
            linter("biome", "biome.json*"),
            linter("tsc", "tsconfig*.json"),
            linter("rubocop", ".rubocop*.yml"),
            linter("shellcheck", ".shellcheckrc"),
            linter("golangci-lint", ".golangci.*"),
            linter("pre-commit", ".pre-commit-config.yaml"));

    static Optional<CheckTool> named(String command) {
        return Optional.ofNullable(BY_COMMAND.get(command));
    }

    /** A check can start a runner in ways that no reading finds, so the settings of them all count. */
    static Stream<CheckTool> runners() {
        return BY_COMMAND.values().stream().filter(CheckTool::runsTests);
    }

    private static Map.Entry<String, CheckTool> runner(String name, String files) {
        return Map.entry(name, new CheckTool(name, true, List.of(files.split(" "))));
    }

    private static Map.Entry<String, CheckTool> linter(String name, String files) {
        return Map.entry(name, new CheckTool(name, false, List.of(files.split(" "))));
    }
}
