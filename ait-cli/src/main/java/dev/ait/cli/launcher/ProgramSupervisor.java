package dev.ait.cli.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Program;
import dev.ait.schema.wire.Program.Output;
import dev.ait.schema.wire.ProgramResult;
import dev.ait.schema.wire.Request.Terminal;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs one program and waits for it. Signals stay caught after it exits, so that a late one cannot lose the result. */
final class ProgramSupervisor {
    private static final int CANNOT_RUN = 126;
    private static final int NOT_FOUND = 127;

    /** How long to retry a run's lock. The daemon holds it briefly whenever it tests whether the run is alive. */
    private static final Duration LOCK_LIMIT = Duration.ofSeconds(5);

    /** Keeps the lock files open until the client exits. A garbage-collected channel would release its lock. */
    private static final List<FileChannel> HELD_LOCKS = new ArrayList<>();

    private final ProcessContext context;
    private final Terminal terminal;
    private final Signals signals;
    private final CompletableFuture<Process> started = new CompletableFuture<>();
    private volatile boolean terminationRequested;

    ProgramSupervisor(ProcessContext context, Terminal terminal, Signals signals) {
        this.context = context;
        this.terminal = terminal;
        this.signals = signals;
    }

    /**
     * If {@code lock} is given, that file stays locked until the client exits, and the program's pid is written to it.
     */
    ProgramResult run(Program program, @Nullable String lock) {
        signals.catchAll(this::onSignal);
        try {
            FileChannel lockFile = lock == null ? null : acquireLock(lock);
            Process process = prepare(program).start();
            started.complete(process);
            if (lockFile != null) {
                writePid(process, lockFile);
            }
            return await(process, program.output() == Output.CAPTURE);
        } catch (AitException e) {
            StandardStreams.report(e);
            return new ProgramResult(e.code() == ErrorCode.NOT_FOUND ? NOT_FOUND : CANNOT_RUN, false, null, null);
        } catch (IOException e) {
            StandardStreams.report(new AitException(ErrorCode.INTERNAL, "cannot start the program: " + e.getMessage()));
            return new ProgramResult(CANNOT_RUN, false, null, null);
        }
    }

    private FileChannel acquireLock(String lock) throws IOException {
        FileChannel file = StateDirectory.openPrivate(ByteStrings.resolve(context.cwd(), lock));
        HELD_LOCKS.add(file);
        for (LauncherDeadline deadline = LauncherDeadline.in(LOCK_LIMIT);
                file.tryLock() == null;
                LauncherDeadline.pauseBriefly()) {
            if (deadline.passed()) {
                throw new AitException(ErrorCode.BUSY, "cannot lock '" + lock + "'")
                        .hint("the program was not started, because ait could not protect its worktree");
            }
        }
        return file.truncate(0);
    }

    private static void writePid(Process process, FileChannel lockFile) {
        try {
            lockFile.write(ByteBuffer.wrap((process.pid() + "\n").getBytes(UTF_8)));
        } catch (IOException diskFull) {
            // The pid is optional: the lock protects the run, and the program has already started.
        }
    }

    private ProcessBuilder prepare(Program program) {
        Map<String, @Nullable String> changes = new LinkedHashMap<>(context.restore());
        changes.putAll(program.env());
        List<String> command = new ArrayList<>(program.argv());
        command.set(0, ByteStrings.of(executable(program)));
        ProcessBuilder builder =
                RawProcessBuilder.builder(command, program.cwd(), changes).inheritIO();
        if (program.output() == Output.CAPTURE) {
            return builder.redirectOutput(Redirect.PIPE).redirectError(Redirect.PIPE);
        }
        if (program.output() != Output.INHERIT) {
            builder.redirectOutput(terminal.stdout() ? Redirect.INHERIT : Redirect.PIPE);
            builder.redirectError(terminal.stderr() ? Redirect.INHERIT : Redirect.PIPE);
            // Merge streams that share a destination, because two pipes would lose the order of the writes.
            builder.redirectErrorStream(!terminal.stdout() && StandardStreams.outputsShareDestination());
        }
        return builder;
    }

    /** Finds the executable on the program's PATH. ProcessBuilder would search this JVM's PATH instead. */
    private Path executable(Program program) {
        Path directory = ByteStrings.resolve(context.cwd(), program.cwd());
        if (!Files.isDirectory(directory)) {
            throw new AitException(ErrorCode.INVALID_INPUT, "cannot enter '" + program.cwd() + "'");
        }
        Map<String, String> env = new LinkedHashMap<>(context.env());
        ProcessContext.apply(program.env(), env);
        String name = program.argv().get(0);
        Path file = RawProcessBuilder.locate(name, directory, env.getOrDefault("PATH", "/usr/bin:/bin"))
                .orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, "cannot run '" + name + "': command not found")
                        .hint("check its spelling, and that it is installed and on PATH"));
        if (!RawProcessBuilder.isRunnable(file)) {
            throw new AitException(ErrorCode.INVALID_INPUT, "cannot run '" + name + "': Permission denied");
        }
        return file;
    }

    private ProgramResult await(Process process, boolean capture) {
        StreamRelay out = StreamRelay.start(
                process.getInputStream(), capture ? OutputStream.nullOutputStream() : StandardStreams.OUT);
        StreamRelay err = StreamRelay.start(
                process.getErrorStream(), capture ? OutputStream.nullOutputStream() : StandardStreams.ERR);
        int status = process.onExit().join().exitValue();
        // Java reports death by signal N as status 128 + N, so it cannot be told from an exit with that status.
        boolean killed = status > 128 && status < 128 + 32;
        return new ProgramResult(
                status,
                killed || terminationRequested,
                out.finish(() -> terminationRequested),
                err.finish(() -> terminationRequested));
    }

    private void onSignal(String name) {
        // The terminal already sends Ctrl-C to the program, so INT is not forwarded.
        if (!name.equals("INT")) {
            terminationRequested = true;
            forward(name, started.join());
        }
    }

    private static void forward(String signal, Process process) {
        if (!process.isAlive()) {
            return;
        }
        String script = "kill -s $1 $2; kill -s CONT $2";
        try {
            new ProcessBuilder("/bin/sh", "-c", script, "ait", signal, Long.toString(process.pid())).start();
        } catch (IOException noShell) {
            // Java can only send TERM. Use the handle, because Process.destroy would also close the program's streams.
            process.toHandle().destroy();
        }
    }
}
