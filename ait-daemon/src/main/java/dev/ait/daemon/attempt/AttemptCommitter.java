package dev.ait.daemon.attempt;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptRefresher.Survey;
import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.provenance.blame.AssistedByTrailers;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitHooks;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.checkout.Submodules;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.dependency.WorktreeVariables;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.daemon.workspace.files.HeldBackFiles;
import dev.ait.daemon.workspace.files.OwnBranch;
import dev.ait.daemon.workspace.files.WorktreeRepair;
import dev.ait.daemon.workspace.project.CommitMessageGenerator;
import dev.ait.daemon.workspace.project.HookContext;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Commits an attempt's uncommitted changes with an ordinary {@code git commit}. */
public final class AttemptCommitter {

    private final Repo repo;
    private final AttemptRefresher refresher;
    private final ProjectHooks hooks;
    private final CommitMessageGenerator messages;

    public AttemptCommitter(
            Repo repo, AttemptRefresher refresher, ProjectHooks hooks, CommitMessageGenerator messages) {
        this.hooks = hooks;
        this.messages = messages;
        this.repo = repo;
        this.refresher = refresher;
    }

    /** {@code ait attempt commit}. If no agent has started in the attempt, this also marks it as finished. */
    public void commit(Caller caller, String attemptId, @Nullable String message, StageMode stage) {
        repo.withAttempt(caller, attemptId, attempt -> {
            requireWorkable(attempt);
            if (attempt.workspacePresent()) {
                WorktreeRepair.reconnectIfLost(repo, caller, attempt);
            }
            if (!AttemptRefresher.isOnDisk(attempt)) {
                throw new AitException(
                        ErrorCode.WRONG_STATE,
                        "the worktree of %s is gone, so there is nothing to commit".formatted(attempt.name()));
            }
            Attempt after = commitAndRecord(caller, attempt, message, stage);
            if (after.headOid().equals(after.baseRefOid())) {
                throw new AitException(ErrorCode.WRONG_STATE, "there is nothing to commit in " + attempt.name())
                        .hint("its files are in " + attempt.workspaceRef());
            }
            return repo.store().write(tx -> {
                if (tx.attempts().get(attemptId).reportedStatus() == ReportedStatus.CREATED) {
                    tx.attempt(attemptId)
                            .ended(ReportedStatus.FINISHED, null, tx.now())
                            .save();
                }
                return AttemptRefresher.updateStatus(tx, attemptId);
            });
        });
    }

    /** Throws if the attempt is not isolated, has been discarded, or belongs to a withdrawn intent. */
    public void requireWorkable(Attempt attempt) {
        AttemptWorktrees.requireIsolated(attempt);
        if (attempt.verifiedStatus() == VerifiedStatus.DISCARDED) {
            AitException refusal = new AitException(ErrorCode.WRONG_STATE, attempt.name() + " has been discarded");
            throw attempt.backupRef() == null
                    ? refusal
                    : refusal.hint("'git switch -c BRANCH %s' brings its work back".formatted(attempt.backupRef()));
        }
        IntentService.requireLive(repo.store().read(tx -> tx.intents().get(attempt.intentId())));
    }

    /** Creates a checkpoint, commits the uncommitted changes and refreshes the attempt's record. */
    public Attempt commitAndRecord(Caller caller, Attempt attempt, @Nullable String message, StageMode stage) {
        repo.requireLock(attempt.id());
        if (message != null && message.isBlank()) {
            throw new AitException(ErrorCode.USAGE, "the commit message is empty");
        }
        Survey after = commitPending(caller, attempt, surveyAndCheckpoint(caller, attempt), message, stage);
        warnOfUncommitted(caller, attempt, after);
        repo.store().update(tx -> tx.attempt(attempt.id()).problem(null).save());
        return refresher.record(caller, attempt, after);
    }

