package dev.ait.daemon.attempt.promote;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.CheckRunner;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.blame.CommitNoteWriter;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.checkout.Submodules;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.project.CommitMessageGenerator;
import dev.ait.daemon.workspace.project.HookContext;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Named;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.PromotionPlan;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lands attempts: commits what is pending, shapes the commits for the target, has them checked, moves the branch, and
 * removes the worktree. A refusal leaves the attempt as it was after that first commit.
 */
public final class Promoter {
    private static final int MAX_RACES = 3;

    private final Repo repo;
    private final AttemptCommitter committer;
    private final Rebaser rebaser;
    private final Squasher squasher;
    private final RewriteTransaction reworks;
    private final CheckRunner checker;
    private final BranchMover landing;
    private final RemovalGuard guard;
    private final ProjectHooks hooks;
    private final UndoRecorder recorder;
    private final CommitNoteWriter annotator;

    /** What is null comes from the attempt or the configuration. */
    public record Options(
            @Nullable String to,
            @Nullable PromoteStrategy strategy,
            @Nullable StageMode stage,
            @Nullable String message,
            boolean keep) {
        public static final Options DEFAULT = new Options(null, null, null, null, false);

        PromoteStrategy strategy(Config config) {
            return strategy != null
                    ? strategy
                    : Named.find(PromoteStrategy.class, config.value(ConfigKeys.STRATEGY))
                            .orElseThrow();
        }

        StageMode stage(Config config) {
            return stage != null
                    ? stage
                    : Named.find(StageMode.class, config.value(ConfigKeys.STAGE))
                            .orElseThrow();
        }
    }

    public Promoter(
            Repo repo,
            AttemptCommitter committer,
            Rebaser rebaser,
            Squasher squasher,
            RewriteTransaction reworks,
            CheckRunner checker,
            BranchMover landing,
            RemovalGuard guard,
            ProjectHooks hooks,
            UndoRecorder recorder,
            CommitNoteWriter annotator) {
        this.annotator = annotator;
        this.repo = repo;
        this.committer = committer;
        this.rebaser = rebaser;
        this.squasher = squasher;
        this.reworks = reworks;
        this.checker = checker;
        this.landing = landing;
        this.guard = guard;
        this.hooks = hooks;
        this.recorder = recorder;
    }

    public void promote(Caller caller, String attemptId, Options options) {
        Config config = Config.load(repo.layout(), caller);
        hooks.approve(
                caller,
                List.of(ConfigKeys.PRE_COMMIT, ConfigKeys.PRE_MERGE, ConfigKeys.POST_MERGE, ConfigKeys.PRE_REMOVE));
        TargetBranch target = repo.withAttempt(attemptId, found -> {
            Attempt ready = rebaser.ready(caller, found);
            // A wrong target is refused before anything is committed.
            TargetBranch wanted = TargetBranch.of(repo.git(caller), ready, options.to(), "--to");
            Attempt attempt = committer.commitAndRecord(caller, ready, options.message(), options.stage(config));
            if (attempt.headOid().equals(attempt.baseRefOid()) && attempt.verifiedStatus() != VerifiedStatus.PROMOTED) {
                throw new AitException(ErrorCode.WRONG_STATE, attempt.name() + " has no changes to promote")
                        .hint("ait attempt discard " + attempt.name());
            }
            recorder.record(
                    caller,
                    "promote",
                    "promote %s to %s".formatted(attempt.name(), wanted.branch()),
                    List.of(attemptId),
                    () -> {
                        boolean unlanded = !AttemptFiles.of(repo, caller, attempt, true)
                                .snapshot()
                                .equals(repo.git(caller).trees().of(attempt.headOid()));
                        reworks.attempt(
                                caller, attempt, () -> land(caller, attempt, options, options.strategy(config)));
                        afterLanding(caller, repo.attempt(attemptId), wanted, options.keep(), unlanded);
                    });
            if (attempt.verifiedStatus() == VerifiedStatus.FAILED) {
                caller.frontend().warn("the run that made %s had failed".formatted(attempt.name()));
            }
            return wanted;
        });
        runPostMerge(caller, attemptId, target);
    }

    void runPostMerge(Caller caller, String attemptId, TargetBranch target) {
        annotator.annotateOrWarn(caller, attemptId);
        try {
            if (!hooks.lines(caller, ConfigKeys.POST_MERGE).isEmpty()) {
                Path checkout = landing.checkoutOf(caller, target.ref())
                        .orElse(repo.layout().root());
                hooks.run(
                        caller,
                        ConfigKeys.POST_MERGE,
                        HookContext.of(repo.attempt(attemptId)).landingOn(target.branch()),
                        checkout,
                        (line, outcome) -> {});
            }
        } catch (AitException e) {
            caller.frontend().warn(e.getMessage());
        }
    }

