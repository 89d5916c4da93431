package dev.ait.schema;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a directory's git repository is. The launcher finds it by the same rules.
 *
 * @param checkout the top of the working tree that holds the directory; null in a bare repository
 * @param gitDir that working tree's own git directory
 * @param commonDir the git directory that all working trees share, which identifies the repository
 */
public record RepoLocation(@Nullable Path checkout, Path gitDir, Path commonDir) {
    public static final String SOCKET = "daemon.sock";
    private static final String GIT_FILE_PREFIX = "gitdir:";

    /** Searches upwards from an existing directory. Returns empty outside a repository. */
    public static Optional<RepoLocation> find(Path directory) throws IOException {
        for (Path dir = ByteStrings.realPath(directory); dir != null; dir = dir.getParent()) {
            Path gitDir = followDotGit(dir);
            if (Files.exists(gitDir.resolve("HEAD"))) {
                return Optional.of(at(dir, gitDir));
            }
            // As in git, a broken .git file ends the search, because any repository above it is a different one.
            if (Files.isRegularFile(dir.resolve(".git"))) {
                return Optional.empty();
            }
            if (Files.exists(dir.resolve("HEAD"))
                    && Files.isDirectory(dir.resolve("objects"))
                    && Files.isDirectory(dir.resolve("refs"))) {
                return Optional.of(at(null, dir));
            }
        }
        return Optional.empty();
    }

    /** The directory of persistent state (database, traces, spool and log) and of the daemon's socket. */
    public Path stateDir() {
        return commonDir.resolve("ait");
    }

    public Path socket() {
        return stateDir().resolve(SOCKET);
    }

    private static Path followDotGit(Path dir) throws IOException {
        Path dotGit = dir.resolve(".git");
        String text = Files.isRegularFile(dotGit) ? firstLine(dotGit) : "";
        return text.startsWith(GIT_FILE_PREFIX)
                ? ByteStrings.resolve(
                        dir, text.substring(GIT_FILE_PREFIX.length()).strip())
                : dotGit;
    }

    private static RepoLocation at(@Nullable Path checkout, Path gitDir) throws IOException {
        Path pointer = gitDir.resolve("commondir");
        Path common = Files.isRegularFile(pointer) ? ByteStrings.resolve(gitDir, firstLine(pointer)) : gitDir;
        return new RepoLocation(checkout, ByteStrings.realPath(gitDir), ByteStrings.realPath(common));
    }

    private static String firstLine(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return ByteStrings.decode(in.readNBytes(8192)).lines().findFirst().orElse("");
        }
    }
}
