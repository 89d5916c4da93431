package dev.ait.daemon.workspace.files;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.schema.result.Attempt;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * An attempt that is renamed while its agent runs keeps its directory. A link beside that directory then has the new
 * name, so that {@code .ait/worktrees/NAME} still leads to it.
 */
public final class NameLinks {
    private NameLinks() {}

    public static void create(Attempt attempt) {
        Path link = attempt.workspace().resolveSibling(attempt.name());
        if (attempt.workspacePresent() && Files.isDirectory(attempt.workspace()) && !Disk.exists(link)) {
            Log.failures("link " + link, () -> Disk.link(link, directoryName(attempt)));
        }
    }

    /** Removes the links to the attempt's directory. */
    public static void remove(Attempt attempt) {
        if (!attempt.isInPlace() && Files.isDirectory(Disk.parent(attempt.workspace()))) {
            Disk.list(Disk.parent(attempt.workspace())).stream()
                    .filter(entry -> leadsTo(entry, directoryName(attempt)))
                    .forEach(Disk::delete);
        }
    }

    private static Path directoryName(Attempt attempt) {
        return Disk.parent(attempt.workspace()).relativize(attempt.workspace());
    }

    private static boolean leadsTo(Path entry, Path target) {
        try {
            return Files.isSymbolicLink(entry) && Files.readSymbolicLink(entry).equals(target);
        } catch (IOException gone) {
            return false;
        }
    }
}
