package dev.ait.daemon.base;

import java.time.Clock;
import java.time.Instant;

/**
 * The machine's real time, for comparing with times that the kernel or another program wrote, such as a file's. Times
 * that ait stores or expires things by come from the repository's {@link Clock}, which a test can set.
 */
public final class SystemClock {
    private SystemClock() {}

    public static Instant now() {
        return Instant.now();
    }

    public static long millis() {
        return System.currentTimeMillis();
    }
}
