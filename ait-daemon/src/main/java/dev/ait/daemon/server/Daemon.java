package dev.ait.daemon.server;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.Services;
import dev.ait.daemon.admin.legacy.LegacyDaemon;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.BusyNote;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.server.web.WebServer;
import dev.ait.schema.AitException;
import dev.ait.schema.Build;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.DaemonStatus;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One repository's daemon: holds the lock, listens on the socket, runs periodic work and shuts down. */
public final class Daemon {
    private static final Duration TICK = Duration.ofSeconds(5);
    private static final Duration QUIET_PERIOD = Duration.ofMillis(250);
    private static final Duration TRASH_INTERVAL = Duration.ofHours(1);
    /** How long shutdown waits for requests that have no operation in the journal or the history. */
    private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(30);

    private final RepoLayout layout;
    private final DaemonLock lock;
    private final LazyServices lazyServices;
    private final Caller self;
    private final Duration idleTimeout;
    private final Duration heartbeatTimeout;
    private final DaemonActivity activity = new DaemonActivity();
    private final Set<ClientConnection> subscribers = ConcurrentHashMap.newKeySet();
    private final CountDownLatch stopped = new CountDownLatch(1);
    private @Nullable SocketListener listener;
    private volatile @Nullable RunChannels channels;
    private @Nullable WebServer web;

    /** Acquires the lock, opens the database and recovers the previous daemon's unfinished work. */
    public Daemon(RepoLayout layout) {
        this.layout = layout;
        self = Caller.background(layout.root());
        idleTimeout = seconds("AIT_IDLE_SECONDS", 600);
        heartbeatTimeout = seconds("AIT_HEARTBEAT_SECONDS", 300);
        lock = DaemonLock.acquire(layout.daemonLock());
        LegacyDaemon.requireStopped(layout);
        lazyServices = new LazyServices(layout, self, this::watch);
    }

    /** Does ahead of time the slow part of the first {@link #listen}. */
    public static void preloadSockets() {
        SocketListener.preload();
    }

    private void watch(Services services) {
        services.reaper.sweep(self, heartbeatTimeout);
        services.repo.store().onChange(change -> {
            synchronized (subscribers) {
                subscribers.forEach(connection -> connection.push(change));
            }
        });
    }

    /**
     * {@code socket} may be relative to the process's directory, which keeps it within the length limit of a socket
     * address.
     */
    public synchronized void listen(Path socket, CommandRunner commands) {
        channels = new RunChannels(
                layout,
                socket,
                (connection, gate) -> new ConnectionHandler(connection, this, commands, subscribers, gate).serve());
        servicesIfOpen().ifPresent(this::tendChannels);
        listener = new SocketListener(
                socket, connection -> new ConnectionHandler(connection, this, commands, subscribers, null).serve());
        Log.info("daemon %d of ait %s is ready"
                .formatted(ProcessHandle.current().pid(), Build.current().text()));
    }

    /** Runs the periodic work until it is time to stop, and then shuts down. */
    public void serve() throws IOException {
        Duration tick = Collections.min(List.of(TICK, idleTimeout, heartbeatTimeout));
        TimeLimit nextTrashSweep = TimeLimit.of(Duration.ZERO);
        while (!activity.awaitClose(tick) && lock.isInPlace()) {
            Services services = lazyServices.ifOpen().orElse(null);
            if (services == null) {
                activity.closeIfIdleFor(idleTimeout);
                continue;
            }
            if (nextTrashSweep.hasPassed()) {
                services.tidySoon();
                nextTrashSweep = TimeLimit.of(TRASH_INTERVAL);
            }
            tendChannels(services);
            Log.failures("take in the spool", services.hooks::drainSpool);
            Log.failures("look for commits of applied work", () -> services.appliedCommits.notice(self));
            Log.failures("follow the checkout", services.worktrees::followCheckout);
            Log.failures("check on running attempts", () -> {
                if (services.reaper.sweep(self, heartbeatTimeout)) {
                    activity.touch();
                }
            });
            boolean released = services.releaseUnused();
            if (activity.hasJustBecomeIdle(tick) || released) {
                // Only a full collection shrinks the heap, and an idle daemon would never need one.
                System.gc();
            }
            activity.closeIfIdleFor(idleTimeout);
        }
        stopListening();
        if (lock.isInPlace()) {
            BusyNote.during(layout, "finishing the commands under way before it restarts", () -> drain(0));
        } else {
            // The repository has been moved or deleted, and a note would make its directories again.
            drain(0);
        }
        lazyServices.ifOpen().ifPresent(Services::close);
        if (lock.isInPlace() && lazyServices.canStopCleanly()) {
            Disk.delete(layout.pidFile());
            Disk.delete(layout.socketLink());
        }
        Log.info("daemon %d has stopped".formatted(ProcessHandle.current().pid()));
        stopped.countDown();
    }

