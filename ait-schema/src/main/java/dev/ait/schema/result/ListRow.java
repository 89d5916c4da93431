package dev.ait.schema.result;

import dev.ait.schema.Named;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of {@code ait list}, and the result of {@code ait statusline}.
 *
 * @param current whether the caller is in its worktree
 * @param target the branch that it is compared with
 * @param since when the attempt started, or else the time of the last commit
 * @param title the intent's title, or else the subject of the last commit
 * @param work null for an attempt in place or in another repository, or if git failed; {@code problem} then says why
 * @param diskBytes only with {@code --full}, as is {@code hosted}
 * @param repository only with {@code --all}: the main checkout
 */
public record ListRow(
        Kind kind,
        String name,
        @Nullable String branch,
        @Nullable String path,
        boolean current,
        @Nullable String target,
        @Nullable String since,
        @Nullable String title,
        @Nullable Agent attempt,
        @Nullable Work work,
        @Nullable Checks checks,
        @Nullable Long diskBytes,
        @Nullable Hosted hosted,
        @Nullable String problem,
        @Nullable Gate gate,
        @Nullable Activity activity,
        @Nullable String repository) {

    /** The constructor of 0.1.0. */
    public ListRow(
            Kind kind,
            String name,
            @Nullable String branch,
            @Nullable String path,
            boolean current,
            @Nullable String target,
            @Nullable String since,
            @Nullable String title,
            @Nullable Agent attempt,
            @Nullable Work work,
            @Nullable Checks checks,
            @Nullable Long diskBytes,
            @Nullable Hosted hosted,
            @Nullable String problem) {
        this(
                kind, name, branch, path, current, target, since, title, attempt, work, checks, diskBytes, hosted,
                problem, null, null, null);
    }

    public enum Kind implements Named {
        /** The repository's main working tree. */
        CHECKOUT,
        ATTEMPT,
        /** A worktree that ait did not make. */
        WORKTREE,
        BRANCH,
        REMOTE
    }

    public enum State implements Named {
        /** No agent has started. */
        NEW,
        WORKING,
        /** The agent waits for input. */
        WAITING,
        DONE,
        FAILED,
        PROMOTED,
        DISCARDED
    }

    public enum Verdict implements Named {
        PASSED,
        FAILED,
        PENDING,
        /** The checks ran on files that have since changed. */
        STALE
    }

    /** An attempt and its agent. {@code tokens} is the sum of input, cached and output tokens. */
    public record Agent(
            String id,
            String agentId,
            State state,
            @Nullable String marker,
            @Nullable Long tokens,
            @Nullable Double costUsd) {}

    /**
     * The change since the base, committed or not.
     *
     * @param uncommitted the number of paths that {@code git status} lists
     * @param operation the git command that has stopped half-way in the worktree
     * @param conflicts the paths that would conflict in a merge with the target
     */
    public record Work(
            String head,
            int uncommitted,
            @Nullable String operation,
            int files,
            long insertions,
            long deletions,
            int ahead,
            int behind,
            List<String> conflicts) {}

    /**
     * What an attempt's agent is up to.
     *
     * @param lastAt when something last happened in the attempt
     * @param waitsFor in the agent's words; null unless it waits, for a person or for a host
     * @param host the machine that has or last had the attempt; null for one that works on this machine
     */
    public record Activity(
            String lastAt,
            @Nullable String waitsFor,
            @Nullable String host) {}

    public record Checks(Verdict verdict, long passed, long failed) {}

    /** What GitHub has for the branch. {@code state} is that of its pull request: open, draft, merged or closed. */
    public record Hosted(
            @Nullable Integer pullRequest,
            @Nullable String state,
            @Nullable String url,
            @Nullable Verdict ci) {}

    public ListRow withWork(@Nullable Work found, @Nullable Checks results, @Nullable String trouble) {
        return new ListRow(
                kind,
                name,
                branch,
                path,
                current,
                target,
                since,
                title,
                attempt,
                found,
                results,
                diskBytes,
                hosted,
                trouble,
                gate,
                activity,
                repository);
    }

    public ListRow withExtras(@Nullable Long bytes, @Nullable Hosted onHost) {
        return new ListRow(
                kind,
                name,
                branch,
                path,
                current,
                target,
                since,
                title,
                attempt,
                work,
                checks,
                bytes,
                onHost,
                problem,
                gate,
                activity,
                repository);
    }

    public ListRow inRepository(String root) {
        return new ListRow(
                kind, name, branch, path, current, target, since, title, attempt, work, checks, diskBytes, hosted,
                problem, gate, activity, root);
    }
}
