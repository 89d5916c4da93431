package dev.ait.daemon.attempt;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.attempt.gate.Gates;
import dev.ait.daemon.attempt.gate.TargetVersion;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.HostedWorktree;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.store.CheckTable;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.dependency.LeakFinder;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.daemon.workspace.project.HookContext;
import dev.ait.daemon.workspace.project.ProjectCommands;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.daemon.workspace.project.UserCommand;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Check;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs checks on attempts' files, and stores each result with the tree that was checked. */
public final class CheckRunner {
    private static final int MAX_OUTPUT = 8 * 1024;

    private final Repo repo;
    private final AttemptRefresher refresher;
    private final AttemptWorktrees worktrees;
    private final ProjectHooks hooks;
    private final LeakFinder leaks;

    private record CheckedTree(String tree, @Nullable String ownTree, String source) {}

    public CheckRunner(
            Repo repo, AttemptRefresher refresher, AttemptWorktrees worktrees, ProjectHooks hooks, LeakFinder leaks) {
        this.leaks = leaks;
        this.repo = repo;
        this.refresher = refresher;
        this.worktrees = worktrees;
        this.hooks = hooks;
    }

    /**
     * Runs {@code pre_merge} on the attempt's HEAD, which its worktree must match. Throws if the hook fails or changes
     * tracked files.
     *
     * @param ownHead the attempt's head before its commits were rewritten for the target
     */
    public void requirePreMergePasses(Caller caller, Attempt attempt, String ownHead, String target) {
        Git git = Git.in(attempt.workspace(), caller);
        worktrees.dependencies().warnOfStaleInstalls(caller, attempt.workspace());
        boolean ran = hooks.run(
                caller,
                ConfigKeys.PRE_MERGE,
                HookContext.of(attempt).landingOn(target),
                attempt.workspace(),
                (line, outcome) -> store(
                        caller,
                        attempt,
                        new CheckedTree(
                                git.trees().of(attempt.headOid()), git.trees().of(ownHead), "pre_merge"),
                        line,
                        outcome,
                        doubt(caller, attempt.workspace(), line, outcome)));
        if (!ran) {
            return;
        }
        List<String> edited = editedFiles(git, attempt.headOid());
        if (edited.equals(List.of("HEAD"))) {
            throw new AitException(
                    ErrorCode.CHECK_FAILED,
                    "a commit was made in %s while its pre_merge hook ran, and has not been checked"
                            .formatted(attempt.name()));
        }
        if (!edited.isEmpty()) {
            throw new AitException(
                            ErrorCode.CHECK_FAILED,
                            "the pre_merge hook changed what it was to judge: " + Texts.some(edited))
                    .hint("a command that rewrites files belongs in pre_commit");
        }
        retestWorktree(caller, attempt, attempt.headOid(), hooks.lines(caller, ConfigKeys.PRE_MERGE));
    }

    /**
     * Runs a command, or the {@code pre_merge} lines if {@code argv} is empty, on one attempt's current files or on a
     * merge of several attempts.
     */
    public List<Check> test(Caller caller, List<Attempt> attempts, List<String> argv, Consumer<String> output) {
        attempts.forEach(AttemptWorktrees::requireIsolated);
        Map<String, List<String>> commands = new LinkedHashMap<>();
        if (argv.isEmpty()) {
            hooks.lines(caller, ConfigKeys.PRE_MERGE).forEach(line -> commands.put(line, UserCommand.shell(line)));
        } else {
            commands.put(Texts.shellLine(argv), argv);
        }
        if (commands.isEmpty()) {
            throw new AitException(ErrorCode.USAGE, "there is nothing to run")
                    .hint("give a command after --, or set hooks.pre_merge");
        }
        Attempt first = attempts.get(0);
        if (attempts.size() == 1 && AttemptRefresher.isOnDisk(first)) {
            String tree = refresher.survey(caller, first).snapshot().tree();
            List<Check> checks = run(caller, attempts, first.workspace(), tree, null, commands, output);
            if (checks.stream().allMatch(Check::passed)) {
                List<String> files = retestWorktree(caller, first, tree, List.copyOf(commands.keySet()));
                if (!files.isEmpty()) {
                    caller.user().warn(first.name() + " " + Gates.mark(files));
                }
            }
            return checks;
        }
        String commit = combine(caller, attempts);
        return worktrees.withScratch(
                caller,
                HookContext.of(first),
                commit,
                attempts,
                path -> run(caller, attempts, path, repo.git(caller).trees().of(commit), commit, commands, output));
    }

    /** Runs shell lines on a commit that has the work of these attempts, in a throwaway checkout. */
    public List<Check> testCommit(Caller caller, List<Attempt> attempts, String commit, List<String> lines) {
        Map<String, List<String>> commands = new LinkedHashMap<>();
        lines.forEach(line -> commands.put(line, UserCommand.shell(line)));
        return worktrees.withScratch(
                caller,
                HookContext.of(attempts.get(0)),
                commit,
                attempts,
                path -> run(caller, attempts, path, repo.git(caller).trees().of(commit), commit, commands, line -> {}));
    }

