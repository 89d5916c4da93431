package dev.ait.daemon.repo.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.schema.ByteStrings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A copy of a worktree's file at one moment, so that it can be checkpointed later.
 *
 * @param content the bytes, decoded by {@link ByteStrings}; null if there was no file
 */
public record CapturedFile(String path, @Nullable String content, boolean executable) {
    /** The limit on the total size of the files in one call. */
    public static final int MAX_BYTES = 1 << 20;

    /**
     * Copies the files. Returns empty if git must read any of them itself: a link, a directory, a large file, or a file
     * with a carriage return, whose conversion depends on the index.
     */
    public static Optional<List<CapturedFile>> of(Path worktree, List<String> paths) {
        if (SandboxedWorktree.around(worktree).isPresent() || HostedWorktree.isMarked(worktree)) {
            // A linked directory could lead to a file that the agent must not see. git follows none.
            return Optional.empty();
        }
        List<CapturedFile> copies = new ArrayList<>();
        long room = MAX_BYTES;
        for (String path : paths) {
            Path file = worktree.resolve(path);
            try {
                PosixFileAttributes facts = Files.readAttributes(file, PosixFileAttributes.class, NOFOLLOW_LINKS);
                room -= facts.size();
                if (!facts.isRegularFile() || room < 0) {
                    return Optional.empty();
                }
                String content = ByteStrings.decode(Files.readAllBytes(file));
                if (content.indexOf('\r') >= 0) {
                    return Optional.empty();
                }
                copies.add(new CapturedFile(
                        path, content, facts.permissions().contains(PosixFilePermission.OWNER_EXECUTE)));
            } catch (NoSuchFileException absent) {
                copies.add(new CapturedFile(path, null, false));
            } catch (IOException unreadable) {
                return Optional.empty();
            }
        }
        return Optional.of(copies);
    }
}
