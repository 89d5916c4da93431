package dev.ait.cli.command.swarm;

import static java.util.Objects.requireNonNull;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.Services;
import dev.ait.daemon.agent.run.RunStarter;
import dev.ait.daemon.swarm.turn.DetachedLaunchers;
import dev.ait.schema.wire.ProgramResult;
import dev.ait.schema.wire.Reply;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(hidden = true, description = "Both halves of the run that answers one of a swarm's prompts.")
public final class SwarmTurnCommand extends AitCommand {
    @Parameters(paramLabel = "TURN")
    private String id = "";

    @Override
    protected void run(Invocation call) {
        call.requireLauncher();
        Services services = call.services();
        Optional<ProgramResult> result = call.programResult();
        if (result.isPresent()) {
            services.swarm.turns.finish(call.caller(), id, result.get());
            services.swarm
                    .turns
                    .find(id)
                    .ifPresent(turn -> services.swarm.control.freeDependants(call.caller(), turn.attemptId()));
            return;
        }
        RunStarter.Started started = services.swarm.turns.begin(call.caller(), id);
        String lock =
                services.repo.layout().runLock(requireNonNull(started.runId())).toString();
        call.endWith(new Reply.Run(started.program(), lock, List.of("swarm", DetachedLaunchers.TURN, id)));
    }
}
