package dev.ait.daemon.attempt.promote;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.CheckRunner;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.HeldLocks;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RecentReads;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Named;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.PromotionPlan;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Carries out {@code ait attempt promote}. A refusal leaves the attempt as it was, except that its uncommitted changes
 * may have been committed.
 */
public final class Promoter {
    private static final int MAX_RACES = 3;

    private final Repo repo;
    private final Promotions promotions;
    private final AttemptCommitter committer;
    private final AttemptReader reader;
    private final Rebaser rebaser;
    private final CommitShaper shaper;
    private final CheckRunner checkRunner;
    private final BranchMover mover;
    private final ProjectHooks hooks;

    /** A null option gets its default from the attempt or the configuration. */
    public record Options(
            @Nullable String to,
            @Nullable PromoteStrategy strategy,
            @Nullable StageMode stage,
            @Nullable String message,
            boolean keep,
            boolean override,
            boolean withMine) {
        public Options(
                @Nullable String to,
                @Nullable PromoteStrategy strategy,
                @Nullable StageMode stage,
                @Nullable String message,
                boolean keep) {
            this(to, strategy, stage, message, keep, false);
        }

        public Options(
                @Nullable String to,
                @Nullable PromoteStrategy strategy,
                @Nullable StageMode stage,
                @Nullable String message,
                boolean keep,
                boolean override) {
            this(to, strategy, stage, message, keep, override, false);
        }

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
            Promotions promotions,
            AttemptCommitter committer,
            AttemptReader reader,
            Rebaser rebaser,
            CommitShaper shaper,
            CheckRunner checkRunner,
            BranchMover mover,
            ProjectHooks hooks) {
        this.repo = repo;
        this.promotions = promotions;
        this.committer = committer;
        this.reader = reader;
        this.rebaser = rebaser;
        this.shaper = shaper;
        this.checkRunner = checkRunner;
        this.mover = mover;
        this.hooks = hooks;
    }

    public void promote(Caller caller, String attemptId, Options options) {
        rebaser.stacks().around(caller, List.of(attemptId), () -> promoteAlone(caller, attemptId, options));
    }

    private void promoteAlone(Caller caller, String attemptId, Options options) {
        Config config = Config.load(repo.layout(), caller);
        hooks.approve(
                caller,
                List.of(ConfigKeys.PRE_COMMIT, ConfigKeys.PRE_MERGE, ConfigKeys.POST_MERGE, ConfigKeys.PRE_REMOVE));
        TargetBranch target;
        try (HeldLocks lock = repo.lockAttempts(caller, List.of(attemptId));
                RecentReads reads = RecentReads.of(repo.attempt(attemptId).workspace())) {
            Attempt ready = rebaser.prepare(caller, repo.attempt(attemptId));
            // A wrong target is refused before anything is committed.
            target = TargetBranch.of(repo.git(caller), ready, options.to(), "--to");
            try (StagedCopy staged = new StagedCopy(repo, caller, ready)) {
                promoteLocked(caller, ready, target, options, config);
            }
        }
        promotions.afterwards(caller, attemptId, target);
    }

    private void promoteLocked(Caller caller, Attempt ready, TargetBranch target, Options options, Config config) {
        Attempt sorted = options.withMine()
                ? rebaser.carriedCommits().putFirst(caller, ready, options.message())
                : rebaser.carriedCommits().leaveOut(caller, ready, target.tip());
        Attempt attempt = committer.commitAndRecord(caller, sorted, options.message(), options.stage(config));
        requireChanges(caller, attempt);
        PromotionGate gate = new PromotionGate(repo, caller, attempt, options.override());
        gate.admit(checkRunner);

        String summary = "promote %s to %s".formatted(attempt.name(), target.branch());
        try (Promotion promotion = promotions.begin(caller, target, summary, List.of(attempt.id()))) {
            promotion.beginRewrite(attempt);
            land(caller, promotion, gate, attempt, options, options.strategy(config));
            promotion.finish(target, options.keep());
        }
        if (attempt.verifiedStatus() == VerifiedStatus.FAILED) {
            caller.user().warn("the run that made %s had failed".formatted(attempt.name()));
        }
    }

