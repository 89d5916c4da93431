package dev.ait.daemon.base;

import dev.ait.schema.AitException;
import java.io.PrintWriter;
import java.io.StringWriter;

/** The daemon's log, which is its stderr. Users' text does not belong here. */
public final class Log {
    public static final String BUG = "broken rule";

    private Log() {}

    public static void info(String message) {
        System.err.println(Times.text(SystemClock.now()) + " " + message);
    }

    public static void error(String message, Throwable cause) {
        StringWriter trace = new StringWriter();
        if (cause instanceof AitException) {
            trace.write(cause.getMessage());
        } else {
            cause.printStackTrace(new PrintWriter(trace));
        }
        info(message + ": " + trace.toString().strip());
    }

    /** Reports a violated invariant of ait's own code. It fails a test, but a user's command continues. */
    public static void bug(String message) {
        IllegalStateException bug = new IllegalStateException(message);
        error(BUG, bug);
        if (Log.class.desiredAssertionStatus()) {
            throw new AssertionError(message, bug);
        }
    }

    /** Runs work and logs its failure instead of throwing, so that the work after it still runs. */
    public static void failures(String what, Runnable work) {
        try {
            work.run();
        } catch (RuntimeException e) {
            error("cannot " + what, e);
        }
    }
}
