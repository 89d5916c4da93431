package dev.ait.sdk;

import java.time.Duration;

/** A deadline on the monotonic clock. */
record Deadline(long startNanos, Duration length) {
    static Deadline after(Duration length) {
        return new Deadline(System.nanoTime(), length);
    }

    /** Never negative. */
    Duration left() {
        Duration left = length.minusNanos(System.nanoTime() - startNanos);
        return left.isNegative() ? Duration.ZERO : left;
    }

    Duration leftUpTo(Duration most) {
        Duration left = left();
        return left.compareTo(most) < 0 ? left : most;
    }

    boolean hasPassed() {
        return left().isZero();
    }
}
