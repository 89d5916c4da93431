package dev.ait.daemon.repo;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.Json;
import dev.ait.schema.RepoLocation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The directory outside the checkout that holds a repository's worktrees, spares and trash. Inside the checkout, its
 * tools would find them, and they would find its packages.
 *
 * <p>The repository and its home each have a copy of one record that names both, so that a copy of the repository can tell
 * that the home is not its own.
 */
public final class AttemptHome {
    private static final String RECORD = "home.json";
    private static final String LEFTOVER = ".deleting-";
    private static final Set<String> RESERVED = Set.of(RECORD, "worktrees", "trash", ".packages");
    private static final int MAX_NAMESAKES = 100;

    /** {@code token} stays the same when the repository is moved or copied, and {@code inode} only when it is renamed. */
    private record Ownership(String token, long inode, String home, String commonDir, String root) {}

    /**
     * Where a repository that has been moved or copied had its checkout and its home, and where its home is now.
     *
     * @param unclaimed whether the former home is left with no repository that is known to use it. This one may be a copy
     *     whose original has moved, or may itself have moved to another disk
     */
    public record Move(Path formerRoot, Path formerHome, Path home, boolean unclaimed) {}

    private AttemptHome() {}

    /** Empty until the first attempt, or if the home has been deleted. */
    public static Optional<Path> find(RepoLayout layout) {
        return read(layout.state())
                .filter(own -> own.commonDir().equals(layout.commonDir().toString())
                        && text(Path.of(own.home())).equals(text(layout.state())))
                .map(own -> Path.of(own.home()));
    }

    /** Finds the home, or makes it: beside the checkout if possible, else among the user's data. */
    public static synchronized Path ensure(RepoLayout layout, Caller caller) {
        return find(layout).orElseGet(() -> {
            Path home = create(layout, caller);
            claim(layout, home, Ids.token());
            return home;
        });
    }

    /**
     * If the repository has been moved or copied, finds the home that came with it or that it left behind, or else makes a
     * new one. {@code follow} updates the records; it runs again after a crash.
     */
    public static synchronized void followRepository(RepoLayout layout, Caller caller, Consumer<Move> follow) {
        read(layout.state())
                .filter(own -> !own.commonDir().equals(layout.commonDir().toString()))
                .ifPresent(before -> {
                    Path former = Path.of(before.home());
                    Predicate<Path> free = place -> read(place)
                            .filter(other -> other.token().equals(before.token()) && !isInUse(other, place, layout))
                            .isPresent();
                    Optional<Path> own = Stream.of(
                                    layout.root().resolveSibling(String.valueOf(former.getFileName())),
                                    beside(layout),
                                    former)
                            .filter(free.and(place -> !place.equals(former) || before.inode() == inode(layout)))
                            .findFirst();
                    Path home = own.orElseGet(() -> create(layout, caller));
                    follow.accept(new Move(Path.of(before.root()), former, home, own.isEmpty() && free.test(former)));
                    claim(layout, home, before.token());
                });
    }

    public static Path worktrees(Path home) {
        return home.resolve("worktrees");
    }

    public static Path trash(Path home) {
        return home.resolve("trash");
    }

    public static Path sparePackages(Path home) {
        return home.resolve(".packages");
    }

    /** A new name for something that is only waiting to be deleted. */
    public static Path newLeftover(Path home) {
        return home.resolve(LEFTOVER + Ids.next());
    }

    public static void deleteLeftovers(Path home) {
        Disk.list(home).stream()
                .filter(entry -> String.valueOf(entry.getFileName()).startsWith(LEFTOVER))
                .forEach(Disk::delete);
    }

    /** Whether ait needs this path for itself. */
    public static boolean isReserved(Path home, Path path) {
        return home.equals(path.getParent()) && RESERVED.contains(String.valueOf(path.getFileName()));
    }

    /** Whether a path is among ait's own directories, in the checkout or outside it. */
    public static boolean contains(RepoLayout layout, Path path) {
        return path.startsWith(layout.ait())
                || find(layout).filter(path::startsWith).isPresent();
    }

    /** Whether a directory is the home of some other repository. */
    public static boolean isAnothers(RepoLayout layout, Path directory) {
        return read(directory).isPresent() && !find(layout).equals(Optional.of(directory));
    }

    /** Deletes the home if it holds nothing but links and ait's caches, and returns it if so. */
    public static synchronized Optional<Path> removeIfUnused(RepoLayout layout) {
        return find(layout).filter(home -> {
            deleteLeftovers(home);
            Disk.delete(sparePackages(home));
            if (Disk.list(worktrees(home)).stream().allMatch(Files::isSymbolicLink)) {
                Disk.delete(worktrees(home));
            }
            Disk.deleteIfEmpty(trash(home));
            if (!Disk.list(home).stream().allMatch(entry -> entry.endsWith(RECORD) || Files.isSymbolicLink(entry))) {
                return false;
            }
            Disk.delete(home);
            Disk.delete(layout.state().resolve(RECORD));
            return true;
        });
    }

