package dev.ait.cli.command.admin;

import dev.ait.cli.core.Invocation;
import dev.ait.daemon.admin.setup.ShellKind;
import dev.ait.schema.result.ShellScript;
import picocli.CommandLine.Command;

@Command(description = "Print the script that 'ait shell install' has your shell load.")
public final class ShellShowCommand extends OneShellCommand {
    @Override
    protected void run(Invocation call, ShellKind shell) {
        String script = shell.script(call.completions());
        call.print(new ShellScript(shell.text(), script), () -> call.console().write(script));
    }
}
