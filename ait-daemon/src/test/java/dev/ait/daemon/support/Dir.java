package dev.ait.daemon.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Processes;
import dev.ait.schema.ByteStrings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A directory to run commands and edit files in, with the test's environment. */
public record Dir(Path path, Map<String, String> env) {
    public record Output(int status, String out, String err) {}

    public Dir in(String directory) {
        return new Dir(path.resolve(directory), env);
    }

    public Dir with(String variable, String value) {
        Map<String, String> changed = new HashMap<>(env);
        changed.put(variable, value);
        return new Dir(path, changed);
    }

    /** Runs a script, which must succeed, and returns its output without white space at the ends. */
    public String sh(String script) {
        return succeed(List.of("sh", "-ec", script));
    }

    public String git(String... args) {
        return succeed(Stream.concat(Stream.of("git"), Stream.of(args)).toList());
    }

    public Output run(List<String> argv) {
        try {
            // env looks the program up on this PATH, not on the test's own.
            Process process = Processes.builder(
                            Stream.concat(Stream.of("/usr/bin/env"), argv.stream())
                                    .toList(),
                            path,
                            env)
                    .start();
            process.getOutputStream().close();
            AsyncResult<String> err = AsyncResult.start(() -> text(process.getErrorStream()));
            String out = text(process.getInputStream());
            return new Output(process.waitFor(), out, err.get());
        } catch (IOException | InterruptedException e) {
            throw new AssertionError("cannot run " + argv, e);
        }
    }

    public String head() {
        return git("rev-parse", "HEAD");
    }

    /** Writes a file, commits it alone, and returns the commit. */
    public String commit(String file, String content) {
        write(file, content);
        return succeed(List.of(
                "sh", "-ec", "git add -- \"$0\"; git commit -qm \"Write $0\" -- \"$0\"; git rev-parse HEAD", file));
    }

    public Path write(String file, String content) {
        Disk.publish(path.resolve(file), content, "rw-r--r--");
        return path.resolve(file);
    }

    /** Writes an executable shell script. */
    public Path script(String file, String body) {
        Disk.publish(path.resolve(file), "#!/bin/sh\n" + body + "\n", "rwxr-xr-x");
        return path.resolve(file);
    }

    public String read(String file) {
        return Disk.read(path.resolve(file)).orElseThrow(() -> new AssertionError("there is no " + path.resolve(file)));
    }

    public boolean has(String file) {
        return Disk.exists(path.resolve(file));
    }

    private String succeed(List<String> argv) {
        Output output = run(argv);
        assertThat(output.status())
                .as("the status of %s, which said: %s", argv, output.err())
                .isZero();
        return output.out().strip();
    }

    private static String text(InputStream stream) {
        try (stream) {
            return ByteStrings.decode(stream.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
