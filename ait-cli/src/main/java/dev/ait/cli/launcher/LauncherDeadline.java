package dev.ait.cli.launcher;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** An instant on the monotonic clock. */
record LauncherDeadline(long nanos) {
    static LauncherDeadline in(Duration duration) {
        return new LauncherDeadline(System.nanoTime() + duration.toNanos());
    }

    /** The pause between two looks at something that cannot be waited for. */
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
