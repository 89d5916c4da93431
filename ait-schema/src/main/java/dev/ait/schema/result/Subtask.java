package dev.ait.schema.result;

import dev.ait.schema.Named;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One agent's part in a swarm.
 *
 * @param dependsOn the ids of the subtasks whose results it starts from
 * @param reason why it is in that state, where that needs saying
 * @param checksPassed null unless checks have run on its own result
 * @param ownVersions see {@link Gate}
 * @param refused what its agent asked permission for, with nobody there to give it
 * @param silentSeconds since its agent last reported or printed anything; null unless the agent is running
 */
public record Subtask(
        String id,
        String role,
        String task,
        List<String> files,
        List<String> dependsOn,
        String agent,
        State state,
        @Nullable String reason,
        @Nullable String attemptId,
        @Nullable String attemptName,
        @Nullable String startedAt,
        @Nullable String endedAt,
        @Nullable Boolean checksPassed,
        @Nullable Long tokens,
        @Nullable Double costUsd,
        @Nullable String lastCommit,
        List<ReviewRound> rounds,
        List<String> ownVersions,
        List<String> refused,
        @Nullable Long silentSeconds) {

    /** The constructor of 0.1.0. */
    public Subtask(
            String id,
            String role,
            String task,
            List<String> files,
            List<String> dependsOn,
            String agent,
            State state,
            @Nullable String reason,
            @Nullable String attemptId,
            @Nullable String attemptName,
            @Nullable String startedAt,
            @Nullable String endedAt,
            @Nullable Boolean checksPassed,
            @Nullable Long tokens,
            @Nullable Double costUsd,
            @Nullable String lastCommit,
            List<ReviewRound> rounds) {
        this(
                id,
                role,
                task,
                files,
                dependsOn,
                agent,
                state,
                reason,
                attemptId,
                attemptName,
                startedAt,
                endedAt,
                checksPassed,
                tokens,
                costUsd,
                lastCommit,
                rounds,
                List.of(),
                List.of(),
                null);
    }

    public enum State implements Named {
        WAITING,
        WORKING,
        CHECKING,
        REVIEWING,
        DONE,
        MERGED,
        /** The checker did not approve it within the limit of rounds. */
        UNAPPROVED,
        FAILED,
        /** Ended by a person, a time-out or a budget. */
        STOPPED,
        /** A prerequisite has no result. */
        BLOCKED;

        public boolean isActive() {
            return this == WORKING || this == CHECKING || this == REVIEWING;
        }

        public boolean hasEnded() {
            return this != WAITING && !isActive();
        }

        public boolean hasResult() {
            return this == DONE || this == MERGED;
        }
    }
}
