package dev.ait.daemon.workspace.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.Threads;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.config.Host;
import dev.ait.schema.AitException;
import dev.ait.schema.Build;
import dev.ait.schema.ErrorCode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A host's running command, and the link to the worker that it started. */
public final class HostConnection implements AutoCloseable {
    /** The variables that the command gets. It must get no key, because srun passes its whole environment on. */
    private static final Pattern KEPT = Pattern.compile(
            "PATH|HOME|USER|LOGNAME|SHELL|TERM|TMPDIR|TZ|LANG|LC_[A-Z]+|JAVA_HOME|XDG_[A-Z]+_(HOME|DIR)|DISPLAY"
                    + "|SSH_(AUTH_SOCK|ASKPASS)|KRB5CCNAME|SLURM_(CONF|CONF_SERVER|JOB_ID|ACCOUNT|PARTITION|QOS)"
                    + "|KUBECONFIG|DOCKER_(HOST|CONTEXT)|CONTAINER_HOST");

    private static final Pattern GREETING = Pattern.compile("ait worker [0-9]+ (\\S+)\r?");
    private static final int MAX_NOISE_BYTES = 64 * 1024;
    private static final int MAX_SAID = 300;
    private static final int NOT_FOUND = 127;
    private static final Duration LAST_WORDS_GRACE = Duration.ofMillis(200);

    /** A worker that is signalled before it has tidied up leaves its checkout behind. */
    private static final Duration TIDYING_GRACE = Duration.ofSeconds(20);

    private static final Duration EXIT_GRACE = Duration.ofSeconds(3);

    private final Host host;
    private final Process process;
    private final Thread errorReader;
    private volatile String lastWords = "";
    private volatile boolean lacksWorker;
    private @Nullable Link<FromWorker, ToWorker> link;

    /** Starts the command. {@code said} gets the lines that it writes to stderr, on another thread. */
    HostConnection(Caller caller, Host host, Consumer<String> said) {
        this.host = host;
        Map<String, String> env = new HashMap<>(caller.env());
        env.keySet()
                .removeIf(name ->
                        !KEPT.matcher(name).matches() && !host.keptVariables().contains(name));
        // Ctrl-C must leave the connection open, for the last snapshot.
        List<String> argv = new ArrayList<>(List.of("/bin/sh", "-c", "trap '' INT; exec \"$@\"", "ait"));
        argv.addAll(host.command());
        Path cwd =
                caller.variable("HOME").map(Path::of).filter(Files::isDirectory).orElse(Path.of("/"));
        try {
            process = Processes.builder(argv, cwd, env).start();
        } catch (IOException e) {
            throw Disk.failure("start the command of the host %s in".formatted(host.name()), cwd, e);
        }
        errorReader = Threads.start("host-stderr", () -> readErrors(said));
    }

    /** Asks a host what it has. Returns empty if no worker has started within the limit, as when it is queued. */
    public static Optional<FromWorker.Facts> probe(Caller caller, Host host, Duration limit) {
        TimeLimit time = TimeLimit.of(limit);
        try (HostConnection connection = new HostConnection(caller, host, line -> {})) {
            if (!connection.awaitWorker(Path.of("/dev/null"), time::hasPassed)) {
                return Optional.empty();
            }
            connection.link().send(new ToWorker.Probe());
            while (!time.hasPassed()) {
                FromWorker answer = connection.link().poll().orElse(null);
                if (answer instanceof FromWorker.Refusal refusal) {
                    throw connection.refused(refusal);
                } else if (answer instanceof FromWorker.Facts facts) {
                    new HostSlots(caller).setDown(host, false);
                    return Optional.of(facts);
                }
            }
            return Optional.empty();
        } catch (LinkLostException e) {
            throw new AitException(
                    ErrorCode.DAEMON_UNAVAILABLE, "the host %s %s".formatted(host.name(), e.getMessage()), e);
        }
    }

    /**
     * Skips what login scripts print, up to the worker's greeting. Returns false if the caller gave up first. Throws, with
     * {@code DAEMON_UNAVAILABLE} if a later try may succeed.
     */
    boolean awaitWorker(Path packFile, BooleanSupplier givesUp) {
        InputStream in = process.getInputStream();
        AtomicReference<Optional<String>> greeting = new AtomicReference<>();
        Threads.start("host-greeting", () -> greeting.set(readGreeting(in)));
        TimeLimit limit =
                host.startSeconds() == 0 ? TimeLimit.NONE : TimeLimit.of(Duration.ofSeconds(host.startSeconds()));
        while (greeting.get() == null) {
            if (givesUp.getAsBoolean()) {
                return false;
            }
            if (limit.hasPassed()) {
                throw unreachable("no worker started in %d s".formatted(host.startSeconds()));
            }
            Pause.of(Duration.ofMillis(20));
        }
        requireMatch(requireNonNull(greeting.get()).orElseThrow(this::noWorker));
        lastWords = "";
        link = new Link<>(
                FromWorker.class,
                in,
                process.getOutputStream(),
                packFile,
                Duration.ofSeconds(host.silenceSeconds()),
                host.maxBytes());
        return true;
    }

