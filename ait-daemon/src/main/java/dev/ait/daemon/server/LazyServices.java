package dev.ait.daemon.server;

import dev.ait.daemon.Services;
import dev.ait.daemon.admin.recovery.DaemonCrash;
import dev.ait.daemon.admin.recovery.DatabaseRebuild;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.repo.AitDirectory;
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
 * The services, once the database has been opened and what the last daemon left is settled. Where a full disk or damage
 * prevents that, the daemon still answers: each request tries again, and is told why it failed.
 */
final class LazyServices {
    private final RepoLayout layout;
    private final Caller self;
    private final Consumer<Services> onOpen;
    private final Optional<DaemonCrash> crash;
    private final Executor background = Executors.newCachedThreadPool(new DefaultThreadFactory("background", true));
    private final AtomicReference<@Nullable Path> replaced = new AtomicReference<>();
    private volatile @Nullable Services services;
    private volatile boolean troubled;
    private volatile long timesFullAtOpen;

    LazyServices(RepoLayout layout, Caller self, Consumer<Services> onOpen) {
        this.layout = layout;
        this.self = self;
        this.onOpen = onOpen;
        this.crash = DaemonCrash.find(layout);
        try {
            services();
        } catch (AitException e) {
            // A refusal with no cause, such as that of a newer database, is for another build's daemon to overcome.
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

    /** Where the damaged database went, for the first who asks. */
    Optional<Path> takeReplaced() {
        return Optional.ofNullable(replaced.getAndSet(null));
    }

    /** Returns whether the disk is full. */
    boolean noteTrouble() {
        troubled = true;
        return Disk.isFull(layout.state());
    }

    /** False if the next daemon must recover as after a crash. */
    boolean isInOrder() {
        return services != null && !hasRunOutOfSpace();
    }

    /** Whether a failure may have left work half done, as when the disk was too full even to take it back. */
    boolean hasUnsettledWork() {
        Services open = services;
        if (open == null || !(troubled || hasRunOutOfSpace())) {
            return false;
        }
        try {
            troubled = hasRunOutOfSpace() || open.hasUnsettledWork();
        } catch (AitException unreadable) {
            troubled = false;
        }
        return troubled;
    }

    private boolean hasRunOutOfSpace() {
        return Disk.timesFull() != timesFullAtOpen;
    }

    private synchronized Services open() {
        Services opened = services;
        if (opened != null) {
            return opened;
        }
        Optional<Path> aside = DatabaseRebuild.setAside(layout);
        opened = new Services(layout, Clock.systemUTC(), self, background);
        try {
            if (aside.isPresent()) {
                opened.salvage();
                DatabaseRebuild.done(layout);
                replaced.set(aside.get());
            }
            opened.legacy.run(self);
            if (!Disk.exists(AitDirectory.shelf(layout))) {
                // To read the history after 'ait deinit' must not set the repository up again.
                AitDirectory.ensure(layout);
            }
            opened.recover(crash);
            onOpen.accept(opened);
        } catch (RuntimeException e) {
            Log.failures("close the database", opened::close);
            throw e;
        }
        // Recovery has got past whatever failed before it.
        timesFullAtOpen = Disk.timesFull();
        services = opened;
        return opened;
    }
}
