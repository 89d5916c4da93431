package dev.ait.daemon.attempt;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.gate.Gates;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.RecentReads;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.store.CheckpointTable;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.daemon.workspace.host.Placement;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.AttemptLogs;
import dev.ait.schema.result.EvidenceSummary;
import dev.ait.schema.result.Outcome;
import dev.ait.schema.result.TimelineEntry;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Reads an attempt's record, diff and logs. */
public final class AttemptReader {
    private final Repo repo;
    private final AttemptRefresher refresher;

    /** The two sides of an attempt's diff: its base and the tree of its files. In a checkout, or with carried changes, the base is a tree too. */
    public record Span(Trees trees, String base, String tree) {
        public List<AttemptDiff.FileChange> stat() {
            return trees.stat(base, tree);
        }
    }

    public AttemptReader(Repo repo, AttemptRefresher refresher) {
        this.repo = repo;
        this.refresher = refresher;
    }

    /** The record as it is stored. */
    public AttemptDetail detail(String id) {
        return repo.store().read(tx -> {
            Attempt attempt = tx.attempts().get(id);
            EvidenceSummary evidence = tx.evidence().summary(id);
            Map<String, List<String>> files = tx.evidence().files(List.of(id));
            List<AttemptCommit> commits = tx.commits().of(id);

            Outcome outcome = new OutcomeClassifier(attempt, tx.attempts().verdict(id))
                    .classify(evidence.observedTestsFailed(), files, !commits.isEmpty());
            return new AttemptDetail(
                    attempt,
                    evidence,
                    outcome,
                    files,
                    commits,
                    tx.checks().all(id),
                    tx.notes().deliveries().of(id),
                    null,
                    Gates.of(tx, attempt),
                    Placement.describe(repo.layout(), id));
        });
    }

    /**
     * Refreshes the record and returns it. Skips the refresh if the attempt is locked or its worktree is unreadable.
     */
    public AttemptDetail show(Caller caller, Attempt attempt) {
        if (attempt.workspacePresent()) {
            try {
                repo.ifAttemptIdle(attempt.id(), idle -> refresher.refresh(caller, idle));
            } catch (AitException e) {
                caller.user().warn("this is the last record, as the worktree cannot be read: " + e.getMessage());
            }
        }
        return detail(attempt.id());
    }

    public void verify(Caller caller, String id) {
        repo.withAttempt(caller, id, attempt -> refresher.checkpointAndRefresh(caller, attempt));
    }

    /**
     * The diff from the base to the current files, or {@link #lastSeen} if there is no worktree. Held-back files are
     * left out.
     */
    public Span span(Caller caller, Attempt attempt) {
        return span(caller, attempt, status -> {});
    }

    /** As {@link #span(Caller, Attempt)}. If there is a worktree, {@code check} gets its status, and may throw. */
    public Span span(Caller caller, Attempt attempt, Consumer<GitStatus> check) {
        if (attempt.isInPlace()) {
            return refresher.inPlace().span(caller, attempt);
        }
        try (RecentReads reads = RecentReads.of(attempt.workspace())) {
            Attempt shown = show(caller, attempt).attempt();
            if (attempt.workspacePresent()) {
                AttemptRefresher.Survey survey = AttemptRefresher.isOnDisk(attempt)
                        ? refresher.survey(caller, attempt)
                        : refresher.surveyOfDeleted(caller, attempt);
                if (AttemptRefresher.isOnDisk(attempt)) {
                    check.accept(survey.status());
                }
                return new Span(
                        repo.git(caller).trees(),
                        CarriedChanges.startOf(repo, caller, shown),
                        survey.snapshot().tree());
            }
        }
        return lastSeen(caller, attempt);
    }

    /** As {@link #span}, but uses the stored base without a refresh, and so writes nothing to the database. */
    public Span readOnlySpan(Caller caller, Attempt attempt) {
        if (attempt.isInPlace()) {
            return refresher.inPlace().span(caller, attempt);
        }
        return AttemptRefresher.isOnDisk(attempt)
                ? new Span(
                        repo.git(caller).trees(),
                        CarriedChanges.startOf(repo, caller, attempt),
                        refresher.survey(caller, attempt).snapshot().tree())
                : lastSeen(caller, attempt);
    }

    /** The diff from the base to the last checkpoint or, once that has expired, to the backup ref or the head. */
    public Span lastSeen(Caller caller, Attempt attempt) {
        if (attempt.isInPlace()) {
            return refresher.inPlace().lastSeen(caller, attempt);
        }
        String last = repo.store()
                .read(tx -> tx.checkpoints().latest(attempt.id()))
                .map(CheckpointTable.Checkpoint::treeOid)
                .orElse(
                        attempt.verifiedStatus() == VerifiedStatus.DISCARDED
                                ? requireNonNullElse(attempt.backupRef(), attempt.headOid())
                                : attempt.headOid());
        return new Span(repo.git(caller).trees(), CarriedChanges.startOf(repo, caller, attempt), last);
    }

    /** Whether the work, as it was last seen, cannot land without the carried changes. */
    public boolean buildsOnCarried(Caller caller, Attempt attempt) {
        return CarriedChanges.of(repo, caller, attempt)
                .filter(carried -> !carried.workOn(
                                carried.baseTree(), lastSeen(caller, attempt).tree())
                        .isClean())
                .isPresent();
    }

    public List<TimelineEntry> timeline(String id) {
        return repo.store().read(tx -> tx.evidence().timeline(id));
    }

    /** The output of the attempt's runs. If none was recorded, as for an interactive agent, its prompts and answers. */
    public AttemptLogs logs(String id) {
        return new AttemptLogs(
                id,
                Disk.read(repo.layout().trace(id))
                        .filter(output -> !output.isEmpty())
                        .orElseGet(() -> conversation(id)));
    }

    /** The output of the project hooks that ran for the attempt. */
    public AttemptLogs hookLogs(String id) {
        return new AttemptLogs(
                id, Disk.read(ProjectHooks.logFile(repo.layout(), id)).orElse(""));
    }

    private String conversation(String id) {
        StringBuilder text = new StringBuilder();
        for (TimelineEntry entry : timeline(id)) {
            if (entry.kind().equals(Observation.Kind.PROMPT.text())) {
                text.append("> ").append(entry.text()).append('\n');
            } else if (entry.kind().equals(Observation.Kind.ANSWER.text()) && entry.text() != null) {
                text.append(entry.text()).append('\n');
            }
        }
        return text.toString();
    }
}
