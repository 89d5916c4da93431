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
 * A file of a worktree as it was at one moment, so that git can be asked about it later.
 *
 * @param content as {@link ByteStrings} has bytes; null if there was no file
 */
public record CapturedFile(String path, @Nullable String content, boolean executable) {
    /** For all the files of one call. */
    public static final int MAX_BYTES = 1 << 20;

    /**
     * Nothing if git must look at one of them itself: a link, a directory, a large file, or one with a carriage return,
     * whose conversion depends on the index.
     */
    public static Optional<List<CapturedFile>> of(Path worktree, List<String> paths) {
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
