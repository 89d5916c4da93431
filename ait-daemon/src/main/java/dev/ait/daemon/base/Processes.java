package dev.ait.daemon.base;

import dev.ait.schema.ByteStrings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Starts all of the daemon's child processes. A child gets only the environment that it is given, so the daemon's own
 * cannot leak into it.
 */
public final class Processes {
    private static final int READ_INTERVAL_MS = 10;

    private Processes() {}

    /** A builder whose process gets exactly these variables, and {@code PWD}. */
    public static ProcessBuilder builder(List<String> argv, Path cwd, Map<String, String> env) {
        ProcessBuilder builder = new ProcessBuilder(argv).directory(cwd.toFile());
        builder.environment().clear();
        builder.environment().putAll(env);
        builder.environment().put("PWD", cwd.toString());
        return builder;
    }

    /**
     * Runs a process and discards its output. Returns false if it cannot start, fails, or is killed at the time limit.
     */
    public static boolean succeeds(ProcessBuilder builder, Duration limit) {
        try {
            Process process = builder.redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            try {
                return process.waitFor(limit.toSeconds(), TimeUnit.SECONDS) && process.exitValue() == 0;
            } finally {
                process.destroyForcibly();
            }
        } catch (IOException e) {
            Log.error("cannot start " + builder.command().get(0), e);
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    /** What a process prints. Empty if it cannot start, fails, or has to be ended at the limit. */
    public static Optional<String> output(ProcessBuilder builder, Duration limit) {
        try {
            Process process =
                    builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
            try (InputStream out = process.getInputStream()) {
                process.getOutputStream().close();
                // Never read to the end, as a child of the process may keep the pipe open.
                ByteArrayOutputStream printed = new ByteArrayOutputStream();
                TimeLimit deadline = TimeLimit.of(limit);
                boolean ended;
                do {
                    ended = process.waitFor(READ_INTERVAL_MS, TimeUnit.MILLISECONDS);
                    printed.writeBytes(out.readNBytes(out.available()));
                } while (!ended && !deadline.hasPassed());
                return ended && process.exitValue() == 0
                        ? Optional.of(ByteStrings.decode(printed.toByteArray()))
                        : Optional.empty();
            } finally {
                process.destroyForcibly();
            }
        } catch (IOException e) {
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        }
    }

    /** Runs a short script of ait's own in the daemon's environment. The arguments are {@code $1} and onwards. */
    public static boolean shell(String script, List<String> arguments) {
        List<String> argv = new ArrayList<>(List.of("/bin/sh", "-c", script, "ait"));
        argv.addAll(arguments);
        return succeeds(builder(argv, Path.of("/"), System.getenv()), Duration.ofDays(1));
    }

    /** Terminates a process and its descendants, and kills any that are left after two seconds. */
    public static void terminate(ProcessHandle process) {
        List<ProcessHandle> family =
                Stream.concat(Stream.of(process), process.descendants()).toList();
        family.forEach(ProcessHandle::destroy);
        CompletableFuture.delayedExecutor(2, TimeUnit.SECONDS)
                .execute(() -> family.forEach(ProcessHandle::destroyForcibly));
    }
}