    private static Path create(RepoLayout layout, Caller caller) {
        Path wanted = canBeBeside(layout)
                ? beside(layout)
                : dataHome(caller)
                        .resolve("ait")
                        .resolve(layout.root().getFileName() + "-"
                                + Ids.sha256(layout.root().toString()).substring(0, 8));
        try {
            Files.createDirectories(Disk.parent(wanted));
            for (int number = 1; ; number++) {
                Path home = number == 1 ? wanted : wanted.resolveSibling(wanted.getFileName() + "-" + number);
                // A crash or a full disk can leave one that was never used.
                if (Files.isDirectory(home, NOFOLLOW_LINKS)
                        && Files.getOwner(home).equals(Files.getOwner(layout.state()))
                        && Disk.list(home).stream().allMatch(entry -> isUnfinishedClaim(layout, entry))) {
                    return ByteStrings.realPath(home);
                }
                if (!Disk.exists(home) || number == MAX_NAMESAKES) {
                    // Whoever may not read the checkout may not read its attempts.
                    Set<PosixFilePermission> mode = Files.getPosixFilePermissions(layout.root());
                    mode.addAll(PosixFilePermissions.fromString("rwx------"));
                    return ByteStrings.realPath(
                            Files.createDirectory(home, PosixFilePermissions.asFileAttribute(mode)));
                }
            }
        } catch (IOException e) {
            throw Disk.failure("create", wanted, e)
                    .hint("worktree.dir in your own configuration names another place for worktrees");
        }
    }

    private static void claim(RepoLayout layout, Path home, String token) {
        String record = Json.compact(new Ownership(
                token,
                inode(layout),
                home.toString(),
                layout.commonDir().toString(),
                layout.root().toString()));
        // In this order, the next start after a crash in between still follows a move, and finds the home by its token.
        Disk.publish(home.resolve(RECORD), record, "rw-------");
        Disk.publish(layout.state().resolve(RECORD), record, "rw-------");
    }

    private static boolean isUnfinishedClaim(RepoLayout layout, Path entry) {
        return String.valueOf(entry.getFileName()).startsWith(".draft")
                || (entry.endsWith(RECORD)
                        && read(Disk.parent(entry))
                                .filter(record -> record.commonDir()
                                        .equals(layout.commonDir().toString()))
                                .isPresent());
    }

    /** Whether another repository, which still exists, has this home at this place. */
    private static boolean isInUse(Ownership record, Path place, RepoLayout layout) {
        return !record.commonDir().equals(layout.commonDir().toString())
                && record.home().equals(place.toString())
                && read(Path.of(record.commonDir(), "ait")).equals(Optional.of(record));
    }

    private static long inode(RepoLayout layout) {
        try {
            return (Long) Files.getAttribute(layout.state(), "unix:ino");
        } catch (IOException e) {
            throw Disk.failure("read", layout.state(), e);
        }
    }

    private static Path beside(RepoLayout layout) {
        return layout.root().resolveSibling(layout.root().getFileName() + ".ait");
    }

    /** On another file system, a worktree could not share blocks with the checkout. In another checkout, that one's tools would find it. */
    private static boolean canBeBeside(RepoLayout layout) {
        Path parent = layout.root().getParent();
        try {
            return parent != null
                    && Files.isWritable(parent)
                    && Disk.isSameFileSystem(parent, layout.root())
                    && RepoLocation.find(parent).isEmpty();
        } catch (IOException unreadable) {
            return false;
        }
    }

    private static Path dataHome(Caller caller) {
        return caller.variable("XDG_DATA_HOME")
                .map(Path::of)
                .filter(Path::isAbsolute)
                .orElseGet(
                        () -> Path.of(caller.variable("HOME").orElse(System.getProperty("user.home")), ".local/share"));
    }

    private static Optional<Ownership> read(Path directory) {
        try {
            return text(directory).map(json -> Json.read(json, Ownership.class));
        } catch (UncheckedIOException notOurs) {
            return Optional.empty();
        }
    }

    /** A daemon's start compares these, as the first {@code equals} of any record takes the JVM tens of milliseconds. */
    private static Optional<String> text(Path directory) {
        Path file = directory.resolve(RECORD);
        return Files.isRegularFile(file) && Files.isReadable(file) ? Disk.read(file) : Optional.empty();
    }
}
