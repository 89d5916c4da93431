package dev.ait.cli.support;

import dev.ait.daemon.base.Disk;
import dev.ait.schema.ByteStrings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A program that a test started. Its output goes to files, so nothing waits on a pipe. */
public final class RunningProcess {
    private final List<String> argv;
    private final Path out;
    private final Path err;
    private final Process process;

    RunningProcess(List<String> argv, Path dir, Map<String, String> env, Path scratch) {
        this.argv = argv;
        try {
            out = Files.createTempFile(scratch, "out", null);
            err = Files.createTempFile(scratch, "err", null);
            ProcessBuilder builder = new ProcessBuilder(argv)
                    .directory(dir.toFile())
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile());
            builder.environment().clear();
            builder.environment().putAll(env);
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    public RunningProcess send(String input) {
        try {
            process.getOutputStream().write(ByteStrings.encode(input));
            process.getOutputStream().flush();
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** What it has written so far. */
    public String out() {
        return Disk.read(out).orElseThrow();
    }

    public String err() {
        return Disk.read(err).orElseThrow();
    }

    /** Closes its stdin and waits for its end. */
    public CommandResult finish() {
        try {
            process.getOutputStream().close();
            if (!process.waitFor(Await.LIMIT.toSeconds(), TimeUnit.SECONDS)) {
                throw new AssertionError("%s did not end:%n%s%n%s".formatted(argv, out(), err()));
            }
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
        return new CommandResult(argv, process.exitValue(), out(), err());
    }

    void kill() {
        List<ProcessHandle> descendants =
                process.isAlive() ? process.descendants().toList() : List.of();
        process.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }
}
