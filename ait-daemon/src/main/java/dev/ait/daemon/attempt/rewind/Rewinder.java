package dev.ait.daemon.attempt.rewind;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptCreator;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.IntentService;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.attempt.promote.Rebaser;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.repo.store.CarriedTable;
import dev.ait.daemon.repo.store.CheckpointTable.Checkpoint;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCreated;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.Rewound;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Restores an attempt's files to a checkpoint, in place or in a new attempt. Commits are not changed. */
public final class Rewinder {
    private static final int MIN_ID_PART = 7;

    private final Repo repo;
    private final Checkpoints checkpoints;
    private final Rebaser rebaser;
    private final AttemptRefresher refresher;
    private final AttemptCreator creator;
    private final UndoRecorder recorder;

    public Rewinder(
            Repo repo,
            Checkpoints checkpoints,
            Rebaser rebaser,
            AttemptRefresher refresher,
            AttemptCreator creator,
            UndoRecorder recorder) {
        this.repo = repo;
        this.checkpoints = checkpoints;
        this.rebaser = rebaser;
        this.refresher = refresher;
        this.creator = creator;
        this.recorder = recorder;
    }

    public Rewound rewind(Caller caller, String attemptId, String selector) {
        return repo.withAttempt(caller, attemptId, found -> {
            if (found.isInPlace()) {
                int kept = checkpointsUpTo(found, selector).size();
                List<String> changed =
                        new CheckoutRewinder(repo, recorder).rewind(caller, found, checkpoints.of(attemptId), kept);
                return new Rewound(repo.attempt(attemptId), kept, null, changed);
            }
            if (!found.workspacePresent()) {
                throw new AitException(ErrorCode.WRONG_STATE, found.name() + " has no worktree")
                        .hint("--fork starts a new attempt from the checkpoint");
            }
            Attempt attempt = rebaser.prepare(caller, found);
            List<Checkpoint> chain = checkpointsUpTo(attempt, selector);
            Attempt refreshed = refresher.checkpointAndRefresh(caller, attempt);
            Git git = Git.in(attempt.workspace(), caller);
            AttemptFiles files = AttemptFiles.of(repo, caller, refreshed);
            AttemptCommitter.requireNoOperationInProgress(git, files.status(), "the worktree of " + attempt.name());
            String tree = treeOnCurrentBase(git, refreshed, chain);
            List<String> changed = git.trees().changedPaths(files.snapshot(), tree);
            String summary = "rewind %s to checkpoint %d".formatted(attempt.name(), chain.size());
            // An interrupted rewind may have restored the files but left them staged, so it must be run again.
            if (!changed.isEmpty() || files.status().entries().stream().anyMatch(GitStatus.Entry::isStaged)) {
                recorder.record(
                        caller,
                        "rewind",
                        summary,
                        List.of(attemptId),
                        () -> restore(caller, refreshed, tree, "to checkpoint " + chain.size()));
            }
            return new Rewound(repo.attempt(attemptId), chain.size(), null, changed);
        });
    }

    /** Creates a new attempt from a checkpoint. The source is only read, so it may be running or closed. */
    public Rewound fork(Caller caller, Attempt source, String selector, @Nullable String name) {
        List<Checkpoint> chain = checkpointsUpTo(source, selector);
        Git git = repo.git(caller);
        String base = chain.isEmpty() ? source.baseRefOid() : baseAt(git, source, chain);
        Optional<CarriedChanges> carried = CarriedChanges.at(repo, caller, source, base);
        String tree = chain.isEmpty()
                ? carried.map(CarriedChanges::start).orElseGet(() -> git.trees().of(base))
                : chain.get(chain.size() - 1).treeOid();
        Intent intent =
                IntentService.requireLive(repo.store().read(tx -> tx.intents().get(source.intentId())));
        AttemptCreated created = creator.create(
                caller,
                new AttemptCreator.Spec(intent.id(), AttemptCreator.HUMAN, name, source.name(), base, false),
                tx -> {},
                (tx, id) -> {
                    tx.attempt(id).base(base, source.baseRefName()).save();
                    carried.ifPresent(changes ->
                            tx.carried().put(id, new CarriedTable.Row(base, changes.baseTree(), changes.start())));
                });
        return repo.withAttempt(created.attemptId(), fork -> {
            if (!chain.isEmpty()) {
                checkpoints.inherit(caller, fork, chain);
            }
            // Keep the files that the project hooks have just created in the new worktree.
            TreeMerges.Merge start = new TreeMerges(git)
                    .applyChange(
                            git.trees().of(base),
                            tree,
                            AttemptFiles.of(repo, caller, fork).snapshot());
            restore(
                    caller,
                    fork,
                    start.isClean() ? start.tree() : tree,
                    "forked from checkpoint %d of %s".formatted(chain.size(), source.name()));
            return new Rewound(
                    repo.attempt(fork.id()),
                    chain.size(),
                    source.id(),
                    git.trees().changedPaths(base, tree));
        });
    }

