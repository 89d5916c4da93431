package dev.ait.daemon.attempt.hosted;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.store.LinkTable;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.result.Attempt;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a new attempt starts, and what is known of its task.
 *
 * @param base the commit to start from, or null for the usual one
 * @param target the branch to land on, or null for the usual one
 * @param stem the text to make a name from, where nothing else suggests one
 * @param issue an issue's address
 */
public record StartingPoint(
        @Nullable String base,
        @Nullable String target,
        String stem,
        @Nullable String title,
        @Nullable String description,
        @Nullable String issue,
        LinkTable.@Nullable Publication pullRequest) {
    /** Claude Code shows the model only a preview of a hook's output that is much longer. */
    private static final int MAX_BRIEFING = 6000;

    /** Call it in the transaction that stores the attempt. */
    public void record(Transaction tx, String attemptId) {
        if (target != null) {
            tx.attempt(attemptId)
                    .base(tx.attempts().get(attemptId).baseRefOid(), target)
                    .save();
        }
        if (issue != null) {
            tx.links().setIssue(attemptId, issue);
        }
        if (pullRequest != null) {
            tx.links().save(attemptId, pullRequest);
        }
    }

    /** Whether the attempt is for the same issue or pull request, or was opened by hand on the same branch. */
    public boolean isOf(Transaction tx, Attempt attempt) {
        if (issue != null) {
            return tx.links().issue(attempt.id()).equals(Optional.of(issue));
        }
        return pullRequest != null
                ? tx.links()
                        .publication(attempt.id())
                        .map(LinkTable.Publication::pullRequest)
                        .equals(Optional.ofNullable(pullRequest.pullRequest()))
                : Objects.equals(target, attempt.baseRefName())
                        && tx.runs().of(attempt.id()).stream().noneMatch(RunTable.Run::ownsWorkspace);
    }

    /** The user's own description, followed by this one. */
    public @Nullable String describe(@Nullable String own) {
        return own == null ? description : description == null ? own : own + "\n\n" + description;
    }

    /** The prompt for an agent that was given none: the issue, if there is one. */
    public Optional<String> task() {
        return Optional.ofNullable(issue)
                .map(url -> "%s\n\nResolve the issue %s. %s"
                        .formatted(title, url, QuotedText.of(Texts.clip(requireNonNullElse(description, ""), 20_000))));
    }

    /** What an agent is told of the issue or pull request that the attempt was started from, unless its prompt says it. */
    public static Optional<String> briefing(Transaction tx, Attempt attempt, String prompt) {
        return tx.links()
                .issue(attempt.id())
                .filter(url -> !prompt.contains("Resolve the issue " + url))
                .map(url -> "This work is for the issue " + url)
                .or(() -> tx.links()
                        .publication(attempt.id())
                        .filter(LinkTable.Publication::joined)
                        .map(request ->
                                "This directory has the code of the pull request %s, which 'ait attempt pr' updates"
                                        .formatted(request.pullRequest())))
                .map(start -> start + ". "
                        + QuotedText.of(Texts.clip(
                                requireNonNullElse(
                                        tx.intents().get(attempt.intentId()).description(), ""),
                                MAX_BRIEFING)));
    }
}
