package dev.ait.daemon.repo;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.TextFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Maintains {@code .ait/}. Everything in it can be recreated, as after {@code git clean}, except the worktrees that 0.1.0 or a setting put there.
 */
public final class AitDirectory {
    private static final String EXCLUDE = "/.ait/";

    private AitDirectory() {}

    public static synchronized void ensure(RepoLayout layout) {
        // Exclude it first, so that git never sees a worktree inside the checkout.
        exclude(layout.commonDir(), EXCLUDE);
        for (Path directory : List.of(
                layout.ait(),
                layout.bin(),
                layout.worktrees(),
                layout.trash(),
                layout.ait().resolve("report"),
                layout.ait().resolve("set-aside"))) {
            if (Files.isSymbolicLink(directory) && !(directory.equals(layout.worktrees()) && isOwnLink(directory))) {
                // A cloned repository can hold such a link, and ait writes and deletes below it.
                throw new AitException(
                                ErrorCode.WRONG_STATE, directory + " is a symbolic link, which ait does not follow")
                        .hint("remove it");
            }
        }
        restore(layout);
        try {
            Files.createDirectories(layout.ait());
            link(layout.socketLink(), layout.socket());
            Path database = layout.ait().resolve("state.sqlite3");
            if (!Files.isRegularFile(database, NOFOLLOW_LINKS)) {
                link(database, layout.database());
            }
        } catch (IOException e) {
            throw Disk.failure("set up", layout.ait(), e);
        }
        Disk.publish(layout.pidFile(), ProcessHandle.current().pid() + "\n", "rw-r--r--");
    }

    /** Where {@code .ait/} is stored while ait is not set up in the repository. */
    public static Path putAwayDirectory(RepoLayout layout) {
        return layout.state().resolve("put-away");
    }

    /** Moves {@code .ait/} out of the checkout, unless it still has worktrees. Returns whether it was moved. */
    public static synchronized boolean putAway(RepoLayout layout) {
        if (!Disk.exists(layout.ait())
                || !Disk.list(layout.worktrees()).isEmpty()
                || Disk.exists(putAwayDirectory(layout))) {
            return false;
        }
        Disk.delete(layout.pidFile());
        Disk.delete(layout.socketLink());
        Disk.rename(layout.ait(), putAwayDirectory(layout));
        unexclude(layout.commonDir(), EXCLUDE);
        return true;
    }

    /** Reverses {@link #exclude}. */
    public static synchronized void unexclude(Path commonDir, String pattern) {
        Path file = commonDir.resolve("info").resolve("exclude");
        Disk.read(file)
                .ifPresent(text -> TextFiles.replace(
                        file, ByteStrings.encode(text.replaceAll("(?m)^" + Pattern.quote(pattern) + "\\r?\\n", ""))));
    }

    /** Makes git ignore a pattern in every worktree, without changing a tracked file. */
    public static synchronized void exclude(Path commonDir, String pattern) {
        Path file = commonDir.resolve("info").resolve("exclude");
        String text = Disk.read(file).orElse("");
        if (text.lines().noneMatch(pattern::equals)) {
            try {
                Files.createDirectories(Disk.parent(file));
                String gap = text.isEmpty() || text.endsWith("\n") ? "" : "\n";
                Files.writeString(
                        file,
                        gap + pattern + "\n",
                        StandardOpenOption.CREATE,
                        StandardOpenOption.APPEND,
                        StandardOpenOption.SYNC);
            } catch (IOException e) {
                throw Disk.failure("write", file, e);
            }
        }
    }

    /** Reverses {@link #putAway}. An entry that has been recreated since is kept, and the stored one is set aside. */
    private static void restore(RepoLayout layout) {
        for (Path entry : Disk.list(putAwayDirectory(layout))) {
            String name = putAwayDirectory(layout).relativize(entry).toString();
            Path place = layout.ait().resolve(name);
            Disk.rename(entry, Disk.exists(place) ? layout.setAside(name) : place);
        }
        Disk.deleteIfEmpty(putAwayDirectory(layout));
    }

    /** ait only reads through its link to the worktrees, and replaces one of that form that leads elsewhere. */
    private static boolean isOwnLink(Path link) {
        try {
            return Files.readSymbolicLink(link).endsWith("worktrees");
        } catch (IOException gone) {
            return true;
        }
    }

    private static void link(Path link, Path target) throws IOException {
        Path relative = Disk.parent(link).relativize(target);
        if (!Files.isSymbolicLink(link) || !Files.readSymbolicLink(link).equals(relative)) {
            Files.deleteIfExists(link);
            Files.createSymbolicLink(link, relative);
        }
    }
}
