package dev.ait.daemon.server;

import dev.ait.daemon.base.TimeLimit;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Tracks connections and requests, to decide when the daemon may stop. After {@link #close}, no new request can begin.
 */
final class DaemonActivity {
    private int connections;
    private int harnesses;
    private int requests;
    private long begun;
    private long begunWhenQuiet = -1;
    private long begunWhenIdle;
    private long lastEnd;
    private long lastUse = System.nanoTime();
    private boolean closed;

    synchronized void connected() {
        connections++;
    }

    synchronized void harnessConnected() {
        harnesses++;
    }

    synchronized void disconnected(boolean harness) {
        connections--;
        harnesses -= harness ? 1 : 0;
        touch();
    }

    synchronized void touch() {
        lastUse = System.nanoTime();
    }

    synchronized boolean begin() {
        begun++;
        requests += closed ? 0 : 1;
        return !closed;
    }

    synchronized void end() {
        requests--;
        lastEnd = System.nanoTime();
        if (closed) {
            notifyAll();
        }
    }

    synchronized void close() {
        closed = true;
        notifyAll();
    }

    synchronized boolean isClosed() {
        return closed;
    }

    /**
     * Closes if the caller's request is the only one. A connected harness prevents this, since it may be unable to
     * start the next daemon.
     */
    synchronized boolean closeIfAlone() {
        return closeIf(requests == 1 && harnesses == 0);
    }

    synchronized boolean closeIfIdleFor(Duration time) {
        return closeIf(connections == 0 && System.nanoTime() - lastUse > time.toNanos());
    }

    /** Returns true once after each burst of requests, when there has been no request for the given time. */
    synchronized boolean hasJustBecomeIdle(Duration time) {
        boolean idle = requests == 0 && begun != begunWhenIdle && System.nanoTime() - lastEnd > time.toNanos();
        begunWhenIdle = idle ? begun : begunWhenIdle;
        return idle;
    }

    /** Returns true if it was closed within the time. */
    synchronized boolean awaitClose(Duration time) {
        return await(() -> closed, time);
    }

    /**
     * Waits until other clients have sent no request for the {@code quiet} period. Returns immediately if they have
     * sent none since the last call, and returns false once closed.
     */
    synchronized boolean awaitQuiet(long own, Duration quiet) {
        while (!closed && (requests > 0 || begun - own != begunWhenQuiet)) {
            begunWhenQuiet = begun - own;
            awaitClose(quiet);
        }
        return !closed;
    }

    synchronized boolean awaitRequests(int remaining, Duration time) {
        return await(() -> requests <= remaining, time);
    }

    private boolean closeIf(boolean condition) {
        if (condition) {
            close();
        }
        return condition;
    }

    private boolean await(BooleanSupplier condition, Duration time) {
        TimeLimit limit = TimeLimit.of(time);
        try {
            while (!condition.getAsBoolean() && !limit.hasPassed()) {
                TimeUnit.NANOSECONDS.timedWait(this, limit.remaining().toNanos());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return condition.getAsBoolean();
    }
}
