package dev.ait.daemon.swarm;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.ReviewRound;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Orders the attempts of a best-of: by checks, then by the checker's verdict, then by the smaller change and cost. */
final class BestOfRanker {
    private static final Pattern TEST_PATH = Pattern.compile(
            "(^|/)(tests?|specs?|__tests__|__snapshots__|testdata)/|(^|/)(test_[^/]*|conftest\\.py|tests?\\.\\w+)$"
                    + "|[._-](tests?|spec)\\.\\w+$|[a-z0-9](Tests?|IT|Spec)\\.\\w+$");

    private record Criterion(String loses, Comparator<Entrant> order) {}

    private static final List<Criterion> CRITERIA = List.of(
            new Criterion(
                    "it cannot win",
                    Comparator.comparing(entrant -> !entrant.faults().isEmpty())),
            new Criterion("it has no result", Comparator.comparing(entrant -> !entrant.hasWork())),
            new Criterion(
                    "it failed the checks",
                    Comparator.comparing(
                            entrant -> Objects.equals(entrant.task().checksPassed(), false))),
            new Criterion(
                    "a worse verdict",
                    Comparator.comparing(entrant -> entrant.verdict().orElse(ReviewRound.Verdict.UNCLEAR))),
            new Criterion(
                    "a larger change", Comparator.comparingLong(entrant -> entrant.insertions() + entrant.deletions())),
            new Criterion(
                    "more files",
                    Comparator.comparingInt(entrant -> entrant.changes().size())),
            new Criterion(
                    "a higher or unknown cost",
                    Comparator.comparingDouble(
                            entrant -> requireNonNullElse(entrant.task().costUsd(), Double.MAX_VALUE))),
            new Criterion(
                    "more or uncounted tokens",
                    Comparator.comparingLong(
                            entrant -> requireNonNullElse(entrant.task().tokens(), Long.MAX_VALUE))));

    private record Entrant(Subtask task, List<AttemptDiff.FileChange> changes, List<String> editedTests) {
        boolean hasWork() {
            return !changes.isEmpty() && (task.state().hasResult() || task.state() == Subtask.State.UNAPPROVED);
        }

        Optional<ReviewRound.Verdict> verdict() {
            return task.rounds().stream().reduce((earlier, later) -> later).map(ReviewRound::verdict);
        }

        long insertions() {
            return changes.stream()
                    .mapToLong(AttemptDiff.FileChange::insertions)
                    .sum();
        }

        long deletions() {
            return changes.stream().mapToLong(AttemptDiff.FileChange::deletions).sum();
        }

        /** Why it cannot win. */
        List<String> faults() {
            boolean sound =
                    task.state().hasResult() && !changes.isEmpty() && !Objects.equals(task.checksPassed(), false);
            return sound
                    ? List.of()
                    : List.of(requireNonNullElse(task.reason(), task.state().text()));
        }
    }

    private BestOfRanker() {}

    static List<Swarm.Rank> rank(Repo repo, Caller caller, List<Subtask> subtasks) {
        List<Entrant> order = subtasks.stream()
                .map(task -> measure(repo, caller, task))
                .sorted(CRITERIA.stream()
                        .map(Criterion::order)
                        .reduce(Comparator::thenComparing)
                        .orElseThrow())
                .toList();
        return IntStream.range(0, order.size())
                .mapToObj(i -> {
                    Entrant entrant = order.get(i);
                    Subtask task = entrant.task();
                    return new Swarm.Rank(
                            i + 1,
                            task.id(),
                            task.attemptName(),
                            task.agent(),
                            entrant.faults().isEmpty(),
                            task.checksPassed(),
                            entrant.verdict().orElse(null),
                            entrant.changes().size(),
                            entrant.insertions(),
                            entrant.deletions(),
                            task.tokens(),
                            task.costUsd(),
                            entrant.editedTests(),
                            reasons(entrant, i == 0 ? null : order.get(i - 1)));
                })
                .toList();
    }

    private static List<String> reasons(Entrant entrant, @Nullable Entrant ahead) {
        List<String> reasons = new ArrayList<>(entrant.faults());
        if (reasons.isEmpty() && ahead != null) {
            String name = ahead.task().attemptName();
            reasons.add(CRITERIA.stream()
                    .filter(criterion -> criterion.order().compare(ahead, entrant) != 0)
                    .findFirst()
                    .map(criterion -> "%s than %s".formatted(criterion.loses(), name))
                    .orElse("level with %s, which started first".formatted(name)));
        } else if (reasons.isEmpty()) {
            reasons.add(entrant.task().checksPassed() == null ? "there were no checks" : "it passed the checks");
            entrant.verdict().ifPresent(verdict -> reasons.add("it was approved"));
            reasons.add("no smaller change qualified");
        }
        if (!entrant.editedTests().isEmpty()) {
            reasons.add("it edited or deleted existing tests: " + Texts.some(entrant.editedTests()));
        }
        return reasons;
    }

    private static Entrant measure(Repo repo, Caller caller, Subtask task) {
        if (task.attemptId() == null) {
            return new Entrant(task, List.of(), List.of());
        }
        Attempt attempt = repo.attempt(task.attemptId());
        Trees trees = repo.git(caller).trees();
        return new Entrant(
                task,
                trees.stat(attempt.baseRefOid(), attempt.headOid()),
                trees.changes(attempt.baseRefOid(), attempt.headOid()).stream()
                        .filter(change -> !change.isAddition()
                                && TEST_PATH.matcher(change.path()).find())
                        .map(Trees.Change::path)
                        .toList());
    }
}
