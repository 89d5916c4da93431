package dev.ait.daemon.attempt.promote;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.workspace.dependency.Dependencies;
import dev.ait.daemon.workspace.dependency.WorktreeVariables;
import dev.ait.daemon.workspace.project.CommitMessageGenerator;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.LinkedHashSet;
import java.util.List;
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
    Attempt shape(
            Caller caller, Attempt attempt, TargetBranch target, PromoteStrategy strategy, @Nullable String message) {
        Git git = Git.in(attempt.workspace(), caller);
        String tip = target.baseFor(attempt);
        if (strategy == PromoteStrategy.REBASE || (strategy == PromoteStrategy.MERGE && target.tip() == null)) {
            return git.commits().contains(attempt.headOid(), tip) ? attempt : rebaser.replay(caller, attempt, target);
        }
        TreeMerges.Merge merge = new TreeMerges(git).ofCommits(tip, attempt.headOid());
        if (!merge.isClean()) {
            throw RebaseErrors.conflict(attempt, target.branch(), merge.conflicts());
        }
        if (strategy == PromoteStrategy.SQUASH) {
            return squash(caller, attempt, tip, merge.tree(), message);
        }
        String text = requireNonNullElse(
                message, "Merge %s\n\n%s".formatted(attempt.name(), CommitMessageGenerator.subject(attempt)));
        return replaceHead(
                caller,
                attempt,
                merge.tree(),
                List.of(tip, attempt.headOid()),
                text,
                committer.trailers(caller, attempt));
    }

    /**
     * Replaces the attempt's commits with one commit of the tree on the parent. Each of their trailers is kept once.
     */
    Attempt squash(Caller caller, Attempt attempt, String parent, String tree, @Nullable String message) {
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
        return replaceHead(caller, attempt, tree, List.of(parent), text, List.copyOf(trailers));
    }

    /**
     * Points the attempt's HEAD at a new commit of the tree, made with the caller's identity, git hooks and signing.
     */
    private Attempt replaceHead(
            Caller caller, Attempt attempt, String tree, List<String> parents, String message, List<String> trailers) {
        Git git = Git.in(attempt.workspace(), WorktreeVariables.applyTo(repo, caller, attempt.workspace()));
        Dependencies.makeWayFor(git, tree);
        git.commitWriter().resetKeep(git.trees().hiddenCommit(tree, parents, "Draft"));
        Optional<String> complaint = git.commitWriter().amend(message, trailers);
        if (complaint.isPresent()) {
            throw new AitException(ErrorCode.COMMIT_REFUSED, "git refused the commit: " + complaint.get());
        }
        repo.store()
                .update(tx -> tx.attempt(attempt.id())
                        .base(parents.get(0), attempt.baseRefName())
                        .save());
        return refresher.refreshAfterRewrite(caller, attempt.id());
    }
}
