package dev.ait.daemon.attempt.promote;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.workspace.dependency.Dependencies;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Prepares the commits of an attempt that has carried changes, which its agent may have committed along with its own.
 * Whatever happens here, the worktree keeps all its content: at worst, some of it is uncommitted again.
 */
public final class CarriedCommits {
    private final Repo repo;
    private final AttemptRefresher refresher;
    private final AttemptCommitter committer;

    /** A commit, and the tree that it is to have instead. */
    private record Step(String commit, String tree) {}

    public CarriedCommits(Repo repo, AttemptRefresher refresher, AttemptCommitter committer) {
        this.repo = repo;
        this.refresher = refresher;
        this.committer = committer;
    }

    /** Takes the carried changes out of the commits. Throws if the agent's work cannot do without them. */
    public Attempt leaveOut(Caller caller, Attempt found, @Nullable String targetTip) {
        Attempt attempt = followTarget(caller, found, targetTip);
        CarriedChanges carried = CarriedChanges.of(repo, caller, attempt).orElse(null);
        if (carried == null) {
            return attempt;
        }
        Git git = Git.in(attempt.workspace(), caller);
        String files = AttemptFiles.of(repo, caller, attempt).snapshot();
        TreeMerges.Merge own = carried.workOn(carried.baseTree(), files);
        if (!own.isClean()) {
            throw CarriedChanges.inseparable(attempt, own.conflicts());
        }
        List<String> takenBack = git.trees().changedPaths(carried.addTo(own.tree()), files);
        if (!takenBack.isEmpty()) {
            caller.user()
                    .warn("%s took back uncommitted changes of yours, which your checkout keeps: %s"
                            .formatted(attempt.name(), Texts.some(takenBack)));
        }
        if (!areCommitted(git, attempt, carried)) {
            return attempt;
        }
        restoringHeadOnFailure(git, attempt, () -> recommit(git, attempt, carried, attempt.baseRefOid()));
        return refresher.refresh(caller, attempt);
    }

    /**
     * For a swarm, whose checks and reviews judge commits: commits the agent's work alone, or if it builds on the carried
     * changes, on top of a commit of those.
     */
    public Attempt commitForJudging(Caller caller, Attempt attempt) {
        CarriedChanges carried = CarriedChanges.of(repo, caller, attempt).orElse(null);
        if (carried == null || !AttemptRefresher.isOnDisk(attempt)) {
            return attempt;
        }
        boolean standsAlone = carried.workOn(
                        carried.baseTree(),
                        AttemptFiles.of(repo, caller, attempt).snapshot())
                .isClean();
        return committer.commitAndRecord(
                caller,
                standsAlone ? leaveOut(caller, attempt, null) : putFirst(caller, attempt, null),
                null,
                StageMode.ALL);
    }

    /** For a push. What the agent has pushed itself is out already, and rewriting it would help nobody. */
    Attempt leaveOutUnlessPushed(Caller caller, Attempt attempt) {
        Git git = repo.git(caller);
        return CarriedChanges.of(repo, caller, attempt).isEmpty()
                        || commits(git, attempt).stream()
                                .limit(1)
                                .anyMatch(first -> !git.commits()
                                        .remoteBranchesWith(first.oid())
                                        .isEmpty())
                ? attempt
                : leaveOut(caller, attempt, null);
    }

    /** Makes the carried changes the first commit, as the person's own, and puts the agent's commits on top. */
    Attempt putFirst(Caller caller, Attempt found, @Nullable String message) {
        if (CarriedChanges.of(repo, caller, found).isEmpty()) {
            return found;
        }
        Attempt attempt = committer.checkpointAndRecord(caller, found);
        CarriedChanges carried = CarriedChanges.of(repo, caller, attempt).orElse(null);
        Git git = Git.in(attempt.workspace(), caller);
        // An undone promotion leaves that commit in the attempt. It is made again if it is to have another message.
        if (carried == null || (message == null && beginsWith(git, attempt, carried))) {
            return attempt;
        }
        restoringHeadOnFailure(git, attempt, () -> {
            git.commitWriter().resetSoft(attempt.baseRefOid());
            git.files().setIndex(carried.start());
            committer.commitAsPerson(caller, attempt, message, carried.paths());
            recommit(git, attempt, carried, git.refs().resolve("HEAD").orElseThrow());
        });
        return refresher.refreshAfter("a commit of your changes", caller, attempt.id());
    }

    /**
     * If the work builds on carried changes that the user has since committed to the target, moves the attempt there,
     * where its work stands alone. git's rebase could not: it has no commit of those changes to start from.
     */
    Attempt followTarget(Caller caller, Attempt found, @Nullable String tip) {
        if (CarriedChanges.of(repo, caller, found).isEmpty()) {
            return found;
        }
        Attempt attempt = committer.checkpointAndRecord(caller, found);
        CarriedChanges carried = CarriedChanges.of(repo, caller, attempt).orElse(null);
        Git git = Git.in(attempt.workspace(), caller);
        AttemptFiles files = AttemptFiles.of(repo, caller, attempt);
        String snapshot = files.snapshot();
        if (carried == null
                || tip == null
                || carried.workOn(carried.baseTree(), snapshot).isClean()
                || !standsOn(git, attempt, carried, snapshot, tip)) {
            return attempt;
        }
        String tipTree = git.trees().of(tip);
        TreeMerges.Merge moved = carried.workOn(carried.addTo(tipTree), snapshot);
        if (!moved.isClean()) {
            return attempt;
        }
        Dependencies.makeWayFor(git, moved.tree());
        files.moveTo(new WorkingTreeState(tipTree, moved.tree()));
        try {
            recommit(git, attempt, carried, tip);
        } finally {
            repo.store()
                    .update(tx -> tx.attempt(attempt.id())
                            .base(tip, attempt.baseRefName())
                            .save());
        }
        return refresher.refreshAfterRewrite(caller, attempt.id());
    }

