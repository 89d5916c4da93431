package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.schema.ByteStrings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What any sandbox sees of the machine: the system and the user's tools. It is a list of what to show, because a read-only
 * mount does not keep a program from connecting to a socket, such as another repository's daemon.
 */
final class SandboxView {
    private static final String SYSTEM =
            "/usr /bin /sbin /lib /lib32 /lib64 /libx32 /etc /opt /sys /nix/store /run/current-system";

    private static final String GIT = ".gitconfig .config/git/config .config/git/ignore .config/git/attributes";

    private static final String TOOLS = """
            .tool-versions .config/mise .nvm .volta .asdf .pyenv .rbenv .rustup .sdkman .local/share/mise .local/share/fnm .local/share/pipx
            .local/pipx .local/share/uv/python .local/share/uv/tools .local/share/virtualenvs
            .local/share/cursor-agent""";

    private static final String CACHES = """
            .npm/_cacache .local/share/pnpm/store .cache/yarn .yarn/berry/cache .cache/node .bun/install/cache
            .cache/pip .cache/uv .cache/pypoetry .cache/pre-commit .cache/ms-playwright .cache/go-build go/pkg/mod
            .cargo/registry .cargo/git .m2/repository .m2/wrapper .gradle/caches .gradle/wrapper
            .cache/opencode .cache/copilot""";

    private static final Pattern CREDENTIAL = Pattern.compile(
            "(SSH|GH|GITHUB|GITLAB|AWS|AZURE|ARM|CLOUDSDK|GCLOUD|CLOUDFLARE|DIGITALOCEAN|VAULT|DOCKER|GPG)_.*"
                    + "|GOOGLE_(APPLICATION_)?CREDENTIALS|KUBECONFIG|NPM_TOKEN|GIT_ASKPASS"
                    + "|DBUS_SESSION_BUS_ADDRESS|(WAYLAND_)?DISPLAY|XAUTHORITY|TMUX(_PANE)?");

    private final Caller caller;
    private final Optional<Path> home;

    SandboxView(Caller caller) {
        this.caller = caller;
        home = caller.variable("HOME").map(Path::of).filter(path -> path.isAbsolute() && path.getNameCount() > 0);
    }

    static boolean isCredential(String variable) {
        return CREDENTIAL.matcher(variable).matches();
    }

    /** What does not depend on whose system runs: the user's directories, empty, and git's settings. */
    List<Mount> personal() {
        List<Mount> mounts = new ArrayList<>();
        Stream.concat(
                        Stream.of("/tmp", "/var/tmp"),
                        Stream.of("HOME", "TMPDIR", "XDG_RUNTIME_DIR").flatMap(name -> caller.variable(name).stream()))
                .map(Path::of)
                .filter(path -> path.isAbsolute() && path.getNameCount() > 0 && Files.isDirectory(path))
                .forEach(path -> mounts.add(Mount.empty(path)));
        inHome(GIT).filter(this::mayShow).forEach(path -> mounts.add(Mount.read(path)));
        return mounts;
    }

    List<Mount> mounts(boolean overlays) {
        List<Mount> mounts = personal();
        words(SYSTEM).map(Path::of).forEach(path -> mounts.add(Mount.read(path)));
        mounts.add(Mount.read(RealPaths.of(Path.of("/etc/resolv.conf"))));
        Stream.of(
                        inHome(TOOLS),
                        caller.variable("JAVA_HOME").map(Path::of).stream(),
                        Arrays.stream(caller.env().getOrDefault("PATH", "").split(":", -1))
                                .filter(entry -> entry.codePoints().noneMatch(ByteStrings::isRawByte))
                                .map(Path::of)
                                .flatMap(SandboxView::withLibraries))
                .flatMap(paths -> paths)
                .filter(this::mayShow)
                .forEach(path -> mounts.add(Mount.read(path)));
        if (overlays) {
            inHome(CACHES)
                    .filter(Files::isDirectory)
                    .forEach(path -> mounts.add(new Mount(Mount.Access.OVERLAY, path, path)));
        }
        return mounts;
    }

    /** What it takes to start a program: its installation, and every link on the way there. */
    List<Mount> installation(String program) {
        List<Path> paths = new ArrayList<>();
        Path file = program.contains("/")
                ? Path.of(program)
                : caller.onPath(program).findFirst().orElse(Path.of(program));
        for (int hops = 0; hops < 10 && mayShow(file); hops++) {
            String text = file.toString();
            int packages = text.indexOf("/node_modules/");
            if (packages > 0) {
                paths.add(Path.of(text.substring(0, packages), "node_modules"));
            } else if (Disk.parent(file).endsWith("bin")) {
                withLibraries(Disk.parent(file)).forEach(paths::add);
                Path python = file.resolveSibling("python");
                if (!file.equals(python) && Files.exists(file.resolveSibling("../pyvenv.cfg"))) {
                    withLibraries(Disk.parent(RealPaths.of(python))).forEach(paths::add);
                }
            } else {
                paths.add(file);
            }
            try {
                file = file.resolveSibling(Files.readSymbolicLink(file)).normalize();
            } catch (IOException notALink) {
                break;
            }
        }
        return paths.stream().filter(this::mayShow).map(Mount::read).toList();
    }

    /** A path in a sandboxed worktree may be a link that its agent has made, so it is never followed. */
    private boolean mayShow(Path path) {
        return path.isAbsolute()
                && Files.exists(path)
                && home.filter(own -> RealPaths.of(own).startsWith(RealPaths.of(path)))
                        .isEmpty()
                && !Disk.exists(path.resolve(".git/ait"))
                && SandboxedWorktree.around(path).isEmpty();
    }

    private static Stream<Path> withLibraries(Path directory) {
        return directory.endsWith("bin")
                ? Stream.of("bin", "lib", "libexec", "pyvenv.cfg").map(directory::resolveSibling)
                : Stream.of(directory);
    }

    private Stream<Path> inHome(String names) {
        return home.stream().flatMap(own -> words(names).map(own::resolve));
    }

    private static Stream<String> words(String text) {
        return Arrays.stream(text.split("\\s+"));
    }
}
