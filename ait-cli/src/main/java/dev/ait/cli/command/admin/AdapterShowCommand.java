package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.Styled;
import dev.ait.cli.render.Table;
import dev.ait.daemon.admin.setup.Agents;
import dev.ait.daemon.repo.Layout;
import dev.ait.schema.result.AdapterInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Show what ait can do with an agent.")
public final class AdapterShowCommand extends AitCommand {
    @Parameters(paramLabel = "ADAPTER", description = "As 'ait adapter list' names it.")
    private String name = "";

    @Override
    protected void run(Invocation call) {
        AdapterInfo adapter = Agents.describe(
                call.caller(),
                Agents.known(call.location().map(Layout::at), call.caller()).get(name));
        call.print(adapter, () -> {
            call.console().line(Styled.bold(adapter.name()));
            new Table()
                    .row(Styled.dim("Agent id"), adapter.defaultAgentId())
                    .row(Styled.dim("Commands"), String.join(", ", adapter.binaries()))
                    .row(Styled.dim("Program"), AdapterListCommand.program(adapter))
                    .row(Styled.dim("Evidence"), AdapterListCommand.evidence(adapter))
                    .print(call.console());
            if (!adapter.passThrough().isEmpty()) {
                call.console().line(Styled.dim("Without an attempt: "), String.join(" ", adapter.passThrough()));
            }
        });
    }
}
