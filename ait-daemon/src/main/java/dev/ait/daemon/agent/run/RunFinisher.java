package dev.ait.daemon.agent.run;

import dev.ait.daemon.agent.HookRouter;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.agent.hook.TranscriptReader;
import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.AttemptRefresher.Survey;
import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.WorkingTree;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.repo.store.RunTable.Run;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.dependency.Dependencies;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.daemon.workspace.files.CopiedPaths;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.daemon.workspace.files.WorktreeRepair;
import dev.ait.daemon.workspace.host.Placement;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.wire.EventPayload;
import dev.ait.schema.wire.ProgramResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The second half of a run: saves the work and the evidence. A different daemon may have started the run. */
public final class RunFinisher {
    private final Repo repo;
    private final Adapters adapters;
    private final HookRouter hooks;
    private final AttemptRefresher refresher;
    private final AttemptCommitter committer;
    private final RemovalGuard guard;
    private final TranscriptReader transcripts;
    private final AttemptReopener reopener;
    private final CheckoutWatch watch;
    private final RunEpilogue epilogue;

    public RunFinisher(
            Repo repo,
            Adapters adapters,
            HookRouter hooks,
            AttemptRefresher refresher,
            AttemptCommitter committer,
            RemovalGuard guard,
            TranscriptReader transcripts,
            AttemptReopener reopener,
            CheckoutWatch watch,
            RunEpilogue epilogue) {
        this.repo = repo;
        this.adapters = adapters;
        this.hooks = hooks;
        this.refresher = refresher;
        this.committer = committer;
        this.guard = guard;
        this.transcripts = transcripts;
        this.reopener = reopener;
        this.watch = watch;
        this.epilogue = epilogue;
    }

