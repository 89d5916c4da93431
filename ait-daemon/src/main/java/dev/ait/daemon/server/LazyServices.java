package dev.ait.daemon.server;

import dev.ait.daemon.Services;
import dev.ait.daemon.admin.recovery.DaemonCrash;
import dev.ait.daemon.admin.recovery.DatabaseRebuild;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.BusyNote;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Opens the database and the services, and recovers the previous daemon's unfinished work. If a full disk or a damaged
 * database prevents that, the daemon keeps running: each request tries again and reports the failure.
 */
final class LazyServices {
    private final RepoLayout layout;
    private final Caller self;
    private final Consumer<Services> onOpen;
    private final Optional<DaemonCrash> crash;
    private final Executor background = Executors.newCachedThreadPool(new DefaultThreadFactory("background", true));
    private final AtomicReference<@Nullable Path> replaced = new AtomicReference<>();
    private volatile @Nullable Services services;
    private volatile boolean hadFailure;
    private volatile long timesFullAtOpen;

    LazyServices(RepoLayout layout, Caller self, Consumer<Services> onOpen) {
        this.layout = layout;
        this.self = self;
        this.onOpen = onOpen;
        this.crash = DaemonCrash.find(layout);
        try {
            services();
        } catch (AitException e) {
            // Only an I/O failure is retried. Any other error, such as a database from a newer ait, needs a different
            // daemon.
            if (e.code() != ErrorCode.STORAGE || e.getCause() == null) {
                throw e;
            }
            Log.error("cannot open the repository", e);
        }
    }

    Services services() {
        Services open = services;
        return open != null ? open : open();
    }

    Optional<Services> ifOpen() {
        return Optional.ofNullable(services);
    }

    /** Where the damaged database was moved. Only the first call returns it. */
    Optional<Path> takeReplacedDatabase() {
        return Optional.ofNullable(replaced.getAndSet(null));
    }

    /** Records that a command failed or warned, and returns whether the disk is full. */
    boolean recordFailure() {
        hadFailure = true;
        return Disk.isFull(layout.state());
    }

    /** False if the next daemon must recover as after a crash. */
    boolean canStopCleanly() {
        return services != null && !hasRunOutOfSpace();
    }

    /** Whether a failure may have left an operation unfinished, as when the disk was too full even to roll it back. */
    boolean hasUnsettledWork() {
        Services open = services;
        if (open == null || !(hadFailure || hasRunOutOfSpace())) {
            return false;
        }
        try {
            hadFailure = hasRunOutOfSpace() || open.hasUnsettledWork();
        } catch (AitException unreadable) {
            hadFailure = false;
        }
        return hadFailure;
    }

    private boolean hasRunOutOfSpace() {
        return Disk.timesFull() != timesFullAtOpen;
    }

    private synchronized Services open() {
        Services opened = services;
        if (opened != null) {
            return opened;
        }
        Optional<Path> damaged = DatabaseRebuild.setAside(layout);
        opened = new Services(layout, Clock.systemUTC(), self, background);
        try {
            if (damaged.isPresent()) {
                BusyNote.during(layout, "rebuilding its database", opened::salvage);
                DatabaseRebuild.done(layout);
                replaced.set(damaged.get());
            }
            opened.legacy.run(self);
            if (!Disk.exists(AitDirectory.putAwayDirectory(layout))) {
                // Reading the records after 'ait deinit' must not set the repository up again.
                AitDirectory.ensure(layout);
            }
            opened.recover(crash);
            onOpen.accept(opened);
        } catch (RuntimeException e) {
            Log.failures("close the database", opened::close);
            throw e;
        }
        // Recovery has dealt with any earlier full-disk failures.
        timesFullAtOpen = Disk.timesFull();
        services = opened;
        return opened;
    }
}
