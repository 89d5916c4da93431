package dev.ait.cli.render;

import dev.ait.daemon.attempt.gate.Gates;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.ReviewRound;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmMerge;
import dev.ait.schema.result.SwarmPlan;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints swarms, their plans and their merges. */
public final class SwarmView {
    private static final Set<Subtask.State> CUT_SHORT =
            Set.of(Subtask.State.FAILED, Subtask.State.STOPPED, Subtask.State.BLOCKED);

    private SwarmView() {}

    public static void plan(Console console, SwarmPlan plan) {
        for (SwarmPlan.Step step : plan.subtasks()) {
            console.line(
                    StyledText.bold(step.id()),
                    "  ",
                    StyledText.cyan(step.role()),
                    step.agent() == null ? "" : " (" + step.agent() + ")",
                    StyledText.dim(step.dependsOn().isEmpty() ? "" : "  after " + String.join(", ", step.dependsOn())));
            step.task().lines().forEach(line -> console.line("    ", line));
            if (!step.files().isEmpty()) {
                console.line("    ", StyledText.dim(String.join(", ", step.files())));
            }
        }
    }

    /**
     * Prints a heading, the table of subtasks and a summary: {@link #FRAME_LINES} lines plus one for each subtask
     * shown.
     */
    public static void frame(Console console, Swarm swarm, List<Subtask> shown) {
        console.line(
                StyledText.bold(swarm.name()), " ", swarm.state().text(), StyledText.dim(", for " + swarm.target()));
        Table table = new Table("SUBTASK", "ATTEMPT", "AGENT", "STATE", "TIME", "TOKENS", "DETAIL");
        shown.forEach(task -> table.row(
                task.id(), task.attemptName(), task.agent(), state(task), elapsed(task), task.tokens(), detail(task)));
        table.print(console);
        console.line(swarm.subtasks().stream()
                .collect(Collectors.groupingBy(Subtask::state, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(count -> count.getValue() + " " + count.getKey().text())
                .collect(Collectors.joining(", ")));
    }

    public static final int FRAME_LINES = 3;

    /** Prints the full status, with hints on what to do next. */
    public static void status(Console console, Swarm swarm) {
        frame(console, swarm, swarm.subtasks());
        swarm.subtasks().stream()
                .filter(task ->
                        swarm.kind() != Swarm.Kind.BEST_OF && !task.rounds().isEmpty())
                .forEach(task -> rounds(console, task));
        if (!swarm.ranking().isEmpty()) {
            ranking(console, swarm);
        }
        List<SwarmMerge.Entry> refused = swarm.mergeQueue().stream()
                .filter(entry -> entry.reason() != null)
                .toList();
        if (!refused.isEmpty()) {
            console.line();
            entries(console, refused);
        }
        swarm.subtasks().stream()
                .filter(task -> !task.refused().isEmpty())
                .forEach(task -> console.warn("%s was refused permission for: %s"
                        .formatted(
                                task.attemptName(),
                                Texts.some(task.refused().stream()
                                        .map(Texts::firstLine)
                                        .toList()))));
        if (Objects.equals(swarm.checksPassOnBase(), true)) {
            console.warn(
                    "the checks pass without any of this work, so they show only that nothing broke, not that the task is done");
        }
        if (swarm.problem() != null) {
            console.warn(swarm.problem());
        }
        hints(console, swarm);
    }

    public static void merge(Console console, SwarmMerge merge) {
        if (merge.entries().isEmpty()) {
            console.line("There is nothing to merge");
            return;
        }
        entries(console, merge.entries());
        SwarmMerge.State good = merge.dryRun() ? SwarmMerge.State.QUEUED : SwarmMerge.State.LANDED;
        long count =
                merge.entries().stream().filter(entry -> entry.state() == good).count();
        console.line(
                "%d of %d %s on "
                        .formatted(
                                count,
                                merge.entries().size(),
                                merge.dryRun() ? "would land, checks permitting," : "landed"),
                StyledText.cyan(merge.target()));
        if (merge.entries().stream()
                .anyMatch(entry ->
                        entry.state() == SwarmMerge.State.CONFLICT || entry.state() == SwarmMerge.State.CHECK_FAILED)) {
            console.hint("'ait swarm merge --on-conflict agent' sends what conflicts or fails back to its agent");
        }
    }

    public static StyledText state(Subtask task) {
        String text = task.state().text();
        return switch (task.state()) {
            case WAITING -> StyledText.dim(text);
            case WORKING, CHECKING, REVIEWING -> StyledText.yellow(text);
            case DONE ->
                Objects.equals(task.checksPassed(), false)
                        ? StyledText.red("done, failing")
                        : task.ownVersions().isEmpty() ? StyledText.green(text) : StyledText.yellow("done, marked");
            case MERGED -> StyledText.cyan(text);
            case UNAPPROVED, FAILED, STOPPED, BLOCKED -> StyledText.red(text);
        };
    }

    private static void entries(Console console, List<SwarmMerge.Entry> entries) {
        Table table = new Table("SUBTASK", "ATTEMPT", "MERGE", "");
        entries.forEach(entry -> table.row(
                entry.subtask(),
                entry.attemptName(),
                entry.reason() == null
                        ? StyledText.green(entry.state().text())
                        : StyledText.red(entry.state().text().replace('_', ' ')),
                entry.reason()));
        table.print(console);
    }

    private static void rounds(Console console, Subtask task) {
        console.line();
        console.line("Review of ", task.attemptName());
        Table table = new Table("ROUND", "COMMIT", "CHECKER", "VERDICT", "");
        task.rounds()
                .forEach(round -> table.row(
                        round.round(),
                        ValueText.shortOid(round.commit()),
                        round.checker(),
                        verdict(round.verdict()),
                        Texts.firstLine(round.feedback())));
        table.print(console);
    }

    private static void ranking(Console console, Swarm swarm) {
        console.line();
        Table table = new Table("#", "ATTEMPT", "AGENT", "CHECKS", "VERDICT", "CHANGE", "COST");
        for (Swarm.Rank rank : swarm.ranking()) {
            table.row(
                    rank.place(),
                    rank.attemptName(),
                    rank.agent(),
                    rank.checksPassed() == null
                            ? "-"
                            : !rank.checksPassed()
                                    ? StyledText.red("failed")
                                    : rank.ownVersions().isEmpty()
                                            ? StyledText.green("passed")
                                            : StyledText.yellow("marked"),
                    verdict(rank.verdict()),
                    "+%d -%d in %s".formatted(rank.insertions(), rank.deletions(), Texts.count(rank.files(), "file")),
                    rank.costUsd() == null ? "-" : ValueText.cost(rank.costUsd()));
        }
        table.print(console);
        console.line();
        for (Swarm.Rank rank : swarm.ranking()) {
            String reasons = String.join("; ", rank.reasons());
            console.line(
                    rank.place() + ". ",
                    rank.subtask().equals(swarm.winner()) ? StyledText.green("Winner: ") : "",
                    rank.ownVersions().isEmpty() ? reasons : StyledText.yellow(reasons));
        }
        if (swarm.winner() == null) {
            console.line(StyledText.red("There is no winner"));
        }
    }

    private static void hints(Console console, Swarm swarm) {
        if (swarm.state() == Swarm.State.STALLED) {
            console.hint("nothing drives it any more; to go on: ait swarm resume " + swarm.name());
        }
        if (!swarm.state().hasEnded()) {
            return;
        }
        swarm.subtasks().stream()
                .filter(task -> swarm.winner() == null && !task.state().hasResult() && task.attemptName() != null)
                .findFirst()
                .ifPresent(task ->
                        console.hint("unfinished work is kept: see 'ait attempt diff %1$s' and 'ait attempt logs %1$s'"
                                .formatted(task.attemptName())));
        if (swarm.winner() == null
                && swarm.subtasks().stream()
                        .anyMatch(task -> CUT_SHORT.contains(task.state())
                                || (task.state() == Subtask.State.DONE
                                        && Objects.equals(task.checksPassed(), false)))) {
            console.hint("to go on from where it was: ait swarm resume " + swarm.name());
        }
        if (swarm.mergeQueue().stream().anyMatch(entry -> entry.state() != SwarmMerge.State.LANDED)) {
            console.hint("to land it: ait swarm merge " + swarm.name());
        } else if (swarm.kind() == Swarm.Kind.BEST_OF && swarm.subtasks().size() > 1) {
            console.hint("to discard the attempts that have not landed: ait swarm clean " + swarm.name());
        }
    }

    private static StyledText verdict(ReviewRound.@Nullable Verdict verdict) {
        return verdict == null
                ? StyledText.of("-")
                : verdict == ReviewRound.Verdict.APPROVED
                        ? StyledText.green(verdict.text())
                        : StyledText.red(verdict.text());
    }

    private static String detail(Subtask task) {
        if (task.reason() != null) {
            return task.reason();
        }
        if (!task.ownVersions().isEmpty()) {
            return Gates.mark(task.ownVersions());
        }
        if (task.silentSeconds() != null && task.silentSeconds() >= 60) {
            return "silent for %d min: %s".formatted(task.silentSeconds() / 60, Texts.firstLine(task.task()));
        }
        return (task.state() == Subtask.State.WAITING && !task.dependsOn().isEmpty()
                        ? "after %s: ".formatted(Texts.some(task.dependsOn()))
                        : "")
                + Texts.firstLine(task.task());
    }

    private static String elapsed(Subtask task) {
        if (task.startedAt() == null) {
            return "";
        }
        long seconds = Duration.between(
                        Instant.parse(task.startedAt()),
                        task.endedAt() == null ? Instant.now() : Instant.parse(task.endedAt()))
                .toSeconds();
        return String.format(Locale.ROOT, "%d:%02d", seconds / 60, seconds % 60);
    }
}
