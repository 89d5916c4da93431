package dev.ait.sdk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.schema.ByteStrings;
import dev.ait.schema.RepoLocation;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs {@code ait daemon start}, which returns once a daemon answers, and replaces one that does not. */
final class DaemonStarter {
    private static final int MAX_QUOTED_BYTES = 4096;

    private final @Nullable Path directory;
    private final AitOptions options;

    /** If {@code directory} is null, no daemon can be started. */
    DaemonStarter(@Nullable Path directory, AitOptions options) {
        this.directory = directory;
        this.options = options;
    }

    /** Returns a directory from which the launcher will find the socket's repository, or null if there is none. */
    static @Nullable Path directoryOf(Path socket) {
        try {
            Path home = ByteStrings.realPath(socket.toAbsolutePath().resolveSibling("."));
            if (home.endsWith(".ait")) {
                return home.getParent();
            }
            return RepoLocation.find(home)
                    .filter(repo -> repo.stateDir().equals(home))
                    .map(RepoLocation::commonDir)
                    .map(git -> git.endsWith(".git") ? git.getParent() : git)
                    .orElse(null);
        } catch (IOException e) {
            return null;
        }
    }

    /** Throws with the launcher's error output if it fails. */
    void start(Deadline deadline) throws IOException, InterruptedException {
        if (directory == null) {
            throw new IOException("the socket is not in a repository");
        }
        List<String> argv = new ArrayList<>(options.launcher());
        argv.set(0, locate(argv.get(0)).toString());
        argv.addAll(List.of("daemon", "start"));
        // Use a file, because a pipe would stay open for as long as any child of the launcher held it.
        Path errors = Files.createTempFile("ait-start", ".log");
        try {
            ProcessBuilder builder = new ProcessBuilder(argv)
                    .directory(directory.toFile())
                    .redirectInput(new File("/dev/null"))
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(errors.toFile());
            builder.environment().clear();
            builder.environment().putAll(options.environment());
            await(builder.start(), deadline, errors);
        } finally {
            Files.deleteIfExists(errors);
        }
    }

    private static void await(Process launcher, Deadline deadline, Path errors)
            throws IOException, InterruptedException {
        try {
            if (!launcher.waitFor(deadline.left().toMillis(), TimeUnit.MILLISECONDS)) {
                throw new IOException("'ait daemon start' did not finish in time");
            }
        } finally {
            launcher.destroy();
        }
        if (launcher.exitValue() != 0) {
            try (InputStream in = Files.newInputStream(errors)) {
                throw new IOException("'ait daemon start' exited with %d: %s"
                        .formatted(launcher.exitValue(), new String(in.readNBytes(MAX_QUOTED_BYTES), UTF_8).strip()));
            }
        }
    }

    /** {@link ProcessBuilder} would search this process's PATH, not the one that it is given. */
    private Path locate(String program) throws IOException {
        if (program.contains("/")) {
            return Path.of(program).toAbsolutePath();
        }
        return Arrays.stream(options.environment().getOrDefault("PATH", "").split(":"))
                .map(entry -> Path.of(entry, program))
                .filter(file -> file.isAbsolute() && Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst()
                .orElseThrow(() -> new IOException("'%s' is not on the PATH".formatted(program)));
    }
}
