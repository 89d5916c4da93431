package dev.ait.daemon.swarm;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.gate.Gates;
import dev.ait.daemon.attempt.gate.TestPaths;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ranks the attempts of a best-of swarm: by checks, with the target's tests as well as their own, then by the checker's verdict, then by smaller change, then by lower cost. Added tests do not count as size.
 */
final class BestOfRanker {

    private record Criterion(String losingReason, Comparator<Candidate> order) {}

    private static final List<Criterion> CRITERIA = List.of(
            new Criterion(
                    "it cannot win",
                    Comparator.comparing(
                            candidate -> !candidate.disqualifications().isEmpty())),
            new Criterion("it has no result", Comparator.comparing(candidate -> !candidate.hasWork())),
            new Criterion(
                    "it failed the checks",
                    Comparator.comparing(
                            candidate -> Objects.equals(candidate.task().checksPassed(), false))),
            new Criterion("it changed what judges it", Comparator.comparing(Candidate::isMarked)),
            new Criterion(
                    "a worse verdict",
                    Comparator.comparing(candidate -> candidate.verdict().orElse(ReviewRound.Verdict.UNCLEAR))),
            new Criterion("more tests removed", Comparator.comparingLong(Candidate::testLinesRemoved)),
            new Criterion(
                    "a larger change",
                    Comparator.comparingLong(candidate -> candidate
                            .sized()
                            .mapToLong(change -> change.insertions() + change.deletions())
                            .sum())),
            new Criterion(
                    "more files",
                    Comparator.comparingLong(candidate -> candidate.sized().count())),
            new Criterion(
                    "a higher or unknown cost",
                    Comparator.comparingDouble(
                            candidate -> requireNonNullElse(candidate.task().costUsd(), Double.MAX_VALUE))),
            new Criterion(
                    "more or uncounted tokens",
                    Comparator.comparingLong(
                            candidate -> requireNonNullElse(candidate.task().tokens(), Long.MAX_VALUE))));

    private record Candidate(Subtask task, List<AttemptDiff.FileChange> changes, List<String> editedTests) {
        boolean hasWork() {
            return !changes.isEmpty() && (task.state().hasResult() || task.state() == Subtask.State.UNAPPROVED);
        }

        boolean isMarked() {
            return !task.ownVersions().isEmpty();
        }

        /** The changes whose size breaks a tie. Being small is no merit in work that fails, or that changed what judges it. */
        Stream<AttemptDiff.FileChange> sized() {
            return changes.stream()
                    .filter(change -> !isMarked()
                            && !Objects.equals(task.checksPassed(), false)
                            && !TestPaths.isTest(change.path()));
        }

        long testLinesRemoved() {
            return Math.max(
                    0,
                    changes.stream()
                            .filter(change -> TestPaths.isTest(change.path()))
                            .mapToLong(change -> change.deletions() - change.insertions())
                            .sum());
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

        /** Why the candidate cannot win. Empty if it can. */
        List<String> disqualifications() {
            if (isMarked()) {
                return List.of("it " + Gates.mark(task.ownVersions()));
            }
            boolean eligible =
                    task.state().hasResult() && !changes.isEmpty() && !Objects.equals(task.checksPassed(), false);
            return eligible
                    ? List.of()
                    : List.of(requireNonNullElse(task.reason(), task.state().text()));
        }
    }

    private BestOfRanker() {}

    static List<Swarm.Rank> rank(Repo repo, Caller caller, List<Subtask> subtasks) {
        List<Candidate> order = subtasks.stream()
                .map(task -> measure(repo, caller, task))
                .sorted(CRITERIA.stream()
                        .map(Criterion::order)
                        .reduce(Comparator::thenComparing)
                        .orElseThrow())
                .toList();
        return IntStream.range(0, order.size())
                .mapToObj(i -> {
                    Candidate candidate = order.get(i);
                    Subtask task = candidate.task();
                    return new Swarm.Rank(
                            i + 1,
                            task.id(),
                            task.attemptName(),
                            task.agent(),
                            candidate.disqualifications().isEmpty(),
                            task.checksPassed(),
                            candidate.verdict().orElse(null),
                            candidate.changes().size(),
                            candidate.insertions(),
                            candidate.deletions(),
                            task.tokens(),
                            task.costUsd(),
                            candidate.editedTests(),
                            reasons(candidate, i == 0 ? null : order.get(i - 1)),
                            task.ownVersions());
                })
                .toList();
    }

    private static List<String> reasons(Candidate candidate, @Nullable Candidate ahead) {
        List<String> reasons = new ArrayList<>(candidate.disqualifications());
        if (reasons.isEmpty() && ahead != null) {
            String name = ahead.task().attemptName();
            reasons.add(CRITERIA.stream()
                    .filter(criterion -> criterion.order().compare(ahead, candidate) != 0)
                    .findFirst()
                    .map(criterion -> "%s than %s".formatted(criterion.losingReason(), name))
                    .orElse("level with %s, which started first".formatted(name)));
        } else if (reasons.isEmpty()) {
            reasons.add(candidate.task().checksPassed() == null ? "there were no checks" : "it passed the checks");
            candidate.verdict().ifPresent(verdict -> reasons.add("it was approved"));
            reasons.add("no smaller change qualified");
        }
        if (candidate.changes().stream()
                        .anyMatch(change -> change.deletions() > 0
                                && candidate.editedTests().contains(change.path()))
                && !candidate.isMarked()) {
            reasons.add("it edited or deleted existing tests: " + Texts.some(candidate.editedTests()));
        }
        return reasons;
    }

    private static Candidate measure(Repo repo, Caller caller, Subtask task) {
        if (task.attemptId() == null) {
            return new Candidate(task, List.of(), List.of());
        }
        Attempt attempt = repo.attempt(task.attemptId());
        Trees trees = repo.git(caller).trees();
        return new Candidate(
                task,
                trees.stat(attempt.baseRefOid(), attempt.headOid()),
                trees.changes(attempt.baseRefOid(), attempt.headOid()).stream()
                        .filter(change -> !change.isAddition() && TestPaths.isTest(change.path()))
                        .map(Trees.Change::path)
                        .toList());
    }
}
