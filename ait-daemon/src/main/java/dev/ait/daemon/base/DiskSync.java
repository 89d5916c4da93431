package dev.ait.daemon.base;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Forces what has been written onto the disk, so that a power cut cannot take it back. A failure is only logged. */
public final class DiskSync {
    /** Above this many files, one sync of the whole file system is faster. */
    private static final int MAX_SINGLE_SYNCS = 1000;

    /** Systems write changes out by themselves after about half a minute. */
    private static final Duration RECENT = Duration.ofMinutes(2);

    private static final LruCache<Path, FileTime> SYNCED = new LruCache<>(10_000);

    private DiskSync() {}

    /** Syncs the files, which are on one file system and may have been deleted, and their directories. */
    public static void files(Collection<Path> files) {
        Set<Path> directories = files.stream().map(Disk::parent).collect(Collectors.toSet());
        if (files.size() <= MAX_SINGLE_SYNCS
                || !directories.stream()
                        .filter(Files::isDirectory)
                        .findAny()
                        .filter(DiskSync::fileSystem)
                        .isPresent()) {
            files.forEach(DiskSync::file);
            directories.forEach(DiskSync::file);
        }
    }

    /** Syncs the files below these directories that have been put there lately. It misses a file that was changed in place. */
    public static void newFiles(Collection<Path> directories) {
        Map<Path, FileTime> found = new HashMap<>();
        FileTime since = FileTime.from(SystemClock.now().minus(RECENT));
        directories.forEach(directory -> findNew(directory, since, found));
        files(found.keySet());
        found.forEach(SYNCED::put);
    }

    /** Syncs one file's content, or one directory's entries. */
    public static void file(Path path) {
        if (Files.isRegularFile(path, NOFOLLOW_LINKS) || Files.isDirectory(path, NOFOLLOW_LINKS)) {
            try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
                channel.force(true);
            } catch (NoSuchFileException gone) {
                // There is nothing left to sync.
            } catch (IOException e) {
                Log.info("cannot sync a file: " + e.getClass().getSimpleName());
            }
        }
    }

    private static void findNew(Path directory, FileTime since, Map<Path, FileTime> found) {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
            for (Path entry : entries) {
                try {
                    BasicFileAttributes facts = Files.readAttributes(entry, BasicFileAttributes.class, NOFOLLOW_LINKS);
                    FileTime time = facts.lastModifiedTime();
                    if (time.compareTo(since) > 0 && facts.isDirectory()) {
                        findNew(entry, since, found);
                    } else if (time.compareTo(since) > 0 && !time.equals(SYNCED.get(entry))) {
                        found.put(entry, time);
                    }
                } catch (NoSuchFileException gone) {
                    // git's temporary files come and go.
                }
            }
        } catch (NoSuchFileException | NotDirectoryException absent) {
            // A repository keeps its refs in only one of the possible places.
        } catch (IOException e) {
            Log.info("cannot look for files to sync: " + e.getClass().getSimpleName());
        }
    }

    private static boolean fileSystem(Path directory) {
        List<String> argv = List.of("/bin/sh", "-c", "sync -f . || sync");
        return Processes.succeeds(
                Processes.builder(argv, directory, Map.of("PATH", "/usr/bin:/bin")), Duration.ofMinutes(10));
    }
}
