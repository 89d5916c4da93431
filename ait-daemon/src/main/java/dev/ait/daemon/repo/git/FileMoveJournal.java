package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Log;
import dev.ait.schema.AitException;
import dev.ait.schema.Json;
import java.nio.file.Path;

/**
 * Has a move of a checkout's files stand whole or be taken back. On a full disk git leaves files cut off, and they can be
 * written again only later, so each move has a note on disk while it is under way.
 */
public final class FileMoveJournal {
    /** The checkout is given from git's common directory, so that a copy of the repository mends its own. */
    private record Move(String checkout, String from, String to) {}

    private FileMoveJournal() {}

    /** The index must hold {@code from}. */
    static void perform(Git git, String from, String to) {
        CheckoutMove checkout = new CheckoutMove(git, from, to);
        checkout.rehearse();
        Path commonDir = git.files().location().commonDir();
        Path note = directory(commonDir).resolve(Ids.next());
        Move move = new Move(commonDir.relativize(git.directory()).toString(), from, to);
        Disk.publish(note, Json.compact(move), "rw-------");
        try {
            checkout.perform();
        } catch (AitException e) {
            Log.failures("take back a move of files", () -> {
                settle(git, move);
                Disk.delete(note);
            });
            throw e;
        }
        Disk.delete(note);
    }

    public static void recover(Path commonDir, Caller caller) {
        for (Path note : Disk.list(directory(commonDir))) {
            Disk.onlyWithSpace("take back a move of files", () -> {
                Move move = Json.read(Disk.read(note).orElse(""), Move.class);
                settle(Git.in(commonDir.resolve(move.checkout()).normalize(), caller), move);
            });
            Disk.delete(note);
        }
    }

    /** git writes the index last. If that has changed, either git got to the end or the user has gone on from there. */
    private static void settle(Git git, Move move) {
        if (git.files().indexTree().equals(move.from())) {
            new CheckoutMove(git, move.from(), move.to()).takeBack();
        }
    }

    private static Path directory(Path commonDir) {
        return commonDir.resolve("ait/moves");
    }
}
