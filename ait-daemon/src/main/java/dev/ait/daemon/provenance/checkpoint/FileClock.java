package dev.ait.daemon.provenance.checkpoint;

import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.base.TimeLimit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;

/** The clock that the kernel uses for file timestamps. It advances in ticks, so it can lag behind the real time. */
final class FileClock {
    static final Duration LONGEST_TICK = Duration.ofMillis(10);
    private static final Duration PAUSE = Duration.ofNanos(500_000);

    /**
     * Since Linux 6.13, changing a file whose timestamp was just read gives it an exact one and advances the clock. The
     * second try then succeeds without a pause.
     */
    private static final int TRIES_WITHOUT_PAUSE = 2;

    private FileClock() {}

    /**
     * Waits until any file that is written gets a timestamp later than the start of this call. It reads the clock by
     * touching the directory.
     */
    static void catchUp(Path directory) {
        Instant now = SystemClock.now();
        TimeLimit limit = TimeLimit.of(LONGEST_TICK);
        for (int tries = 1; !stampsAfter(directory, now) && !limit.hasPassed(); tries++) {
            if (tries >= TRIES_WITHOUT_PAUSE) {
                LockSupport.parkNanos(PAUSE.toNanos());
            }
        }
    }

    private static boolean stampsAfter(Path directory, Instant moment) {
        try {
            Files.setLastModifiedTime(directory, FileTime.from(moment));
            return ((FileTime) Files.getAttribute(directory, "unix:ctime"))
                    .toInstant()
                    .isAfter(moment);
        } catch (IOException cannotTell) {
            return false;
        }
    }
}
