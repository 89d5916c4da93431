package dev.ait.daemon.swarm.plan;

import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.CommandApprovals;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.project.HookContext;
import dev.ait.daemon.workspace.project.UserCommand;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.Named;
import dev.ait.schema.result.SwarmPlan;
import dev.ait.schema.wire.Program;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Asks a model to split a task into subtasks. After a malformed answer it asks once more and then fails: ait never
 * invents a plan.
 */
public final class Planner {
    private static final int MAX_LISTING = 12_000;

    private final Repo repo;
    private final AgentRoster roster;
    private final AttemptWorktrees worktrees;

    public Planner(Repo repo, AgentRoster roster, AttemptWorktrees worktrees) {
        this.repo = repo;
        this.roster = roster;
        this.worktrees = worktrees;
    }

    /**
     * {@code agent} overrides the configured planner. {@code fallback} is the agent to use if no planner is configured.
     */
    public SwarmPlan plan(Caller caller, String task, @Nullable String agent, @Nullable String fallback) {
        PlanParser.requireTask(task);
        Config config = Config.load(repo.layout(), caller);
        Git git = repo.gitAtCaller(caller);
        String head = git.refs()
                .resolve("HEAD")
                .orElseThrow(() -> new AitException(ErrorCode.WRONG_STATE, "there is no commit to plan from")
                        .hint("make a first commit, as with: git add -A && git commit --allow-empty -m Start"));
        Duration timeout = Duration.ofSeconds(Math.max(1, Math.min(86_400, config.value(ConfigKeys.PLANNER_TIMEOUT))));
        String prompt = repo.redactor(caller)
                .redact(prompt(task, git.trees().changedPaths(git.trees().treeContaining(Set.of()), head)));
        Optional<ModelProvider> provider = agent != null
                ? Optional.empty()
                : Named.find(
                        ModelProvider.class,
                        config.get(ConfigKeys.PLANNER_PROVIDER).value());
        if (provider.isPresent()) {
            new CommandApprovals(repo.layout())
                    .requireAll(
                            caller,
                            Stream.of(
                                            ConfigKeys.PLANNER_PROVIDER,
                                            ConfigKeys.PLANNER_URL,
                                            ConfigKeys.PLANNER_KEY_VARIABLE)
                                    .map(config::get)
                                    .toList());
            ModelEndpoint endpoint = new ModelEndpoint(caller, repo.redactor(caller), provider.get(), config, timeout);
            caller.user().progress("planning with " + provider.get().text());
            return ask(caller, task, prompt, endpoint::ask);
        }
        String name = roster.require(
                caller,
                Optional.ofNullable(agent)
                        .or(() -> config.get(ConfigKeys.ROLE_AGENT, "planner").ifSet())
                        .or(() -> Optional.ofNullable(fallback))
                        .orElseGet(() -> roster.forRole(caller, "planner")));
        caller.user().progress("planning with " + name);
        // The agent works in a temporary worktree, so it can read the code and anything it writes is deleted.
        HookContext context =
                new HookContext(Ids.next(), "planner", "", task, repo.layout().root(), "", null, null);
        return worktrees.withScratch(
                caller,
                context,
                head,
                List.of(),
                path -> ask(caller, task, prompt, text -> run(caller, name, text, path, timeout)));
    }

    /** Opens the plan in the user's editor, repeatedly until it is valid or the user gives up. */
    public SwarmPlan edit(Caller caller, SwarmPlan plan) {
        Path file = repo.layout().state().resolve("plan-" + Ids.next() + ".json");
        String editor =
                caller.variable("VISUAL").or(() -> caller.variable("EDITOR")).orElse("vi");
        Program program = new Program(
                List.of("/bin/sh", "-c", editor + " \"$1\"", "ait", file.toString()),
                caller.cwd().toString(),
                Map.of(),
                Program.Output.INHERIT);
        save(plan, file);
        try {
            while (caller.user().runOnTerminal(program).equals(Optional.of(0))) {
                try {
                    return PlanParser.read(file, null);
                } catch (AitException e) {
                    caller.user().warn(e.getMessage());
                    if (caller.user()
                            .ask("Edit it again? [Y/n] ")
                            .filter(answer -> !answer.strip().matches("(?i)no?"))
                            .isEmpty()) {
                        break;
                    }
                }
            }
            caller.user().warn("the plan stays as it was");
            return plan;
        } finally {
            Disk.delete(file);
        }
    }

    public void save(SwarmPlan plan, Path file) {
        Disk.publish(file, Json.pretty(plan) + "\n", "rw-r--r--");
    }

    private SwarmPlan ask(Caller caller, String task, String prompt, UnaryOperator<String> model) {
        String text = prompt;
        for (boolean last = false; ; last = true) {
            String answer = repo.redactor(caller).redact(model.apply(text));
            try {
                return PlanParser.fromAnswer(task, answer);
            } catch (AitException e) {
                if (last) {
                    throw new AitException(
                                    ErrorCode.INVALID_INPUT,
                                    "the planner's answer is no plan, twice: %s. It began: %s"
                                            .formatted(e.getMessage(), Texts.clip(Texts.firstLine(answer), 200)))
                            .hint("try another planner, or write the subtasks one to a line and pass --tasks FILE");
                }
                caller.user().progress("that was no plan (%s); asking once more".formatted(e.getMessage()));
                text = prompt + "\n\nYour last answer could not be used, because " + e.getMessage()
                        + ". Answer with the JSON object alone.";
            }
        }
    }

    private String run(Caller caller, String agent, String prompt, Path directory, Duration timeout) {
        AgentCommand command = roster.command(caller, agent, prompt);
        Map<String, String> variables = new HashMap<>(command.env());
        variables.put("AIT_DISABLE", "1");
        UserCommand.Outcome outcome = UserCommand.in(
                        caller,
                        repo.layout().state(),
                        directory,
                        variables,
                        command.argv(),
                        session -> roster.sandboxHome(caller, agent).mounts(session))
                .separateStderr()
                .timeout(timeout)
                .run();
        if (!outcome.ok()) {
            String lastLine = (outcome.output() + outcome.errors())
                    .strip()
                    .lines()
                    .reduce((earlier, later) -> later)
                    .orElse("it printed nothing");
            throw new AitException(
                            ErrorCode.CHECK_FAILED,
                            "the planner %s exited with status %d: %s"
                                    .formatted(
                                            agent,
                                            outcome.status(),
                                            Texts.clip(repo.redactor(caller).redact(lastLine), 300)))
                    .hint("check that it runs by itself, or choose another with --planner");
        }
        return outcome.output();
    }

    /**
     * The prompt describes the JSON in words, with no example, so that an echo of the prompt cannot be parsed as a
     * plan.
     */
    private static String prompt(String task, List<String> files) {
        return """
                Split this task into subtasks for coding agents that work at the same time, each in its own copy of the repository:

                %s

                Only plan; change nothing. Use as few subtasks as the work needs, at most 8. Two that would edit the same file, \
                or of which one needs the other's code, must depend on each other in one direction.

                Answer with one JSON object, whose key "subtasks" is a list of objects with these keys:
                - "id": a short name of letters, digits and dashes
                - "role": architect, coder, tester or writer
                - "task": complete instructions, whose first line could be a commit's subject
                - "files": a list of the paths that it is likely to touch
                - "depends_on": a list of the ids whose results it starts from

                %s""".formatted(task, RepositoryOutline.of(files, task, MAX_LISTING));
    }
}
