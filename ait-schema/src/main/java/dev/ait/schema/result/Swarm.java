package dev.ait.schema.result;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.ait.schema.Named;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Several attempts under one intent: the result of {@code ait swarm status} and {@code ait review}.
 *
 * @param succeeded whether it has ended and everything requested succeeded
 * @param mergeQueue what would land, in order, each with its result in the last merge
 * @param ranking best first; only a finished best-of has one
 * @param winner a subtask's id
 * @param checksPassOnBase if so, they tell nothing about the task; null until they have run there
 */
public record Swarm(
        String id,
        String name,
        String intentId,
        String task,
        Kind kind,
        State state,
        boolean succeeded,
        String target,
        String baseOid,
        Options options,
        String startedAt,
        @Nullable String endedAt,
        @Nullable String problem,
        List<Subtask> subtasks,
        List<SwarmMerge.Entry> mergeQueue,
        List<Rank> ranking,
        @Nullable String winner,
        @Nullable Boolean checksPassOnBase) {

    /** The constructor of 0.1.0. */
    public Swarm(
            String id,
            String name,
            String intentId,
            String task,
            Kind kind,
            State state,
            boolean succeeded,
            String target,
            String baseOid,
            Options options,
            String startedAt,
            @Nullable String endedAt,
            @Nullable String problem,
            List<Subtask> subtasks,
            List<SwarmMerge.Entry> mergeQueue,
            List<Rank> ranking,
            @Nullable String winner) {
        this(
                id,
                name,
                intentId,
                task,
                kind,
                state,
                succeeded,
                target,
                baseOid,
                options,
                startedAt,
                endedAt,
                problem,
                subtasks,
                mergeQueue,
                ranking,
                winner,
                null);
    }

    public enum Kind implements Named {
        SPLIT,
        BEST_OF,
        REVIEW
    }

    public enum State implements Named {
        RUNNING,
        /** No process is driving it, as after a reboot. {@code ait swarm resume} continues it. */
        STALLED,
        STOPPING,
        STOPPED,
        FINISHED;

        public boolean hasEnded() {
            return this == STOPPED || this == FINISHED;
        }
    }

    /**
     * What was asked for.
     *
     * @param timeoutSeconds for each turn of an agent, and each check
     * @param maxTokens for each attempt
     */
    public record Options(
            int maxAgents,
            List<String> checks,
            @Nullable String checker,
            int maxRounds,
            @Nullable Long timeoutSeconds,
            @Nullable Long maxTokens,
            boolean autoMerge) {}

    /**
     * One attempt of a best-of, compared with the others.
     *
     * @param eligible whether it could win
     * @param ownVersions see {@link Gate}; empty in a ranking that 0.1.0 stored
     * @param editedTests tests that existed before, and that it changed or deleted
     */
    public record Rank(
            int place,
            String subtask,
            @Nullable String attemptName,
            String agent,
            boolean eligible,
            @Nullable Boolean checksPassed,
            ReviewRound.@Nullable Verdict verdict,
            int files,
            long insertions,
            long deletions,
            @Nullable Long tokens,
            @Nullable Double costUsd,
            List<String> editedTests,
            List<String> reasons,
            @JsonSetter(nulls = Nulls.AS_EMPTY) List<String> ownVersions) {
        /** The constructor of 0.1.0. */
        public Rank(
                int place,
                String subtask,
                @Nullable String attemptName,
                String agent,
                boolean eligible,
                @Nullable Boolean checksPassed,
                ReviewRound.@Nullable Verdict verdict,
                int files,
                long insertions,
                long deletions,
                @Nullable Long tokens,
                @Nullable Double costUsd,
                List<String> editedTests,
                List<String> reasons) {
            this(
                    place,
                    subtask,
                    attemptName,
                    agent,
                    eligible,
                    checksPassed,
                    verdict,
                    files,
                    insertions,
                    deletions,
                    tokens,
                    costUsd,
                    editedTests,
                    reasons,
                    List.of());
        }
    }
}
