package dev.ait.cli.command.attempt;

import static java.util.Objects.requireNonNullElse;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.Console;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptLogs;
import dev.ait.schema.result.ReportedStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Show what an attempt's runs printed, with secrets redacted.")
public final class AttemptLogsCommand extends OneAttemptCommand {
    @Option(names = "--hooks", description = "What the project's hooks printed instead.")
    private boolean hooks;

    @Option(
            names = {"-f", "--follow"},
            description =
                    "Go on until its agent has ended, with tool calls on stderr. As JSON, one object for each line.")
    private boolean follow;

    @Override
    protected void run(Invocation call, Services services, Attempt attempt) {
        if (follow) {
            follow(call, services, attempt);
            return;
        }
        AttemptLogs logs = hooks ? services.reader.hookLogs(attempt.id()) : services.reader.logs(attempt.id());
        call.print(logs, () -> {
            logs.output().lines().forEach(call.console()::line);
            if (logs.output().isEmpty()) {
                call.console()
                        .note(
                                "no output is recorded for ",
                                attempt.name(),
                                attempt.reportedStatus() == ReportedStatus.RUNNING ? " until its run ends" : "");
            }
        });
    }

    private void follow(Invocation call, Services services, Attempt attempt) {
        if (hooks) {
            throw new AitException(ErrorCode.USAGE, "--follow and --hooks exclude each other");
        }
        Console console = call.console();
        services.swarm.follower.follow(
                attempt.id(),
                call::stopsWaiting,
                line -> {
                    if (call.wantsJson()) {
                        console.write(Json.compact(new AttemptLogs(attempt.id(), line + "\n")) + "\n");
                    } else {
                        console.line(line);
                    }
                    console.flush();
                },
                tool -> console.note(
                        StyledText.dim(tool.tool() + " " + Texts.firstLine(requireNonNullElse(tool.text(), "")))));
    }
}
