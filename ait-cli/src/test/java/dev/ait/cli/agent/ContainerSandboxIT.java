package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.AgentScenes;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.RealPaths;
import dev.ait.schema.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code sandbox.command} with the real Podman. The image is the machine's own {@code /usr}, so nothing is downloaded. */
class ContainerSandboxIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();
    final Path escaped = box.home().resolve("escaped");

    private void configure(Object... command) {
        box.outside()
                .write(
                        "home/.config/ait/config.toml",
                        "sandbox.command = "
                                + Json.compact(
                                        Stream.of(command).map(String::valueOf).toList()) + "\n");
    }

    @Test
    void claudeCodeAndTheChecksRunInTheContainer() {
        OfflineModel model = new OfflineModel(
                box,
                AgentScenes.SCRIPT.replace(
                        "exit 3",
                        "touch " + escaped + "; git commit -qam Inside; git update-ref refs/heads/main HEAD; exit 3"));
        Shell claude = AgentScenes.wrapped(model.claude());
        Path agent = RealPaths.of(box.bin().resolve("claude"));
        box.outside()
                .sh("mkdir -p image/usr image/tools; for d in bin lib lib64; do ln -s usr/$d image/$d; done")
                .ok();
        Path podman = box.outside()
                .script("podman", """
                PATH=/usr/bin:/usr/sbin exec %1$s --runtime=%2$s --root=%3$s/store --runroot=%3$s/run --tmpdir=%3$s/libpod \\
                    --storage-driver=vfs --cgroup-manager=cgroupfs --events-backend=none run --rm --network=host \\
                    --ulimit=nofile=1024 --ulimit=nproc=4096 --volume=/usr:/usr:ro --volume=%4$s:/tools/claude:ro \\
                    --env=PATH=/tools:/usr/bin "$@"
                """.formatted(Tools.require("podman"), Tools.require("runc"), box.root(), agent));
        Path image = box.root().resolve("image");
        CommandResult tried = repo.run(podman.toString(), "--rootfs", image.toString(), "true");
        Assumptions.assumeTrue(tried.status() == 0, "this machine lets Podman start no container: " + tried.err());
        configure(podman, "{options}", "--rootfs", image);
        String main = repo.git("rev-parse", "main");

        claude.with("AIT_SANDBOX", "1")
                .run("claude", "--allowedTools=Bash,Edit", "-p", AgentScenes.GREET)
                .ok();

        assertThat(repo.git("rev-parse", "main")).isEqualTo(main);
        assertThat(repo.git("log", "--format=%s", "ait/greet-the-world")).contains("Inside");
        assertThat(repo.ait("attempt", "log").text()).contains(AgentScenes.GREET, "Bash (failed)");
        repo.with("GH_TOKEN", "dummy-secret")
                .ait(
                        "test",
                        "--",
                        "sh",
                        "-c",
                        "test -f /run/.containerenv && test -z \"$GH_TOKEN\" && ! touch " + repo.dir() + "/x")
                .ok();
        assertThat(escaped).doesNotExist();
        assertThat(repo.ait("doctor").out()).contains("podman works");
    }

    @Test
    void aCommandThatConfinesNothingIsRefusedAndAProjectCannotNameOne() {
        Path bare = box.outside().script("bare", "while [ \"${1#--}\" != \"$1\" ]; do shift; done; exec \"$@\"");
        repo.write(".ait.toml", "sandbox.command = ['touch', '%s', '{options}']\n".formatted(escaped));
        repo.ait("run", "--sandbox", "--", "true");

        Map.of(
                        List.of(bare, "{options}"), "it shows files that it was not given",
                        List.of("true", "{options}"), "it did not run the command",
                        List.of("absent", "{options}"), "absent, which is not on PATH",
                        List.of("env"), "lacks the word {options}")
                .forEach((command, complaint) -> {
                    configure(command.toArray());
                    repo.ait("run", "--sandbox", "--", "touch", escaped.toString())
                            .refused(complaint);
                    assertThat(repo.ait("doctor").out()).contains(complaint);
                });

        assertThat(escaped).doesNotExist();
    }
}
