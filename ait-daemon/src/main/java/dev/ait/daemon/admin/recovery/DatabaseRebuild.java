package dev.ait.daemon.admin.recovery;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.store.sqlite.DatabaseDamage;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Replaces a damaged database. A request file tells the next daemon to do it and where to move the old database. That
 * way nothing has the database open when it moves, and a crash only delays the rebuild.
 */
public final class DatabaseRebuild {
    /** The database itself comes last: once it has moved, all have. */
    private static final List<String> SUFFIXES = List.of("-shm", "-wal", "-journal", "");

    private DatabaseRebuild() {}

    /** Requests a rebuild if the database is damaged, and returns whether it is. */
    public static boolean requestIfDamaged(RepoLayout layout) {
        boolean damaged = DatabaseDamage.of(layout.database()).isPresent();
        if (damaged) {
            Disk.publish(request(layout), "damaged/" + Ids.next(), "rw-------");
        }
        return damaged;
    }

    /** Moves the database away if a rebuild was requested, and returns its new path. */
    public static Optional<Path> setAside(RepoLayout layout) {
        String name = String.valueOf(layout.database().getFileName());
        Optional<Path> aside = Disk.read(request(layout))
                .map(directory -> layout.state().resolve(directory).resolve(name));
        aside.filter(file -> !Disk.exists(file)).ifPresent(file -> {
            for (String suffix : SUFFIXES) {
                if (Disk.exists(layout.state().resolve(name + suffix))) {
                    Disk.rename(layout.state().resolve(name + suffix), file.resolveSibling(name + suffix));
                }
            }
        });
        return aside;
    }

    public static void done(RepoLayout layout) {
        Disk.delete(request(layout));
    }

    private static Path request(RepoLayout layout) {
        return layout.state().resolve("rebuild");
    }
}
