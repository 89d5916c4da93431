package dev.ait.daemon.attempt;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.store.AttemptTable;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Outcome;
import dev.ait.schema.result.ReportedStatus;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Classifies how an attempt turned out, and gives the reasons. */
public final class OutcomeClassifier {
    private static final int CTRL_C = 130;
    private static final Set<Integer> COULD_NOT_START = Set.of(126, 127);

    private final Attempt attempt;
    private final AttemptTable.Verdict verdict;

    public OutcomeClassifier(Attempt attempt, AttemptTable.Verdict verdict) {
        this.attempt = attempt;
        this.verdict = verdict;
    }

    public Outcome classify(long testsFailed, Map<String, List<String>> files, boolean committed) {
        boolean changed = files.containsKey(FileKind.CHANGED.text()) || files.containsKey(FileKind.HELD_BACK.text());
        return switch (attempt.verifiedStatus()) {
            case PROMOTED -> outcome("promoted", "high", "its work is on " + attempt.resultPromotionRef());
            case DISCARDED -> outcome("discarded", "high", "it was discarded");
            case PENDING -> outcome("pending", "low", "it has not finished");
            case FAILED -> failure(changed);
            case SUCCEEDED -> success(testsFailed, changed, committed);
        };
    }

    private Outcome failure(boolean changed) {
        int exitCode = requireNonNullElse(attempt.resultExitCode(), 0);
        if (verdict.interrupted() || exitCode == CTRL_C) {
            return outcome("failed_interrupted", "high", "the run was interrupted");
        }
        if (attempt.reportedStatus() == ReportedStatus.CRASHED) {
            return outcome("failed_infra", "high", "the agent stopped reporting");
        }
        if (verdict.problem() != null && exitCode == 0) {
            return outcome("needs_review", "high", verdict.problem());
        }
        if (changed) {
            return outcome("failed_with_evidence", "medium", "exit status " + exitCode, "workspace changed");
        }
        return outcome(
                COULD_NOT_START.contains(exitCode) ? "failed_infra" : "failed", "high", "exit status " + exitCode);
    }

    private Outcome success(long testsFailed, boolean changed, boolean committed) {
        if (testsFailed > 0) {
            return outcome("needs_review", "medium", Texts.count(testsFailed, "test") + " failed");
        }
        if (!changed && !committed) {
            return outcome("succeeded_noop", "high", "nothing changed");
        }
        return outcome(
                "succeeded",
                "high",
                "workspace changed",
                committed ? "attempt has commits" : "nothing is committed yet");
    }

    private Outcome outcome(String name, String confidence, String... reasons) {
        return new Outcome(
                attempt.id(),
                Attempt.SCHEMA_VERSION,
                name,
                confidence,
                List.of(reasons),
                requireNonNullElse(verdict.verifiedAt(), attempt.startedAt()));
    }
}
