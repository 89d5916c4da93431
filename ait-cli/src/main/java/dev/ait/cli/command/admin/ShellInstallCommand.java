package dev.ait.cli.command.admin;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.FileChangesView;
import dev.ait.daemon.admin.setup.ShellIntegration;
import dev.ait.daemon.admin.setup.ShellKind;
import dev.ait.schema.result.FileChanges;
import picocli.CommandLine.Command;

@Command(
        description = {
            "Add ait to your shell's start-up file.",
            "Wrappers are then on PATH inside repositories that are set up, 'ait switch' changes directory, and Tab completes."
        })
public final class ShellInstallCommand extends OneShellCommand {
    @Override
    protected void run(Invocation call, ShellKind shell) {
        ShellIntegration integration = new ShellIntegration(call.caller(), shell);
        FileChanges result = integration.install(call.completions());
        call.print(result, () -> {
            call.console().line("ait is integrated with ", shell.text());
            FileChangesView.print(call.console(), call.caller().cwd(), result.changes());
            if (!result.changes().isEmpty()) {
                call.hint("open a new shell, or run: " + integration.sourceLine());
            }
        });
    }
}
