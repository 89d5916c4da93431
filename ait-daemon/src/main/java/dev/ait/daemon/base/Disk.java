package dev.ait.daemon.base;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * File operations that report failures as {@link AitException}s. Writes are atomic, and neither writes nor deletions
 * follow a symbolic link.
 */
public final class Disk {
    public static final String FULL_HINT = "free some space on the disk, and try again";

    private static final int PROBE_BYTES = 64 * 1024;

    private static final AtomicLong TIMES_FULL = new AtomicLong();

    private Disk() {}

    /**
     * Writes a file atomically, by renaming a temporary one over it. Returns false if it already had this content and
     * mode.
     */
    public static boolean publish(Path file, String content, String permissions) {
        byte[] bytes = ByteStrings.encode(content);
        Set<PosixFilePermission> mode = PosixFilePermissions.fromString(permissions);
        try {
            if (Files.isRegularFile(file, NOFOLLOW_LINKS)
                    && Files.getPosixFilePermissions(file).equals(mode)
                    && Arrays.equals(Files.readAllBytes(file), bytes)) {
                return false;
            }
            Path draft = Files.createTempFile(Files.createDirectories(parent(file)), ".draft", null);
            try {
                Files.write(draft, bytes);
                Files.setPosixFilePermissions(draft, mode);
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
            return true;
        } catch (IOException e) {
            throw failure("write", file, e);
        }
    }

    /** Returns the file's text, or empty if there is no such file. A pipe or a device, which may never end, has none. */
    public static Optional<String> read(Path file) {
        try {
            return Optional.of(
                    Files.readAttributes(file, BasicFileAttributes.class).isOther()
                            ? ""
                            : ByteStrings.decode(Files.readAllBytes(file)));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw failure("read", file, e);
        }
    }

    /** A directory's entries in order of name; none if it does not exist. */
    public static List<Path> list(Path directory) {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.map(ByteStrings::comparable).sorted().toList();
        } catch (NoSuchFileException e) {
            return List.of();
        } catch (IOException e) {
            throw failure("list", directory, e);
        }
    }

