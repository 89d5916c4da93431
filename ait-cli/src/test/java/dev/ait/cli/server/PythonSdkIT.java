package dev.ait.cli.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs the Python harness's own tests against the real daemon. */
class PythonSdkIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    @Test
    void theHarnessReportsBeatsAndOutlastsTheDaemon() {
        box.use("python3");
        Path sdk = Tools.CHECKOUT.resolve("ait-harness-sdk/python");
        Shell repo = box.newRepository("a-path-too-long-for-a-socket-".repeat(4))
                .with("PYTHONPATH", sdk.resolve("src").toString())
                .with("PYTHONDONTWRITEBYTECODE", "1");

        CommandResult tests = repo.run(
                        "python3",
                        "-W",
                        "error",
                        sdk.resolve("tests/test_harness.py").toString())
                .ok();

        assertThat(tests.err())
                .containsPattern("Ran [1-9][0-9]* tests")
                .doesNotContain("Warning")
                .endsWith("OK\n");
    }
}
