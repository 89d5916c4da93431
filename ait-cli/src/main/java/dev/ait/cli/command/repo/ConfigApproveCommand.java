package dev.ait.cli.command.repo;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.CommandApprovals;
import dev.ait.daemon.repo.config.ConfigReport;
import dev.ait.schema.result.ConfigView;
import dev.ait.schema.wire.Request;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Let the commands in .ait.toml run in this repository.",
            "A command whose text changes needs approval again."
        })
public final class ConfigApproveCommand extends AitCommand {
    @Option(names = "--revoke", description = "Take every approval back.")
    private boolean revoke;

    @Override
    protected void run(Invocation call) {
        RepoLayout layout = call.services().repo.layout();
        if (revoke) {
            new CommandApprovals(layout).revoke();
            call.print(List.of(), () -> call.console().line("No command of the project is approved now"));
            return;
        }
        // Without a terminal there is no prompt: running this command counts as consent.
        Request.Terminal terminal = call.console().terminal();
        List<ConfigView.Entry> approved =
                ConfigReport.approve(layout, call.caller(), terminal.stdin() && terminal.stderr());
        call.print(approved, () -> {
            call.console().line(approved.isEmpty() ? "Nothing is waiting for approval" : "Approved:");
            approved.forEach(entry -> call.console().line("  ", entry.key(), " = ", entry.toml()));
        });
    }
}
