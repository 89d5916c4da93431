package dev.ait.daemon.base;

import java.time.Duration;
import java.time.temporal.ChronoUnit;

/** A timeout that runs from its creation. It uses the monotonic clock, so setting the system time cannot affect it. */
public final class TimeLimit {
    public static final TimeLimit NONE = of(ChronoUnit.FOREVER.getDuration());

    private final long startNanos = System.nanoTime();
    private final Duration length;

    private TimeLimit(Duration length) {
        this.length = length;
    }

    /** Begins now. */
    public static TimeLimit of(Duration length) {
        return new TimeLimit(length);
    }

    public Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - startNanos);
    }

    /** Negative once the limit has passed. */
    public Duration remaining() {
        return length.minus(elapsed());
    }

    public boolean hasPassed() {
        return elapsed().compareTo(length) >= 0;
    }
}
