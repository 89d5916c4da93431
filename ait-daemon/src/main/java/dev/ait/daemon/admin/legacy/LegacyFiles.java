package dev.ait.daemon.admin.legacy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.ByteStrings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The Python ait's files in a repository. Its database is a regular file at the path where ait keeps a link. */
record LegacyFiles(RepoLayout layout) {
    /** SQLite's files beside a database that hold some of its content. */
    private static final List<String> JOURNALS = List.of("-wal", "-journal");

    private static final int MAX_TEXT_BYTES = 2 << 20;

    Path database() {
        return layout.ait().resolve("state.sqlite3");
    }

    boolean hasDatabase() {
        return Files.isDirectory(layout.ait(), NOFOLLOW_LINKS) && Files.isRegularFile(database(), NOFOLLOW_LINKS);
    }

    /** Holds the copy of the database, and the report of the import. */
    Path backups() {
        return layout.state().resolve("python-ait");
    }

    /** A worktree's current path. The stored one is not used, because the repository may have moved. */
    Path workspace(String directory) {
        return layout.ait().resolve("workspaces").resolve(directory);
    }

    boolean isWorktree(Path workspace) {
        return Files.isDirectory(Disk.parent(workspace), NOFOLLOW_LINKS)
                && Files.isDirectory(workspace, NOFOLLOW_LINKS)
                && Files.isRegularFile(workspace.resolve(".git"), NOFOLLOW_LINKS);
    }

    /** Copies the database and SQLite's files beside it. Repeating this for the same database replaces the copy. */
    Path backUp() {
        try {
            long changed = Files.getLastModifiedTime(database()).to(TimeUnit.SECONDS);
            Path copy = Files.createDirectories(backups()).resolve("state-" + changed + ".sqlite3");
            delete(copy);
            copy(database(), copy);
            for (String suffix : JOURNALS) {
                if (Files.isRegularFile(beside(database(), suffix), NOFOLLOW_LINKS)) {
                    copy(beside(database(), suffix), beside(copy, suffix));
                }
            }
            return copy;
        } catch (IOException e) {
            throw Disk.failure("back up", database(), e);
        }
    }

    /** Deletes the main file first, because without the others it would look like a valid, older database. */
    static void delete(Path database) {
        Disk.delete(database);
        JOURNALS.forEach(suffix -> Disk.delete(beside(database, suffix)));
        Disk.delete(beside(database, "-shm"));
    }

    /** Reads the end of a file that a record names. A harness could name any file, so it must be in {@code .ait}. */
    Optional<String> text(@Nullable String reference) {
        if (reference == null) {
            return Optional.empty();
        }
        try {
            Path file = ByteStrings.realPath(layout.root().resolve(reference));
            if (!file.startsWith(ByteStrings.realPath(layout.ait())) || !Files.isRegularFile(file)) {
                return Optional.empty();
            }
            try (InputStream in = Files.newInputStream(file)) {
                long omitted = Math.max(0, Files.size(file) - MAX_TEXT_BYTES);
                in.skipNBytes(omitted);
                String text = new String(in.readNBytes(MAX_TEXT_BYTES), UTF_8);
                // Drop the partial first line: it could hold half a secret, which redaction would miss.
                return Optional.of(
                        omitted == 0 ? text : "[earlier output omitted]\n" + text.substring(text.indexOf('\n') + 1));
            }
        } catch (IOException | InvalidPathException unreadable) {
            return Optional.empty();
        }
    }

    private static void copy(Path from, Path to) throws IOException {
        Files.copy(from, to);
        Files.setPosixFilePermissions(to, PosixFilePermissions.fromString("rw-------"));
        try (FileChannel written = FileChannel.open(to, StandardOpenOption.WRITE)) {
            written.force(true);
        }
    }

    private static Path beside(Path database, String suffix) {
        return database.resolveSibling(database.getFileName() + suffix);
    }
}