    /** The head that {@link #commitAndRecord} would give, as a hidden commit if one is needed. No ref or file changes. */
    public String previewCommit(Caller caller, Attempt attempt, StageMode stage) {
        Git git = repo.git(caller);
        String head;
        String tree;
        if (AttemptRefresher.isOnDisk(attempt)) {
            Git worktree = Git.in(attempt.workspace(), caller);
            Survey survey = refresher.survey(caller, attempt);
            requireNoOperationInProgress(worktree, survey.status(), "the worktree of " + attempt.name());
            if (!new OwnBranch(repo, caller, attempt).canFollow(survey.status().branch())) {
                requireBranchCanFollow(worktree, attempt, survey.status());
            }
            HeldBackFiles.requireTrackedReadable(worktree.files(), survey.status());
            head = survey.snapshot().head();
            tree = worktree.files()
                    .snapshot(stage.select(survey.status()), survey.heldBack().keySet());
        } else {
            Checkpoints.Snapshot last =
                    refresher.surveyOfDeleted(caller, attempt).snapshot();
            head = last.head();
            tree = last.tree();
        }
        return tree.equals(git.trees().of(head)) ? head : git.trees().hiddenCommit(tree, List.of(head), "Preview");
    }

    /** As {@link #commitAndRecord}, without the commit. */
    public Attempt checkpointAndRecord(Caller caller, Attempt attempt) {
        Survey survey = surveyAndCheckpoint(caller, attempt);
        settleBranch(Git.in(attempt.workspace(), caller), attempt, survey.status());
        return refresher.record(caller, attempt, survey);
    }

    /** The trailers that end every commit that ait makes for the attempt. */
    public List<String> trailers(Caller caller, Attempt attempt) {
        return Stream.concat(
                        AssistedByTrailers.trailers(repo, caller, attempt.id()).stream(),
                        Stream.of(
                                CommitGraph.INTENT_TRAILER + ": " + attempt.intentId(),
                                CommitGraph.ATTEMPT_TRAILER + ": " + attempt.id()))
                .toList();
    }

    private Survey surveyAndCheckpoint(Caller caller, Attempt attempt) {
        WorktreeRepair.revealWork(repo, caller, attempt);
        Survey survey = refresher.survey(caller, attempt);
        requireNoOperationInProgress(
                Git.in(attempt.workspace(), caller), survey.status(), "the worktree of " + attempt.name());
        refresher.checkpoint(caller, attempt, survey);
        return survey;
    }

    /**
     * Commits the changes that a survey found, and returns a survey of the worktree after the commit. The survey must
     * have been checkpointed, so that no work is lost if the commit is refused.
     */
    public Survey commitPending(Caller caller, Attempt attempt, Survey survey, @Nullable String message) {
        return commitPending(caller, attempt, survey, message, StageMode.ALL);
    }

    private Survey commitPending(
            Caller caller, Attempt attempt, Survey survey, @Nullable String message, StageMode stage) {
        Git git = Git.in(attempt.workspace(), caller);
        requireNoOperationInProgress(git, survey.status(), "the worktree of " + attempt.name());
        settleBranch(git, attempt, survey.status());
        if (stage.select(survey.status()).entries().stream()
                .allMatch(entry -> !entry.isStaged() && survey.heldBack().containsKey(entry.path()))) {
            return survey;
        }
        Optional<CarriedChanges> carried = CarriedChanges.of(repo, caller, attempt);
        if (carried.isPresent()
                && ownChanges(attempt, carried.get(), survey.snapshot().tree())
                        .equals(git.trees().of("HEAD"))) {
            return survey;
        }
        AsyncResult<GitHooks> gitHooks = AsyncResult.start(() -> new GitHooks(git));
        boolean noHookRan = Config.load(repo.layout(), caller)
                .get(ConfigKeys.MESSAGE_COMMAND)
                .value()
                .isBlank();
        try {
            git.files().stage(stage.select(survey.status()), survey.heldBack().keySet());
            carried.ifPresent(changes -> unstage(git, attempt, changes));
            boolean staged = git.files().hasStagedChanges();
            if (staged && hooks.run(caller, ConfigKeys.PRE_COMMIT, HookContext.of(attempt))) {
                // Stage again, to include whatever the pre_commit hook reformatted.
                AttemptFiles formatted = AttemptFiles.of(repo, caller, attempt);
                git.files()
                        .stage(
                                stage.select(formatted.status()),
                                formatted.heldBack().keySet());
                carried.ifPresent(changes -> unstage(git, attempt, changes));
                staged = git.files().hasStagedChanges();
                noHookRan = false;
            }
            if (staged) {
                warnOfSkippedHooks(caller, gitHooks.get());
                noHookRan &= !gitHooks.get().any();
                if (gitHooks.get().mayHave("pre-commit")) {
                    caller.user().progress("committing %s, which runs git's pre-commit hook".formatted(attempt.name()));
                }
                // git's hooks run the project's tools.
                commitIndex(
                        caller,
                        gitHooks.get().any()
                                ? Git.in(
                                        attempt.workspace(),
                                        WorktreeVariables.applyTo(repo, caller, attempt.workspace()))
                                : git,
                        attempt,
                        message);
            }
        } catch (AitException e) {
            throw e.hint("the work is in %s, and pinned on %s"
                            .formatted(attempt.workspaceRef(), Checkpoints.ref(attempt.id())))
                    .hint("once the cause is mended: ait attempt commit " + attempt.name());
        }
        Optional<Survey> known = noHookRan ? surveyAfterCommit(git, attempt, survey) : Optional.empty();
        if (known.isPresent()) {
            return known.get();
        }
        // A project hook or git hook may have reformatted files. The result is still credited to their author.
        Survey after = refresher.survey(caller, attempt);
        refresher.checkpointAfterHooks(caller, attempt, after);
        return after;
    }