    /** Rewrites the commits, runs the checks and moves the branch. Retries if someone else moves the branch first. */
    private void land(
            Caller caller,
            Promotion promotion,
            PromotionGate gate,
            Attempt original,
            Options options,
            PromoteStrategy strategy) {
        Git git = Git.in(original.workspace(), caller);
        LocalChanges local = LocalChanges.sharedWith(repo, caller, List.of(original), options.withMine());
        Attempt attempt = original;
        for (int race = 0; race < MAX_RACES; race++) {
            TargetBranch target = TargetBranch.of(git, attempt, options.to(), "--to");
            String tip = requireBaseOn(git, attempt, target);
            if (target.tip() != null && git.commits().hasContentOf(tip, attempt.headOid())) {
                if (repo.store().read(tx -> tx.runs().unfinished(original.id())).isPresent()) {
                    // Its agent is to go on from the target, with none of this in its next diff.
                    promotion.setChangesAside(attempt.id());
                    attempt = shaper.resetTo(caller, attempt, tip);
                    promotion.rewrote(attempt);
                }
                recordAlreadyLanded(caller, promotion, attempt, target);
                return;
            }
            if (strategy != PromoteStrategy.REBASE
                    || !git.commits().contains(attempt.headOid(), tip)
                    || !hooks.lines(caller, ConfigKeys.PRE_MERGE).isEmpty()) {
                promotion.setChangesAside(attempt.id());
            }
            CommitShaper.Wording wording = CommitShaper.Wording.ofUser(options.message());
            attempt = options.withMine() && strategy == PromoteStrategy.SQUASH
                    ? shaper.squashAboveCarried(caller, attempt, target, wording)
                    : shaper.shape(caller, attempt, target, strategy, wording);
            promotion.rewrote(attempt);
            if (attempt.headOid().equals(target.tip())) {
                // The target has had each of the commits, and has changed their lines since.
                recordAlreadyLanded(caller, promotion, attempt, target);
                return;
            }
            runPreMerge(caller, attempt, original, target, local, options);
            gate.pass();
            if (promotion.moveBranch(target, Map.of(attempt.id(), attempt.headOid()), local)) {
                if (target.tip() == null) {
                    caller.user().progress("made the branch " + target.branch());
                }
                return;
            }
            promotion.rewriteAgain(attempt);
        }
        throw new AitException(ErrorCode.BUSY, "the target branch keeps moving").hint("try again");
    }

    private static void recordAlreadyLanded(Caller caller, Promotion promotion, Attempt attempt, TargetBranch target) {
        caller.user().warn("%s already has all the changes of %s".formatted(target.branch(), attempt.name()));
        promotion.recordAlreadyLanded(target, Map.of(attempt.id(), target.baseFor(attempt)));
    }

    private void runPreMerge(
            Caller caller, Attempt shaped, Attempt original, TargetBranch target, LocalChanges local, Options options) {
        if (hooks.lines(caller, ConfigKeys.PRE_MERGE).isEmpty()) {
            return;
        }
        // Checks can be slow, so first fail on anything that would block the move anyway.
        mover.requireClear(caller, target.moveTo(shaped.headOid()), local);
        try {
            checkRunner.requirePreMergePasses(caller, shaped, original.headOid(), target.branch());
        } catch (AitException e) {
            boolean committed =
                    !Git.in(shaped.workspace(), caller).refs().resolve("HEAD").equals(Optional.of(shaped.headOid()));
            if (!options.withMine() && CarriedChanges.of(repo, caller, shaped).isPresent()) {
                CarriedChanges.withWaysOn(
                        e.hint("the check ran without your uncommitted changes, which do not land"), shaped);
            }
            throw e.hint(
                    committed
                            ? "nothing has landed; to check and land the new commit too: ait attempt promote "
                                    + shaped.name()
                            : "nothing has landed, and %s is as it was".formatted(shaped.name()));
        }
    }

