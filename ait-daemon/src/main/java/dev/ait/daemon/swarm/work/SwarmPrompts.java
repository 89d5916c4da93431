package dev.ait.daemon.swarm.work;

import dev.ait.daemon.attempt.gate.Gates;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.store.SwarmTable;
import dev.ait.schema.result.ReviewRound;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmPlan;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The prompts for a swarm's agents. A maker's prompt always begins with its own subtask. No line of a checker's prompt
 * begins with a verdict tag, so an echo of the prompt is not a verdict.
 */
public final class SwarmPrompts {
    private static final int MAX_QUOTE = 12_000;
    private static final int MAX_PATCH = 24_000;

    private SwarmPrompts() {}

    static String work(
            SwarmTable.Row swarm,
            SwarmPlan.Step step,
            List<SwarmPlan.Step> all,
            Optional<String> plan,
            List<String> checks) {
        StringBuilder prompt = new StringBuilder(step.task());
        if (swarm.kind() == Swarm.Kind.SPLIT && !swarm.task().equals(step.task())) {
            prompt.append("\n\nThat is your part, as %s, of a larger task:\n%s"
                            .formatted(step.role(), quote(swarm.task())))
                    .append("\n\nOther agents do the other parts, so keep to yours.");
        }
        if (!step.files().isEmpty()) {
            prompt.append("\n\nFiles that it is likely to touch: ").append(String.join(", ", step.files()));
        }
        if (plan.isPresent()) {
            prompt.append("\n\nFollow this approved plan:\n").append(quote(plan.get()));
        } else if (!step.dependsOn().isEmpty()) {
            prompt.append("\n\nAlready done in this directory:");
            all.stream()
                    .filter(other -> step.dependsOn().contains(other.id()))
                    .forEach(other -> prompt.append("\n- ").append(Texts.firstLine(other.task())));
        }
        if (!checks.isEmpty()) {
            prompt.append(
                            "\n\nYour work must pass these checks, without weakening them. To try one, run it exactly as written:\n")
                    .append(quote(String.join("\n", checks)));
        }
        return prompt + (swarm.options().checker() == null ? "" : forReview());
    }

    public static String plan(String task, String path, String taskId, LocalDate today) {
        return """
                Write a plan for this task, without carrying it out:
                %s

                Put it in %s and change no other file. It must begin with YAML front matter that has a title, \
                task_id (%s) and date (%s).""".formatted(quote(task), path, taskId, today);
    }

    static String revise(SwarmPlan.Step step, ReviewRound round) {
        return "%s\n\nYour commit %s was reviewed, and needs these changes:\n%s%s"
                .formatted(step.task(), round.commit(), quote(round.feedback()), forReview());
    }

    static String review(
            String task,
            ReviewRound round,
            List<ReviewRound> earlier,
            List<String> ownVersions,
            String base,
            String patch) {
        String before = earlier.stream()
                .filter(other -> other.verdict() == ReviewRound.Verdict.REVISE)
                .reduce((older, newer) -> newer)
                .map(last -> "\nThe last review asked for:\n" + quote(last.feedback()) + "\n")
                .orElse("");
        return """
                Review commit %s, which is checked out here. Do not edit or commit: whatever you change is thrown away.

                The task was:
                %s

                The author says:
                %s
                %s
                The change (git diff %s HEAD):
                %s

                End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or \
                with [REVISE] followed by all that must change. Give only one of the two.""".formatted(
                        round.commit(),
                        quote(task),
                        quote(round.request()),
                        ownVersions.isEmpty()
                                ? before
                                : before
                                        + "\nIt %s. Decide whether the task calls for that.\n"
                                                .formatted(Gates.mark(ownVersions)),
                        base,
                        quote(patch, MAX_PATCH));
    }

    public static String conflict(SwarmPlan.Step step, List<String> paths) {
        return """
                %s

                You have done this, but it conflicts with work that lands before yours. Both are now in this directory. \
                Resolve the conflicts so that both changes hold, and leave no conflict markers, in: %s""".formatted(step.task(), String.join(", ", paths));
    }

    static String fix(SwarmTable.Row swarm, SwarmPlan.Step step, CommitGate.Failure failure) {
        return "%s\n\nYou have worked on this, but %s. Make it pass without weakening the checks.%s Its output ended:\n%s"
                .formatted(
                        step.task(),
                        failure.reason(),
                        swarm.kind() == Swarm.Kind.SPLIT
                                ? " If it fails only for want of another agent's part, change nothing."
                                : "",
                        quote(failure.output()));
    }

    public static String failure(SwarmPlan.Step step, CommitGate.Failure failure) {
        return """
                %s

                You have done this, but merged with the work that lands before yours, which is now in this directory too, \
                %s. Make it pass without weakening the checks. Its output ended:
                %s""".formatted(step.task(), failure.reason(), quote(failure.output()));
    }

    private static String forReview() {
        return "\n\nAnother agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.";
    }

    private static String quote(String text) {
        return quote(text, MAX_QUOTE);
    }

    /** Replaces NUL characters, since the prompt becomes a command-line argument. */
    private static String quote(String text, int limit) {
        return Texts.clip(text.strip().replace('\0', ' '), limit)
                .lines()
                .map(line -> "> " + line)
                .collect(Collectors.joining("\n"));
    }
}
