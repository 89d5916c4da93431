package dev.ait.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.LauncherKind;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.Disk;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What {@code install.sh} lays out, from the jar that was just built. */
class InstallIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    @ParameterizedTest
    @EnumSource
    void anInstallationOutlivesItsSourcesWithOrWithoutACompiler(LauncherKind client) {
        Shell outside = box.outside();
        Path prefix = box.root().resolve("my tools");
        outside.with("FROM", Tools.CHECKOUT.toString()).sh("""
                mkdir -p clone/ait-cli/src/main
                for part in packaging docs LICENSE ait-cli/target/ait.jar; do cp -R "$FROM/$part" clone/; done
                cp "$FROM"/*.md clone/
                cp -R "$FROM/ait-cli/src/main/c" clone/ait-cli/src/main/""").ok();
        if (client == LauncherKind.NATIVE) {
            List.of("cc", "as", "ld").forEach(box::use);
        }
        CommandResult install = outside.with("JAVA_HOME", System.getProperty("java.home"))
                .run("clone/packaging/assemble.sh", "clone/ait.jar", "my tools")
                .ok();
        Disk.delete(box.root().resolve("clone"));
        if (client == LauncherKind.NATIVE) {
            assertThat(install.err()).isEmpty();
        } else {
            assertThat(install.err()).containsOnlyOnce("warning").contains("no working C compiler");
        }
        outside.run(
                        "grep",
                        "-rlF",
                        "-e",
                        Tools.CHECKOUT.toString(),
                        "-e",
                        box.root().resolve("clone").toString(),
                        "my tools")
                .exits(1);

        assertThat(prefix.resolve("share/man/man1/ait.1.gz")).exists();
        assertThat(prefix.resolve("share/bash-completion/completions/ait")).exists();

        box.link("ait", prefix.resolve("bin/ait"));
        outside.script("bin/claude", "echo hello > HELLO.md");
        box.repo().ait("init").ok();
        box.repo().run(".ait/bin/claude", "-p", "Say hello").ok();
        box.repo().ait("attempt", "promote").ok();
        assertThat(box.repo().read("HELLO.md")).isEqualTo("hello\n");
        assertThat(box.daemon().orElseThrow().info().commandLine().orElseThrow())
                .contains(prefix + "/lib/ait/ait.jar", prefix + "/lib/ait/ait.jsa");
    }
}
