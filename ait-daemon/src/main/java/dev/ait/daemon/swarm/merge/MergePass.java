package dev.ait.daemon.swarm.merge;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.swarm.work.CommitGate;
import dev.ait.daemon.swarm.work.SwarmPrompts;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.SwarmMerge;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * One pass of the merge queue: works out which subtasks can land on a branch tip, in order. Each is merged onto all
 * those ahead of it. The results are checked in batches, and a failing batch is bisected to find its first failing
 * subtask.
 */
final class MergePass {
    private static final int MAX_BATCH = 16;

    /** A subtask merged onto those ahead of it. */
    record Merged(SubtaskTable.Row task, String commit, String tree) {}

    /** The decisions that a pass delegates to the merge that runs it. */
    interface Policy {
        /**
         * Whether the subtask is unable to land behind those {@code ahead}. The refusal is recorded only if the subtask
         * is {@code firstInQueue}.
         */
        boolean isBlocked(SubtaskTable.Row task, Set<String> ahead, boolean firstInQueue);

        /** {@code onto} is the commit that the batch was merged onto. */
        Optional<CommitGate.Failure> check(String onto, List<Merged> batch);

        /** Returns true if a repair was tried and the subtask should be merged again. Otherwise records its refusal. */
        boolean tryRepair(SubtaskTable.Row task, MergeRepairs.Problem problem);
    }

    private final Repo repo;
    private final Git git;
    private final Policy policy;
    private final List<Merged> accepted = new ArrayList<>();
    private final Deque<SubtaskTable.Row> pending;
    private String acceptedTip;

    private MergePass(Repo repo, Git git, Policy policy, String tip, List<SubtaskTable.Row> tasks) {
        this.repo = repo;
        this.git = git;
        this.policy = policy;
        this.acceptedTip = tip;
        this.pending = new ArrayDeque<>(tasks);
    }

    /** Returns the subtasks that can land, in order. The tree of the last one has passed the checks. */
    static List<Merged> of(Repo repo, Git git, Policy policy, String tip, List<SubtaskTable.Row> tasks) {
        MergePass pass = new MergePass(repo, git, policy, tip, tasks);
        while (!pass.pending.isEmpty()) {
            List<Merged> batch = pass.nextBatch();
            if (!batch.isEmpty()) {
                pass.checkAndAccept(batch);
            }
        }
        return pass.accepted;
    }

    /**
     * Only the first pending subtask is ever refused, because a later one may conflict only with a subtask that will
     * not land.
     */
    private List<Merged> nextBatch() {
        List<Merged> batch = new ArrayList<>();
        Set<String> ahead =
                accepted.stream().map(merged -> merged.task().id()).collect(Collectors.toCollection(HashSet::new));
        String onto = acceptedTip;
        for (SubtaskTable.Row task : pending.stream().limit(MAX_BATCH).toList()) {
            if (policy.isBlocked(task, ahead, batch.isEmpty())) {
                if (batch.isEmpty()) {
                    pending.remove();
                }
                break;
            }
            Attempt attempt = repo.attempt(requireNonNull(task.attemptId()));
            Trees trees = git.trees();
            TreeMerges.Merge merge = new TreeMerges(git)
                    .applyChange(trees.of(attempt.baseRefOid()), trees.of(attempt.headOid()), trees.of(onto));
            if (!merge.isClean()) {
                if (batch.isEmpty()) {
                    repairOrDrop(
                            task,
                            new MergeRepairs.Problem(
                                    SwarmMerge.State.CONFLICT,
                                    "it conflicts in: " + Texts.some(merge.conflicts()),
                                    acceptedTip,
                                    merge.tree(),
                                    SwarmPrompts.conflict(task.step(), merge.conflicts())));
                }
                break;
            }
            onto = trees.hiddenCommit(merge.tree(), List.of(onto), "Queue " + attempt.name());
            batch.add(new Merged(task, onto, merge.tree()));
            ahead.add(task.id());
        }
        return batch;
    }

    private void checkAndAccept(List<Merged> batch) {
        Optional<CommitGate.Failure> failure = policy.check(acceptedTip, batch);
        int passing = failure.isEmpty() ? batch.size() : 0;
        int failing = batch.size();
        while (failing - passing > 1) {
            int middle = (passing + failing) / 2;
            Optional<CommitGate.Failure> found = policy.check(acceptedTip, batch.subList(0, middle));
            if (found.isPresent()) {
                failing = middle;
                failure = found;
            } else {
                passing = middle;
            }
        }
        for (Merged merged : batch.subList(0, passing)) {
            accepted.add(merged);
            pending.remove();
            acceptedTip = merged.commit();
        }
        if (failure.isPresent()) {
            Merged culprit = batch.get(passing);
            repairOrDrop(
                    culprit.task(),
                    new MergeRepairs.Problem(
                            SwarmMerge.State.CHECK_FAILED,
                            failure.get().reason(),
                            acceptedTip,
                            culprit.tree(),
                            SwarmPrompts.failure(culprit.task().step(), failure.get())));
        }
    }

    private void repairOrDrop(SubtaskTable.Row first, MergeRepairs.Problem problem) {
        if (!policy.tryRepair(first, problem)) {
            pending.remove();
        }
    }
}