    /** What a promotion would do, going by a merge of the two sides. Changes nothing and runs no hook. */
    public PromotionPlan plan(Caller caller, Attempt attempt, Options options) {
        committer.requireWorkable(attempt);
        if (!AttemptRefresher.isOnDisk(attempt)) {
            throw new AitException(ErrorCode.WRONG_STATE, attempt.name() + " has no worktree");
        }
        Config config = Config.load(repo.layout(), caller);
        Git git = Git.in(attempt.workspace(), caller);
        TargetBranch target = TargetBranch.of(git, attempt, options.to(), "--to");
        String tip = requireBaseOn(git, attempt, target);
        AttemptFiles files = AttemptFiles.of(repo, caller, attempt, true);
        AttemptCommitter.requireSettled(git, files.status(), "the worktree of " + attempt.name());
        GitStatus staged = options.stage(config).select(files.status());
        String work = git.trees()
                .hiddenCommit(git.files().snapshot(staged, files.heldBack().keySet()), List.of("HEAD"), "Plan");
        TreeMerges.Merge merge = new TreeMerges(git).ofCommits(tip, work);
        return new PromotionPlan(
                attempt.id(),
                attempt.name(),
                target.branch(),
                options.strategy(config).text(),
                target.tip() == null,
                git.trees().changedPaths(tip, merge.tree()),
                merge.conflicts(),
                List.copyOf(landing.obstacles(caller, target.ref(), target.tip(), merge.tree())),
                caller.frontend().skipsHooks()
                        ? List.of()
                        : config.get(ConfigKeys.PRE_MERGE).value());
    }

    /** One at a time, so that ait's own promotions never overtake each other. */
    private synchronized void land(Caller caller, Attempt start, Options options, PromoteStrategy strategy) {
        Git git = Git.in(start.workspace(), caller);
        Attempt attempt = start;
        for (int race = 0; race < MAX_RACES; race++) {
            TargetBranch target = TargetBranch.of(git, attempt, options.to(), "--to");
            String tip = requireBaseOn(git, attempt, target);
            if (target.tip() != null && git.history().hasContentOf(tip, attempt.headOid())) {
                caller.frontend()
                        .warn("%s already has all the changes of %s".formatted(target.branch(), attempt.name()));
                repo.store().update(tx -> BranchMover.recordPromotion(tx, start.id(), target.ref(), tip));
                return;
            }
            attempt = shape(caller, attempt, target, tip, strategy, options.message());
            if (!hooks.lines(caller, ConfigKeys.PRE_MERGE).isEmpty()) {
                // Checks can take long, so what would stop the landing anyway comes first.
                landing.requireClear(caller, target.ref(), target.tip(), attempt.headOid());
                try {
                    checker.gate(caller, attempt, start.headOid(), target.branch());
                } catch (AitException e) {
                    throw e.hint("nothing has landed, and %s is as it was".formatted(attempt.name()));
                }
            }
            if (landing.move(caller, attempt, target.ref(), target.tip(), attempt.headOid(), true)) {
                if (target.tip() == null) {
                    caller.frontend().progress("made the branch " + target.branch());
                }
                return;
            }
        }
        throw new AitException(ErrorCode.BUSY, "the target branch keeps moving").hint("try again");
    }

    /** Makes the attempt's HEAD the commit that is to land. */
    Attempt shape(
            Caller caller,
            Attempt attempt,
            TargetBranch target,
            String tip,
            PromoteStrategy strategy,
            @Nullable String message) {
        Git git = Git.in(attempt.workspace(), caller);
        if (strategy == PromoteStrategy.REBASE || (strategy == PromoteStrategy.MERGE && target.tip() == null)) {
            return git.history().contains(attempt.headOid(), tip)
                    ? attempt
                    : rebaser.replay(caller, attempt, tip, target.branch());
        }
        TreeMerges.Merge merge = new TreeMerges(git).ofCommits(tip, attempt.headOid());
        if (!merge.isClean()) {
            throw RebaseErrors.conflict(attempt, target.branch(), merge.conflicts());
        }
        if (strategy == PromoteStrategy.SQUASH) {
            return squasher.onto(caller, attempt, tip, merge.tree(), message);
        }
        String text = requireNonNullElse(
                message, "Merge %s\n\n%s".formatted(attempt.name(), CommitMessageGenerator.subject(attempt)));
        return reworks.replaceHead(
                caller,
                attempt,
                merge.tree(),
                List.of(tip, attempt.headOid()),
                text,
                committer.trailers(caller, attempt));
    }

    void afterLanding(Caller caller, Attempt attempt, TargetBranch target, boolean keep, boolean unlanded) {
        try {
            Git git = Git.in(attempt.workspace(), caller);
            if (git.files().keepsSubmoduleRepositories()) {
                Path checkout = landing.checkoutOf(caller, target.ref())
                        .orElse(repo.layout().root());
                List<String> stranded = new Submodules(git)
                        .sendCommits(
                                checkout,
                                git.trees().changedPaths(attempt.baseRefOid(), attempt.headOid()),
                                "refs/ait/" + attempt.id());
                if (!stranded.isEmpty()) {
                    throw new AitException(
                            ErrorCode.WRONG_STATE, "only it has the new commits of " + Texts.some(stranded));
                }
            }
            if (!keep
                    && (unlanded
                            || !new Submodules(git).edited(git.files().status()).isEmpty())) {
                throw new AitException(ErrorCode.WRONG_STATE, "it has changes that were not committed");
            }
            if (!keep) {
                guard.remove(caller, attempt, false);
            }
        } catch (AitException e) {
            caller.frontend().warn("the worktree stays: " + e.getMessage());
        }
    }

    /** The commit to build on: the target's tip, or for a new branch the attempt's base. */
    private static String requireBaseOn(Git git, Attempt attempt, TargetBranch target) {
        String tip = requireNonNullElse(target.tip(), attempt.baseRefOid());
        if (!git.history().contains(tip, attempt.baseRefOid())) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "%s started from a commit that is not on %s".formatted(attempt.name(), target.branch()))
                    .hint(
                            "bring %s up to date, or move only the attempt's own commits with: ait attempt rebase %s --onto %s"
                                    .formatted(target.branch(), attempt.name(), target.branch()));
        }
        return tip;
    }
}