    private static void unstage(Git git, Attempt attempt, CarriedChanges carried) {
        git.files().setIndex(ownChanges(attempt, carried, git.files().indexTree()));
    }

    /** The tree without the carried changes that are still uncommitted. Throws if the rest cannot do without them. */
    private static String ownChanges(Attempt attempt, CarriedChanges carried, String tree) {
        TreeMerges.Merge own = carried.uncommittedWork("HEAD", tree);
        if (!own.isClean()) {
            throw CarriedChanges.inseparable(attempt, own.conflicts());
        }
        return own.tree();
    }

    /**
     * Derives the survey after a commit without reading the files again. Valid only if no hook has run. Returns empty
     * unless the commit contains everything that the earlier survey found.
     */
    private static Optional<Survey> surveyAfterCommit(Git git, Attempt attempt, Survey survey) {
        if (!survey.heldBack().isEmpty() || survey.status().entries().stream().anyMatch(GitStatus.Entry::gitlink)) {
            return Optional.empty();
        }
        return git.trees()
                .commitWith("HEAD", survey.snapshot().tree())
                .map(head -> new Survey(
                        new GitStatus(head, attempt.branch(), List.of()),
                        survey.heldBack(),
                        new Checkpoints.Snapshot(survey.snapshot().tree(), head)));
    }

    private void commitIndex(Caller caller, Git git, Attempt attempt, @Nullable String message) {
        String text = Optional.ofNullable(message)
                .or(() -> messages.generate(caller, attempt, "HEAD", git.files()::indexTree))
                .or(() -> {
                    String headTree = git.trees().of("HEAD");
                    return repo.store().read(tx -> WritingTurns.commitMessage(tx, attempt, headTree));
                })
                .orElse(CommitMessageGenerator.subject(attempt));
        List<String> trailers = trailers(caller, attempt);
        String taken = LintedCommit.make(
                git,
                text,
                message == null,
                wording -> git.commitWriter().commit(wording, trailers),
                subject -> List.of(
                        "if the message is the cause, give another: ait attempt commit %s -m %s"
                                .formatted(attempt.name(), Texts.shellWord(subject)),
                        "if the commit-msg hook works only in your checkout, skip it: git -C %s commit --no-verify -m %s"
                                .formatted(Texts.shellWord(attempt.workspaceRef()), Texts.shellWord(subject))));
        String subject = repo.redactor(caller).redact(Texts.firstLine(taken));
        repo.store().update(tx -> tx.evidence().log(attempt.id(), Observation.Kind.COMMITTED, subject));
    }