    private void restore(Caller caller, Attempt attempt, String tree, String what) {
        AttemptFiles files = AttemptFiles.of(repo, caller, attempt);
        files.moveTo(new WorkingTreeState(
                repo.git(caller).trees().of(requireNonNull(files.status().head())), tree));
        repo.store().update(tx -> tx.evidence().log(attempt.id(), Observation.Kind.REWOUND, what));
        // The checkpoint credits nobody, so restored lines keep their original authors.
        refresher.refreshAfter("a rewind", caller, attempt.id());
    }

    /** The tree of the last checkpoint in the chain, carried over to the attempt's current base. */
    private String treeOnCurrentBase(Git git, Attempt attempt, List<Checkpoint> chain) {
        if (chain.isEmpty()) {
            return git.trees().of(CarriedChanges.startOf(repo, git.caller(), attempt));
        }
        TreeMerges.Merge merge = new TreeMerges(git)
                .applyChange(
                        git.trees().of(baseAt(git, attempt, chain)),
                        chain.get(chain.size() - 1).treeOid(),
                        git.trees().of(attempt.baseRefOid()));
        if (!merge.isClean()) {
            throw new AitException(
                            ErrorCode.CONFLICT,
                            "%s has been rebased since checkpoint %d, which conflicts with its new base in %s"
                                    .formatted(attempt.name(), chain.size(), Texts.some(merge.conflicts())))
                    .hint("--fork starts a new attempt from the checkpoint as it was");
        }
        return merge.tree();
    }

    /**
     * The attempt's base at the time of the chain's last checkpoint. It is derived from the HEAD at that time, not from
     * the checkpoint's ancestors, because those include every rebase that was later reversed.
     */
    private String baseAt(Git git, Attempt attempt, List<Checkpoint> chain) {
        CommitGraph graph = git.commits();
        String head = graph.lastSecondParent(chain.stream().map(Checkpoint::oid).toList())
                .orElse(chain.get(0).parentOid());
        String shared = graph.mergeBase(attempt.baseRefOid(), head).orElse(attempt.baseRefOid());
        return Optional.ofNullable(attempt.baseRefName())
                .flatMap(git.refs()::branchTip)
                .flatMap(tip -> graph.mergeBase(tip, head))
                // If the attempt's own commits have landed, the merge base includes them and is not the base.
                .filter(onTarget -> graph.contains(onTarget, shared)
                        && !hasOwnCommits(attempt, chain, graph.between(shared, onTarget)))
                .orElse(shared);
    }

    private boolean hasOwnCommits(Attempt attempt, List<Checkpoint> chain, List<CommitGraph.Commit> commits) {
        Collection<String> owners = repo.store()
                .read(tx -> tx.commits()
                        .owners(commits.stream().map(CommitGraph.Commit::oid).toList()))
                .values();
        return owners.contains(attempt.id())
                || chain.stream()
                        .anyMatch(checkpoint ->
                                owners.contains(checkpoint.credit().attemptId()));
    }

    /**
     * The checkpoints up to and including the selected one. The selector is a number from the log, 0 for the start, or
     * a prefix of a checkpoint's id.
     */
    private List<Checkpoint> checkpointsUpTo(Attempt attempt, String selector) {
        List<Checkpoint> chain = checkpoints.of(attempt.id());
        String wanted = selector.replaceFirst("^#", "").toLowerCase(Locale.ROOT);
        int[] numbers = IntStream.rangeClosed(0, chain.size())
                .filter(number -> wanted.equals(String.valueOf(number))
                        || (number > 0
                                && wanted.length() >= MIN_ID_PART
                                && chain.get(number - 1).oid().startsWith(wanted)))
                .toArray();
        if (numbers.length != 1) {
            throw new AitException(
                            ErrorCode.NOT_FOUND,
                            "'%s' names no checkpoint of %s, which has %d"
                                    .formatted(selector, attempt.name(), chain.size()))
                    .hint("ait attempt log " + attempt.name());
        }
        return chain.subList(0, numbers[0]);
    }
}
