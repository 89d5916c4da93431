package dev.ait.daemon.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ait.daemon.Services;
import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.FileCopier;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.result.Attempt;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * The services of one temporary repository, in the test's own process, with real git and real SQLite. The repository has
 * {@code hello.txt} and {@code sub/numbers.txt} committed on {@code main}, and the test has a HOME and a PATH of its own.
 *
 * <pre>{@code
 * @RegisterExtension
 * final TestRepo repo = new TestRepo();
 * }</pre>
 */
public final class TestRepo implements AfterEachCallback {
    private static final String FIRST_COMMIT =
            "mkdir -p repo/sub; cd repo; echo hello > hello.txt; seq 10 > sub/numbers.txt;"
                    + " git init -q --template=; mkdir .git/hooks .git/info; git add -A; git commit -qm Start";
    private static final Path NEW_GIT = Path.of(System.getenv().getOrDefault("AIT_TOOLS_DIR", ""), "conda/git/bin/git");
    private static final Path TEMPLATE = template();

    public final TestClock clock = new TestClock();
    public final TestUser user = new TestUser();

    /** Holds the repository, HOME and {@code bin}, and is in no repository itself. */
    public final Dir outside;

    public final Dir checkout;
    private final Deque<Runnable> cleanups = new ArrayDeque<>();
    private ExecutorService background;
    private Services services;
    private Dir opened;

    /** With {@code -Dait.newGit}, every test runs as {@link #withNewGit} has it. */
    public TestRepo() {
        this(System.getProperty("ait.newGit") != null);
    }

    private TestRepo(boolean newGit) {
        outside = newRoot();
        checkout = outside.in("repo");
        opened = checkout;
        if (newGit) {
            outside.sh("mkdir new-git; ln -s %s new-git/git".formatted(Texts.shellWord(NEW_GIT.toString())));
            outside.sh("git config --global init.defaultRefFormat reftable; " + FIRST_COMMIT);
        } else {
            FileCopier.copy(TEMPLATE.resolve("repo"), checkout.path());
            checkout.git("update-index", "--refresh");
        }
    }

    /** A repository that keeps its refs in a reftable, with the git that {@code .ci/install-conda-tools} installs. */
    public static TestRepo withNewGit() {
        String missing = "run .ci/install-conda-tools, and set AIT_TOOLS_DIR";
        if (System.getenv("AIT_REQUIRE_ALL") != null) {
            assertThat(NEW_GIT).as(missing).isExecutable();
        }
        Assumptions.assumeTrue(Files.isExecutable(NEW_GIT), missing);
        return new TestRepo(true);
    }

    /** Opened at the first call, as a daemon's start does it. Until then the test may reshape or replace the repository. */
    public synchronized Services services() {
        if (services == null) {
            RepoLayout layout = layout();
            background = Executors.newCachedThreadPool();
            services = new Services(
                    layout,
                    clock,
                    new Caller(layout.root(), checkout.env(), UserChannel.NONE),
                    unlessStopped(background));
            AitDirectory.ensure(layout);
            services.recover(Optional.empty());
        }
        return services;
    }

    /** Closes the services and opens new ones, which recover whatever the journal has open. */
    public Services restart() {
        stop();
        return services();
    }

    /** Stops the services, runs a script that moves or copies the repository, and opens the one at that path instead. */
    public Dir reopenAt(String path, String script) {
        stop();
        outside.sh(script);
        opened = outside.in(path);
        services();
        return opened;
    }

    /** A shell line for a hook, which copies the repository as a crash at that moment would leave it. See {@link #crash}. */
    public String crashPoint() {
        return "(cd %s; test -e image || { mkdir image; cp -a repo repo.ait image; })".formatted(outside.path());
    }

    /** Goes back to the {@link #crashPoint}, runs a script in {@link #outside}, and starts the next services. */
    public void crash(String meanwhile) {
        reopenAt("repo", "rm -rf repo repo.ait; mv image/* .; rmdir image; " + meanwhile);
    }

    /** The user, in their checkout. */
    public Caller caller() {
        return caller(checkout);
    }

    public Caller caller(Dir directory) {
        return new Caller(directory.path(), directory.env(), user);
    }

    /** Writes the user's own configuration, whose commands need no approval. */
    public void configure(String toml) {
        outside.write("home/.config/ait/config.toml", toml);
    }

