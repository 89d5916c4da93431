package dev.ait.daemon.attempt.rewind;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.history.HistoryEffects;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.checkpoint.AgentChanges;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.repo.store.CheckpointTable.Checkpoint;
import dev.ait.daemon.repo.store.HistoryTable;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Takes an agent's later changes out of a checkout that it shares with others. Their changes and all commits stay. */
record CheckoutRewinder(Repo repo, UndoRecorder recorder) {
    /** Takes back the checkpoints after the first {@code kept}, and returns the files that changed. */
    List<String> rewind(Caller caller, Attempt attempt, List<Checkpoint> steps, int kept) {
        if (!Files.isDirectory(attempt.workspace())) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "%s worked in %s, which is gone".formatted(attempt.name(), attempt.workspaceRef()))
                    .hint("--fork starts a new attempt from the checkpoint");
        }
        Git git = Git.in(attempt.workspace(), caller);
        AttemptFiles files = AttemptFiles.ofCheckout(git);
        AttemptCommitter.requireNoOperationInProgress(git, files.status(), "your checkout");
        if (files.status().head() == null) {
            throw new AitException(
                            ErrorCode.WRONG_STATE, "a rewind could not be undone, as your branch has no commit yet")
                    .hint("git commit --allow-empty --only -m Start");
        }
        WorkingTreeState now = files.state();
        AgentChanges later = new AgentChanges(repo.git(caller), steps.subList(kept, steps.size()));
        AgentChanges.Removal removal = later.removeFrom(now.files(), path -> true);
        if (!removal.stuck().isEmpty()) {
            throw new AitException(
                            ErrorCode.CONFLICT,
                            "the agent's changes cannot be told from later ones in these files, which are not text: "
                                    + Texts.some(removal.stuck()))
                    .hint("move them out of the checkout, and try again");
        }
        Set<String> staged = files.status().entries().stream()
                .filter(GitStatus.Entry::isStaged)
                .map(GitStatus.Entry::path)
                .collect(Collectors.toSet());
        WorkingTreeState wanted = new WorkingTreeState(
                later.removeFrom(now.index(), staged::contains).tree(), removal.tree());
        if (!wanted.equals(now)) {
            git.files().requireClear(now.files(), wanted.files());
            HistoryEffects.CheckoutChange change = new HistoryEffects.CheckoutChange(
                    repo.layout().root().relativize(attempt.workspace()).toString(),
                    git.trees().of("HEAD"),
                    now,
                    wanted);
            HistoryTable.Row entry = recorder.open(
                    caller,
                    "rewind",
                    "rewind %s to checkpoint %d".formatted(attempt.name(), kept),
                    null,
                    HistoryEffects.from(List.of(recorder.state(caller, attempt.id())))
                            .with(change));
            try {
                files.moveTo(wanted);
                repo.store()
                        .update(tx ->
                                tx.evidence().log(attempt.id(), Observation.Kind.REWOUND, "to checkpoint " + kept));
            } finally {
                recorder.closeOrWarn(caller, entry);
            }
        }
        return git.trees().changedPaths(now.files(), wanted.files());
    }
}
