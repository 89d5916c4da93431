package dev.ait.cli;

import static dev.ait.cli.core.CommandNode.command;
import static dev.ait.cli.core.CommandNode.group;
import static dev.ait.cli.core.CommandNode.heading;
import static dev.ait.cli.core.CommandNode.shortForm;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.cli.command.admin.AdapterAllowCommand;
import dev.ait.cli.command.admin.AdapterDoctorCommand;
import dev.ait.cli.command.admin.AdapterListCommand;
import dev.ait.cli.command.admin.AdapterSetupCommand;
import dev.ait.cli.command.admin.AdapterShowCommand;
import dev.ait.cli.command.admin.AgentWorktreeCommand;
import dev.ait.cli.command.admin.AttemptForgetCommand;
import dev.ait.cli.command.admin.BootstrapCommand;
import dev.ait.cli.command.admin.CompletionCommand;
import dev.ait.cli.command.admin.DeinitCommand;
import dev.ait.cli.command.admin.DoctorCommand;
import dev.ait.cli.command.admin.InitCommand;
import dev.ait.cli.command.admin.RepairCommand;
import dev.ait.cli.command.admin.ShellInstallCommand;
import dev.ait.cli.command.admin.ShellShowCommand;
import dev.ait.cli.command.admin.ShellUninstallCommand;
import dev.ait.cli.command.admin.StatusCommand;
import dev.ait.cli.command.agent.FinishRunCommand;
import dev.ait.cli.command.agent.RunCommand;
import dev.ait.cli.command.agent.TakeRunCommand;
import dev.ait.cli.command.agent.WorkerCommand;
import dev.ait.cli.command.agent.WrapCommand;
import dev.ait.cli.command.attempt.ApplyCommand;
import dev.ait.cli.command.attempt.AttemptCommitCommand;
import dev.ait.cli.command.attempt.AttemptDiffCommand;
import dev.ait.cli.command.attempt.AttemptDiscardCommand;
import dev.ait.cli.command.attempt.AttemptKillCommand;
import dev.ait.cli.command.attempt.AttemptListCommand;
import dev.ait.cli.command.attempt.AttemptLogCommand;
import dev.ait.cli.command.attempt.AttemptLogsCommand;
import dev.ait.cli.command.attempt.AttemptMarkCommand;
import dev.ait.cli.command.attempt.AttemptNewCommand;
import dev.ait.cli.command.attempt.AttemptPeekCommand;
import dev.ait.cli.command.attempt.AttemptPrCommand;
import dev.ait.cli.command.attempt.AttemptPromoteCommand;
import dev.ait.cli.command.attempt.AttemptRebaseCommand;
import dev.ait.cli.command.attempt.AttemptRenameCommand;
import dev.ait.cli.command.attempt.AttemptResumeCommand;
import dev.ait.cli.command.attempt.AttemptRewindCommand;
import dev.ait.cli.command.attempt.AttemptShowCommand;
import dev.ait.cli.command.attempt.AttemptSquashCommand;
import dev.ait.cli.command.attempt.AttemptTestCommand;
import dev.ait.cli.command.attempt.AttemptUncommitCommand;
import dev.ait.cli.command.attempt.AttemptVerifyCommand;
import dev.ait.cli.command.attempt.AttemptWaitCommand;
import dev.ait.cli.command.attempt.CleanCommand;
import dev.ait.cli.command.attempt.FollowPrCommand;
import dev.ait.cli.command.attempt.HistoryCommand;
import dev.ait.cli.command.attempt.UndoCommand;
import dev.ait.cli.command.attempt.intent.IntentAbandonCommand;
import dev.ait.cli.command.attempt.intent.IntentListCommand;
import dev.ait.cli.command.attempt.intent.IntentNewCommand;
import dev.ait.cli.command.attempt.intent.IntentShowCommand;
import dev.ait.cli.command.attempt.intent.IntentSupersedeCommand;
import dev.ait.cli.command.memory.ContextCommand;
import dev.ait.cli.command.memory.McpCommand;
import dev.ait.cli.command.memory.MemoryGraphBriefCommand;
import dev.ait.cli.command.memory.MemoryGraphBuildCommand;
import dev.ait.cli.command.memory.MemoryGraphQueryCommand;
import dev.ait.cli.command.memory.MemoryGraphShowCommand;
import dev.ait.cli.command.memory.MemoryImportCommand;
import dev.ait.cli.command.memory.MemoryLintCommand;
import dev.ait.cli.command.memory.MemoryNoteAddCommand;
import dev.ait.cli.command.memory.MemoryNoteListCommand;
import dev.ait.cli.command.memory.MemoryNoteRemoveCommand;
import dev.ait.cli.command.memory.MemoryPolicyInitCommand;
import dev.ait.cli.command.memory.MemoryPolicyShowCommand;
import dev.ait.cli.command.memory.MemoryRecallCommand;
import dev.ait.cli.command.memory.MemorySearchCommand;
import dev.ait.cli.command.memory.MemoryShowCommand;
import dev.ait.cli.command.provenance.BlameCommand;
import dev.ait.cli.command.provenance.ExportCommand;
import dev.ait.cli.command.provenance.SharePullCommand;
import dev.ait.cli.command.provenance.SharePushCommand;
import dev.ait.cli.command.repo.ConfigApproveCommand;
import dev.ait.cli.command.repo.ConfigImportCommand;
import dev.ait.cli.command.repo.ConfigInitCommand;
import dev.ait.cli.command.repo.ConfigShowCommand;
import dev.ait.cli.command.report.ConflictsCommand;
import dev.ait.cli.command.report.GraphCommand;
import dev.ait.cli.command.report.ListCommand;
import dev.ait.cli.command.report.QueryCommand;
import dev.ait.cli.command.report.StatsCommand;
import dev.ait.cli.command.report.StatuslineCommand;
import dev.ait.cli.command.server.DaemonStartCommand;
import dev.ait.cli.command.server.DaemonStatusCommand;
import dev.ait.cli.command.server.DaemonStopCommand;
import dev.ait.cli.command.server.UiCommand;
import dev.ait.cli.command.swarm.ReviewCommand;
import dev.ait.cli.command.swarm.SwarmAddCommand;
import dev.ait.cli.command.swarm.SwarmCleanCommand;
import dev.ait.cli.command.swarm.SwarmConductCommand;
import dev.ait.cli.command.swarm.SwarmListCommand;
import dev.ait.cli.command.swarm.SwarmMergeCommand;
import dev.ait.cli.command.swarm.SwarmPlanCommand;
import dev.ait.cli.command.swarm.SwarmResumeCommand;
import dev.ait.cli.command.swarm.SwarmRunCommand;
import dev.ait.cli.command.swarm.SwarmStatusCommand;
import dev.ait.cli.command.swarm.SwarmStopCommand;
import dev.ait.cli.command.swarm.SwarmTurnCommand;
import dev.ait.cli.command.workspace.PreviewCommand;
import dev.ait.cli.command.workspace.SwitchCommand;
import dev.ait.cli.core.CommandCall;
import dev.ait.cli.core.CommandNode;
import dev.ait.daemon.server.CommandExchange;
import dev.ait.daemon.server.Daemon;
import dev.ait.daemon.server.RequestParser;
import dev.ait.daemon.swarm.turn.DetachedLaunchers;
import dev.ait.schema.Json;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.util.List;

