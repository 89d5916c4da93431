package dev.ait.cli.command.swarm;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.swarm.SwarmServices;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmCleanup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Discard what is left of a swarm. One 'ait undo' brings it back.")
public final class SwarmCleanCommand extends OneSwarmCommand {
    @Option(names = "--keep-branches", order = 1, description = "Remove only the worktrees.")
    private boolean keepBranches;

    @Option(names = "--force", order = 2, description = "Stop the swarm first if it is running.")
    private boolean force;

    @Override
    protected void run(Invocation call, SwarmServices services, Swarm swarm) {
        SwarmCleanup done = services.control.clean(
                call.caller(), force ? services.control.stop(call.caller(), swarm.id()) : swarm, keepBranches);
        call.print(done, () -> {
            done.removed().forEach(name -> call.console().line("Removed ", StyledText.bold(name)));
            done.keptBranches().forEach(branch -> call.console().line("Kept the branch ", StyledText.cyan(branch)));
            if (done.removed().isEmpty()) {
                call.console().line(swarm.name(), " has no worktrees left");
            }
        });
    }

    @Override
    protected boolean runsHooks() {
        return true;
    }
}
