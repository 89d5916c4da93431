package dev.ait.daemon.attempt;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.project.HookContext;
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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs commands on attempts' files, and keeps each verdict as evidence for the tree that it judged. */
public final class CheckRunner {
    private static final int MAX_OUTPUT = 8 * 1024;

    private final Repo repo;
    private final AttemptRefresher refresher;
    private final AttemptWorktrees worktrees;
    private final ProjectHooks hooks;

    private record Judged(String tree, @Nullable String ownTree, String source) {}

    public CheckRunner(Repo repo, AttemptRefresher refresher, AttemptWorktrees worktrees, ProjectHooks hooks) {
        this.repo = repo;
        this.refresher = refresher;
        this.worktrees = worktrees;
        this.hooks = hooks;
    }

    /** Runs {@code pre_merge} on the attempt's HEAD, which its worktree must match. Throws unless that very tree passed. {@code ownHead} is where HEAD was before it was shaped for the target. */
    public void gate(Caller caller, Attempt attempt, String ownHead, String target) {
        Git git = Git.in(attempt.workspace(), caller);
        boolean ran = hooks.run(
                caller,
                ConfigKeys.PRE_MERGE,
                HookContext.of(attempt).landingOn(target),
                attempt.workspace(),
                (line, outcome) -> store(
                        caller,
                        attempt,
                        new Judged(
                                git.trees().of(attempt.headOid()), git.trees().of(ownHead), "pre_merge"),
                        line,
                        outcome));
        if (!ran) {
            return;
        }
        List<String> edited = edited(git, attempt.headOid());
        if (!edited.isEmpty()) {
            throw new AitException(
                            ErrorCode.CHECK_FAILED,
                            "the pre_merge hook changed what it was to judge: " + Texts.some(edited))
                    .hint("a command that rewrites files belongs in pre_commit");
        }
    }

    /** Runs a command, or with none the {@code pre_merge} lines, on one attempt as it is or on several merged. */
    public List<Check> test(Caller caller, List<Attempt> attempts, List<String> argv, Consumer<String> output) {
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
            return run(
                    caller,
                    attempts,
                    first.workspace(),
                    refresher.survey(caller, first).snapshot().tree(),
                    null,
                    commands,
                    output);
        }
        String commit = combine(caller, attempts);
        return worktrees.withScratch(
                caller,
                HookContext.of(first),
                commit,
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
                path -> run(caller, attempts, path, repo.git(caller).trees().of(commit), commit, commands, line -> {}));
    }

    /** The tracked files that differ from the commit which a checkout was at, or HEAD if that has moved. */
    private static List<String> edited(Git git, String commit) {
        GitStatus status = git.files().status();
        return commit.equals(status.head())
                ? status.entries().stream()
                        .filter(entry -> entry.index() != '?' && !entry.gitlink())
                        .map(GitStatus.Entry::path)
                        .toList()
                : List.of("HEAD");
    }

    /** A verdict on files that have been rewritten says nothing of the commit, so it counts as a failure. */
    private static UserCommand.Outcome unlessRewritten(Git git, String commit, UserCommand.Outcome outcome) {
        List<String> edited = outcome.ok() ? edited(git, commit) : List.of();
        return edited.isEmpty()
                ? outcome
                : new UserCommand.Outcome(
                        1,
                        outcome.durationMs(),
                        outcome.output() + "ait: this was run on changed files, not on the commit: "
                                + Texts.some(edited) + "\n",
                        "");
    }

    /** {@code commit} is what a throwaway checkout is at, and must stay at. */
    private List<Check> run(
            Caller caller,
            List<Attempt> attempts,
            Path directory,
            String tree,
            @Nullable String commit,
            Map<String, List<String>> commands,
            Consumer<String> output) {
        List<Check> checks = new ArrayList<>();
        commands.forEach((text, argv) -> {
            UserCommand.Outcome ran = hooks.command(
                            caller, HookContext.of(attempts.get(0)).in(directory), directory, argv)
                    .shownTo(output)
                    .run();
            UserCommand.Outcome outcome =
                    commit == null ? ran : unlessRewritten(Git.in(directory, caller), commit, ran);
            attempts.forEach(attempt -> checks.add(store(
                    caller,
                    attempt,
                    new Judged(tree, null, attempts.size() == 1 ? "test" : "combined"),
                    text,
                    outcome)));
        });
        return checks;
    }

    /** A commit with the work of all, uncommitted work included. */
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

    private Check store(Caller caller, Attempt attempt, Judged judged, String command, UserCommand.Outcome outcome) {
        Redactor redactor = repo.redactor(caller);
        String output = redactor.redact(outcome.output());
        Check check = new Check(
                attempt.id(),
                judged.tree(),
                judged.source(),
                redactor.redact(command),
                outcome.status(),
                outcome.durationMs(),
                repo.timestamp(),
                output.substring(Math.max(0, output.length() - MAX_OUTPUT)));
        repo.store().update(tx -> {
            tx.checks().insert(check, judged.ownTree());
            tx.evidence()
                    .log(
                            attempt.id(),
                            Observation.Kind.CHECK,
                            (check.passed() ? "passed: " : "failed: ") + check.command());
        });
        return check;
    }
}