    /**
     * Runs lines that have passed on a commit once more, with the target's version of the files that judge it. A single
     * attempt is marked if they fail.
     *
     * @return the judging files that the commit changed if a line fails, and otherwise none
     */
    public List<String> testWithTargetVersion(
            Caller caller, List<Attempt> attempts, String target, String commit, List<String> lines) {
        return retest(caller, attempts, target, commit, lines, () -> true);
    }

    /** Whether the lines pass on a commit that is not the attempt's. Nothing is stored. */
    public boolean passOn(Caller caller, Attempt attempt, String commit, List<String> lines) {
        return runUnrecorded(caller, List.of(attempt), commit, lines).values().stream()
                .allMatch(UserCommand.Outcome::ok);
    }

    /** For lines that passed in the attempt's worktree. They may need an untracked file that a throwaway checkout lacks. */
    private List<String> retestWorktree(Caller caller, Attempt attempt, String work, List<String> lines) {
        return retest(caller, List.of(attempt), attempt.baseRefOid(), work, lines, () -> {
            Trees trees = repo.git(caller).trees();
            boolean comparable = passOn(
                    caller,
                    attempt,
                    trees.hiddenCommit(trees.of(work), List.of(attempt.headOid()), attempt.name()),
                    lines);
            if (!comparable) {
                caller.user()
                        .warn(
                                "%s changed what judges it, and its checks fail in a fresh checkout, so they could not be tried with the target's version"
                                        .formatted(attempt.name()));
            }
            return comparable;
        });
    }

    private List<String> retest(
            Caller caller,
            List<Attempt> attempts,
            String target,
            String work,
            List<String> lines,
            BooleanSupplier failureCounts) {
        Git git = repo.git(caller);
        Attempt first = attempts.get(0);
        // The user's own uncommitted tests judge the work too, and are no change of the attempt's.
        String judge = CarriedChanges.at(repo, caller, first, target)
                .filter(carried ->
                        carried.addTo(git.trees().of(work)).equals(git.trees().of(work)))
                .map(CarriedChanges::start)
                .orElse(target);
        Optional<TargetVersion> version = TargetVersion.of(
                AttemptRefresher.isOnDisk(first) ? Git.in(first.workspace(), caller) : git,
                judge,
                work,
                lines,
                Config.load(repo.layout(), caller).value(ConfigKeys.CHECKS_PROTECT));
        Map<String, UserCommand.Outcome> outcomes = version.map(found -> {
                    caller.user().progress("checking again with the target's version of " + Texts.some(found.files()));
                    return runUnrecorded(
                            caller,
                            attempts,
                            git.trees().hiddenCommit(found.tree(), List.of(target), "Check " + first.name()),
                            found.lines());
                })
                .orElse(Map.of());
        boolean passed = outcomes.values().stream().allMatch(UserCommand.Outcome::ok);
        if (!passed && !failureCounts.getAsBoolean()) {
            return List.of();
        }
        if (attempts.size() == 1) {
            List<String> commands =
                    lines.stream().map(repo.redactor(caller)::redact).toList();
            List<Check> checks = outcomes.entrySet().stream()
                    .map(ran -> toCheck(
                            caller,
                            first,
                            new CheckedTree(version.orElseThrow().tree(), null, CheckTable.TARGET),
                            ran.getKey(),
                            ran.getValue()))
                    .toList();
            repo.store().update(tx -> {
                tx.checks().clearOwnVersions(first.id(), commands);
                checks.forEach(check -> {
                    tx.checks().insertForTarget(check, version.orElseThrow().files());
                    tx.evidence()
                            .log(
                                    first.id(),
                                    Observation.Kind.CHECK,
                                    "%s with the target's version of %s: %s"
                                            .formatted(
                                                    check.passed() ? "passed" : "failed",
                                                    Texts.some(version.orElseThrow()
                                                            .files()),
                                                    check.command()));
                });
            });
        }
        return passed ? List.of() : version.orElseThrow().files();
    }

    private Map<String, UserCommand.Outcome> runUnrecorded(
            Caller caller, List<Attempt> attempts, String commit, List<String> lines) {
        HookContext context = HookContext.of(attempts.get(0));
        return worktrees.withScratch(caller, context, commit, attempts, path -> {
            Map<String, UserCommand.Outcome> outcomes = new LinkedHashMap<>();
            try (ProjectCommands place = hooks.commands(caller, context.in(path), path)) {
                lines.forEach(line -> outcomes.put(line, place.run(UserCommand.shell(line), output -> {})));
            }
            return outcomes;
        });
    }

    /** The tracked files that differ from the commit. If HEAD has left that commit, returns just "HEAD". */
    private static List<String> editedFiles(Git git, String commit) {
        GitStatus status = git.files().status();
        return commit.equals(status.head())
                ? status.entries().stream()
                        .filter(entry -> entry.index() != '?' && !entry.gitlink())
                        .map(GitStatus.Entry::path)
                        .toList()
                : List.of("HEAD");
    }

