package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.RepoLocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * Computes a cache key that changes whenever a ref may have changed. It starts no git process, so it is cheap enough
 * for every request.
 */
public final class RefStamp {
    private static final String SYMBOLIC = "ref: ";

    private RefStamp() {}

    public static String of(Path commonDir, String ref) {
        Path loose = ByteStrings.resolve(commonDir, ref);
        String value = Files.isRegularFile(loose) ? Disk.read(loose).orElse("") : "";
        if (value.startsWith(SYMBOLIC)) {
            return Ids.next();
        }
        return !value.isEmpty() ? value : identity(commonDir.resolve("packed-refs")) + tables(commonDir);
    }

    /** The stamp of a working tree's HEAD. It also changes when a shallow clone is deepened. */
    public static String ofHead(Path checkout) {
        try {
            return RepoLocation.find(checkout).map(RefStamp::ofHead).orElseGet(Ids::next);
        } catch (IOException e) {
            throw Disk.failure("read", checkout, e);
        }
    }

    private static String ofHead(RepoLocation location) {
        String head = Disk.read(location.gitDir().resolve("HEAD")).orElse("").strip();
        return head
                + (head.startsWith(SYMBOLIC) ? of(location.commonDir(), head.substring(SYMBOLIC.length())) : "")
                + tables(location.gitDir())
                + identity(location.gitDir().resolve("MERGE_HEAD"))
                + ofDepth(location.commonDir());
    }

    /** Changes whenever HEAD has moved in a working tree, even if it has moved back since. */
    public static String ofReflog(Path checkout) {
        try {
            return RepoLocation.find(checkout)
                    .map(location -> identity(location.gitDir().resolve("logs/HEAD")))
                    .orElse("");
        } catch (IOException e) {
            throw Disk.failure("read", checkout, e);
        }
    }

    /** Whether a file was saved after HEAD last moved in its working tree. True if there is no reflog file to tell. */
    public static boolean isNewerThanHead(Path checkout, Path file) {
        try {
            return RepoLocation.find(checkout)
                    .map(location -> file.toFile().lastModified()
                            >= location.gitDir().resolve("logs/HEAD").toFile().lastModified())
                    .orElse(true);
        } catch (IOException e) {
            throw Disk.failure("read", checkout, e);
        }
    }

    /** Changes with each fetch in the main checkout. */
    public static String ofFetch(Path commonDir) {
        return identity(commonDir.resolve("FETCH_HEAD"));
    }

    public static String ofDepth(Path commonDir) {
        return identity(commonDir.resolve("shallow"));
    }

    private static String tables(Path gitDir) {
        Path list = gitDir.resolve("reftable/tables.list");
        return Files.exists(list) ? Disk.read(list).orElse("") : "";
    }

    /** Changes whenever the file does. Empty if there is none. */
    public static String identity(Path file) {
        try {
            BasicFileAttributes facts = Files.readAttributes(file, BasicFileAttributes.class);
            return facts.fileKey() + " " + facts.lastModifiedTime() + " " + facts.size();
        } catch (IOException absent) {
            return "";
        }
    }
}
