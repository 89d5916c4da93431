package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import dev.ait.daemon.admin.setup.InstalledAgents;
import dev.ait.daemon.admin.setup.PythonAitKeys;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.result.AdapterInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Show what ait can do with an agent.")
public final class AdapterShowCommand extends AitCommand {
    @Parameters(paramLabel = "ADAPTER", description = "As 'ait adapter list' names it.")
    private String name = "";

    @Override
    protected void run(Invocation call) {
        Adapter found = InstalledAgents.known(call.location().map(RepoLayout::at), call.caller())
                .get(name);
        AdapterInfo adapter = InstalledAgents.describe(call.caller(), found);
        call.print(PythonAitKeys.adapter(found, adapter), () -> {
            call.console().line(StyledText.bold(adapter.name()));
            new Table()
                    .row(StyledText.dim("Agent id"), adapter.defaultAgentId())
                    .row(StyledText.dim("Commands"), String.join(", ", adapter.binaries()))
                    .row(StyledText.dim("Program"), AdapterListCommand.program(adapter))
                    .row(StyledText.dim("Evidence"), AdapterListCommand.evidence(adapter))
                    .print(call.console());
            if (!adapter.passThrough().isEmpty()) {
                call.console().line(StyledText.dim("Without an attempt: "), String.join(" ", adapter.passThrough()));
            }
        });
    }
}
