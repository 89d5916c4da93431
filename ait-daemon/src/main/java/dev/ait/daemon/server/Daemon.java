package dev.ait.daemon.server;

import dev.ait.daemon.Services;
import dev.ait.daemon.admin.legacy.LegacyDaemon;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.server.web.WebServer;
import dev.ait.schema.AitException;
import dev.ait.schema.Build;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.DaemonStatus;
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

/** One repository's daemon, from taking the lock to letting it go. */
public final class Daemon {
    private static final Duration TICK = Duration.ofSeconds(5);
    private static final Duration LULL = Duration.ofMillis(250);
    private static final Duration TRASH_INTERVAL = Duration.ofHours(1);
    /** How long a stop waits for requests under way. What is cut short then is settled by the next start. */
    private static final Duration DRAIN = Duration.ofSeconds(30);

    private final RepoLayout layout;
    private final DaemonLock lock;
    private final LazyServices lazyServices;
    private final Caller self;
    private final Duration idleLimit;
    private final Duration silenceLimit;
    private final DaemonActivity activity = new DaemonActivity();
    private final Set<ClientConnection> subscribers = ConcurrentHashMap.newKeySet();
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final EventFastPath fastPath = new EventFastPath(activity, this::servicesIfOpen);
    private @Nullable SocketListener listener;
    private @Nullable WebServer web;

    /** Takes the lock, opens the database and settles what the last daemon left. */
    public Daemon(RepoLayout layout) {
        this.layout = layout;
        self = Caller.background(layout.root());
        idleLimit = seconds("AIT_IDLE_SECONDS", 600);
        silenceLimit = seconds("AIT_HEARTBEAT_SECONDS", 300);
        lock = DaemonLock.acquire(layout.daemonLock());
        LegacyDaemon.requireStopped(layout);
        lazyServices = new LazyServices(layout, self, this::watch);
    }

    private void watch(Services services) {
        services.reaper.sweep(self, silenceLimit);
        services.repo.store().onChange(change -> {
            synchronized (subscribers) {
                subscribers.forEach(connection -> connection.push(change));
            }
        });
    }

    /** A path that is relative to the process's directory can be shorter than any limit on a socket's address. */
    public synchronized void listen(Path socket, CommandRunner commands) {
        listener = new SocketListener(
                socket, connection -> new ConnectionHandler(connection, this, commands, subscribers).serve());
        Log.info("daemon %d of ait %s is ready"
                .formatted(ProcessHandle.current().pid(), Build.current().text()));
    }

    /** Does the periodic work until the daemon is to stop, and then stops it. */
    public void serve() throws IOException {
        Duration tick = Collections.min(List.of(TICK, idleLimit, silenceLimit));
        TimeLimit nextTrashSweep = TimeLimit.of(Duration.ZERO);
        while (!activity.awaitClose(tick) && lock.isInPlace()) {
            Services services = lazyServices.ifOpen().orElse(null);
            if (services == null) {
                activity.closeIfIdleFor(idleLimit);
                continue;
            }
            if (nextTrashSweep.hasPassed()) {
                services.tidySoon();
                nextTrashSweep = TimeLimit.of(TRASH_INTERVAL);
            }
            Log.failures("take in the spool", services.hooks::drainSpool);
            Log.failures("follow HEAD", services.worktrees.spares()::follow);
            Log.failures("check on running attempts", () -> {
                if (services.reaper.sweep(self, silenceLimit)) {
                    activity.touch();
                }
            });
            if (activity.hasComeToRest(tick)) {
                // Only a full collection shrinks the heap, and an idle daemon would never need one.
                System.gc();
            }
            activity.closeIfIdleFor(idleLimit);
        }
        stopListening();
        activity.awaitRequests(0, DRAIN);
        lazyServices.ifOpen().ifPresent(Services::close);
        if (lock.isInPlace() && lazyServices.isInOrder()) {
            Disk.delete(layout.pidFile());
            Disk.delete(layout.socketLink());
        }
        Log.info("daemon %d has stopped".formatted(ProcessHandle.current().pid()));
        stopped.countDown();
    }

    /**
     * For work that gives way to clients: waits until they have been quiet for a moment. False once the daemon is stopping.
     *
     * @param own how many requests the caller itself has sent so far
     */
    public boolean awaitLull(long own) {
        return activity.awaitLull(own, LULL);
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

    /** Where a damaged database went at this daemon's start. It is told once. */
    public Optional<Path> takeReplacedDatabase() {
        return lazyServices.takeReplaced();
    }

    /** A command has failed or warned, and so may have left work half done. Returns whether the disk is full. */
    public boolean noteTrouble() {
        return lazyServices.noteTrouble();
    }

    /** Made at the first call, so that a daemon without a page loads none of it. */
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

    /** For a command: takes no more requests, and waits for all but the command itself. */
    public void stop() {
        stopListening();
        activity.awaitRequests(1, DRAIN);
    }

    /** For a signal: returns once {@link #serve} has finished. */
    public void stopAndWait() {
        activity.close();
        try {
            if (!stopped.await(DRAIN.plus(TICK).toSeconds(), TimeUnit.SECONDS)) {
                Log.info("stopping with work under way");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    EventFastPath fastPath() {
        return fastPath;
    }

    DaemonActivity activity() {
        return activity;
    }

    /** Makes way for a newer launcher's daemon, for one that knows where the repository has gone, or for a recovery. */
    boolean stepDownFor(Build launcher) {
        boolean leave = !lock.isInPlace()
                || ((launcher.isNewerThan(Build.current()) || lazyServices.hasUnsettledWork())
                        && activity.closeIfAlone());
        if (leave) {
            stopListening();
        }
        return leave;
    }

    private synchronized void stopListening() {
        activity.close();
        if (listener != null) {
            listener.close();
            listener = null;
        }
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
