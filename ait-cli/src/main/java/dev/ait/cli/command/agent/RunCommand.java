package dev.ait.cli.command.agent;

import static java.util.Objects.requireNonNullElse;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.Services;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.agent.run.RunSpec;
import dev.ait.daemon.agent.run.RunStarter;
import dev.ait.daemon.attempt.hosted.StartingPoint;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Run a command in a new attempt.",
            "It starts from your HEAD, in a worktree of its own. If it succeeds, what it changed is committed there. The exit status is the command's."
        })
public final class RunCommand extends AitCommand {
    private static final List<String> ISOLATING_OPTIONS =
            List.of("--base", "--branch", "--pr", "--adopt", "--carry", "--host", "--snap", "--commit-message");

    @picocli.CommandLine.Spec
    private picocli.CommandLine.Model.CommandSpec own;

    @Option(
            names = "--intent",
            paramLabel = "TITLE",
            order = 1,
            description = "What is to be done. Default: AIT_INTENT, the first prompt, or the command.")
    private @Nullable String title;

    @Option(names = "--description", paramLabel = "TEXT", order = 2, description = "More about the intent.")
    private @Nullable String description;

    @Option(names = "--kind", paramLabel = "KIND", order = 3, description = "A label for the intent, such as bugfix.")
    private @Nullable String kind;

    @Option(
            names = "--adapter",
            paramLabel = "ADAPTER",
            order = 4,
            description = "The kind of agent. Default: going by the command's name.")
    private @Nullable String adapter;

