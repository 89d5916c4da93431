package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import dev.ait.daemon.admin.setup.InstalledAgents;
import dev.ait.daemon.admin.setup.PythonAitKeys;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.result.AdapterInfo;
import java.util.List;
import picocli.CommandLine.Command;

@Command(description = "List the agents that ait knows, and where each is installed.")
public final class AdapterListCommand extends AitCommand {
    @Override
    protected void run(Invocation call) {
        Adapters known = InstalledAgents.known(call.location().map(RepoLayout::at), call.caller());
        List<AdapterInfo> adapters = known.all().stream()
                .map(adapter -> InstalledAgents.describe(call.caller(), adapter))
                .toList();
        call.print(
                adapters.stream()
                        .map(info -> PythonAitKeys.adapter(known.get(info.name()), info))
                        .toList(),
                () -> {
                    Table table = new Table("ADAPTER", "COMMANDS", "EVIDENCE", "PROGRAM");
                    adapters.forEach(adapter -> table.row(
                            adapter.name(),
                            String.join(", ", adapter.binaries()),
                            evidence(adapter),
                            program(adapter)));
                    table.print(call.console());
                });
    }

    static String evidence(AdapterInfo adapter) {
        return adapter.nativeHooks() ? "tool calls" : "transcript";
    }

    static StyledText program(AdapterInfo adapter) {
        String real = adapter.realBinary();
        return real != null
                ? StyledText.of(real)
                : StyledText.dim(adapter.binaries().isEmpty() ? "through 'ait run'" : "not installed");
    }
}
