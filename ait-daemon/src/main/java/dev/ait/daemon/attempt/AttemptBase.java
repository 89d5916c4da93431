package dev.ait.daemon.attempt;

import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.schema.result.Attempt;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Works out from git which commit an attempt builds on now. The agent may have rebased, merged, reset or switched
 * branch since the base was recorded. The diff, the dry run, a promotion and blame all start from this commit.
 */
final class AttemptBase {
    private AttemptBase() {}

    /**
     * @param range the commits that {@code head} has and the recorded base lacks
     * @param own those of them that are the attempt's
     */
    static String of(
            Git git, Attempt attempt, String head, List<CommitGraph.Commit> range, List<CommitGraph.Commit> own) {
        String recorded = attempt.baseRefOid();
        CommitGraph graph = git.commits();
        boolean buildsOnRecorded = head.equals(recorded)
                || range.stream().anyMatch(commit -> commit.parent().equals(recorded))
                || graph.contains(head, recorded);
        if (buildsOnRecorded && own.size() == range.size()) {
            return recorded;
        }
        String base = buildsOnRecorded ? recorded : null;
        for (String tip : targetTips(git, attempt)) {
            String fork = graph.mergeBase(head, tip).orElse(null);
            if (fork == null
                    || (!own.isEmpty() && graph.contains(fork, own.get(0).oid()))) {
                continue;
            }
            // A base that was never on the target is given up only for newer history of the target.
            if (base != null
                    ? graph.contains(fork, base)
                    : graph.contains(tip, recorded) || !graph.contains(recorded, fork)) {
                base = fork;
            }
        }
        return base != null ? base : recorded;
    }

    /** The target branch, then the same branch on each remote, which may be ahead of it. */
    private static List<String> targetTips(Git git, Attempt attempt) {
        List<String> tips = new ArrayList<>();
        Optional.ofNullable(attempt.baseRefName()).ifPresent(branch -> {
            git.refs().branchTip(branch).ifPresent(tips::add);
            tips.addAll(new RemoteBranches(git).tipsOf(branch).values());
        });
        return tips;
    }
}
