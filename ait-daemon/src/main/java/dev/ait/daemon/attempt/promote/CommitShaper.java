package dev.ait.daemon.attempt.promote;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.LintedCommit;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.workspace.dependency.Dependencies;
import dev.ait.daemon.workspace.dependency.WorktreeVariables;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.daemon.workspace.project.CommitMessageGenerator;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Rewrites an attempt's commits into the ones that are to land. Use it inside a {@link RewriteTransaction}. */
public final class CommitShaper {
    private final Repo repo;
    private final Rebaser rebaser;
    private final AttemptRefresher refresher;
    private final AttemptCommitter committer;
    private final CommitMessageGenerator messages;

    /** The message for a commit that has to be made. With no text, ait writes one. */
    record Wording(@Nullable String text, boolean byAit) {
        static Wording ofUser(@Nullable String text) {
            return new Wording(text, text == null);
        }
    }

    public CommitShaper(
            Repo repo,
            Rebaser rebaser,
            AttemptRefresher refresher,
            AttemptCommitter committer,
            CommitMessageGenerator messages) {
        this.repo = repo;
        this.rebaser = rebaser;
        this.refresher = refresher;
        this.committer = committer;
        this.messages = messages;
    }

    /** Makes the attempt's HEAD a commit that the target can be fast-forwarded to. */
    Attempt shape(Caller caller, Attempt attempt, TargetBranch target, PromoteStrategy strategy, Wording wording) {
        Git git = Git.in(attempt.workspace(), caller);
        String tip = target.baseFor(attempt);
        if (rebases(strategy, target)) {
            if (git.commits().contains(attempt.headOid(), tip)) {
                return attempt;
            }
            Attempt rebased = rebaser.replay(caller, attempt, target);
            requireSameAsMerge(
                    git, attempt, target, attempt.headOid(), git.trees().of(rebased.headOid()));
            return rebased;
        }
        TreeMerges.Merge merge = new TreeMerges(git).ofCommits(tip, attempt.headOid());
        if (!merge.isClean()) {
            throw RebaseErrors.conflict(attempt, target.branch(), merge.conflicts());
        }
        if (strategy == PromoteStrategy.SQUASH) {
            requireNoOthersCommits(git, attempt, tip, landingByMerge(attempt, target));
            return squash(caller, attempt, tip, merge.tree(), wording);
        }
        String text = requireNonNullElse(
                wording.text(), "Merge %s\n\n%s".formatted(attempt.name(), CommitMessageGenerator.subject(attempt)));
        return replaceHead(
                caller,
                attempt,
                merge.tree(),
                List.of(tip, attempt.headOid()),
                new Wording(text, wording.byAit()),
                committer.trailers(caller, attempt));
    }

    /** Drops the attempt's commits, and starts it again from a commit that has all their changes. */
    Attempt resetTo(Caller caller, Attempt attempt, String commit) {
        Git git = Git.in(attempt.workspace(), caller);
        Dependencies.makeWayFor(git, commit);
        git.commitWriter().resetKeep(commit);
        repo.store()
                .update(tx -> tx.attempt(attempt.id())
                        .base(commit, attempt.baseRefName())
                        .save());
        return refresher.refreshAfterRewrite(caller, attempt.id());
    }

    /** As a squash by {@link #shape}, but the person's commit of the carried changes stays apart, below the agent's. */
    Attempt squashAboveCarried(Caller caller, Attempt attempt, TargetBranch target, Wording wording) {
        Git git = repo.git(caller);
        String tip = target.baseFor(attempt);
        if (CarriedChanges.at(repo, caller, attempt, tip).isEmpty()) {
            return shape(caller, attempt, target, PromoteStrategy.SQUASH, wording);
        }
        Attempt rebased = shape(caller, attempt, target, PromoteStrategy.REBASE, wording);
        List<CommitGraph.Commit> commits = git.commits().between(tip, rebased.headOid());
        if (commits.size() <= 2) {
            return rebased;
        }
        squash(caller, rebased, commits.get(0).oid(), git.trees().of(rebased.headOid()), wording);
        repo.store()
                .update(tx -> tx.attempt(attempt.id())
                        .base(tip, attempt.baseRefName())
                        .save());
        return refresher.refresh(caller, repo.attempt(attempt.id()));
    }

    /**
     * The files that {@link #shape} would give if the attempt's head were {@code work}, or its conflicts. It refuses what that would refuse, and changes nothing.
     */
    TreeMerges.Merge predict(Git git, Attempt attempt, String work, TargetBranch target, PromoteStrategy strategy) {
        String tip = target.baseFor(attempt);
        TreeMerges.Merge merge = new TreeMerges(git).ofCommits(tip, work);
        if (merge.isClean() && merge.tree().equals(git.trees().of(tip))) {
            return merge;
        }
        if (rebases(strategy, target) && !git.commits().contains(work, tip)) {
            TreeMerges.Merge rebased = new TreeMerges(git).ofRebase(tip, work);
            if (!rebased.isClean()) {
                return new TreeMerges.Merge(merge.tree(), rebased.conflicts());
            }
            if (git.commits().lostInRebase(tip, work, rebased.tree())) {
                throw RebaseErrors.dropsMergedChanges(attempt);
            }
            requireSameAsMerge(git, attempt, target, work, rebased.tree());
            return rebased;
        }
        if (strategy == PromoteStrategy.SQUASH && merge.isClean()) {
            requireNoOthersCommits(git, attempt, tip, landingByMerge(attempt, target));
        }
        return merge;
    }