    /** For a dry run: hidden commits like those that would land of these files. Throws as {@link #leaveOut} would. */
    public Optional<String> predict(
            Git git, Attempt attempt, String files, String tip, boolean withMine, StageMode stage) {
        return CarriedChanges.of(repo, git.caller(), attempt).map(carried -> {
            Trees trees = git.trees();
            if (withMine) {
                String head = beginsWith(git, attempt, carried)
                        ? attempt.headOid()
                        : previewRecommit(
                                git,
                                attempt,
                                carried,
                                trees.hiddenCommit(carried.start(), List.of(attempt.baseRefOid()), "Plan"));
                // The agent may have taken some of the changes back, which only a commit of everything shows.
                return trees.hiddenCommit(stage == StageMode.ALL ? files : carried.addTo(files), List.of(head), "Plan");
            }
            TreeMerges.Merge own = carried.workOn(carried.baseTree(), files);
            if (own.isClean()) {
                String head = areCommitted(git, attempt, carried)
                        ? previewRecommit(git, attempt, carried, attempt.baseRefOid())
                        : attempt.headOid();
                return trees.hiddenCommit(own.tree(), List.of(head), "Plan");
            }
            if (!standsOn(git, attempt, carried, files, tip)) {
                throw CarriedChanges.inseparable(attempt, own.conflicts());
            }
            return git.trees()
                    .hiddenCommit(carried.workOn(git.trees().of(tip), files).tree(), List.of(tip), "Plan");
        });
    }

    private static boolean standsOn(Git git, Attempt attempt, CarriedChanges carried, String files, String tip) {
        return git.commits().contains(tip, attempt.baseRefOid())
                && carried.workOn(git.trees().of(tip), files).isClean();
    }

    private static boolean beginsWith(Git git, Attempt attempt, CarriedChanges carried) {
        return commits(git, attempt).stream()
                .limit(1)
                .anyMatch(first -> git.trees().of(first.oid()).equals(carried.start()));
    }

    /**
     * Makes the agent's part of each commit again on another parent, and drops those with no such part. If the commits
     * are not a plain line, or one of them does not fit, all their changes are left uncommitted instead.
     */
    private static void recommit(Git git, Attempt attempt, CarriedChanges carried, String parent) {
        String parentTree = git.trees().of(parent);
        List<Step> steps = steps(git, attempt, carried, parentTree);
        git.commitWriter().resetSoft(parent);
        git.files().setIndex(parentTree);
        for (Step step : steps) {
            git.files().setIndex(step.tree());
            if (git.files().hasStagedChanges()) {
                git.commitWriter().commitLike(step.commit()).ifPresent(complaint -> {
                    throw new AitException(ErrorCode.COMMIT_REFUSED, "git refused the commit: " + complaint);
                });
            }
        }
    }

    private static String previewRecommit(Git git, Attempt attempt, CarriedChanges carried, String parent) {
        String head = parent;
        for (Step step : steps(git, attempt, carried, git.trees().of(parent))) {
            head = git.trees().hiddenCommit(step.tree(), List.of(head), "Plan");
        }
        return head;
    }

    private static List<Step> steps(Git git, Attempt attempt, CarriedChanges carried, String parentTree) {
        List<Step> steps = new ArrayList<>();
        String previous = attempt.baseRefOid();
        for (CommitGraph.Commit commit : commits(git, attempt)) {
            TreeMerges.Merge own =
                    carried.workOn(parentTree, carried.addTo(git.trees().of(commit.oid())));
            if (!own.isClean() || !commit.parent().equals(previous)) {
                steps.clear();
                break;
            }
            steps.add(new Step(commit.oid(), own.tree()));
            previous = commit.oid();
        }
        return steps;
    }

    private static boolean areCommitted(Git git, Attempt attempt, CarriedChanges carried) {
        return commits(git, attempt).stream()
                .map(commit -> git.trees().of(commit.oid()))
                .anyMatch(tree ->
                        !carried.workOn(carried.baseTree(), tree).equals(new TreeMerges.Merge(tree, List.of())));
    }

    private static void restoringHeadOnFailure(Git git, Attempt attempt, Runnable work) {
        String index = git.files().indexTree();
        try {
            work.run();
        } catch (AitException e) {
            git.commitWriter().resetSoft(attempt.headOid());
            git.files().setIndex(index);
            throw e;
        }
    }

    private static List<CommitGraph.Commit> commits(Git git, Attempt attempt) {
        return git.commits().between(attempt.baseRefOid(), attempt.headOid());
    }
}
