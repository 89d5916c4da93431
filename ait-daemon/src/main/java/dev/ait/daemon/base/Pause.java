package dev.ait.daemon.base;

import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Sleeps, and polls for conditions that send no notification. */
public final class Pause {
    private Pause() {}

    public static void of(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AitException(ErrorCode.BUSY, "interrupted", e);
        }
    }

    /** Returns whether the condition became true within the limit. */
    public static boolean until(BooleanSupplier condition, Duration limit) {
        TimeLimit time = TimeLimit.of(limit);
        while (!condition.getAsBoolean()) {
            if (time.hasPassed()) {
                return false;
            }
            of(Duration.ofMillis(50));
        }
        return true;
    }
}
