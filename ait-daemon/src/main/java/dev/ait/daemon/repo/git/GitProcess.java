package dev.ait.daemon.repo.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.base.UserChannel;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Program;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One running git process. */
public final class GitProcess {
    private static final int MAX_ERROR_BYTES = 64 * 1024;
    /** How long stderr may stay open after git has ended: a hook's background child can hold it for ever. */
    private static final int STDERR_GRACE_MS = 300;

    private static final Pattern HELD_LOCK = Pattern.compile("Unable to create '(.*\\.lock)': File exists");

    static final ExecutorService PIPES = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "git-pipe");
        thread.setDaemon(true);
        return thread;
    });

    private final String verb;
    private final boolean mayWrite;
    private final Process process;
    private final ByteArrayOutputStream error = new ByteArrayOutputStream();
    private final CompletableFuture<Void> errorRead;

    public record Result(String verb, int status, ByteArrayOutputStream output, String error) {
        public boolean ok() {
            return status == 0;
        }

        public String text() {
            String text = ByteStrings.decode(output.toByteArray());
            return text.endsWith("\n") ? text.substring(0, text.length() - 1) : text;
        }

        /** git's error message, or its exit status if it printed none. */
        public String errorMessage() {
            return error.isBlank() ? "git %s exited with status %d".formatted(verb, status) : error.strip();
        }

        public Optional<String> failureMessage() {
            return ok() ? Optional.empty() : Optional.of(errorMessage());
        }

        public Result orThrow() {
            if (ok()) {
                return this;
            }
            Matcher lock = HELD_LOCK.matcher(error);
            if (lock.find()) {
                throw new AitException(ErrorCode.BUSY, "another git process holds " + lock.group(1))
                        .hint("try again once it has ended; if no git is running, delete that file");
            }
            AitException failure =
                    new AitException(ErrorCode.GIT_FAILED, "git %s failed: %s".formatted(verb, errorMessage()));
            throw Disk.saysFull(error) ? Disk.markFull(failure) : failure;
        }
    }

    public GitProcess(Program program, Caller caller) {
        List<String> argv = program.argv();
        verb = verb(argv.subList(1, argv.size()));
        mayWrite =
                RecentReads.mayWrite(argv.subList(1, argv.size()), program.env().get(Git.INDEX_FILE) != null);
        try {
            ProcessBuilder builder = Processes.builder(argv, Path.of(program.cwd()), caller.env());
            program.env().forEach((name, value) -> builder.environment().compute(name, (key, old) -> value));
            process = builder.start();
        } catch (IOException | IllegalArgumentException e) {
            throw new AitException(
                            ErrorCode.GIT_FAILED,
                            "cannot run git in %s: %s".formatted(program.cwd(), e.getMessage()),
                            e)
                    .hint("ait needs git 2.38 or newer on PATH");
        }
        errorRead = CompletableFuture.runAsync(this::readError, PIPES);
        HookWatch.startIfNeeded(verb, process, caller.user());
    }

    /** For a process that is a git hook itself: ends it if the user leaves. */
    void endWith(UserChannel user) {
        HookWatch.start(process, user);
    }

    public static String verb(List<String> args) {
        return args.stream()
                .filter(arg -> !arg.startsWith("-") && !arg.contains("="))
                .findFirst()
                .orElse("");
    }

    /** Sends the rest of the input, and waits for git to exit. */
    public Result finish(String input) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        Result result = finish(input, output);
        return new Result(verb, result.status(), output, result.error());
    }

    /** Like {@link #finish(String)}, but streams the output. */
    public Result finish(String input, OutputStream output) {
        if (mayWrite) {
            RecentReads.forget();
        }
        if (input.isEmpty()) {
            sendLast(input);
        } else {
            PIPES.execute(() -> sendLast(input));
        }
        try (InputStream in = process.getInputStream()) {
            in.transferTo(output);
            int status = process.waitFor();
            errorRead
                    .completeOnTimeout(null, STDERR_GRACE_MS, TimeUnit.MILLISECONDS)
                    .join();
            return new Result(verb, status, new ByteArrayOutputStream(0), error.toString(UTF_8));
        } catch (IOException | InterruptedException e) {
            process.destroy();
            throw new AitException(ErrorCode.GIT_FAILED, "git %s was cut short: %s".formatted(verb, e), e);
        }
    }

    /** Asks git to terminate, which lets it remove its lock files. */
    public void stop() {
        process.toHandle().destroy();
    }

    /** Sends input and reads up to the expected line. Returns false if git ended first. */
    boolean sendAndAwait(String input, String expected) {
        try {
            process.getOutputStream().write(ByteStrings.encode(input));
            process.getOutputStream().flush();
            return process.inputReader(UTF_8).lines().anyMatch(expected::equals);
        } catch (IOException | UncheckedIOException gone) {
            return false;
        }
    }

    private void sendLast(String input) {
        try (OutputStream stdin = process.getOutputStream()) {
            stdin.write(ByteStrings.encode(input));
        } catch (IOException gone) {
            // git ended without reading it all, and its status says why.
        }
    }

    private void readError() {
        byte[] buffer = new byte[4096];
        try (InputStream in = process.getErrorStream()) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                error.write(buffer, 0, Math.min(count, MAX_ERROR_BYTES - error.size()));
            }
        } catch (IOException closed) {
            // Keep what was read before the stream closed.
        }
    }
}