    /** Returns the attempt's id. A git failure is reported and recorded, and the worktree is then kept. */
    public String finish(Caller caller, String runId, ProgramResult result) {
        Run run = repo.store()
                .read(tx -> tx.runs().find(runId))
                .orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, "there is no run " + runId));
        Instant end = repo.clock().instant();
        Log.failures("take in the spool", hooks::drainSpool);
        if (run.detached() && result.exitCode() == 0) {
            repo.store().update(tx -> tx.runs().end(run.id(), 0, end));
            Disk.delete(repo.layout().runLock(run.id()));
            return run.attemptId();
        }
        transcripts.readRun(caller, run);
        String attemptId = repo.withAttempt(run.attemptId(), attempt -> {
            Runnable reportEditsOutside = watch.end(caller, run, hasHooks(run));
            Redactor redactor = repo.redactor(caller);
            String problem =
                    save(caller, attempt, run, result).map(redactor::redact).orElse(null);
            Path trace = repo.layout().trace(attempt.id());
            OutputLog.append(trace, result, redactor);
            List<String> troubles = Placement.troublesOf(repo.layout(), attempt.id(), run.id()).stream()
                    .map(redactor::redact)
                    .toList();
            repo.store().update(tx -> {
                troubles.forEach(text -> tx.evidence().log(attempt.id(), Observation.Kind.WARNING, text));
                if (!hasHooks(run)) {
                    Observation.ToolCall call = new Observation.ToolCall(
                            run.adapter(),
                            null,
                            EventPayload.Category.COMMAND,
                            end.toEpochMilli() - run.startedMs(),
                            result.exitCode() == 0,
                            List.of());
                    tx.evidence()
                            .add(
                                    attempt.id(),
                                    new Observation(run.id(), Observation.Kind.TOOL, end, run.command(), call));
                }
                tx.evidence().log(attempt.id(), Observation.Kind.FINISHED, "exit status " + result.exitCode());
                tx.runs().end(run.id(), result.exitCode(), end);
                tx.attempt(attempt.id())
                        .ended(ReportedStatus.FINISHED, result.exitCode(), end)
                        .interrupted(result.interrupted())
                        .problem(problem)
                        .traces(repo.layout().root().relativize(trace).toString(), null)
                        .save();
                AttemptRefresher.updateStatus(tx, attempt.id());
            });
            Disk.delete(repo.layout().runLock(run.id()));
            reportEditsOutside.run();
            if (problem == null) {
                removeIfUntouched(caller, run);
            }
            epilogue.after(caller, attempt, run);
            return attempt.id();
        });
        epilogue.afterRelease(caller, attemptId);
        return attemptId;
    }

    /** Collects the evidence and cleans up after a run whose launcher never reported its end. */
    void finishAbandoned(Caller caller, Run run) {
        repo.requireLock(run.attemptId());
        transcripts.readRun(caller, run);
        reportEditsOutside(caller, run);
        Attempt attempt = repo.attempt(run.attemptId());
        removeIfUntouched(caller, run);
        epilogue.after(caller, attempt, run);
    }

    /** Saves the work of an agent in the background that has ended its turn. */
    void finishTurn(Caller caller, Run run) {
        repo.requireLock(run.attemptId());
        refresher.checkpointAndRefresh(caller, repo.attempt(run.attemptId()));
        transcripts.countTokens(caller, run.attemptId());
        repo.store().update(tx -> {
            if (RunLiveness.hasAnswered(tx, run)) {
                tx.evidence().log(run.attemptId(), Observation.Kind.FINISHED, "the turn in the background");
                tx.attempt(run.attemptId())
                        .ended(ReportedStatus.FINISHED, 0, tx.now())
                        .save();
                AttemptRefresher.updateStatus(tx, run.attemptId());
            }
        });
        reportEditsOutside(caller, run);
    }

    private boolean hasHooks(Run run) {
        return adapters.find(run.adapter()).filter(Adapter::hasHooks).isPresent();
    }

    private void reportEditsOutside(Caller caller, Run run) {
        watch.end(caller, run, hasHooks(run)).run();
    }

    /**
     * After a run that changed nothing, removes the worktree if the run created it, and restores an earlier promotion.
     */
    private void removeIfUntouched(Caller caller, Run run) {
        Attempt attempt = repo.attempt(run.attemptId());
        if ((!run.ownsWorkspace() && run.landedRange() == null)
                || !AttemptRefresher.isOnDisk(attempt)
                || !attempt.headOid().equals(attempt.baseRefOid())) {
            return;
        }
        try {
            Git git = Git.in(attempt.workspace(), caller);
            AttemptFiles files = AttemptFiles.of(repo, caller, attempt);
            GitStatus status = files.status();
            Optional<CarriedChanges> carried = CarriedChanges.of(repo, caller, attempt);
            boolean untouched = carried.map(changes ->
                            files.heldBack().isEmpty() && changes.start().equals(files.snapshot()))
                    .orElse(status.isClean());
            if (!untouched
                    || !attempt.baseRefOid().equals(status.head())
                    || !git.refs().branchTip(attempt.branch()).equals(Optional.of(attempt.baseRefOid()))) {
                return;
            }
            if (!run.ownsWorkspace()) {
                reopener.restorePromotion(caller, run);
            } else if (guard.isOccupied(attempt)) {
                caller.user().warn("the worktree stays, as a process is still working in it");
            } else {
                CopiedPaths provided = new CopiedPaths(Set.copyOf(Dependencies.providedTo(attempt.workspace())));
                List<String> written = git.files().scan().ignored().stream()
                        .filter(path -> !provided.directories().contains(path))
                        .filter(path ->
                                !path.startsWith(".ait-") && isNewer(git.files().file(path), run))
                        .filter(path -> !isCache(git.files(), path))
                        .toList();
                // The copy of the user's changes needs no backup.
                carried.ifPresent(changes -> files.moveTo(WorkingTreeState.clean(changes.baseTree())));
                guard.remove(caller, attempt);
                if (!written.isEmpty()) {
                    caller.user()
                            .warn("ignored files went with the worktree to %s: %s"
                                    .formatted(repo.attempt(attempt.id()).trashPath(), Texts.some(written)));
                }
                reopener.restorePromotion(caller, run);
            }
        } catch (AitException e) {
            caller.user().warn("the worktree stays: " + e.getMessage());
        }
    }

    /** Pins the work, and commits it if the run succeeded. Returns the error message if that fails. */
    private Optional<String> save(Caller caller, Attempt attempt, Run run, ProgramResult result) {
        try {
            if (attempt.isInPlace()) {
                Log.failures("look at the checkout", () -> refresher.checkpointAndRefresh(caller, attempt));
                return Optional.empty();
            }
            SandboxPolicy.bringBack(caller, attempt, run.id());
            WorktreeRepair.revealWork(repo, caller, attempt);
            if (!AttemptRefresher.isOnDisk(attempt)) {
                throw new AitException(ErrorCode.WRONG_STATE, "the worktree was removed during the run");
            }
            Survey survey = refresher.surveyAgentWork(caller, attempt);
            refresher.checkpoint(caller, attempt, survey);
            try {
                if (run.autoCommit()
                        && result.exitCode() == 0
                        && !result.interrupted()
                        && standsAlone(caller, attempt, survey)) {
                    survey = committer.commitPending(caller, attempt, survey, run.commitMessage());
                }
            } finally {
                AttemptCommitter.warnOfUncommitted(caller, attempt, survey);
                refresher.record(caller, attempt, survey);
            }
            return Optional.empty();
        } catch (AitException e) {
            caller.user().warn("the work was not committed: " + e.getMessage());
            e.hints().forEach(caller.user()::hint);
            return Optional.of(e.getMessage());
        }
    }

    /** Work that builds on the user's carried changes stays uncommitted, like them. */
    private boolean standsAlone(Caller caller, Attempt attempt, Survey survey) {
        List<String> shared = CarriedChanges.of(repo, caller, attempt)
                .map(carried -> carried.uncommittedWork(
                                survey.snapshot().head(), survey.snapshot().tree())
                        .conflicts())
                .orElse(List.of());
        if (!shared.isEmpty()) {
            caller.user().warn(CarriedChanges.inseparable(attempt, shared).getMessage());
        }
        return shared.isEmpty();
    }

    private static boolean isNewer(Path file, Run run) {
        return !Files.isSymbolicLink(file) && file.toFile().lastModified() >= run.startedMs();
    }

    /** Cargo, pytest and many other tools mark the directories that they can make again. */
    private static boolean isCache(WorkingTree files, String path) {
        String directory = path.substring(0, path.indexOf('/') + 1);
        return path.contains("__pycache__/")
                || Disk.exists(files.file(path).resolve("CACHEDIR.TAG"))
                || (!directory.isEmpty() && Disk.exists(files.file(directory + "CACHEDIR.TAG")));
    }
}