    /** Predicts a promotion, and refuses what it would refuse. Changes nothing and runs no hook. */
    public PromotionPlan plan(Caller caller, Attempt found, Options options) {
        committer.requireWorkable(found);
        Attempt attempt =
                rebaser.followParent(caller, reader.show(caller, found).attempt());
        Rebaser.requireWorktree(attempt);
        Config config = Config.load(repo.layout(), caller);
        Git git = AttemptRefresher.isOnDisk(attempt) ? Git.in(attempt.workspace(), caller) : repo.gitAtRoot(caller);
        TargetBranch target = TargetBranch.of(git, attempt, options.to(), "--to");
        String all = committer.previewCommit(caller, attempt, options.stage(config));
        String tip = requireBaseOn(git, attempt, target);
        String work = rebaser.carriedCommits()
                .predict(git, attempt, git.trees().of(all), tip, options.withMine(), options.stage(config))
                .orElse(all);
        if (git.trees().of(work).equals(git.trees().of(attempt.baseRefOid()))) {
            requireChanges(caller, attempt);
        }
        TreeMerges.Merge merge = shaper.predict(git, attempt, work, target, options.strategy(config));
        List<PromotionGate.Objection> objections =
                new PromotionGate(repo, caller, attempt, options.override()).predict();
        return new PromotionPlan(
                attempt.id(),
                attempt.name(),
                target.branch(),
                options.strategy(config).text(),
                target.tip() == null,
                git.trees().changedPaths(tip, merge.tree()),
                merge.conflicts(),
                List.copyOf(mover.obstacles(
                        caller,
                        target.moveTo(merge.tree()),
                        LocalChanges.sharedWith(repo, caller, List.of(attempt), options.withMine()))),
                caller.user().skipsHooks()
                        ? List.of()
                        : config.get(ConfigKeys.PRE_MERGE).value(),
                objections.stream().map(PromotionGate.Objection::reason).toList(),
                objections.stream()
                        .filter(each -> each.requirement() != null && !options.override())
                        .map(PromotionGate.Objection::reason)
                        .toList());
    }

    private void requireChanges(Caller caller, Attempt attempt) {
        if (attempt.headOid().equals(attempt.baseRefOid()) && attempt.verifiedStatus() != VerifiedStatus.PROMOTED) {
            AitException refusal =
                    new AitException(ErrorCode.WRONG_STATE, attempt.name() + " has no changes to promote");
            if (CarriedChanges.of(repo, caller, attempt).isPresent()) {
                throw CarriedChanges.withWaysOn(refusal, attempt);
            }
            throw attempt.reportedStatus() == ReportedStatus.RUNNING
                    ? refusal
                    : refusal.hint("ait attempt discard " + attempt.name());
        }
    }

    /**
     * Returns the commit to build on: the target's tip, or for a new branch the attempt's base. Throws if the target
     * does not contain the attempt's base, as commits would land that the attempt's diff does not show.
     */
    private static String requireBaseOn(Git git, Attempt attempt, TargetBranch target) {
        RebaseErrors.requireSharedHistory(git, attempt);
        String tip = target.baseFor(attempt);
        if (git.commits().contains(tip, attempt.baseRefOid())) {
            return tip;
        }
        AitException refusal = new AitException(
                ErrorCode.WRONG_STATE,
                "%s started from a commit that is not on %s".formatted(attempt.name(), target.branch()));
        String update = new RemoteBranches(git)
                .tipsOf(target.branch()).entrySet().stream()
                        .filter(remote -> git.commits().contains(remote.getValue(), attempt.baseRefOid()))
                        .findFirst()
                        .map(remote -> " with 'git rebase %s' in its checkout".formatted(remote.getKey()))
                        .orElse("");
        throw refusal.hint(
                "bring %s up to date%s, or move only the attempt's own commits with: ait attempt rebase %s --onto %s"
                        .formatted(target.branch(), update, attempt.name(), target.branch()));
    }
}
