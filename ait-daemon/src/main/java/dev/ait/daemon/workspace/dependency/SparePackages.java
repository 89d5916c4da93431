package dev.ait.daemon.workspace.dependency;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.repo.AttemptHome;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * Keeps one copy of the checkout's packages ready, so that a new worktree need only rename it. The copy is whole only
 * while it has a stamp, and is used only while the checkout's packages still give that stamp.
 */
final class SparePackages {
    private static final long RESERVE_BYTES = 2L << 30;
    private static final long AMPLE_BYTES = 10L << 30;

    /** Files that a package manager writes at the end of every install. */
    private static final List<String> INSTALL_RECORDS =
            List.of("", ".package-lock.json", ".modules.yaml", ".yarn-integrity", ".yarn-state.yml");

    private final Path home;
    private final Path directory;

    SparePackages(Path home) {
        this.home = home;
        this.directory = AttemptHome.sparePackages(home);
    }

    boolean exists() {
        return Disk.exists(directory);
    }

    boolean isReadyFor(List<Dependency> packages) {
        return Disk.read(stampFile(directory))
                .filter(stamp -> stamp.equals(stamp(packages)))
                .isPresent();
    }

    /** Moves the copies of {@code wanted} into the worktree. Returns false, having moved none, if they are not there or not current. */
    boolean moveTo(Path worktree, List<Dependency> all, List<Dependency> wanted) {
        if (!isReadyFor(all) || !Disk.isSameFileSystem(home, worktree)) {
            return false;
        }
        // Renaming it is what claims it, so that two new worktrees cannot both have it.
        Path claimed = AttemptHome.newLeftover(home);
        if (!directory.toFile().renameTo(claimed.toFile())) {
            return false;
        }
        if (!Disk.read(stampFile(claimed)).equals(Optional.of(stamp(all)))) {
            return false;
        }
        wanted.forEach(packages -> Disk.rename(packages.in(claimed.resolve("files")), packages.in(worktree)));
        return true;
    }

    /** Makes it anew unless it is current. It gives up if the packages change meanwhile, as during an install. */
    void refill(List<Dependency> packages) {
        if (isReadyFor(packages) && Disk.read(directory.resolve("contents")).equals(Optional.of(deepStamp(packages)))) {
            return;
        }
        // Deleting can take longer than copying, so it comes last unless the space is needed.
        Optional<Path> outdated = setAside();
        if (home.toFile().getUsableSpace() < AMPLE_BYTES) {
            outdated.ifPresent(Disk::delete);
        }
        String stamp = stamp(packages);
        String contents = deepStamp(packages);
        Path draft = AttemptHome.newLeftover(home);
        try {
            Disk.createDirectories(draft.resolve("files"));
            PackageCopier.copyQuietly(packages, draft.resolve("files"), RESERVE_BYTES);
            if (contents.equals(deepStamp(packages))) {
                Disk.publish(draft.resolve("contents"), contents, "rw-------");
                Disk.publish(stampFile(draft), stamp, "rw-------");
                Disk.rename(draft, directory);
            }
        } finally {
            Disk.delete(draft);
            outdated.ifPresent(Disk::delete);
        }
    }

    /** Returns the bytes that it held. */
    long size() {
        return exists() ? Disk.size(directory) : 0;
    }

    void discard() {
        setAside().ifPresent(Disk::delete);
    }

    private Optional<Path> setAside() {
        Path leftover = AttemptHome.newLeftover(home);
        return directory.toFile().renameTo(leftover.toFile()) ? Optional.of(leftover) : Optional.empty();
    }

    /** Changes with every install, and costs a few system calls. */
    static String installStamp(List<Dependency> packages) {
        return packages.stream()
                .flatMap(each ->
                        INSTALL_RECORDS.stream().map(name -> new File(each.origin(), name).lastModified() + " "))
                .collect(Collectors.joining());
    }

    /** Also changes when a package is added, replaced or generated, as {@code .prisma/client} is. It misses an edit deep in a package. */
    private static String stamp(List<Dependency> packages) {
        return stamp(packages, 1);
    }

    /** Changes with any file. It takes too long for a caller to wait for. */
    private static String deepStamp(List<Dependency> packages) {
        return stamp(packages, Integer.MAX_VALUE);
    }

    private static String stamp(List<Dependency> packages, int depth) {
        return Ids.sha256(packages.stream()
                .map(each -> each.path() + "\0" + each.origin() + "\0"
                        + Disk.list(Path.of(each.origin())).stream()
                                .filter(entry -> !PackageCopier.isCache(entry))
                                .mapToLong(entry -> mix(
                                        entry,
                                        depth == 1
                                                        && String.valueOf(entry.getFileName())
                                                                .matches("[.@].*")
                                                ? 2
                                                : depth))
                                .sum())
                .collect(Collectors.joining("\0")));
    }

    /** Modification times, since making a hard link elsewhere, as pnpm does for other projects, changes a ctime. */
    private static long mix(Path path, int depth) {
        try {
            BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
            long own = Long.rotateLeft(
                    (file.lastModifiedTime().to(TimeUnit.NANOSECONDS) ^ file.size() ^ ((long) path.hashCode() << 32))
                            * 0x9e3779b97f4a7c15L,
                    29);
            return file.isDirectory() && depth > 1
                    ? own
                            + Disk.list(path).stream()
                                    .mapToLong(entry -> mix(entry, depth - 1))
                                    .sum()
                    : own;
        } catch (IOException removed) {
            return 0;
        }
    }

    private static Path stampFile(Path spare) {
        return spare.resolve("stamp");
    }
}