    /** Deletes a file or a whole tree. A symbolic link is deleted, never its target. */
    public static void delete(Path path) {
        try {
            if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
                // Build tools leave read-only directories behind.
                Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
                list(path).forEach(Disk::delete);
            }
            Files.deleteIfExists(path);
        } catch (NoSuchFileException deletedMeanwhile) {
            // That is the result that was asked for.
        } catch (IOException e) {
            throw failure("delete", path, e);
        }
    }

    public static void deleteIfEmpty(Path directory) {
        if (Files.isDirectory(directory, NOFOLLOW_LINKS) && list(directory).isEmpty()) {
            delete(directory);
        }
    }

    /** Moves a file or a tree atomically, within one file system. */
    public static void rename(Path from, Path to) {
        try {
            Files.createDirectories(parent(to));
            Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw failure("move", from, e);
        }
    }

    /** Whether anything is there, a dangling link included. */
    public static boolean exists(Path path) {
        return Files.exists(path, NOFOLLOW_LINKS);
    }

    /** Whether a file exists, and is also found under its name in the other case. */
    public static boolean ignoresCase(Path file) {
        String name = String.valueOf(file.getFileName());
        String lower = name.toLowerCase(Locale.ROOT);
        return exists(file) && exists(file.resolveSibling(name.equals(lower) ? name.toUpperCase(Locale.ROOT) : lower));
    }

    public static void createDirectories(Path directory) {
        try {
            Files.createDirectories(directory);
        } catch (IOException e) {
            throw failure("create", directory, e);
        }
    }

    /** Makes a symbolic link, and the directories above it. */
    public static void link(Path link, Path target) {
        createDirectories(parent(link));
        try {
            Files.createSymbolicLink(link, target);
        } catch (IOException e) {
            throw failure("link", link, e);
        }
    }

    /** Whether something is at the path, and the way there from {@code top} passes through no link. */
    public static boolean isInside(Path top, Path path) {
        return exists(path) && hasNoLinksBetween(top, parent(path));
    }

    /** Whether nothing is at the path yet, and the way there from {@code top} passes through no link or file. */
    public static boolean isFreeInside(Path top, Path path) {
        return !exists(path) && hasNoLinksBetween(top, parent(path));
    }

    /**
     * Whether every existing part of the path from {@code top} to {@code directory} is a real directory, not a link.
     */
    public static boolean hasNoLinksBetween(Path top, Path directory) {
        return directory.equals(top)
                || ((!exists(directory) || Files.isDirectory(directory, NOFOLLOW_LINKS))
                        && hasNoLinksBetween(top, parent(directory)));
    }

    /** Whether a rename can move things from one of these existing directories to the other. */
    public static boolean isSameFileSystem(Path one, Path other) {
        try {
            return Files.getAttribute(one, "unix:dev").equals(Files.getAttribute(other, "unix:dev"));
        } catch (IOException missing) {
            return false;
        }
    }

    /** The size of a file or directory in bytes, without following links. */
    public static long size(Path path) {
        if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
            return Files.isReadable(path)
                    ? list(path).stream().mapToLong(Disk::size).sum()
                    : 0;
        }
        return Files.isSymbolicLink(path) ? 0 : path.toFile().length();
    }

    public static Path parent(Path path) {
        return requireNonNull(path.getParent());
    }

    public static AitException failure(String verb, Path path, IOException cause) {
        String reason;
        if (cause instanceof AccessDeniedException) {
            reason = "permission denied";
        } else if (cause instanceof NoSuchFileException) {
            reason = "no such file or directory";
        } else if (cause instanceof FileAlreadyExistsException exists) {
            reason = exists.getFile() + " is in the way";
        } else if (cause instanceof FileSystemException refused && refused.getReason() != null) {
            reason = refused.getReason();
        } else {
            reason = String.valueOf(cause.getMessage());
        }
        AitException failure =
                new AitException(ErrorCode.STORAGE, "cannot %s %s: %s".formatted(verb, path, reason), cause);
        if (reason.equalsIgnoreCase("permission denied") || reason.equals("Read-only file system")) {
            return failure.hint("check the permissions of " + path.getParent());
        }
        return saysFull(reason) ? markFull(failure) : failure;
    }

    /**
     * Like {@link Log#failures}, but rethrows a failure that a full disk caused, so that the work can be retried later.
     */
    public static void logFailuresUnlessFull(String what, Runnable work) {
        try {
            work.run();
        } catch (RuntimeException e) {
            if (e instanceof AitException failure && failure.hints().contains(FULL_HINT)) {
                throw new AitException(ErrorCode.STORAGE, failure.getMessage(), e).hint(FULL_HINT);
            }
            Log.error("cannot " + what, e);
        }
    }

    /** Tests for a full disk by writing in the directory, because an exceeded quota does not show in the free space. */
    public static boolean isFull(Path directory) {
        Path probe = directory.resolve(".probe-" + Ids.next());
        try {
            try {
                Files.write(probe, new byte[PROBE_BYTES]);
            } finally {
                Files.deleteIfExists(probe);
            }
            return false;
        } catch (IOException e) {
            boolean full = saysFull(String.valueOf(e.getMessage()));
            TIMES_FULL.addAndGet(full ? 1 : 0);
            return full;
        }
    }

    /** Whether a message has the system's or git's words for a full disk. */
    public static boolean saysFull(String message) {
        return Stream.of("No space left on device", "quota exceeded", "Out of diskspace")
                .anyMatch(message::contains);
    }

    /** Adds the hint for a full disk to a failure, and counts it in {@link #timesFull}. */
    public static AitException markFull(AitException failure) {
        TIMES_FULL.incrementAndGet();
        return failure.hint(FULL_HINT);
    }

    /**
     * How often this process has met a full disk. The count is static so that it includes failures that were only
     * logged, which can leave work half done too.
     */
    public static long timesFull() {
        return TIMES_FULL.get();
    }
}