    /** Runs a shell script in a new attempt of that name, as {@code ait run} does. */
    public Attempt attempt(String name, String script) {
        return TestRun.ofScript(this, caller(), name, script).execute();
    }

    /** Starts a new attempt whose agent the test plays. */
    public TestRun agent(String name) {
        return TestRun.ofAgent(this, caller(), name);
    }

    /** Starts a new attempt whose agent the test plays, in the checkout itself. */
    public TestRun inPlace(String name) {
        return TestRun.inPlace(this, caller(), name);
    }

    /** The attempt's record as it is now. */
    public Attempt reload(Attempt attempt) {
        return services().repo.attempt(attempt.id());
    }

    public Dir worktree(Attempt attempt) {
        return new Dir(attempt.workspace(), checkout.env());
    }

    public Attempt promote(Attempt attempt) {
        services().promoter.promote(caller(), attempt.id(), Promoter.Options.DEFAULT);
        return reload(attempt);
    }

    /** Asserts that the call is refused with this code, and that the message and hints have all these words. */
    public static AitException assertRefused(ErrorCode code, ThrowingCallable call, String... words) {
        Throwable thrown = catchThrowable(call);
        assertThat(thrown).isInstanceOf(AitException.class);
        AitException refusal = (AitException) thrown;
        String text = refusal.getMessage() + "\n" + String.join("\n", refusal.hints());
        assertThat(refusal.code()).as(text).isEqualTo(code);
        Stream.of(words).forEach(word -> assertThat(text).contains(word));
        return refusal;
    }

    public void onClose(Runnable cleanup) {
        cleanups.push(cleanup);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        cleanups.forEach(Runnable::run);
        stop();
        Disk.delete(outside.path());
    }

    private synchronized void stop() {
        if (services != null) {
            background.shutdown();
            try {
                assertThat(background.awaitTermination(1, TimeUnit.MINUTES))
                        .as("background work has ended")
                        .isTrue();
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
            services.close();
            services = null;
        }
    }

    /** Work that is handed over during a stop is dropped, as it is when a daemon exits. */
    private static Executor unlessStopped(ExecutorService executor) {
        ((ThreadPoolExecutor) executor).setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
        return executor;
    }

    private RepoLayout layout() {
        try {
            RepoLocation location = RepoLocation.find(opened.path()).orElseThrow();
            RepoLayout.prepare(location);
            return RepoLayout.at(location);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Dir newRoot() {
        Path root = temporaryDirectory();
        Dir dir = new Dir(
                root,
                Map.of(
                        "HOME",
                        root.resolve("home").toString(),
                        "PATH",
                        root.resolve("bin") + ":" + root.resolve("new-git") + ":" + Basics.DIRECTORY,
                        "LANG",
                        "C.UTF-8",
                        "GIT_TEST_FSYNC",
                        "0",
                        "GIT_CONFIG_NOSYSTEM",
                        "1"));
        dir.write(
                "home/.gitconfig",
                "[user]\nname = Test User\nemail = user@example.com\n[init]\ndefaultBranch = main\n");
        return dir;
    }

    private static Path template() {
        Dir root = newRoot();
        deleteOnExit(root.path());
        root.sh(FIRST_COMMIT);
        return root.path();
    }

    private static Path temporaryDirectory() {
        try {
            return Files.createTempDirectory("ait").toRealPath();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void deleteOnExit(Path directory) {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> Disk.delete(directory)));
    }

    /** Links to the programs that tests may use. An agent that happens to be on the machine is not among them. */
    private static final class Basics {
        private static final String NAMES = """
                awk basename bash cat chmod cmp cp cut date dd diff dirname env false find git grep head kill ln ls mkdir
                mkfifo mktemp mv printf pwd readlink rm rmdir sed seq sh sleep sort tail tee test touch tr true uname wc xargs""";
        static final Path DIRECTORY = link();

        private static Path link() {
            Path directory = temporaryDirectory();
            deleteOnExit(directory);
            Caller machine =
                    new Caller(directory, Map.of("PATH", "/usr/bin:/bin:" + System.getenv("PATH")), UserChannel.NONE);
            try {
                for (String name : NAMES.split("\\s+")) {
                    Optional<Path> program = machine.onPath(name).findFirst();
                    if (program.isPresent()) {
                        Files.createSymbolicLink(directory.resolve(name), program.get());
                    }
                }
                return directory;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
