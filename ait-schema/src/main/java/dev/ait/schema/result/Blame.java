package dev.ait.schema.result;

import dev.ait.schema.Named;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The result of {@code ait blame}. */
public record Blame(String path, List<Line> lines, @Nullable Story story) {
    /**
     * Further details of a single line, from this machine's records. {@code call} is the command or pattern that the
     * tool was given.
     */
    public record Story(
            Attempt attempt,
            @Nullable String call,
            @Nullable String calledAt,
            List<Check> checks,
            @Nullable ReviewRound review,
            List<Attempt> otherAttempts) {}

    /** One line and who wrote it. {@code commit} is null while the line is uncommitted. */
    public record Line(
            int line,
            @Nullable String commit,
            Origin origin,
            Evidence evidence,
            @Nullable String attemptId,
            @Nullable String attemptName,
            @Nullable String intentId,
            @Nullable String intent,
            @Nullable String agentId,
            @Nullable String model,
            @Nullable String prompt,
            @Nullable String tool,
            String author,
            String text) {}

    public enum Origin implements Named {
        AGENT,
        HUMAN,
        UNKNOWN
    }

    /** How ait knows the origin. */
    public enum Evidence implements Named {
        /** This tool call wrote it. */
        TOOL,
        /** It was written during this attempt. */
        ATTEMPT,
        /** Recovered by content after a rewrite. */
        MATCHED,
        /** Another tool's record. */
        IMPORTED,
        NONE
    }
}
