package dev.ait.daemon.attempt.apply;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.attempt.history.AppliedWork;
import dev.ait.daemon.attempt.history.HistoryEffects;
import dev.ait.daemon.attempt.promote.BranchMover;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Records an attempt as promoted once all its work has been applied and the user has committed it. */
public final class AppliedCommits {
    private final Repo repo;
    private final AttemptReader reader;

    /** Whether a commit has the work of an entry of the history, by the ids of both. */
    private final LruCache<List<String>, Boolean> verdicts = new LruCache<>(256);

    public AppliedCommits(Repo repo, AttemptReader reader) {
        this.repo = repo;
        this.reader = reader;
    }

    /** Asks git nothing unless an open attempt has been applied. It skips an attempt that is busy. */
    public void notice(Caller caller) {
        for (AppliedWork work : AppliedWork.ofAttemptsAtRest(repo)) {
            String id = work.applied().attemptId();

            Log.failures(
                    "look for the commit of " + id,
                    () -> repo.ifAttemptIdle(id, attempt -> notice(caller, attempt, work)));
        }
    }

    private void notice(Caller caller, Attempt attempt, AppliedWork work) {
        Git checkout = Git.in(work.checkout(repo), caller);
        GitStatus here = checkout.refs().head();
        String head = here.head();
        if (head == null
                || here.branch() == null
                || !isAtRest(attempt)
                || !verdicts.get(List.of(work.entry().entry().id(), head), () -> hasWork(checkout, head, work))) {
            return;
        }
        if (checkout.trees()
                .of(reader.readOnlySpan(caller, attempt).tree())
                .equals(work.applied().tree())) {
            repo.store().update(tx -> BranchMover.recordPromotion(tx, attempt.id(), Refs.HEADS + here.branch(), head));
        }
    }

    private static boolean isAtRest(Attempt attempt) {
        return !attempt.verifiedStatus().isDecided() && attempt.reportedStatus() != ReportedStatus.RUNNING;
    }

    /** Whether the commit has the work. The user may have touched it up, so most of a file's new lines are enough. */
    private static boolean hasWork(Git git, String commit, AppliedWork work) {
        HistoryEffects.Applied applied = work.applied();
        Trees trees = git.trees();
        String tree = trees.of(commit);
        if (tree.equals(work.change().head())) {
            return false;
        }
        TreeMerges.Merge merge = new TreeMerges(git).applyChange(applied.start(), applied.tree(), tree);
        return merge.conflicts().containsAll(trees.changedPaths(tree, merge.tree()))
                && merge.conflicts().stream().allMatch(path -> {
                    Set<String> added = lines(trees, applied.tree(), path);
                    added.removeAll(lines(trees, applied.start(), path));
                    int all = added.size();
                    added.retainAll(lines(trees, tree, path));
                    return all > 0 && 2 * added.size() >= all;
                });
    }

    private static Set<String> lines(Trees trees, String tree, String path) {
        return trees.read(tree, path).stream()
                .flatMap(bytes -> new String(bytes, ISO_8859_1).lines())
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .collect(Collectors.toCollection(HashSet::new));
    }
}
