package dev.ait.cli.command.admin;

import dev.ait.cli.core.Invocation;
import dev.ait.daemon.admin.setup.ShellKind;
import dev.ait.schema.result.ShellScript;
import picocli.CommandLine.Command;

@Command(hidden = true, description = "Print the completion script alone, without the rest of the shell integration.")
public final class CompletionCommand extends OneShellCommand {
    @Override
    protected void run(Invocation call, ShellKind shell) {
        String script = shell.completion(call.completions());
        call.print(new ShellScript(shell.text(), script), () -> call.console().write(script));
    }
}
