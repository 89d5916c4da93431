package dev.ait.daemon.workspace.removal;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.FileCopier;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.ByteStrings;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Holds removed worktrees, including their ignored files. An entry is deleted after {@link #MAX_AGE}, or after
 * {@link #MIN_AGE} if newer entries already fill {@link #MAX_BYTES}. An entry that holds another repository's work or unreadable files
 * stays until the user deletes it.
 */
public final class Trash {
    static final Duration MAX_AGE = Duration.ofDays(7);
    static final Duration MIN_AGE = Duration.ofHours(1);
    static final long MAX_BYTES = 2L << 30;

    private static final String KEEP = "KEEP";
    /** The file that lists an entry's ignored, held-back and copied paths, each followed by a NUL. */
    private static final String EXTRAS = "extras";

    private static final Pattern ENTRY = Pattern.compile("([0-9]{13})-.+");

    private final RepoLayout layout;
    private final Caller daemon;
    private final Clock clock;
    private final LruCache<Path, Long> sizes = new LruCache<>(10_000);

    public Trash(RepoLayout layout, Caller daemon, Clock clock) {
        this.clock = clock;
        this.layout = layout;
        this.daemon = daemon;
    }

    public String entryName(String attemptName) {
        return clock.millis() + "-" + attemptName;
    }

    void recordExtras(String entry, Collection<String> paths) {
        if (!paths.isEmpty()) {
            Disk.publish(place(entry).resolve(EXTRAS), String.join("\0", paths) + "\0", "rw-------");
        }
    }

    /**
     * Moves a worktree into the entry, unless it is there already, and returns its new path. A {@code precious} entry
     * never expires.
     */
    public Path moveIn(String entry, Path worktree, boolean precious) {
        Path files = place(entry).resolve("files");
        if (precious) {
            markPermanent(entry);
        }
        if (Disk.exists(worktree) && !Disk.exists(files)) {
            move(worktree, files);
        }
        if (Files.isDirectory(files, NOFOLLOW_LINKS) && Files.isRegularFile(files.resolve(".git"), NOFOLLOW_LINKS)) {
            Disk.delete(files.resolve(".git"));
        }
        return files;
    }

    /** Whether the entry has its worktree. */
    boolean has(String entry) {
        return Disk.exists(place(entry).resolve("files"));
    }

    /** Moves a worktree's git directory into the entry if it holds submodule work, and otherwise deletes it. */
    public void disposeOfGitDirectory(String entry, Path admin, boolean precious) {
        if (precious && Disk.exists(admin.resolve("modules"))) {
            markPermanent(entry);
            move(admin, place(entry).resolve("git"));
        } else {
            Disk.delete(admin);
        }
    }

    /** Moves ignored and held-back files back into a restored worktree. Returns false if the entry is gone. */
    public boolean restoreExtras(Path recorded, Path worktree, UserChannel user) {
        // The trash may have moved since.
        Path files = place(String.valueOf(Disk.parent(recorded).getFileName())).resolve("files");
        if (!Files.isDirectory(files, NOFOLLOW_LINKS)) {
            return false;
        }
        for (String path : Disk.read(files.resolveSibling(EXTRAS)).orElse("").split("\0", -1)) {
            Path kept = ByteStrings.resolve(files, path);
            if (!path.isEmpty()
                    && Disk.isInside(files, kept)
                    && Disk.isFreeInside(worktree, ByteStrings.resolve(worktree, path))) {
                move(kept, ByteStrings.resolve(worktree, path));
            }
        }
        if (Disk.exists(files.resolveSibling("git"))) {
            user.warn("what was done inside submodules stays in " + Disk.parent(files));
        }
        return true;
    }

    /**
     * Whether an entry is a plain checkout: none of its ignored files, other than caches, has been written or moved in
     * since the given time.
     */
    static boolean isUntouchedSince(Path files, Instant since) {
        return !Disk.exists(files.resolveSibling(KEEP))
                && Arrays.stream(Disk.read(files.resolveSibling(EXTRAS))
                                .orElse("")
                                .split("\0", -1))
                        .filter(path -> !path.isEmpty() && !path.startsWith(".ait-") && !path.contains("__pycache__/"))
                        .noneMatch(path -> hasChanged(ByteStrings.resolve(files, path), since));
    }

    /** A file that cannot be examined counts as changed. The time is the inode's, which a move or a copy also sets. */
    private static boolean hasChanged(Path path, Instant since) {
        if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
            return !path.endsWith("__pycache__")
                    && !Disk.exists(path.resolve("CACHEDIR.TAG"))
                    && Disk.list(path).stream().anyMatch(entry -> hasChanged(entry, since));
        }
        try {
            return !((FileTime) Files.getAttribute(path, "unix:ctime", NOFOLLOW_LINKS))
                    .toInstant()
                    .isBefore(since);
        } catch (NoSuchFileException takenOut) {
            return false;
        } catch (IOException unreadable) {
            return true;
        }
    }

    /** Takes an entry out of the trash at once. Its files go with the next deletion of leftovers. */
    void drop(Path files) {
        move(Disk.parent(files), AttemptHome.newLeftover(AttemptHome.ensure(layout, daemon)));
    }

    /** Deletes the expired entries, or on request all that may be deleted, and returns the bytes freed. */
    public long sweep(Sweep sweep) {
        boolean all = sweep.emptiesTrash();
        List<Path> entries = new ArrayList<>(entries(layout));
        Collections.reverse(entries);
        long kept = 0;
        long freed = 0;
        for (Path entry : entries) {
            Matcher name = ENTRY.matcher(ByteStrings.of(requireNonNull(entry.getFileName())));
            if (!name.matches() || Disk.exists(entry.resolve(KEEP))) {
                continue;
            }
            Duration age = Duration.between(Instant.ofEpochMilli(Long.parseLong(name.group(1))), clock.instant());
            if (!all && age.compareTo(MIN_AGE) < 0) {
                continue;
            }
            long size = sizes.get(entry, () -> Disk.size(entry));
            if (!all && age.compareTo(MAX_AGE) < 0 && kept + size <= MAX_BYTES) {
                kept += size;
                continue;
            }
            freed += size;
            if (!sweep.dryRun()) {
                Disk.delete(entry);
            }
        }
        return freed;
    }

    /** Deletes the entries of an attempt that has had these names. Returns those that stay, as they hold a repository. */
    public static List<Path> erase(RepoLayout layout, Set<String> attemptNames) {
        Map<Boolean, List<Path>> permanent = entries(layout).stream()
                .filter(entry -> {
                    Matcher name = ENTRY.matcher(String.valueOf(entry.getFileName()));
                    return name.matches() && attemptNames.contains(name.group().substring(name.end(1) + 1));
                })
                .collect(Collectors.partitioningBy(entry -> Disk.exists(entry.resolve(KEEP))));
        permanent.getOrDefault(false, List.of()).forEach(Disk::delete);
        return permanent.getOrDefault(true, List.of());
    }

    /** Oldest first. */
    public static List<Path> entries(RepoLayout layout) {
        return AttemptHome.find(layout)
                .map(home -> Disk.list(AttemptHome.trash(home)))
                .orElse(List.of());
    }

    /** Moves the entries that lie in the checkout's {@code .ait/trash} out of it. {@code moved} gets the new directory. */
    public void moveOutOfCheckout(Consumer<Path> moved) {
        if (Files.isDirectory(layout.trash(), NOFOLLOW_LINKS) && !Files.isSymbolicLink(layout.ait())) {
            List<Path> entries = Disk.list(layout.trash()).stream()
                    .filter(entry ->
                            ENTRY.matcher(String.valueOf(entry.getFileName())).matches())
                    .toList();
            if (!entries.isEmpty()) {
                Path directory = AttemptHome.trash(AttemptHome.ensure(layout, daemon));
                moved.accept(directory);
                entries.forEach(
                        entry -> move(entry, directory.resolve(layout.trash().relativize(entry))));
            }
            Disk.deleteIfEmpty(layout.trash());
        }
    }

    /** The reverse, for {@code ait deinit}, which puts {@code .ait} away with the history. */
    public static void moveIntoCheckout(RepoLayout layout) {
        entries(layout).forEach(entry -> move(entry, layout.trash().resolve(requireNonNull(entry.getFileName()))));
    }

    private Path place(String entry) {
        return AttemptHome.trash(AttemptHome.ensure(layout, daemon)).resolve(entry);
    }

    private void markPermanent(String entry) {
        Disk.publish(
                place(entry).resolve(KEEP),
                "This holds git repositories or unreadable files whose work may exist nowhere else, so ait never deletes it.\n",
                "rw-r--r--");
    }

    /** Across file systems this copies, and deletes the original only once the copy is complete. */
    private static void move(Path from, Path to) {
        try {
            Files.createDirectories(Disk.parent(to));
            try {
                Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
            } catch (AtomicMoveNotSupportedException otherDisk) {
                Path draft = to.resolveSibling(".draft-" + Ids.next());
                FileCopier.copy(from, draft);
                Files.move(draft, to, StandardCopyOption.ATOMIC_MOVE);
                Disk.delete(from);
            }
        } catch (IOException e) {
            throw Disk.failure("move", from, e);
        }
    }
}
