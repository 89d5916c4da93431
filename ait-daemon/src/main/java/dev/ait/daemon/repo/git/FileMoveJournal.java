package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.DiskSync;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Log;
import dev.ait.schema.AitException;
import dev.ait.schema.Json;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a {@link CheckoutMove} or an {@link UncommittedMove} all or nothing. On a full disk git leaves truncated files that cannot be restored until
 * there is space, so each move is recorded in a file while it is under way.
 */
public final class FileMoveJournal {
    /**
     * {@code checkout} is relative to git's common directory, so that a copy of the repository recovers its own files.
     */
    private record Move(
            String checkout,
            String from,
            String to,
            @Nullable Boolean besideTheIndex) {}

    private FileMoveJournal() {}

    /** The index must hold {@code from}. */
    static void perform(Git git, String from, String to) {
        CheckoutMove checkout = new CheckoutMove(git, from, to);

        Move move = describe(git, from, to, false);
        Path entry = record(git, move);
        try {
            checkout.perform();
        } catch (AitException e) {
            Log.failures("take back a move of files", () -> {
                if (checkout.hasBegun()) {
                    rollBackIfUnfinished(git, move);
                }
                Disk.delete(entry);
            });
            throw e;
        }
        Disk.delete(entry);
    }

    /** For a move that leaves the index alone, and that no operation of the database's journal would roll back. */
    public static void perform(Git git, UncommittedMove move) {
        Path entry =
                record(git, describe(git, move.before().files(), move.after().files(), true));
        try {
            move.moveFiles(git, () -> {
                // Nothing else tells a finished move from an unfinished one, so the entry must not return after a power
                // cut.
                Disk.delete(entry);
                DiskSync.files(List.of(entry));
            });
        } catch (AitException e) {
            throw e.hint(
                    Disk.exists(entry)
                            ? "some files may be cut short; the next ait command that can write puts them back"
                            : "no file has changed");
        }
    }

    public static void recover(Path commonDir, Caller caller) {
        for (Path entry : Disk.list(directory(commonDir))) {
            Disk.logFailuresUnlessFull("take back a move of files", () -> {
                Move move = Json.read(Disk.read(entry).orElse(""), Move.class);
                rollBackIfUnfinished(Git.in(commonDir.resolve(move.checkout()).normalize(), caller), move);
            });
            Disk.delete(entry);
        }
    }

    /**
     * git writes the index last. If the index has changed, git finished or the user has worked on, so nothing is rolled
     * back.
     */
    private static void rollBackIfUnfinished(Git git, Move move) {
        if (Boolean.TRUE.equals(move.besideTheIndex())) {
            UncommittedMove.rollBackFiles(git, move.from(), move.to());
        } else if (git.files().indexTree().equals(move.from())) {
            new CheckoutMove(git, move.from(), move.to()).rollBack();
        }
    }

    private static Move describe(Git git, String from, String to, boolean besideTheIndex) {
        Path commonDir = git.files().location().commonDir();
        return new Move(commonDir.relativize(git.directory()).toString(), from, to, besideTheIndex);
    }

    private static Path record(Git git, Move move) {
        Path entry = directory(git.files().location().commonDir()).resolve(Ids.next());
        Disk.publish(entry, Json.compact(move), "rw-------");
        DiskSync.files(List.of(entry));
        return entry;
    }

    private static Path directory(Path commonDir) {
        return commonDir.resolve("ait/moves");
    }
}
