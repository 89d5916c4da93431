package dev.ait.daemon.report.overview;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.gate.Gates;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.store.OverviewTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import dev.ait.daemon.workspace.host.Placement;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Check;
import dev.ait.schema.result.EvidenceSummary;
import dev.ait.schema.result.Gate;
import dev.ait.schema.result.ListRow;
import dev.ait.schema.result.ListRow.State;
import dev.ait.schema.result.VerifiedStatus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the parts of an attempt's row that need no git. */
final class AttemptRows {
    private static final Set<Kind> TURNS = Set.of(Kind.STARTED, Kind.PROMPT, Kind.TOOL, Kind.ANSWER, Kind.WAITING);

    private static final int MAX_REASON = 200;

    private AttemptRows() {}

    /** The open attempts, oldest first, so that rows keep their positions as attempts are added. */
    static List<Attempt> open(Transaction tx) {
        List<Attempt> open = new ArrayList<>(tx.attempts().present());
        // A promoted attempt that kept its worktree may have more to land.
        open.removeIf(attempt -> attempt.verifiedStatus() == VerifiedStatus.DISCARDED);
        Collections.reverse(open);
        return open;
    }

    /** The open attempts, and those whose agent is at work in the checkout itself. Oldest first. */
    static List<Attempt> listed(Transaction tx) {
        return Stream.concat(
                        open(tx).stream(),
                        tx.attempts().running().stream()
                                .filter(attempt -> attempt.isInPlace()
                                        && tx.overview()
                                                .unfinishedRun(attempt.id())
                                                .isPresent()))
                .toList();
    }

    static ListRow row(Transaction tx, RepoLayout layout, Attempt attempt, boolean current) {
        return row(
                tx,
                layout,
                attempt,
                state(tx, attempt),
                current,
                reportedChecks(tx.evidence().summary(attempt.id())),
                Gates.of(tx, attempt));
    }

    /** A row that needs only the tables and columns of the first release, for a database that may not have been migrated. */
    static ListRow basicRow(Transaction tx, RepoLayout layout, Attempt attempt, State state) {
        return row(tx, layout, attempt, state, false, null, null);
    }

    private static ListRow row(
            Transaction tx,
            RepoLayout layout,
            Attempt attempt,
            State state,
            boolean current,
            ListRow.@Nullable Checks checks,
            @Nullable Gate gate) {
        ListRow.Agent agent = new ListRow.Agent(
                attempt.id(),
                attempt.agentId(),
                state,
                tx.overview().marker(attempt.id()).orElse(null),
                attempt.tokens(),
                attempt.costUsd());
        ListRow.Activity activity = new ListRow.Activity(
                requireNonNullElse(attempt.heartbeatAt(), attempt.startedAt()),
                state == State.WAITING
                        ? waitsFor(tx, attempt.id())
                        : state == State.WORKING ? Placement.awaited(layout, attempt.id()) : null,
                Placement.describe(layout, attempt.id()));
        return new ListRow(
                ListRow.Kind.ATTEMPT,
                attempt.name(),
                attempt.branch(),
                attempt.workspaceRef(),
                current,
                attempt.baseRefName(),
                attempt.startedAt(),
                attempt.intentTitle(),
                agent,
                null,
                checks,
                null,
                null,
                null,
                gate,
                activity,
                null);
    }

    private static String waitsFor(Transaction tx, String attemptId) {
        return tx.overview()
                .latest(attemptId, TURNS)
                .filter(last -> last.kind() == Kind.WAITING)
                .map(last -> Texts.clip(Texts.firstLine(requireNonNullElse(last.text(), "your answer")), MAX_REASON))
                .orElse("your next prompt");
    }

    /**
     * The results of the checks that ait ran on exactly this tree. They take precedence over results that the agent
     * reported.
     */
    static Optional<ListRow.Checks> checks(Transaction tx, String attemptId, String tree) {
        List<Check> checks = tx.checks().forTree(attemptId, tree);
        if (checks.isEmpty() && !tx.checks().of(attemptId).isEmpty()) {
            return Optional.of(new ListRow.Checks(ListRow.Verdict.STALE, 0, 0));
        }
        long passed = checks.stream().filter(check -> check.exitCode() == 0).count();
        return Optional.ofNullable(counted(passed, checks.size() - passed));
    }

    static State state(Transaction tx, Attempt attempt) {
        return switch (attempt.verifiedStatus()) {
            case PROMOTED -> State.PROMOTED;
            case DISCARDED -> State.DISCARDED;
            case FAILED -> State.FAILED;
            case SUCCEEDED -> State.DONE;
            case PENDING ->
                switch (attempt.reportedStatus()) {
                    case CREATED -> State.NEW;
                    case RUNNING -> isWaiting(tx, attempt.id()) ? State.WAITING : State.WORKING;
                    case FINISHED -> State.DONE;
                    case CRASHED -> State.FAILED;
                };
        };
    }

    /**
     * Whether the agent is waiting for input. A newly started session waits for its first prompt. Later session starts,
     * such as after a compaction, do not change the state.
     */
    private static boolean isWaiting(Transaction tx, String attemptId) {
        Kind last = tx.overview()
                .latest(attemptId, TURNS)
                .map(OverviewTable.Latest::kind)
                .orElse(Kind.STARTED);
        return last == Kind.STARTED
                ? tx.overview()
                        .latest(attemptId, Set.of(Kind.STARTED, Kind.SESSION))
                        .map(OverviewTable.Latest::kind)
                        .equals(Optional.of(Kind.SESSION))
                : last == Kind.ANSWER || last == Kind.WAITING;
    }

    private static ListRow.@Nullable Checks reportedChecks(EvidenceSummary seen) {
        List<Boolean> others = Stream.of(seen.observedLintPassed(), seen.observedBuildPassed())
                .filter(Objects::nonNull)
                .toList();
        long passed = seen.observedTestsPassed() + Collections.frequency(others, true);
        long failed = seen.observedTestsFailed() + Collections.frequency(others, false);
        return counted(passed, failed);
    }

    private static ListRow.@Nullable Checks counted(long passed, long failed) {
        return passed + failed == 0
                ? null
                : new ListRow.Checks(failed == 0 ? ListRow.Verdict.PASSED : ListRow.Verdict.FAILED, passed, failed);
    }
}
