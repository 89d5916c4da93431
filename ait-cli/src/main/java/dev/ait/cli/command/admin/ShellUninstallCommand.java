package dev.ait.cli.command.admin;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.FileChangesView;
import dev.ait.daemon.admin.setup.ShellIntegration;
import dev.ait.daemon.admin.setup.ShellKind;
import dev.ait.schema.result.FileChanges;
import picocli.CommandLine.Command;

@Command(description = "Remove ait from your shell's start-up file.")
public final class ShellUninstallCommand extends OneShellCommand {
    @Override
    protected void run(Invocation call, ShellKind shell) {
        FileChanges result = new ShellIntegration(call.caller(), shell).uninstall();
        call.print(result, () -> {
            call.console()
                    .line(
                            result.changes().isEmpty()
                                    ? "ait is not integrated with "
                                    : "ait is no longer integrated with ",
                            shell.text());
            FileChangesView.print(call.console(), call.caller().cwd(), result.changes());
            if (!result.changes().isEmpty()) {
                call.hint("shells that are open keep it until they end");
            }
        });
    }
}
