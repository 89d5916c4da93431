package dev.ait.daemon.admin.legacy;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.HeldLocks;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.BatchQueries;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.store.LegacyDatabase;
import dev.ait.daemon.repo.store.LegacyRecords;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Imports the Python ait's history when the daemon starts. Every step is safe to repeat and the old database is deleted
 * last, so the next start finishes an interrupted import.
 */
public final class LegacyImport {
    private final Repo repo;
    private final LegacyFiles files;
    private final AttemptWorktrees worktrees;
    private final AttemptRefresher refresher;
    private final Checkpoints checkpoints;
    private final AtomicReference<@Nullable Report> pendingReport = new AtomicReference<>();

    /** What the user is told of an import, and what is left for them to do. */
    public record Report(boolean imported, String summary, List<String> steps) {}

    public LegacyImport(Repo repo, AttemptWorktrees worktrees, AttemptRefresher refresher, Checkpoints checkpoints) {
        this.repo = repo;
        this.files = new LegacyFiles(repo.layout());
        this.worktrees = worktrees;
        this.refresher = refresher;
        this.checkpoints = checkpoints;
    }

    /**
     * The old daemon must have stopped. A database that cannot be imported is left as it is, and ait works without it.
     */
    public void run(Caller daemon) {
        try {
            if (files.hasDatabase()) {
                importAll(daemon);
            }
            Disk.read(pendingReportFile()).ifPresent(json -> pendingReport.set(Json.read(json, Report.class)));
        } catch (AitException e) {
            pendingReport.set(
                    new Report(false, "the Python ait's history has not been imported: " + e.getMessage(), e.hints()));
            Log.error("cannot import " + files.database(), e);
        }
    }

    /** Returns the report once. A failure is reported again after each start of the daemon. */
    public Optional<Report> takeReport() {
        Optional<Report> report = Optional.ofNullable(pendingReport.getAndSet(null));
        report.filter(Report::imported).ifPresent(told -> Disk.delete(pendingReportFile()));
        return report;
    }

    private void importAll(Caller daemon) {
        Git checkout = Git.in(repo.layout().root(), daemon);
        if (new BatchQueries(checkout).isTracked(".ait/state.sqlite3")) {
            throw new AitException(
                            ErrorCode.WRONG_STATE, files.database() + " is tracked by git, so it may be someone else's")
                    .hint("to import it, run 'git rm --cached .ait/state.sqlite3' and 'ait daemon stop'");
        }
        Redactor redactor = repo.redactor(daemon);
        Path backup = files.backUp();
        LegacyRecords records = read(backup, redactor);
        new LegacyRecordImport(repo, files, redactor, repo.git(daemon)).run(records);
        worktrees.followRepository(daemon);

        List<String> steps = new ArrayList<>(new LegacyInstallation(files).cleanUp(checkout));
        Set<String> ids =
                records.attempts().stream().map(LegacyRecords.OldAttempt::id).collect(Collectors.toSet());
        List<Attempt> live = repo.store().read(tx -> tx.attempts().present()).stream()
                .filter(attempt -> ids.contains(attempt.id()))
                .toList();
        Set<String> adopted = Set.copyOf(repo.git(daemon).refs().namesUnder(Refs.HEADS + AttemptNames.BRANCH_PREFIX));
        for (Attempt attempt : live) {
            try {
                if (!adopted.contains(attempt.name())) {
                    repo.withAttempt(attempt.id(), locked -> adopt(daemon, locked));
                }
            } catch (AitException e) {
                steps.add("look at the worktree of %s, which has no branch yet: %s"
                        .formatted(attempt.name(), e.getMessage()));
            }
        }
        String summary = "imported %s, %s (%d with a worktree) and %s from the Python ait; its database is kept as %s"
                .formatted(
                        Texts.count(records.intents().size(), "intent"),
                        Texts.count(records.attempts().size(), "attempt"),
                        live.size(),
                        Texts.count(records.notes().size(), "note"),
                        backup);
        Disk.publish(
                files.backups().resolve("report.txt"),
                summary + "\n" + steps.stream().map(step -> step + "\n").collect(Collectors.joining()),
                "rw-------");
        Disk.publish(pendingReportFile(), Json.compact(new Report(true, summary, steps)), "rw-------");
        LegacyFiles.delete(files.database());
    }

    private LegacyRecords read(Path backup, Redactor redactor) {
        try {
            return LegacyDatabase.read(backup, redactor);
        } catch (AitException e) {
            LegacyFiles.delete(backup);
            AitException refusal = new AitException(
                    e.code(), "%s %s; it has been left as it is".formatted(files.database(), e.getMessage()), e);
            e.hints().forEach(refusal::hint);
            throw refusal;
        }
    }

    /** Pins the worktree's files and creates its branch, which marks it as imported. No file in it changes. */
    private String adopt(Caller daemon, Attempt attempt) {
        Git git = Git.in(attempt.workspace(), daemon);
        boolean idle = git.files().operationInProgress().isEmpty();
        if (idle && !attempt.verifiedStatus().isDecided()) {
            try (HeldLocks lock = repo.lockAttempts(List.of(attempt.id()))) {
                AttemptRefresher.Survey survey = refresher.survey(daemon, attempt);
                // The author of uncommitted changes is not known.
                checkpoints.record(daemon, attempt, survey.snapshot(), Blame.Origin.UNKNOWN, null);
                refresher.record(daemon, attempt, survey);
            }
        }
        String head = git.refs().resolve("HEAD").orElse(attempt.baseRefOid());
        if (idle && git.refs().currentBranch().isEmpty()) {
            git.commitWriter().attach(attempt.branch(), null, head);
        } else {
            git.refs().move(Refs.HEADS + attempt.branch(), null, idle ? head : attempt.baseRefOid(), "ait: import");
        }
        return head;
    }

    private Path pendingReportFile() {
        return files.backups().resolve("untold.json");
    }
}
