package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Let one conversation write in the main checkout, despite main_branch_policy.")
public final class AdapterAllowCommand extends AitCommand {
    @Parameters(paramLabel = "CONVERSATION", description = "The id that the refusal gave.")
    private String session = "";

    @Override
    protected void run(Invocation call) {
        call.services().unwrapped.allow(session);
        call.print(
                Map.of("session_id", session),
                () -> call.console().line("The conversation ", session, " may write in the checkout"));
    }
}