    @Option(names = "--agent", paramLabel = "ID", order = 5, description = "The agent's id, as harness:name.")
    private @Nullable String agentId;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            order = 6,
            description = "The attempt's name. Default: made from the title.")
    private @Nullable String name;

    @Option(
            names = {"-b", "--base"},
            paramLabel = "REF",
            order = 7,
            description = "Start from REF instead of HEAD.")
    private @Nullable String base;

    @Option(
            names = {"-m", "--commit-message"},
            paramLabel = "TEXT",
            order = 8,
            description = "Default: AIT_COMMIT_MESSAGE, the title, or the prompts that wrote.")
    private @Nullable String commitMessage;

    @Option(names = "--no-auto-commit", order = 9, description = "Leave the changes uncommitted.")
    private boolean noAutoCommit;

    @Option(
            names = "--prompt",
            paramLabel = "TEXT",
            order = 10,
            description = "With --adapter and no COMMAND: what the agent is to do. Default: the title.")
    private @Nullable String prompt;

    @Option(
            names = "--adopt",
            negatable = true,
            order = 11,
            description = "Move your uncommitted changes into it. Default: worktree.adopt_changes.")
    private @Nullable Boolean adopt;

    @Option(
            names = "--carry",
            order = 11,
            description = "Give it a copy of your uncommitted changes, which are no part of its work.")
    private boolean carry;

    @Option(
            names = "--snap",
            order = 12,
            description = "At the end, ask whether to merge, reopen the agent, keep or discard.")
    private boolean snap;

    @Option(names = TmuxWindow.OPTION, order = 13, description = "Run it in a new tmux window.")
    private boolean tmux;

    @Option(
            names = {"-d", "--detach"},
            order = 13,
            description = "Return at once, and let it run unattended. 'ait attempt wait' waits for it.")
    private boolean detach;

    @Option(
            names = "--with-context",
            order = 14,
            description = "Write memory to the file that AIT_CONTEXT_FILE names. Agents always get it.")
    private boolean withContext;

    @Option(
            names = "--in-place",
            negatable = true,
            order = 11,
            description = "Work in your checkout itself, and commit nothing. Default: AIT_IN_PLACE, or run.in_place.")
    private @Nullable Boolean inPlace;

    @Option(
            names = "--sandbox",
            negatable = true,
            order = 11,
            description =
                    "Run it in a sandbox, and so the attempt's checks too. Default: AIT_SANDBOX, or sandbox.enabled.")
    private @Nullable Boolean sandbox;

    @Option(
            names = "--host",
            paramLabel = "NAME",
            split = ",",
            order = 11,
            description =
                    "Run it, and the attempt's checks, on a machine from [hosts.NAME]. Repeatable. Default: AIT_HOST.")
    private List<String> hosts = new ArrayList<>();

    @Mixin
    private StartOptions start = new StartOptions();

    @Parameters(
            arity = "0..*",
            paramLabel = "COMMAND",
            description = "The program and its arguments, after --. Default: the adapter's own.")
    private List<String> command = new ArrayList<>();

    @Override
    protected void run(Invocation call) {
        call.requireLauncher();
        Services services = call.services();
        if (command.isEmpty() ? adapter == null : prompt != null) {
            throw new AitException(
                            ErrorCode.USAGE,
                            command.isEmpty()
                                    ? "there is no COMMAND to run"
                                    : "--prompt and COMMAND exclude each other")
                    .hint("ait run -- COMMAND..., or: ait run --adapter ADAPTER --prompt TEXT");
        }
        if (carry && Objects.equals(adopt, true)) {
            throw new AitException(ErrorCode.USAGE, "--carry and --adopt exclude each other")
                    .hint("--carry copies your uncommitted changes, and --adopt moves them");
        }
        if (detach && (tmux || snap)) {
            throw new AitException(
                    ErrorCode.USAGE,
                    "--detach and %s exclude each other".formatted(tmux ? TmuxWindow.OPTION : "--snap"));
        }
        if (tmux) {
            call.endWith(new Reply.Exec(TmuxWindow.forRun(call, requireNonNullElse(name, "ait"))));
            return;
        }
        Caller caller = HostPolicy.asking(SandboxPolicy.asking(call.caller(), sandbox), hosts);
        String named = adapter;
        Adapter chosen = named == null
                ? services.adapters.forProgram(caller, command.get(0))
                : services.adapters
                        .find(named)
                        .orElseGet(() -> services.adapters
                                .with(Config.load(services.repo.layout(), caller))
                                .get(named));
        Optional<StartingPoint> from = start.resolve(call, base);
        String task =
                prompt != null ? prompt : from.flatMap(StartingPoint::task).orElse(title);
        AgentCommand line = command.isEmpty()
                ? services.agentCommands.compose(
                        caller, chosen, task, null, !detach && FinishRunCommand.isAttended(call))
                : AgentCommand.typed(command);
        RunSpec spec = new RunSpec(
                chosen,
                line,
                withContext ? "" : null,
                agentId,
                new RunSpec.NewAttempt(title, description, kind, name, base, adopt).startingAt(from),
                commitMessage,
                !noAutoCommit,
                call.wantsJson() && !detach);
        RunStarter starter = services.runStarter;
        RunStarter.Started started = worksInPlace(caller, starter)
                ? starter.startInPlace(caller, spec.withDefaults(caller))
                : starter.start(caller, spec.withDefaults(caller).carrying(carry));
        if (detach) {
            detach(call, started);
        } else {
            FinishRunCommand.handToLauncher(call, started, snap ? line.argv() : List.of());
        }
    }

    private static void detach(Invocation call, RunStarter.Started started) {
        Services services = call.services();
        services.swarm.detached.detach(call.caller(), started);
        String name = started.attempt().name();
        call.print(
                services.reader.detail(started.attempt().id()),
                () -> call.console().line(StyledText.bold(name), " runs in the background"));
        call.hint("ait attempt wait %1$s, or: ait attempt logs --follow %1$s".formatted(name));
    }

    /** An option that needs a worktree overrides the default, and contradicts {@code --in-place}. */
    private boolean worksInPlace(Caller caller, RunStarter starter) {
        Optional<String> isolating = ISOLATING_OPTIONS.stream()
                .filter(own.commandLine().getParseResult()::hasMatchedOption)
                .findFirst();
        if (Boolean.TRUE.equals(inPlace) && isolating.isPresent()) {
            throw new AitException(ErrorCode.USAGE, "--in-place and %s exclude each other".formatted(isolating.get()))
                    .hint("a run in place has no worktree and makes no commit");
        }
        return inPlace != null ? inPlace : isolating.isEmpty() && starter.prefersInPlace(caller);
    }

    @Override
    protected boolean runsHooks() {
        return true;
    }

    @Override
    protected boolean pipesJson() {
        return true;
    }

    @Override
    protected boolean takesCommandLine() {
        return true;
    }
}
