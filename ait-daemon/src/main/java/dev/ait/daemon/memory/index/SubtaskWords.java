package dev.ait.daemon.memory.index;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.TurnTable;
import dev.ait.schema.result.Attempt;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a swarm's attempt was asked to do, apart from the wording that ait puts around that in a prompt. The wording is the
 * same for every subtask, so it would make them all seem related.
 */
public final class SubtaskWords {
    private static final int MAX_TITLE = 200;

    private final SubtaskTable.Row subtask;
    private final String task;
    private final List<String> prompts;
    private final Set<String> promptLines;

    private SubtaskWords(Transaction tx, SubtaskTable.Row subtask) {
        this.subtask = subtask;
        this.task = isPlan()
                ? tx.swarms().get(subtask.swarmId()).task()
                : subtask.step().task();
        List<String> given =
                tx.turns().of(subtask).stream().map(TurnTable.Row::prompt).toList();
        this.prompts = given.stream().map(SubtaskWords::letters).toList();
        this.promptLines =
                given.stream().flatMap(String::lines).map(String::strip).collect(Collectors.toSet());
    }

    /** For a checker's attempt, the subtask is the one that it reviews. */
    public static Optional<SubtaskWords> of(Transaction tx, Attempt attempt) {
        return (attempt.isCheckers()
                        ? tx.turns().subtaskOf(attempt.id())
                        : tx.subtasks().ofAttempt(attempt.id()))
                .map(subtask -> new SubtaskWords(tx, subtask));
    }

    public String task() {
        return task;
    }

    public String title() {
        return Texts.clip((isPlan() ? "Plan: " : "") + Texts.firstLine(task), MAX_TITLE);
    }

    /** The task in place of a prompt that the swarm gave. Any other prompt is the user's own, and stays. */
    public String usersWords(String prompt) {
        String given = letters(prompt);
        return prompts.stream().anyMatch(own -> !own.isEmpty() && given.contains(own)) ? task : prompt;
    }

    /** An agent's output without the swarm's prompts, which some agents print. */
    String withoutPrompts(String output) {
        return output.lines()
                .filter(line -> !promptLines.contains(line.strip()))
                .collect(Collectors.joining("\n"));
    }

    /** Whether the other subtask has the same task, or is one that this builds on. */
    public boolean isRelatedTo(SubtaskWords other) {
        return task.equals(other.task) || subtask.step().dependsOn().contains(other.subtask.id());
    }

    boolean isPlan() {
        return subtask.step().role().equals(SubtaskTable.PLAN_ROLE);
    }

    /** An agent may report a prompt with quotes or line ends of its own. */
    private static String letters(String text) {
        return text.replaceAll("[^\\p{L}\\p{N}]+", "");
    }
}
