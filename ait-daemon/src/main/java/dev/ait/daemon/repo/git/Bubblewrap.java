package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Program;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Builds command prefixes for bubblewrap, and finds out whether it works here. */
final class Bubblewrap implements SandboxTool {
    private static final Duration PROBE_LIMIT = Duration.ofSeconds(20);

    private static final LruCache<List<?>, Boolean> PROBED = new LruCache<>(16);

    private final Caller caller;
    private final Path program;

    /** Throws if it is not installed. */
    Bubblewrap(Caller caller) {
        this.caller = caller;
        if (!System.getProperty("os.name").equals("Linux")) {
            throw new AitException(ErrorCode.WRONG_STATE, "ait has a sandbox of its own only on Linux")
                    .hint("set sandbox.command to a container's command, such as Docker's");
        }
        program = caller.onPath("bwrap")
                .filter(file -> SandboxedWorktree.around(file).isEmpty())
                .findFirst()
                .orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, "a sandbox needs bwrap, which is not on PATH")
                        .hint("install bubblewrap, as with: sudo apt install bubblewrap"));
    }

    /** Overlays came with version 0.11. */
    @Override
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

    @Override
    public boolean requireWorking(boolean network) {
        return PROBED.get(
                List.of(program.toFile().lastModified(), prefix(new SandboxView(caller).mounts(true), network)),
                () -> probe(network));
    }

    @Override
    public List<Mount> system(List<String> programs, boolean overlays) {
        SandboxView view = new SandboxView(caller);
        List<Mount> mounts = view.mounts(overlays);
        programs.forEach(each -> mounts.addAll(view.installation(each)));
        return mounts;
    }

    /** The command gets a session of its own, so that it cannot type into the user's terminal. */
    @Override
    public Program wrap(Program command, List<Mount> mounts, boolean network, Predicate<String> hidden) {
        Map<String, @Nullable String> env = new HashMap<>(command.env());
        List<String> argv = prefix(mounts, network);
        caller.with(env).env().forEach((name, value) -> {
            // These may lead into the worktree, so bubblewrap itself must start without them.
            boolean loadsCode = name.startsWith("LD_") || name.equals("GCONV_PATH");
            if (loadsCode) {
                argv.addAll(List.of("--setenv", name, value));
            }
            if (loadsCode || hidden.test(name)) {
                env.put(name, null);
            }
        });
        argv.addAll(List.of("--chdir", command.cwd(), "--"));
        argv.addAll(command.argv());
        String terminal = caller.user().terminal().device();
        if (command.output() == Program.Output.PTY && terminal != null) {
            // On a pseudo-terminal of the launcher's it may keep its session, and so job control and changes of size.
            argv.addAll(0, List.of("/bin/sh", "-c", """
                    bwrap=$1; shift
                    [ -t 0 ] && [ -t 1 ] && ! [ /dev/stdin -ef "$0" ] || set -- --new-session "$@"
                    exec "$bwrap" "$@"
                    """, terminal));
        } else {
            argv.add(1, "--new-session");
        }
        return new Program(argv, command.cwd(), env, command.output());
    }

    /** The words before the options that concern one command. */
    private List<String> prefix(List<Mount> mounts, boolean network) {
        List<String> argv = new ArrayList<>(List.of(
                program.toString(), "--unshare-all", "--unshare-user", "--cap-drop", "ALL", "--die-with-parent"));
        if (network) {
            argv.add("--share-net");
        }
        argv.addAll(List.of("--proc", "/proc", "--dev", "/dev"));
        List<Mount> made = new ArrayList<>();
        for (Mount mount : Mount.outermostFirst(mounts)) {
            if (!isShown(mount, made)) {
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
