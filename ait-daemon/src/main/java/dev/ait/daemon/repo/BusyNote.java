package dev.ait.daemon.repo;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import java.nio.file.Path;

/**
 * Tells launchers why a daemon that holds its lock is not listening. While the note is there they show it and wait, where
 * they would otherwise take the daemon for hung and kill it.
 */
public final class BusyNote {
    private BusyNote() {}

    /** {@code activity} completes "ait is …". */
    public static void during(RepoLayout layout, String activity, Runnable work) {
        post(layout, activity);
        try {
            work.run();
        } finally {
            clear(layout);
        }
    }

    /** The note starts with the daemon's process id, so one that a dead daemon left means nothing. */
    public static void post(RepoLayout layout, String activity) {
        Log.failures(
                "tell launchers to wait",
                () -> Disk.publish(file(layout), ProcessHandle.current().pid() + " " + activity + "\n", "rw-------"));
    }

    public static void clear(RepoLayout layout) {
        Log.failures("delete the note for launchers", () -> Disk.delete(file(layout)));
    }

    private static Path file(RepoLayout layout) {
        return layout.state().resolve("daemon.busy");
    }
}