    /** Turns a pass into a failure if the files were changed, since the result then says nothing about the commit. */
    private static UserCommand.Outcome failIfEdited(Git git, String commit, UserCommand.Outcome outcome) {
        List<String> edited = outcome.ok() ? editedFiles(git, commit) : List.of();
        return edited.isEmpty()
                ? outcome
                : failed(outcome, "this was run on changed files, not on the commit: " + Texts.some(edited));
    }

    private static UserCommand.Outcome failed(UserCommand.Outcome outcome, String reason) {
        return new UserCommand.Outcome(1, outcome.durationMs(), outcome.output() + "ait: " + reason + "\n", "");
    }

    /** Why a command that passed may have judged the checkout's code, of which the caller is also warned. */
    private Optional<String> doubt(Caller caller, Path directory, String command, UserCommand.Outcome outcome) {
        List<String> found = outcome.ok() && !HostedWorktree.isMarked(directory)
                ? leaks.find(caller, directory, command)
                : List.of();
        if (found.isEmpty()) {
            return Optional.empty();
        }
        String doubt =
                "this check does not count as passed, since it may have run your checkout's code and not the attempt's: "
                        + Texts.some(found);
        caller.user().warn(doubt);
        caller.user().hint("'ait doctor' says what attempts get; they need packages of their own");
        return Optional.of(doubt);
    }

    /** For a throwaway checkout, {@code commit} is the commit that it must still match after each command. */
    private List<Check> run(
            Caller caller,
            List<Attempt> attempts,
            Path directory,
            String tree,
            @Nullable String commit,
            Map<String, List<String>> commands,
            Consumer<String> output) {
        List<Check> checks = new ArrayList<>();
        if (commit == null) {
            worktrees.dependencies().warnOfStaleInstalls(caller, directory);
        }
        try (ProjectCommands place =
                hooks.commands(caller, HookContext.of(attempts.get(0)).in(directory), directory)) {
            commands.forEach((text, argv) -> {
                UserCommand.Outcome ran = place.run(argv, output);
                Optional<String> doubt = doubt(caller, directory, text, ran);
                // Nobody may be there to read a warning about a throwaway checkout, as in a swarm.
                UserCommand.Outcome outcome = commit == null
                        ? ran
                        : doubt.map(reason -> failed(ran, reason))
                                .orElseGet(() -> failIfEdited(Git.in(directory, caller), commit, ran));
                attempts.forEach(attempt -> checks.add(store(
                        caller,
                        attempt,
                        new CheckedTree(tree, null, attempts.size() == 1 ? "test" : "combined"),
                        text,
                        outcome,
                        doubt)));
            });
        }
        return checks;
    }

    /** Creates a hidden commit that merges all the attempts, including their uncommitted changes. */
    private String combine(Caller caller, List<Attempt> attempts) {
        Git git = repo.gitAtCaller(caller);
        String all = null;
        for (Attempt attempt : attempts) {
            String own = attempt.headOid();
            if (AttemptRefresher.isOnDisk(attempt)) {
                Checkpoints.Snapshot snapshot =
                        refresher.survey(caller, attempt).snapshot();
                own = git.trees().hiddenCommit(snapshot.tree(), List.of(snapshot.head()), attempt.name());
            }
            if (all != null) {
                TreeMerges.Merge merge = new TreeMerges(git).ofCommits(all, own);
                if (!merge.isClean()) {
                    throw new AitException(
                            ErrorCode.CONFLICT,
                            "%s conflicts with the attempts before it in: %s"
                                    .formatted(attempt.name(), Texts.some(merge.conflicts())));
                }
                own = git.trees().hiddenCommit(merge.tree(), List.of(all, own), "Combined");
            }
            all = own;
        }
        return requireNonNull(all);
    }

    private Check toCheck(
            Caller caller, Attempt attempt, CheckedTree checked, String command, UserCommand.Outcome outcome) {
        Redactor redactor = repo.redactor(caller);
        String output = redactor.redact(outcome.output());
        return new Check(
                attempt.id(),
                checked.tree(),
                checked.source(),
                redactor.redact(command),
                outcome.status(),
                outcome.durationMs(),
                repo.timestamp(),
                output.substring(Math.max(0, output.length() - MAX_OUTPUT)));
    }

    private Check store(
            Caller caller,
            Attempt attempt,
            CheckedTree checked,
            String command,
            UserCommand.Outcome outcome,
            Optional<String> doubt) {
        Redactor redactor = repo.redactor(caller);
        Check check = toCheck(caller, attempt, checked, command, outcome);
        repo.store().update(tx -> {
            if (check.passed() && doubt.isPresent()) {
                tx.evidence()
                        .log(
                                attempt.id(),
                                Observation.Kind.WARNING,
                                check.command() + ": " + redactor.redact(doubt.get()));
                return;
            }
            tx.checks().insert(check, checked.ownTree());
            tx.evidence()
                    .log(
                            attempt.id(),
                            Observation.Kind.CHECK,
                            (check.passed() ? "passed: " : "failed: ") + check.command());
        });
        return check;
    }
}
