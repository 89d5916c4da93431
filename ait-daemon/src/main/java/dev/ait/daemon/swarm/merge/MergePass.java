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
 * One pass of the merge queue: works out which subtasks can land on a tip, in order. Each is merged onto all ahead of
 * it. They are checked in batches, and a batch that fails is bisected to its first failing member.
 */
final class MergePass {
    private static final int MAX_BATCH = 16;

    /** A subtask merged onto those ahead of it. */
    record Place(SubtaskTable.Row task, String commit, String tree) {}

    /** What a pass asks of the merge that it is part of. */
    interface Judge {
        /** Refuses a subtask that may not land at all behind these, or returns false. With {@code peek}, only says so. */
        boolean holds(SubtaskTable.Row task, Set<String> ahead, boolean peek);

        Optional<CommitGate.Failure> check(List<Place> batch);

        /** Returns true if the subtask has been worked on and is to be tried again, or else refuses it. */
        boolean mends(SubtaskTable.Row task, MergeRepairs.Trouble trouble);
    }

    private final Repo repo;
    private final Git git;
    private final Judge judge;
    private final List<Place> accepted = new ArrayList<>();
    private final Deque<SubtaskTable.Row> pending;
    private String front;

    private MergePass(Repo repo, Git git, Judge judge, String tip, List<SubtaskTable.Row> tasks) {
        this.repo = repo;
        this.git = git;
        this.judge = judge;
        this.front = tip;
        this.pending = new ArrayDeque<>(tasks);
    }

    /** The last place's tree has passed the checks. */
    static List<Place> of(Repo repo, Git git, Judge judge, String tip, List<SubtaskTable.Row> tasks) {
        MergePass pass = new MergePass(repo, git, judge, tip, tasks);
        while (!pass.pending.isEmpty()) {
            List<Place> batch = pass.nextBatch();
            if (!batch.isEmpty()) {
                pass.admit(batch);
            }
        }
        return pass.accepted;
    }

    /** Only the first in line is ever refused: one further back may be in trouble with a subtask that will not land. */
    private List<Place> nextBatch() {
        List<Place> batch = new ArrayList<>();
        Set<String> ahead =
                accepted.stream().map(place -> place.task().id()).collect(Collectors.toCollection(HashSet::new));
        String onto = front;
        for (SubtaskTable.Row task : pending.stream().limit(MAX_BATCH).toList()) {
            if (judge.holds(task, ahead, !batch.isEmpty())) {
                if (batch.isEmpty()) {
                    pending.remove();
                }
                break;
            }
            Attempt attempt = repo.attempt(requireNonNull(task.attemptId()));
            Trees trees = git.trees();
            TreeMerges.Merge merge = new TreeMerges(git)
                    .carry(trees.of(attempt.baseRefOid()), trees.of(attempt.headOid()), trees.of(onto));
            if (!merge.isClean()) {
                if (batch.isEmpty()) {
                    trouble(
                            task,
                            new MergeRepairs.Trouble(
                                    SwarmMerge.State.CONFLICT,
                                    "it conflicts in: " + Texts.some(merge.conflicts()),
                                    front,
                                    merge.tree(),
                                    SwarmPrompts.conflict(task.step(), merge.conflicts())));
                }
                break;
            }
            onto = trees.hiddenCommit(merge.tree(), List.of(onto), "Queue " + attempt.name());
            batch.add(new Place(task, onto, merge.tree()));
            ahead.add(task.id());
        }
        return batch;
    }

    private void admit(List<Place> batch) {
        Optional<CommitGate.Failure> failure = judge.check(batch);
        int passing = failure.isEmpty() ? batch.size() : 0;
        int failing = batch.size();
        while (failing - passing > 1) {
            int middle = (passing + failing) / 2;
            Optional<CommitGate.Failure> found = judge.check(batch.subList(0, middle));
            if (found.isPresent()) {
                failing = middle;
                failure = found;
            } else {
                passing = middle;
            }
        }
        for (Place place : batch.subList(0, passing)) {
            accepted.add(place);
            pending.remove();
            front = place.commit();
        }
        if (failure.isPresent()) {
            Place culprit = batch.get(passing);
            trouble(
                    culprit.task(),
                    new MergeRepairs.Trouble(
                            SwarmMerge.State.CHECK_FAILED,
                            failure.get().reason(),
                            front,
                            culprit.tree(),
                            SwarmPrompts.failure(culprit.task().step(), failure.get())));
        }
    }

    private void trouble(SubtaskTable.Row first, MergeRepairs.Trouble trouble) {
        if (!judge.mends(first, trouble)) {
            pending.remove();
        }
    }
}
