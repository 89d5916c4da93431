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

/**
 * Makes a {@link CheckoutMove} all or nothing. On a full disk git leaves truncated files that cannot be restored until
 * there is space, so each move is recorded in a file while it is under way.
 */
public final class FileMoveJournal {
    /**
     * {@code checkout} is relative to git's common directory, so that a copy of the repository recovers its own files.
     */
    private record Move(String checkout, String from, String to) {}

    private FileMoveJournal() {}

    /** The index must hold {@code from}. */
    static void perform(Git git, String from, String to) {
        CheckoutMove checkout = new CheckoutMove(git, from, to);

        Path commonDir = git.files().location().commonDir();
        Path entry = directory(commonDir).resolve(Ids.next());
        Move move = new Move(commonDir.relativize(git.directory()).toString(), from, to);
        Disk.publish(entry, Json.compact(move), "rw-------");
        DiskSync.files(List.of(entry));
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
        if (git.files().indexTree().equals(move.from())) {
            new CheckoutMove(git, move.from(), move.to()).rollBack();
        }
    }

    private static Path directory(Path commonDir) {
        return commonDir.resolve("ait/moves");
    }
}
