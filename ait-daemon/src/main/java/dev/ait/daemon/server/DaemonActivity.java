package dev.ait.daemon.server;

import dev.ait.daemon.base.TimeLimit;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** What the daemon is doing, which decides when it may stop. Once it is closed, no request begins. */
final class DaemonActivity {
    private int connections;
    private int harnesses;
    private int requests;
    private long begun;
    private long begunAtLull = -1;
    private long begunAtRest;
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

    /** For the one request under way. A harness may be unable to start the next daemon, so it counts as work. */
    synchronized boolean closeIfAlone() {
        return closeIf(requests == 1 && harnesses == 0);
    }

    synchronized boolean closeIfIdleFor(Duration time) {
        return closeIf(connections == 0 && System.nanoTime() - lastUse > time.toNanos());
    }

    /** True once for each time that requests have been followed by this long a pause. */
    synchronized boolean hasComeToRest(Duration time) {
        boolean rests = requests == 0 && begun != begunAtRest && System.nanoTime() - lastEnd > time.toNanos();
        begunAtRest = rests ? begun : begunAtRest;
        return rests;
    }

    /** Returns true if it was closed within the time. */
    synchronized boolean awaitClose(Duration time) {
        return await(() -> closed, time);
    }

    /** Returns at once if nobody else has asked anything since the last call. False if it is closed. */
    synchronized boolean awaitLull(long own, Duration quiet) {
        while (!closed && (requests > 0 || begun - own != begunAtLull)) {
            begunAtLull = begun - own;
            awaitClose(quiet);
        }
        return !closed;
    }

    synchronized void awaitRequests(int remaining, Duration time) {
        await(() -> requests <= remaining, time);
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