    /** Commits the index of the attempt's worktree as the person's own change to these paths, with no trailer. */
    public void commitAsPerson(Caller caller, Attempt attempt, @Nullable String message, List<String> paths) {
        Git git = Git.in(attempt.workspace(), WorktreeVariables.applyTo(repo, caller, attempt.workspace()));
        String first = Texts.clip(paths.get(0).substring(paths.get(0).lastIndexOf('/') + 1), 40);
        LintedCommit.make(
                git,
                requireNonNullElse(
                        message,
                        "Update " + first
                                + (paths.size() > 1 ? " and " + Texts.count(paths.size() - 1, "other file") : "")),
                message == null,
                wording -> git.commitWriter().commit(wording, List.of()),
                subject -> List.of("commit your changes in your checkout, and promote without --with-mine"));
    }

    public static void warnOfUncommitted(Caller caller, Attempt attempt, Survey survey) {
        List<String> submodules = new Submodules(Git.in(attempt.workspace(), caller)).edited(survey.status());
        if (!submodules.isEmpty()) {
            caller.user().warn("changes inside these submodules are not committed: " + Texts.some(submodules));
            caller.user().hint("commit them there, below " + attempt.workspaceRef());
        }
        if (!survey.heldBack().isEmpty()) {
            caller.user().warn("held back, not committed: " + HeldBackFiles.describe(survey.heldBack()));
            caller.user()
                    .hint("to commit one anyway, %s'git add' it in %s"
                            .formatted(
                                    survey.heldBack().containsValue(HeldBackFiles.UNREADABLE)
                                            ? "make it readable and "
                                            : "",
                                    attempt.workspaceRef()));
        }
    }

    /** Throws if the working tree has a git operation in progress, such as a rebase, or unresolved conflicts. */
    public static void requireNoOperationInProgress(Git git, GitStatus status, String place) {
        Optional<String> operation = git.files().operationInProgress();
        if (operation.isPresent()) {
            throw new AitException(ErrorCode.BUSY, "a %s is in progress in %s".formatted(operation.get(), place))
                    .hint("finish or abort it in " + git.directory());
        }
        if (!status.unmerged().isEmpty()) {
            throw new AitException(
                            ErrorCode.CONFLICT,
                            "%s has unresolved conflicts: %s".formatted(place, Texts.some(status.unmerged())))
                    .hint("resolve them in %s, and 'git add' the files".formatted(git.directory()));
        }
    }

    /**
     * Puts the worktree back on the attempt's branch, which an agent may have left, unless it is on one of its own. ait
     * commits to and rebases no other branch.
     */
    private void settleBranch(Git git, Attempt attempt, GitStatus status) {
        OwnBranch own = new OwnBranch(repo, git.caller(), attempt);
        if (own.follow(status.branch())) {
            return;
        }
        String left = status.branch();
        if (!attempt.branch().equals(left)) {
            requireBranchCanFollow(git, attempt, status);
            git.commitWriter()
                    .attach(
                            attempt.branch(),
                            git.refs().branchTip(attempt.branch()).orElse(null),
                            requireNonNull(status.head()));
            if (left != null) {
                UserChannel user = git.caller().user();
                user.warn("%s is back on %s, as ait does not commit to your branch %s"
                        .formatted(attempt.name(), attempt.branch(), left));
                user.hint("to work on that branch: ait switch " + Texts.shellWord(left));
            }
        }
        own.forget();
    }

    private static void requireBranchCanFollow(Git git, Attempt attempt, GitStatus status) {
        if (attempt.branch().equals(status.branch())) {
            return;
        }
        String head = requireNonNull(status.head());
        String tip = git.refs().branchTip(attempt.branch()).orElse(null);
        if (tip != null && !tip.equals(attempt.baseRefOid()) && !git.commits().contains(head, tip)) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "the worktree of %s has left %s, which has commits of its own"
                                    .formatted(attempt.name(), attempt.branch()))
                    .hint("in %s, merge that branch or switch back to it".formatted(attempt.workspaceRef()));
        }
    }

    /** Tools such as Husky keep git hooks in an ignored directory, which a new worktree does not have. */
    private void warnOfSkippedHooks(Caller caller, GitHooks gitHooks) {
        gitHooks.missingPath()
                .filter(path -> Files.isDirectory(repo.layout().root().resolve(path)))
                .ifPresent(path -> caller.user()
                        .warn("git hooks were skipped: %s is in your checkout but not in the worktree"
                                .formatted(path)));
    }
}
