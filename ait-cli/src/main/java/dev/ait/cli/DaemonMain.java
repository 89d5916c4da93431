package dev.ait.cli;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.store.sqlite.SqliteLibrary;
import dev.ait.daemon.server.Daemon;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.RepoLocation;
import java.io.IOException;
import java.nio.file.Path;

/** The daemon's entry point. A launcher starts it in the state directory, with its output going to the log. */
public final class DaemonMain {
    /** Time for the event loop to write the last replies. */
    private static final int LINGER_MS = 50;

    private DaemonMain() {}

    public static void main(String[] args) {
        int status = 0;
        try {
            Path state = ByteStrings.realPath(Path.of(args[0]));
            SqliteLibrary.locate(state);
            Thread preload = new Thread(DaemonMain::preload, "preload");
            preload.start();
            Daemon daemon = new Daemon(RepoLayout.of(Disk.parent(state)));
            Runtime.getRuntime().addShutdownHook(new Thread(daemon::stopAndWait));
            // Two threads that initialise Netty's classes at once could deadlock.
            preload.join();
            daemon.listen(Path.of(RepoLocation.SOCKET), CommandTree::runInDaemon);
            new WarmUp(daemon, Path.of(RepoLocation.SOCKET)).startUnlessDisabled();
            daemon.serve();
            Thread.sleep(LINGER_MS);
        } catch (IOException | InterruptedException | RuntimeException | LinkageError e) {
            Log.error("the daemon cannot run", e);
            if (e instanceof AitException refusal) {
                refusal.hints().forEach(hint -> Log.info("hint: " + hint));
            }
            status = 1;
        }
        Runtime.getRuntime().halt(status);
    }

    /** Loads, while the database opens, what the first request needs. */
    private static void preload() {
        CommandTree.warmUp();
        Daemon.preloadSockets();
    }
}