    /** Throws if the attempt has taken in commits from another branch. A squash would pass them off as its own. */
    void requireNoOthersCommits(Git git, Attempt attempt, String parent, String alternative) {
        List<CommitGraph.Commit> range = git.commits().between(parent, attempt.headOid());
        Map<String, String> owners = repo.store()
                .read(tx -> tx.commits()
                        .owners(range.stream().map(CommitGraph.Commit::oid).toList()));
        List<String> others = range.stream()
                .filter(commit -> !commit.changes().isEmpty()
                        && commit.attemptIds().isEmpty()
                        && !owners.containsKey(commit.oid()))
                .map(commit -> "%s (%s)".formatted(commit.oid().substring(0, 8), commit.subject()))
                .toList();
        if (!others.isEmpty()) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "a squash would swallow commits that %s took from another branch: %s"
                                    .formatted(attempt.name(), Texts.some(others)))
                    .hint(alternative);
        }
    }

    /**
     * Replaces the attempt's commits with one commit of the tree on the parent. Each of their trailers is kept once.
     */
    Attempt squash(Caller caller, Attempt attempt, String parent, String tree, Wording wording) {
        String message = wording.text();
        CommitGraph graph = repo.git(caller).commits();
        List<CommitGraph.Message> own = graph.messages(parent, attempt.headOid());
        if (message == null
                && own.size() == 1
                && graph.between(parent, attempt.headOid()).size() == 1
                && graph.contains(attempt.headOid(), parent)) {
            return attempt;
        }
        Set<String> trailers = new LinkedHashSet<>();
        own.forEach(commit -> trailers.addAll(commit.trailers()));
        trailers.addAll(committer.trailers(caller, attempt));
        String text = Optional.ofNullable(message)
                .or(() -> own.size() == 1
                        ? Optional.of(own.get(0).text())
                        : messages.generate(caller, attempt, parent, () -> tree))
                .orElseGet(() -> own.stream()
                        .map(commit -> "- " + Texts.firstLine(commit.text()))
                        .collect(Collectors.joining("\n", CommitMessageGenerator.subject(attempt) + "\n\n", "")));
        return replaceHead(
                caller, attempt, tree, List.of(parent), new Wording(text, wording.byAit()), List.copyOf(trailers));
    }

    /**
     * Points the attempt's HEAD at a new commit of the tree, made with the caller's identity, git hooks and signing.
     */
    private Attempt replaceHead(
            Caller caller, Attempt attempt, String tree, List<String> parents, Wording wording, List<String> trailers) {
        Git git = Git.in(attempt.workspace(), WorktreeVariables.applyTo(repo, caller, attempt.workspace()));
        Dependencies.makeWayFor(git, tree);
        git.commitWriter().resetKeep(git.trees().hiddenCommit(tree, parents, "Draft"));
        git.files().sync(git.trees().changedPaths(attempt.headOid(), tree));
        LintedCommit.make(
                git,
                requireNonNull(wording.text()),
                wording.byAit(),
                text -> git.commitWriter().amend(text, trailers),
                subject -> List.of(
                        "if the message is the cause, give another with -m " + Texts.shellWord(subject),
                        "or land the commits as they are: ait attempt promote %s --strategy rebase"
                                .formatted(attempt.name())));
        repo.store()
                .update(tx -> tx.attempt(attempt.id())
                        .base(parents.get(0), attempt.baseRefName())
                        .save());
        return refresher.refreshAfterRewrite(caller, attempt.id());
    }

    private static boolean rebases(PromoteStrategy strategy, TargetBranch target) {
        return strategy == PromoteStrategy.REBASE || (strategy == PromoteStrategy.MERGE && target.tip() == null);
    }

    private static String landingByMerge(Attempt attempt, TargetBranch target) {
        return "land that branch first, or keep its commits as they are: "
                + RebaseErrors.promoteBy("merge", attempt, target.branch());
    }

    /** A rebase skips a commit that the target has had, even if the target has reverted it since. */
    private static void requireSameAsMerge(
            Git git, Attempt attempt, TargetBranch target, String head, String rebasedTree) {
        TreeMerges.Merge merge = new TreeMerges(git).ofCommits(target.baseFor(attempt), head);
        if (merge.isClean() && !merge.tree().equals(rebasedTree)) {
            throw RebaseErrors.differsFromDiff(
                    attempt, target.branch(), git.trees().changedPaths(merge.tree(), rebasedTree));
        }
    }
}