    /**
     * Lets background work yield to clients by waiting until they have been quiet briefly. Returns false once the
     * daemon is stopping.
     *
     * @param own how many requests the caller itself has sent so far
     */
    public boolean awaitQuiet(long own) {
        return activity.awaitQuiet(own, QUIET_PERIOD);
    }

    public RepoLayout layout() {
        return layout;
    }

    /** Throws while the database cannot be opened. */
    public Services services() {
        return lazyServices.services();
    }

    public Optional<Services> servicesIfOpen() {
        return lazyServices.ifOpen();
    }

    /** Where a damaged database was moved when this daemon started. Only the first call returns it. */
    public Optional<Path> takeReplacedDatabase() {
        return lazyServices.takeReplacedDatabase();
    }

    /**
     * Records that a command failed or warned, and so may have left an operation unfinished. Returns whether the disk
     * is full.
     */
    public boolean recordFailure() {
        return lazyServices.recordFailure();
    }

    /** Created on first use, so that the web classes are loaded only if the review page is opened. */
    public synchronized WebServer web() {
        if (web == null) {
            web = new WebServer(services(), new DaemonWebHost(activity));
        }
        return web;
    }

    public DaemonStatus status() {
        return layout.daemonStatus(
                true, ProcessHandle.current().pid(), Build.current().text());
    }

    /** Stops accepting requests, and waits for all of them except the command that called this. */
    public void stop(UserChannel user) {
        stopListening();
        if (!activity.awaitRequests(1, QUIET_PERIOD)) {
            user.progress("waiting for the commands under way to end");
            drain(1);
        }
    }

    public boolean isStopping() {
        return activity.isClosed();
    }

    /** Stops the daemon from a signal handler, and returns once {@link #serve} has finished. */
    public void stopAndWait() {
        activity.close();
        try {
            if (!stopped.await(DRAIN_TIMEOUT.plus(TICK).toSeconds(), TimeUnit.SECONDS)) {
                Log.info("stopping with work under way");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    void openChannel(Reply.Run run, Request.Command request) {
        requireNonNull(channels).open(services(), run, request);
    }

    private void tendChannels(Services services) {
        Log.failures("tend the channels of runs", () -> requireNonNull(channels).tend(services, self));
    }

    DaemonActivity activity() {
        return activity;
    }

    /**
     * Stops listening and returns true if a new daemon should replace this one: the launcher is newer, the repository
     * has moved, or an unfinished operation needs recovery.
     */
    boolean stepDownFor(Build launcher) {
        boolean leave = !lock.isInPlace()
                || ((launcher.isNewerThan(Build.current()) || lazyServices.hasUnsettledWork())
                        && activity.closeIfAlone());
        if (leave) {
            stopListening();
        }
        return leave;
    }

    /** An operation that is changing git is waited for however long it takes. */
    private void drain(int remaining) {
        while (!activity.awaitRequests(remaining, DRAIN_TIMEOUT)
                && lock.isInPlace()
                && servicesIfOpen().filter(Services::hasUnsettledWork).isPresent()) {
            Log.info("still waiting for an operation to end");
        }
    }

    private synchronized void stopListening() {
        activity.close();
        if (listener != null) {
            listener.close();
            listener = null;
        }
        Optional.ofNullable(channels).ifPresent(RunChannels::close);
        if (web != null) {
            web.close();
        }
    }

    private Duration seconds(String variable, long otherwise) {
        Optional<String> value = self.variable(variable);
        if (value.isPresent() && !value.get().matches("[1-9][0-9]{0,8}")) {
            throw new AitException(
                    ErrorCode.INVALID_INPUT,
                    "%s must be a positive number of seconds, not '%s'".formatted(variable, value.get()));
        }
        return Duration.ofSeconds(value.map(Long::parseLong).orElse(otherwise));
    }
}
