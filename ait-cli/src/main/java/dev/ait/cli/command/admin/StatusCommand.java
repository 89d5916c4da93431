package dev.ait.cli.command.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.DiagnosisView;
import dev.ait.cli.render.ListView;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.server.Daemon;
import dev.ait.schema.AitException;
import dev.ait.schema.result.AgentStatus;
import dev.ait.schema.result.Diagnosis;
import dev.ait.schema.result.ListRow;
import dev.ait.schema.result.MemoryLint;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Show the open work, and whether each agent runs through ait in this shell.")
public final class StatusCommand extends AitCommand {
    @Parameters(paramLabel = "AGENT", arity = "0..1", description = "Only this agent.")
    private @Nullable String agent;

    @Option(names = "--all", description = "Also the agents that are not installed.")
    private boolean all;

    @Override
    protected void run(Invocation call) {
        Optional<Daemon> daemon = call.location().flatMap(repository -> call.daemon());
        Diagnosis diagnosis = SetupSteps.examine(call, agent, all);
        List<ListRow> open = daemon.map(running -> openAttempts(call, running)).orElse(List.of());
        call.printLazily(() -> json(call, daemon, diagnosis.withOpenAttempts(open)), () -> {
            DiagnosisView.summary(call.console(), diagnosis);
            if (!open.isEmpty()) {
                call.console().line();
                new ListView(call.console(), call.caller()).print(open);
            } else if (diagnosis.initialized()) {
                call.console().line(StyledText.dim("no open attempts"));
            }
            if (call.console().terminal().stderr()) {
                diagnosis.agents().stream()
                        .filter(status -> status.state() == AgentStatus.State.READY)
                        .findFirst()
                        .ifPresent(status -> call.hint(DiagnosisView.bypassHint(status.command())));
            }
        });
    }

    private static JsonNode json(Invocation call, Optional<Daemon> daemon, Diagnosis diagnosis) {
        Optional<MemoryLint> lint =
                daemon.filter(running -> diagnosis.initialized()).flatMap(running -> SetupSteps.lintMemory(call));
        return SetupSteps.olderKeys(call)
                .status(
                        diagnosis,
                        lint,
                        lint.isPresent() ? call.services().memory.imports.sources() : List.of());
    }

    /** The state of the wrappers is still worth showing if the database or git fails. */
    private static List<ListRow> openAttempts(Invocation call, Daemon daemon) {
        try {
            return daemon.services().overview.openAttempts(call.caller());
        } catch (AitException e) {
            call.warn("the open attempts cannot be shown: " + e.getMessage());
            return List.of();
        }
    }
}
