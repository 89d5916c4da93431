package dev.ait.daemon.repo;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Log;
import dev.ait.schema.AitException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The repositories in which the user has used ait: one file for each, in {@code $XDG_STATE_HOME/ait/repositories}. */
public final class KnownRepositories {
    private KnownRepositories() {}

    /** A home that cannot be written to only keeps the repository out of the list. */
    public static void add(RepoLayout layout, Caller caller) {
        directory(caller)
                .map(directory -> entry(directory, layout))
                .filter(entry -> !Disk.exists(entry))
                .ifPresent(entry -> {
                    try {
                        Disk.publish(entry, layout.commonDir().toString(), "rw-------");
                    } catch (AitException e) {
                        Log.info("'ait list --all' will not show this repository: " + e.getMessage());
                    }
                });
    }

    public static void remove(RepoLayout layout, Caller caller) {
        directory(caller).ifPresent(directory -> Disk.delete(entry(directory, layout)));
    }

    /** Those whose database is there now, in the order of their paths. */
    public static List<RepoLayout> all(Caller caller) {
        return directory(caller).stream()
                .flatMap(directory -> Disk.list(directory).stream())
                .flatMap(entry -> Disk.read(entry).stream())
                .filter(path -> path.startsWith("/") && path.indexOf(0) < 0)
                .distinct()
                .map(path -> RepoLayout.of(Path.of(path)))
                .filter(layout -> Files.isRegularFile(layout.database()))
                .sorted(Comparator.comparing(RepoLayout::root))
                .toList();
    }

    private static Path entry(Path directory, RepoLayout layout) {
        return directory.resolve(Ids.sha256(layout.commonDir().toString()).substring(0, 16));
    }

    private static Optional<Path> directory(Caller caller) {
        return stateHome(caller).map(state -> state.resolve("repositories"));
    }

    /** Where ait keeps the user's state that belongs to no one repository. */
    public static Optional<Path> stateHome(Caller caller) {
        return caller.variable("XDG_STATE_HOME")
                .map(Path::of)
                .filter(Path::isAbsolute)
                .or(() -> caller.variable("HOME")
                        .map(home -> Path.of(home, ".local/state"))
                        .filter(Path::isAbsolute))
                .map(state -> state.resolve("ait"));
    }
}