    Link<FromWorker, ToWorker> link() {
        return requireNonNull(link);
    }

    /** What the command last wrote to stderr since the worker started, as an ending for a message. */
    String lastWords() {
        return lastWords.isEmpty() ? "" : " (" + lastWords + ")";
    }

    AitException refused(FromWorker.Refusal refusal) {
        AitException failure = new AitException(
                ErrorCode.WRONG_STATE, "on the host %s, %s".formatted(host.name(), printable(refusal.reason())));
        return refusal.hint().isEmpty() ? failure : failure.hint(printable(refusal.hint()));
    }

    /** A worker's text, fit for one line of a message. */
    public static String printable(String text) {
        return Texts.clip(text, MAX_SAID).replaceAll("[\\p{Cc}\\p{Cf}]", " ").strip();
    }

    /** Closes the worker's input, which ends it. A command that is slow to follow, or still queued, gets a signal. */
    @Override
    public void close() {
        boolean heard = false;
        if (link != null) {
            link.close();
            try {
                link.requireAlive();
                heard = true;
            } catch (LinkLostException gone) {
                // Nobody is there to wait for.
            }
        }
        if (!Pause.until(() -> !process.isAlive(), heard ? TIDYING_GRACE : LAST_WORDS_GRACE)) {
            Processes.terminate(process.toHandle());
        }
    }

    private void requireMatch(String greeting) {
        if (greeting.endsWith("\r")) {
            throw new AitException(
                            ErrorCode.INVALID_INPUT,
                            "the command of the host %s uses a terminal, which garbles data".formatted(host.name()))
                    .hint("take -t or --pty out of it; for ssh, add -T");
        }
        String own = Build.current().version();
        if (!greeting.equals(Link.GREETING + own)) {
            throw mismatch("ait " + printable(greeting.substring(greeting.lastIndexOf(' ') + 1)));
        }
    }

    private AitException mismatch(String theirs) {
        String own = Build.current().version();
        return new AitException(
                        ErrorCode.WRONG_STATE,
                        "the host %s has %s, which does not match this ait %s".formatted(host.name(), theirs, own))
                .hint("install the same release of ait on both machines");
    }

    private AitException noWorker() {
        if (!Pause.until(() -> !process.isAlive() && !errorReader.isAlive(), EXIT_GRACE) && process.isAlive()) {
            return new AitException(
                            ErrorCode.INVALID_INPUT,
                            "the command of the host %s does not start a worker".formatted(host.name()))
                    .hint("it must end in: ait worker");
        }
        if (lacksWorker) {
            return mismatch("an older ait");
        }
        return process.exitValue() == NOT_FOUND
                        || lastWords.matches(".*(execve\\(\\).*No such file|executable file.* not found).*")
                ? new AitException(
                                ErrorCode.NOT_FOUND,
                                "the command of the host %s did not find a program: %s"
                                        .formatted(host.name(), lastWords))
                        .hint("install ait there, and give its full path in hosts.%s.command".formatted(host.name()))
                : unreachable(
                        lastWords.isEmpty()
                                ? "its command exited with status %d, and started no worker"
                                        .formatted(process.exitValue())
                                : lastWords);
    }

    private AitException unreachable(String reason) {
        return new AitException(
                        ErrorCode.DAEMON_UNAVAILABLE, "cannot reach the host %s: %s".formatted(host.name(), reason))
                .hint("this must print 'ait worker' and ask nothing: %s </dev/null"
                        .formatted(Texts.shellLine(host.command())));
    }

    private static Optional<String> readGreeting(InputStream in) {
        StringBuilder line = new StringBuilder();
        try {
            for (int count = 0, next = in.read(); next >= 0 && count < MAX_NOISE_BYTES; count++, next = in.read()) {
                if (next != '\n') {
                    line.append((char) next);
                } else if (GREETING.matcher(line).matches()) {
                    return Optional.of(line.toString());
                } else {
                    line.setLength(0);
                }
            }
        } catch (IOException ended) {
            // The exit status says why.
        }
        return Optional.empty();
    }

    private void readErrors(Consumer<String> said) {
        StringBuilder line = new StringBuilder();
        try (BufferedReader in = process.errorReader(UTF_8)) {
            for (int next = 0; next >= 0; ) {
                next = in.read();
                if (next >= 0 && next != '\n') {
                    line.append(line.length() < MAX_SAID ? Character.toString(next) : "");
                    continue;
                }
                String text = printable(line.toString());
                line.setLength(0);
                lacksWorker |= text.contains("'worker' is not a command") || text.contains("invalid choice: 'worker'");
                // srun adds a line of its own after the one that names the cause.
                if (!text.isEmpty()
                        && !text.startsWith("hint: ")
                        && (lastWords.isEmpty() || !text.contains("Exited with exit code"))) {
                    lastWords = text;
                    said.accept(text);
                }
            }
        } catch (IOException closed) {
            // The command has ended.
        }
    }
}
