package dev.ait.cli.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.server.DaemonLock;
import dev.ait.schema.AitException;
import dev.ait.schema.RepoLocation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A test's own HOME, PATH and repository, with {@code hello.txt} and {@code sub/numbers.txt} committed on
 * {@code main}. Afterwards it ends the processes and daemons that the test started, and removes itself.
 */
public final class Sandbox implements AfterEachCallback {
    private static Path migratedDatabase;

    private final Path root;
    private final Shell repo;
    private final List<RunningProcess> started = new CopyOnWriteArrayList<>();
    private final Deque<Runnable> cleanups = new ArrayDeque<>();

    /** The repository already has ait's empty database, which saves each test a second. */
    public Sandbox() {
        try {
            // Outside the checkout, which is a repository, and outside /tmp, which some agents' sandboxes treat
            // specially.
            root = Files.createTempDirectory(Path.of("/var/tmp"), "ait").toRealPath();
            for (String directory : List.of("home", "bin", "scratch", "tmp")) {
                Files.createDirectory(root.resolve(directory));
            }
            Tools.linkBasics(bin());
            Map<String, String> env = new HashMap<>(Sanitizers.environment(root));
            env.putAll(Map.of(
                    "HOME",
                    home().toString(),
                    "PATH",
                    bin().toString(),
                    "TMPDIR",
                    root.resolve("tmp").toString(),
                    "LANG",
                    "C.UTF-8",
                    "TERM",
                    "xterm-256color",
                    "GIT_TEST_FSYNC",
                    "0",
                    "GIT_CONFIG_NOSYSTEM",
                    "1",
                    "AIT_WARM_UP",
                    "0",
                    "AIT_IDLE_SECONDS",
                    "240"));
            Files.writeString(
                    home().resolve(".gitconfig"),
                    "[user]\nname = Test User\nemail = user@example.com\n[init]\ndefaultBranch = main\n");
            repo = newRepository(new Shell(this, root, env, List.of()), "repo");
            RepoLayout.prepare(RepoLocation.find(repo.dir()).orElseThrow());
            Files.copy(migratedDatabase(), state().resolve("state.sqlite3"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Shell repo() {
        return repo;
    }

    /** A shell in the sandbox's own directory, which is in no repository. */
    public Shell outside() {
        return repo.in(root);
    }

    /** Another repository with the same files, which ait has never seen. */
    public Shell newRepository(String name, String... initOptions) {
        return newRepository(outside(), name, initOptions);
    }

    public Path root() {
        return root;
    }

    public Path home() {
        return root.resolve("home");
    }

    /** The one directory on PATH. */
    public Path bin() {
        return root.resolve("bin");
    }

    public Path state() {
        return repo.dir().resolve(".git/ait");
    }

    /** Puts a tool of the machine on PATH, or skips the test if there is none. */
    public void use(String tool) {
        link(tool, Tools.require(tool));
    }

    public void link(String name, Path program) {
        try {
            Files.deleteIfExists(bin().resolve(name));
            Files.createSymbolicLink(bin().resolve(name), program);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Optional<ProcessHandle> daemon() {
        return DaemonLock.holder(state().resolve("daemon.lock"));
    }

    /** Returns once the signal has taken effect: until then the daemon can still accept a request. */
    public ProcessHandle freezeDaemon() {
        ProcessHandle frozen = daemon().orElseThrow();
        repo().sh("kill -STOP " + frozen.pid()).ok();
        Await.until(
                "the daemon to freeze",
                () -> repo().run("ps", "-o", "stat=", "-p", "" + frozen.pid())
                        .text()
                        .contains("T"));
        return frozen;
    }

    /** {@code kill -9}, and waits for the end. */
    public void killDaemon() {
        ProcessHandle daemon = daemon().orElseThrow();
        daemon.destroyForcibly();
        Await.end(daemon);
    }

    public void onClose(Runnable cleanup) {
        cleanups.push(cleanup);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        close(context.getExecutionException().isPresent());
    }

    /** Ends the test's processes and removes the sandbox. With {@code showLog}, prints the daemon's log. */
    public void close(boolean showLog) {
        cleanups.forEach(Runnable::run);
        started.forEach(RunningProcess::kill);
        if (showLog) {
            Disk.read(state().resolve("daemon.log")).ifPresent(System.out::println);
        }
        List<String> reports = Sanitizers.reports(root);
        String log = Files.isReadable(state().resolve("daemon.log"))
                ? Disk.read(state().resolve("daemon.log")).orElse("")
                : "";
        // A process that was just ended may still start a daemon or write a file.
        Await.until("the removal of " + root, () -> {
            try (Stream<Path> locks = Files.find(root, 12, (path, attributes) -> path.endsWith("ait/daemon.lock"))) {
                locks.map(DaemonLock::holder).flatMap(Optional::stream).forEach(ProcessHandle::destroyForcibly);
                Disk.delete(root);
                return true;
            } catch (IOException | UncheckedIOException | AitException stillChanging) {
                return !Files.exists(root);
            }
        });
        assertThat(reports).as("what the sanitizers found").isEmpty();
        assertThat(log).as("the daemon's log").doesNotContain(Log.BUG);
    }

    Path scratch() {
        return root.resolve("scratch");
    }

    RunningProcess adopt(RunningProcess running) {
        started.add(running);
        return running;
    }

    private static Shell newRepository(Shell parent, String name, String... initOptions) {
        Shell shell = parent.in(name);
        shell.write("hello.txt", "hello\n");
        shell.write(
                "sub/numbers.txt",
                IntStream.rangeClosed(1, 10).mapToObj(n -> n + "\n").collect(Collectors.joining()));
        shell.sh("git init -q " + Texts.shellLine(List.of(initOptions)) + " && git add -A && git commit -qm Start")
                .ok();
        return shell;
    }

    private static synchronized Path migratedDatabase() throws IOException {
        if (migratedDatabase == null) {
            Path directory = Files.createTempDirectory(Tools.CHECKOUT.resolve("ait-cli/target"), "database");
            Store.open(directory.resolve("state.sqlite3"), directory, Clock.systemUTC())
                    .close();
            migratedDatabase = directory.resolve("state.sqlite3");
        }
        return migratedDatabase;
    }
}
