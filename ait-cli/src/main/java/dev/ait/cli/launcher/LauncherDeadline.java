package dev.ait.cli.launcher;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** A deadline on the monotonic clock. */
record LauncherDeadline(long nanos) {
    static LauncherDeadline in(Duration duration) {
        return new LauncherDeadline(System.nanoTime() + duration.toNanos());
    }

    /** Sleeps for one polling interval. */
    static void pauseBriefly() {
        LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
    }

    Duration left() {
        return Duration.ofNanos(nanos - System.nanoTime());
    }

    boolean passed() {
        return left().isNegative();
    }
}
