package dev.ait.daemon.workspace.spare;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Set;

/** Tells from a directory's access time whether anything has listed it. */
final class ListingDetector {
    /** Only local file systems count: a network one can serve a listing from its cache, or to another machine. */
    private static final Set<String> LOCAL = Set.of("ext4", "xfs", "btrfs", "zfs", "tmpfs", "overlay");

    /** An access time this old is updated at the next access, even under {@code relatime}. */
    private static final FileTime NEVER = FileTime.fromMillis(0);

    private ListingDetector() {}

    /** Resets the access time. Returns false if a trial listing shows that later listings would go unnoticed. */
    static boolean clear(Path directory) {
        try {
            if (!LOCAL.contains(Files.getFileStore(directory).type())) {
                return false;
            }
            Files.setAttribute(directory, "lastAccessTime", NEVER);
            Disk.list(directory);
            boolean shows = !isClear(directory);
            Files.setAttribute(directory, "lastAccessTime", NEVER);
            return shows;
        } catch (IOException cannotTell) {
            return false;
        }
    }

    static boolean isClear(Path directory) {
        try {
            return NEVER.equals(Files.getAttribute(directory, "lastAccessTime", NOFOLLOW_LINKS));
        } catch (IOException gone) {
            return false;
        }
    }
}
