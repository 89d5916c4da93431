package dev.ait.cli.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Disk;
import dev.ait.schema.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The hosts "one" and "two" of {@code test-tools/hosts}, with a real sshd and slurmd. They cannot see the test's repository. */
public final class Hosts {
    private static final Path PACKAGES = Path.of(System.getenv().getOrDefault("AIT_TOOLS_DIR", ""), "hosts");

    private final Sandbox box;
    private final Shell repo;

    /** How home reaches a host. */
    public enum Transport {
        SSH,
        SRUN;

        /** The host's table in the user's settings. */
        public String settings(String host) {
            return "[hosts.%s]\ncommand = %s\n".formatted(host, Json.compact(command(host)));
        }

        private List<String> command(String host) {
            return this == SSH
                    ? List.of("ssh", "-T", "-o", "ConnectTimeout=20", host, "ait", "worker")
                    : List.of("srun", "--unbuffered", "--nodelist=" + host, "ait", "worker");
        }
    }

    /** Starts them, or skips the test. */
    public Hosts(Sandbox box, Transport transport) {
        this.box = box;
        Tools.assume(Files.isDirectory(PACKAGES), "run .ci/install-host-tools, and set AIT_TOOLS_DIR");
        Tools.assume(
                box.outside()
                                .run(Tools.require("unshare").toString(), "--net", "--mount", "true")
                                .status()
                        == 0,
                "the hosts need Linux and root");
        box.use("hostname");
        RunningProcess process = box.outside()
                .start(
                        Tools.CHECKOUT.resolve("test-tools/hosts").toString(),
                        box.root().toString(),
                        PACKAGES.toString(),
                        transport == Transport.SRUN ? "slurm" : "");
        Await.until(
                "the hosts", () -> !process.out().isEmpty() || !process.handle().isAlive());
        assertThat(process.out()).as(process.err()).isEqualTo("ready\n");
        Stream.of("ssh", "srun").forEach(name -> box.link(name, Path.of("/usr/bin", name)));
        // Joining a mount namespace leads to its root directory.
        repo = new Shell(
                box,
                box.repo().dir(),
                box.repo().env(),
                List.of(
                        "/bin/sh",
                        "-c",
                        "exec \"$0\" --net --mount --uts --target "
                                + process.handle().pid() + " /usr/bin/env -C \"$PWD\" \"$@\"",
                        Tools.require("nsenter").toString()));
    }

    /** A shell in the repository that can reach the hosts. */
    public Shell repo() {
        return repo;
    }

    /** The directory that the host sees in place of the test's own, with {@code home} and {@code bin}. */
    public Shell files(String host) {
        return box.outside().in("hosts/" + host);
    }

    /** Gives this host alone the real Claude Code, a login and a model server. */
    public OfflineModel installClaude(String host, String script) {
        OfflineModel model = new OfflineModel(
                box, script, List.of(Tools.require("nsenter").toString(), "--net", "--target", pid(host)));
        String login = model.claude().env().entrySet().stream()
                .filter(variable -> !repo.env().containsKey(variable.getKey()))
                .map(variable -> "%s = %s\n".formatted(variable.getKey(), Json.compact(variable.getValue())))
                .collect(Collectors.joining());
        files(host).write("home/.config/ait/config.toml", "[agents.claude-code.env]\n" + login);
        Stream.of("bin/claude", "home/.claude.json")
                .forEach(path ->
                        Disk.rename(box.root().resolve(path), files(host).dir().resolve(path)));
        return model;
    }

    /** As a pulled cable would: no connection is closed, and nothing more arrives. */
    public void cutOff(String host) {
        repo.run(Tools.require("ip").toString(), "link", "set", host, "down").ok();
    }

    /** The host's processes that have this argument. */
    public List<ProcessHandle> processes(String host, String argument) {
        return ProcessHandle.of(Long.parseLong(pid(host)))
                .orElseThrow()
                .descendants()
                .filter(process ->
                        process.info().arguments().stream().flatMap(Stream::of).anyMatch(argument::equals))
                .toList();
    }

    private String pid(String host) {
        return box.outside().read("hosts/" + host + ".pid").strip();
    }
}
