package dev.ait.daemon.agent.host;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.base.Threads;
import dev.ait.daemon.workspace.host.LinkLostException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.wire.Program;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A program that leads a process group of its own. The group ends with the program, on request, or when this process dies. */
final class GroupProcess {
    /** A watcher in the group reads a pipe from this process, and signals the group when the pipe closes. */
    private static final String LEADER = """
            exec 3<&0 </dev/null
            (cd /; trap '' TERM; read -r _ <&3; kill -s TERM -- -$$; command -p sleep 2; kill -s KILL -- -$$) >/dev/null 2>&1 &
            exec "$@" 3<&-
            """;

    private static final int MAX_CHUNK_BYTES = 64 * 1024;
    private static final Duration OUTPUT_GRACE = Duration.ofSeconds(3);

    private final Process process;
    private final List<Thread> readers;

    /** {@code output} gets whole lines where it can, and whether they are from stderr. It is called on other threads. */
    GroupProcess(Caller caller, Program program, boolean mergeErrors, BiConsumer<String, Boolean> output) {
        Caller changed = caller.with(program.env());
        List<String> argv = new ArrayList<>(Stream.of("/usr/bin/setsid", "/bin/setsid")
                .filter(file -> Files.isExecutable(Path.of(file)))
                .findFirst()
                .map(List::of)
                .orElse(List.of("/bin/bash", "-c", "set -m; \"$@\" & set +m; wait $!", "ait")));
        argv.addAll(List.of("/bin/sh", "-c", LEADER, "ait"));
        argv.addAll(program.argv());
        try {
            process = Processes.builder(argv, Path.of(program.cwd()), changed.env())
                    .redirectErrorStream(mergeErrors)
                    .start();
        } catch (IOException e) {
            throw Disk.failure("start a program in", Path.of(program.cwd()), e);
        }
        readers = List.of(
                Threads.start("stdout", () -> read(process.getInputStream(), text -> output.accept(text, false))),
                Threads.start("stderr", () -> read(process.getErrorStream(), text -> output.accept(text, true))));
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** Also ends the descendants that are in other groups, as an agent's commands often are. */
    void end() {
        List<ProcessHandle> family = process.descendants().toList();
        try {
            process.getOutputStream().close();
        } catch (IOException closed) {
            // Java has closed it at the program's exit.
        }
        family.forEach(ProcessHandle::destroy);
        // A zombie has no command.
        Pause.until(
                () -> !process.isAlive()
                        && family.stream()
                                .allMatch(each -> each.info().command().isEmpty()),
                OUTPUT_GRACE);
        family.forEach(ProcessHandle::destroyForcibly);
    }

    /** After the program has ended: waits for the rest of its output, and returns its status. */
    int finish() {
        Pause.until(() -> readers.stream().noneMatch(Thread::isAlive), OUTPUT_GRACE);
        return process.exitValue();
    }

    /** A secret is redacted only if it arrives whole, so the text is cut at line ends. */
    private static void read(InputStream in, Consumer<String> output) {
        byte[] buffer = new byte[MAX_CHUNK_BYTES];
        int filled = 0;
        try (in) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer, filled, buffer.length - filled)) {
                filled += count;
                int end = filled;
                while (end > 0 && buffer[end - 1] != '\n') {
                    end--;
                }
                end = end == 0 && filled == buffer.length ? filled : end;
                if (end > 0) {
                    output.accept(ByteStrings.decode(Arrays.copyOf(buffer, end)));
                    filled -= end;
                    System.arraycopy(buffer, end, buffer, 0, filled);
                }
            }
            if (filled > 0) {
                output.accept(ByteStrings.decode(Arrays.copyOf(buffer, filled)));
            }
        } catch (IOException | LinkLostException ended) {
            // Nobody is left to write, or to read.
        }
    }
}