/** Lists every command and group of {@code ait}, in the order of the help. */
public final class CommandTree {
    public static final CommandNode ROOT = group(
                    "ait",
                    "Runs coding agents in worktrees of their own, records what they do, and lands what you accept.",
                    heading("Every day"),
                    command("status", StatusCommand::new),
                    command("list", ListCommand::new),
                    shortForm("attempt", "diff", AttemptDiffCommand::new),
                    shortForm("attempt", "test", AttemptTestCommand::new),
                    command("apply", ApplyCommand::new),
                    shortForm("attempt", "promote", AttemptPromoteCommand::new),
                    shortForm("attempt", "discard", AttemptDiscardCommand::new),
                    shortForm("attempt", "resume", AttemptResumeCommand::new),
                    command("undo", UndoCommand::new),
                    heading("Set up"),
                    command("init", InitCommand::new),
                    group(
                            "shell",
                            "Put the wrappers on PATH, and complete commands, in bash, zsh or fish.",
                            command("install", ShellInstallCommand::new),
                            command("show", ShellShowCommand::new),
                            command("uninstall", ShellUninstallCommand::new)),
                    command("doctor", DoctorCommand::new),
                    group(
                            "config",
                            "Show, start, approve or import settings.",
                            command("show", ConfigShowCommand::new),
                            command("init", ConfigInitCommand::new),
                            command("approve", ConfigApproveCommand::new),
                            command("import", ConfigImportCommand::new)),
                    group(
                            "adapter",
                            "See, check or set up the agents that ait knows.",
                            command("list", AdapterListCommand::new),
                            command("show", AdapterShowCommand::new),
                            command("doctor", AdapterDoctorCommand::new),
                            command("setup", AdapterSetupCommand::new),
                            command("allow", AdapterAllowCommand::new)),
                    command("deinit", DeinitCommand::new),
                    heading("Start and manage work"),
                    command("run", RunCommand::new),
                    command("switch", SwitchCommand::new),
                    group(
                            "swarm",
                            "Split a task among agents or race them, and land what passes.",
                            command("plan", SwarmPlanCommand::new),
                            command("run", SwarmRunCommand::new),
                            command("status", SwarmStatusCommand::new),
                            command("list", SwarmListCommand::new),
                            command("add", SwarmAddCommand::new),
                            command("merge", SwarmMergeCommand::new),
                            command("stop", SwarmStopCommand::new),
                            command("resume", SwarmResumeCommand::new),
                            command("clean", SwarmCleanCommand::new),
                            command(DetachedLaunchers.CONDUCT, SwarmConductCommand::new),
                            command(DetachedLaunchers.TURN, SwarmTurnCommand::new)),
                    command("review", ReviewCommand::new),
                    group(
                            "attempt",
                            "Review, promote or discard a try at an intent.",
                            command("list", AttemptListCommand::new),
                            command("show", AttemptShowCommand::new),
                            command("diff", AttemptDiffCommand::new),
                            command("log", AttemptLogCommand::new),
                            command("logs", AttemptLogsCommand::new),
                            command("peek", AttemptPeekCommand::new),
                            command("mark", AttemptMarkCommand::new),
                            command("promote", AttemptPromoteCommand::new),
                            command("discard", AttemptDiscardCommand::new),
                            command("forget", AttemptForgetCommand::new),
                            command("rewind", AttemptRewindCommand::new),
                            command("resume", AttemptResumeCommand::new),
                            command("wait", AttemptWaitCommand::new),
                            command("kill", AttemptKillCommand::new),
                            command("new", AttemptNewCommand::new),
                            command("commit", AttemptCommitCommand::new),
                            command("rebase", AttemptRebaseCommand::new),
                            command("squash", AttemptSquashCommand::new),
                            command("uncommit", AttemptUncommitCommand::new),
                            command("test", AttemptTestCommand::new),
                            command("pr", AttemptPrCommand::new),
                            command("rename", AttemptRenameCommand::new),
                            command("verify", AttemptVerifyCommand::new)),
                    group(
                            "intent",
                            "Say what is to be done. An intent groups attempts.",
                            command("list", IntentListCommand::new),
                            command("show", IntentShowCommand::new),
                            command("new", IntentNewCommand::new),
                            command("abandon", IntentAbandonCommand::new),
                            command("supersede", IntentSupersedeCommand::new)),
                    command("clean", CleanCommand::new),
                    heading("Look closer"),
                    shortForm("attempt", "show", AttemptShowCommand::new),
                    shortForm("attempt", "log", AttemptLogCommand::new),
                    command("ui", UiCommand::new),
                    command("blame", BlameCommand::new),
                    command("conflicts", ConflictsCommand::new),
                    command("graph", GraphCommand::new),
                    command("history", HistoryCommand::new),
                    command("query", QueryCommand::new),
                    command("stats", StatsCommand::new),
                    heading("Memory"),
                    group(
                                    "memory",
                                    "See, search and curate what earlier runs have learned.",
                                    command("show", MemoryShowCommand::new),
                                    command("search", MemorySearchCommand::new),
                                    command("recall", MemoryRecallCommand::new),
                                    group(
                                            "note",
                                            "Add, list or remove notes.",
                                            command("add", MemoryNoteAddCommand::new),
                                            command("list", MemoryNoteListCommand::new),
                                            command("remove", MemoryNoteRemoveCommand::new)),
                                    command("import", MemoryImportCommand::new),
                                    command("lint", MemoryLintCommand::new),
                                    group(
                                            "policy",
                                            "Say what may be remembered and recalled.",
                                            command("init", MemoryPolicyInitCommand::new),
                                            command("show", MemoryPolicyShowCommand::new)),
                                    group(
                                            "graph",
                                            "See memory as a graph of notes, attempts, files and commits.",
                                            command("build", MemoryGraphBuildCommand::new),
                                            command("show", MemoryGraphShowCommand::new),
                                            command("query", MemoryGraphQueryCommand::new),
                                            command("brief", MemoryGraphBriefCommand::new)))
                            .withDefault("show"),
                    command("context", ContextCommand::new),
                    command("mcp", McpCommand::new),
                    heading("With other tools"),
                    group(
                            "share",
                            "Exchange line provenance with a git remote.",
                            command("push", SharePushCommand::new),
                            command("pull", SharePullCommand::new)),
                    command("export", ExportCommand::new),
                    command("statusline", StatuslineCommand::new),
                    group(
                            "daemon",
                            "Start, stop or inspect the repository's daemon. Commands start it by themselves.",
                            command("start", DaemonStartCommand::new),
                            command("stop", DaemonStopCommand::new),
                            command("status", DaemonStatusCommand::new)),
                    command("worker", WorkerCommand::new),
                    command("enable", BootstrapCommand::new),
                    command("bootstrap", BootstrapCommand::new),
                    command("repair", RepairCommand::new),
                    command("completion", CompletionCommand::new),
                    command(PreviewCommand.NAME, PreviewCommand::new),
                    command("wrap", WrapCommand::new),
                    command("agent-worktree", AgentWorktreeCommand::new),
                    command(FollowPrCommand.NAME, FollowPrCommand::new),
                    command(DetachedLaunchers.TAKE_RUN, TakeRunCommand::new),
                    command(FinishRunCommand.NAME, FinishRunCommand::new))
            .withFooter(
                    "After 'ait init', start your agent as usual. To run it once without ait: AIT_DISABLE=1 claude");

    private CommandTree() {}

    static void runInDaemon(Request.Command request, CommandExchange exchange, Daemon daemon) {
        new CommandCall(request, exchange, daemon).run(ROOT);
    }

    static void runAlone(Request.Command request, CommandExchange exchange) {
        new CommandCall(request, exchange, null).run(ROOT);
    }

    /** Loads picocli and Jackson. */
    static void warmUp() {
        String request = """
{"type": "command", "argv": [], "cwd": "/", "env": {}}""";
        RequestParser.read(RequestParser.parse(request.getBytes(UTF_8)));
        List.of(new Reply.Accepted(), new Reply.Out(""), new Reply.Exit(0, null))
                .forEach(Json::line);
        ROOT.prepare("attempt", "list");
    }
}
