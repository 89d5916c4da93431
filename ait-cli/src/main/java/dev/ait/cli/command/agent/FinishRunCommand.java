package dev.ait.cli.command.agent;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.RunSummary;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.Services;
import dev.ait.daemon.agent.run.OutputLog;
import dev.ait.daemon.agent.run.RunStarter;
import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.workspace.host.Placement;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.RunResult;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.wire.ProgramResult;
import dev.ait.schema.wire.Reply;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(hidden = true, description = "What a launcher calls when the program of a run has ended.")
public final class FinishRunCommand extends AitCommand {
    /** Keep this name and the options stable: a run started by an older daemon uses them when it finishes. */
    public static final String NAME = "finish-run";

    @Parameters(index = "0", paramLabel = "RUN")
    private String runId = "";

    @Parameters(index = "1..*", paramLabel = "COMMAND", description = "For --snap, the command to start again.")
    private List<String> snapCommand = new ArrayList<>();

    /**
     * Ends the first half of a run: tells the launcher which program to start, and which command to send afterwards.
     */
    public static void handToLauncher(Invocation call, RunStarter.Started started) {
        handToLauncher(call, started, List.of());
    }

    /**
     * If {@code snapCommand} is not empty, the finish shows the {@link SnapPrompt}, which can run that command again.
     */
    static void handToLauncher(Invocation call, RunStarter.Started started, List<String> snapCommand) {
        handToLauncher(call, started, NAME, snapCommand);
    }

    /** Has another command finish the run and give the exit status. It gets the run's id, and then the arguments. */
    public static void handToLauncher(
            Invocation call, RunStarter.Started started, String finisher, List<String> arguments) {
        String id = started.runId();
        if (id == null) {
            call.endWith(new Reply.Exec(started.program()));
            return;
        }
        // Name the git directory with -C, because the caller's directory may be gone when the run ends.
        RepoLayout layout = call.services().repo.layout();
        List<String> then = new ArrayList<>(List.of(
                finisher, "-C", layout.commonDir().toString(), call.wantsJson() ? "--json" : "--format=text", id));
        if (!call.console().showsHints()) {
            then.add("--no-hints");
        }
        if (call.skipsHooks()) {
            then.add("--no-verify");
        }
        then.add("--");
        then.addAll(arguments);
        call.endWith(new Reply.Run(
                started.program(), layout.runLock(id).toString(), then, finisher.equals(NAME) ? null : Boolean.TRUE));
    }

    /** Whether a person at a terminal can interact with an agent that ait starts. */
    public static boolean isAttended(Invocation call) {
        return call.console().terminal().stdin() && call.console().terminal().stdout() && !call.wantsJson();
    }

    /** Says what a run changed, in its own attempt and in those that its agent opened. */
    public static void printSummary(Invocation call, AttemptDetail detail) {
        Services services = call.services();
        List<String> sides = services.sideAttempts.withWork(detail.attempt());
        RunSummary.print(
                call.console(),
                detail,
                new RunSummary.Work(
                        services.reader
                                .lastSeen(call.caller(), detail.attempt())
                                .stat(),
                        services.reader.buildsOnCarried(call.caller(), detail.attempt())),
                !sides.isEmpty());
        printSides(call, sides);
    }

    private static void printSides(Invocation call, List<String> ids) {
        AttemptReader reader = call.services().reader;
        ids.stream()
                .map(reader::detail)
                .forEach(side -> RunSummary.printSide(
                        call.console(),
                        side,
                        reader.lastSeen(call.caller(), side.attempt()).stat()));
    }

    @Override
    protected void run(Invocation call) {
        ProgramResult result = call.programResult()
                .orElseThrow(() -> new AitException(ErrorCode.USAGE, "only a launcher can finish a run"));
        Services services = call.services();
        String attemptId = services.runFinisher.finish(call.caller(), runId, result);
        if (call.wantsJson()) {
            // The stand-in has said so too, but into the result.
            Placement.troublesOf(services.repo.layout(), attemptId, runId).forEach(call::warn);
        }
        boolean wasPromoted = services.repo.attempt(attemptId).verifiedStatus() == VerifiedStatus.PROMOTED;
        services.appliedCommits.notice(call.caller());
        AttemptDetail detail = services.reader.detail(attemptId);
        Attempt attempt = detail.attempt();
        call.print(
                new RunResult(
                        attempt.intentId(),
                        attempt.id(),
                        attempt.name(),
                        attempt.workspaceRef(),
                        result.exitCode(),
                        OutputLog.readable(result.stdout()),
                        OutputLog.readable(result.stderr()),
                        detail),
                () -> {});
        if (attempt.reportedStatus() == ReportedStatus.RUNNING) {
            call.console()
                    .note(
                            StyledText.dim("ait: "),
                            StyledText.bold(attempt.name()),
                            " goes on in the background, in " + attempt.workspaceRef());
        } else if (attempt.verifiedStatus() == VerifiedStatus.PROMOTED) {
            call.console()
                    .note(
                            StyledText.dim("ait: "),
                            StyledText.bold(attempt.name()),
                            wasPromoted
                                    ? " changed nothing more, and stays promoted"
                                    : " counts as promoted, as you have committed all its work; 'ait clean' removes its worktree");
            printSides(call, services.sideAttempts.withWork(attempt));
        } else {
            printSummary(call, detail);
        }
        services.swarm.control.freeDependants(call.caller(), attemptId);
        call.endWith(new Reply.Exit(result.exitCode(), null));
        if (!snapCommand.isEmpty()
                && attempt.workspacePresent()
                && attempt.reportedStatus() != ReportedStatus.RUNNING) {
            new SnapPrompt(call, attempt, List.copyOf(snapCommand)).ask();
        }
    }

    @Override
    protected boolean runsHooks() {
        return true;
    }
}
