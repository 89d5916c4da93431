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

/** The clock that the kernel stamps files by. It moves in ticks, and so can be behind the real one. */
final class FileClock {
    private static final Duration LONGEST_TICK = Duration.ofMillis(10);
    private static final Duration PAUSE = Duration.ofNanos(500_000);

    /** Since Linux 6.13, a file whose stamp has just been read gets an exact one, and the clock moves up to that. */
    private static final int TRIES_WITHOUT_PAUSE = 2;

    private FileClock() {}

    /** Returns once whatever is written gets a later stamp than this moment. It finds out by stamping the directory. */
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
