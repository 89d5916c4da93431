package dev.ait.daemon.workspace.project;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Mount;
import dev.ait.daemon.repo.git.RecentReads;
import dev.ait.daemon.repo.git.SandboxSession;
import dev.ait.daemon.repo.git.SandboxedWorktree;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Program;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a command from the user's configuration, and kills it if the caller disconnects. Output goes to unlinked files
 * instead of pipes, so that a background child neither delays the result nor gets a broken pipe.
 */
public final class UserCommand {
    /** The most characters that are kept of each stream. The start is dropped first. */
    static final int MAX_KEPT = 256 * 1024;

    private static final int POLL_MS = 100;

    private final Caller caller;
    private final Path scratch;
    private final ProcessBuilder builder;
    private String input = "";
    private Consumer<String> listener = line -> {};
    private Duration limit = Duration.ofDays(365);

    /** {@code errors} is empty unless stderr was captured separately. Neither text has been redacted. */
    public record Outcome(int status, long durationMs, String output, String errors) {
        public boolean ok() {
            return status == 0;
        }
    }

    /** {@code scratch} is a private directory for the output files. */
    public UserCommand(Caller caller, Path scratch, Path cwd, Map<String, String> variables, List<String> argv) {
        this.caller = caller;
        this.scratch = scratch;
        Map<String, String> env = new HashMap<>(caller.env());
        env.keySet().removeAll(Git.LOCAL_VARIABLES);
        variables.forEach((name, value) -> env.put(name, value.replace('\0', ' ')));
        // The shell looks the program up on the caller's PATH, and says so if it is not there.
        builder = Processes.builder(
                        Stream.concat(Stream.of("/bin/sh", "-c", "exec \"$@\"", "ait"), argv.stream())
                                .toList(),
                        cwd,
                        env)
                .redirectErrorStream(true);
    }

    /** As the constructor, but in a sandboxed worktree the command is sandboxed, with these further mounts. */
    public static UserCommand in(
            Caller caller,
            Path scratch,
            Path cwd,
            Map<String, String> variables,
            List<String> argv,
            Function<SandboxSession, List<Mount>> mounts) {
        SandboxedWorktree sandboxed = SandboxedWorktree.around(cwd).orElse(null);
        if (sandboxed == null) {
            return new UserCommand(caller, scratch, cwd, variables, argv);
        }
        Map<String, @Nullable String> env = new HashMap<>();
        Git.LOCAL_VARIABLES.forEach(name -> env.put(name, null));
        variables.forEach((name, value) -> env.put(name, value.replace('\0', ' ')));
        Program inside = SandboxSession.once(
                sandboxed, caller, new Program(argv, cwd.toString(), env, Program.Output.INHERIT), mounts);
        return new UserCommand(caller.with(inside.env()), scratch, cwd, Map.of(), inside.argv());
    }

    public static List<String> shell(String line) {
        return List.of("/bin/sh", "-c", line);
    }

    public UserCommand input(String text) {
        input = text;
        return this;
    }

    /** Passes each line of output to a listener as it arrives. */
    public UserCommand onOutputLine(Consumer<String> lines) {
        listener = lines;
        return this;
    }

    public UserCommand separateStderr() {
        builder.redirectErrorStream(false);
        return this;
    }

    public UserCommand timeout(Duration time) {
        limit = time;
        return this;
    }

    public Outcome run() {
        RecentReads.forget();
        TimeLimit time = TimeLimit.of(limit);
        try (Capture out = new Capture(scratch, listener);
                Capture err = new Capture(scratch, line -> {});
                Capture in = new Capture(scratch, line -> {})) {
            Files.write(in.file, ByteStrings.encode(input));
            Process process = builder.redirectInput(in.file.toFile())
                    .redirectOutput(ProcessBuilder.Redirect.appendTo(out.file.toFile()))
                    .redirectError(ProcessBuilder.Redirect.appendTo(err.file.toFile()))
                    .start();
            Stream.of(in, out, err).forEach(capture -> Disk.delete(capture.file));
            while (!process.waitFor(POLL_MS, TimeUnit.MILLISECONDS)) {
                out.read();
                boolean late = time.hasPassed();
                if (late || caller.user().hasLeft()) {
                    Processes.terminate(process.toHandle());
                    throw new AitException(
                            ErrorCode.BUSY,
                            late ? "the command took more than %d s".formatted(limit.toSeconds()) : "interrupted");
                }
            }
            return new Outcome(process.exitValue(), time.elapsed().toMillis(), out.finish(), err.finish());
        } catch (IOException e) {
            throw Disk.failure("run a command in", builder.directory().toPath(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AitException(ErrorCode.BUSY, "interrupted", e);
        }
    }

    /** Starts the command with its output on a pipe, which must be read. */
    Process start() throws IOException {
        return builder.redirectInput(new File("/dev/null")).start();
    }

    private static final class Capture implements Closeable {
        private final Path file;
        private final InputStream in;
        private final Consumer<String> listener;
        private final ByteArrayOutputStream line = new ByteArrayOutputStream();
        private final StringBuilder kept = new StringBuilder();

        Capture(Path directory, Consumer<String> listener) throws IOException {
            this.file = Files.createTempFile(directory, ".output", null);
            this.in = Files.newInputStream(file);
            this.listener = listener;
        }

        /** Reads only what has been written so far, because a background child may never stop writing. */
        void read() throws IOException {
            for (int left = in.available(); left > 0; left -= MAX_KEPT) {
                for (byte b : in.readNBytes(Math.min(left, MAX_KEPT))) {
                    if (b != '\n') {
                        line.write(b);
                    }
                    if (b == '\n' || line.size() == MAX_KEPT) {
                        endLine();
                    }
                }
            }
        }

        String finish() throws IOException {
            read();
            if (line.size() > 0) {
                endLine();
            }
            return kept.toString();
        }

        @Override
        public void close() throws IOException {
            in.close();
            Files.deleteIfExists(file);
        }

        private void endLine() {
            String text = line.toString(UTF_8);
            line.reset();
            listener.accept(text);
            kept.append(text).append('\n');
            if (kept.length() > MAX_KEPT) {
                kept.delete(0, kept.indexOf("\n", MAX_KEPT / 2) + 1);
            }
        }
    }
}
