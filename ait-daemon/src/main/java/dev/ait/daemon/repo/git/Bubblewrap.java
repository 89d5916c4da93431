package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Builds command prefixes for bubblewrap, and finds out whether it works here. */
public final class Bubblewrap {
    private static final Duration PROBE_LIMIT = Duration.ofSeconds(20);

    private final Caller caller;
    private final Path program;

    /** Throws if it is not installed. */
    public Bubblewrap(Caller caller) {
        this.caller = caller;
        if (!System.getProperty("os.name").equals("Linux")) {
            throw new AitException(ErrorCode.WRONG_STATE, "ait has a sandbox only on Linux")
                    .hint("run ait and the agent in a Linux container or virtual machine");
        }
        program = caller.onPath("bwrap")
                .filter(file -> !SandboxedWorktree.controls(file))
                .findFirst()
                .orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, "a sandbox needs bwrap, which is not on PATH")
                        .hint("install bubblewrap, as with: sudo apt install bubblewrap"));
    }

    /** Starts an empty sandbox, and throws if that fails. Returns whether overlays work, which came with version 0.11. */
    public boolean probe(boolean network) {
        if (complaint(network, true).isEmpty()) {
            return true;
        }
        complaint(network, false).ifPresent(text -> {
            throw new AitException(ErrorCode.WRONG_STATE, "bubblewrap cannot make a sandbox here: " + text)
                    .hint("it needs unprivileged user namespaces, which a container, AppArmor or a sysctl may forbid");
        });
        return false;
    }

    /** The words before the options that concern one command. A later mount of the same path hides an earlier one. */
    List<String> prefix(List<Mount> mounts, boolean network) {
        List<String> argv = new ArrayList<>(List.of(
                program.toString(), "--unshare-all", "--unshare-user", "--cap-drop", "ALL", "--die-with-parent"));
        if (network) {
            argv.add("--share-net");
        }
        argv.addAll(List.of("--proc", "/proc", "--dev", "/dev"));
        List<Mount> made = new ArrayList<>();
        for (Mount mount : mounts.stream()
                .sorted(Comparator.comparingInt(each -> each.target().getNameCount()))
                .toList()) {
            if (Files.exists(mount.source()) && !isShown(mount, made)) {
                made.add(mount);
                String source = mount.source().toString();
                argv.addAll(
                        switch (mount.access()) {
                            case READ -> List.of("--ro-bind", source);
                            case WRITE -> List.of("--bind", source);
                            case OVERLAY -> List.of("--overlay-src", source, "--tmp-overlay");
                            case EMPTY -> List.of("--tmpfs");
                        });
                argv.add(mount.target().toString());
            }
        }
        return argv;
    }

    /** Mounting such a path again is needless, and fails if it is a link to something hidden. */
    private static boolean isShown(Mount mount, List<Mount> made) {
        return mount.equals(Mount.read(mount.target()))
                && made.stream()
                        .filter(outer -> mount.target().startsWith(outer.target()))
                        .reduce((outer, inner) -> inner)
                        .filter(nearest -> nearest.equals(Mount.read(nearest.target())))
                        .isPresent();
    }

    private Optional<String> complaint(boolean network, boolean overlays) {
        List<String> argv = new ArrayList<>(List.of("/bin/sh", "-c", "\"$@\" 2>&1; echo \"status $?\"", "ait"));
        argv.addAll(prefix(new SandboxView(caller).mounts(overlays), network));
        argv.addAll(List.of("--", "/bin/sh", "-c", ":"));
        String said = Processes.output(Processes.builder(argv, Path.of("/"), Map.of()), PROBE_LIMIT)
                .orElse("it does not answer")
                .strip();
        return said.endsWith("status 0") ? Optional.empty() : Optional.of(Texts.firstLine(said));
    }
}
