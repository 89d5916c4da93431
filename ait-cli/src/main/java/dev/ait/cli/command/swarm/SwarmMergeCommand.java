package dev.ait.cli.command.swarm;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.SwarmView;
import dev.ait.daemon.swarm.SwarmServices;
import dev.ait.daemon.swarm.merge.MergeQueue;
import dev.ait.daemon.swarm.merge.OnConflict;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmMerge;
import dev.ait.schema.wire.Reply;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Land a swarm's work, in dependency order.",
            "Each attempt is checked as merged with all ahead of it, so the branch never holds a failing tree. One 'ait undo' takes the merge back. Status 1 unless all has landed."
        })
public final class SwarmMergeCommand extends OneSwarmCommand {
    @Option(
            names = {"-n", "--dry-run"},
            order = 1,
            description = "Only show the order and the conflicts. Runs no checks.")
    private boolean dryRun;

    @Option(names = "--auto", order = 2, description = "Keep merging as subtasks finish, until the swarm has ended.")
    private boolean auto;

    @Option(
            names = "--agent",
            paramLabel = "NAME",
            order = 3,
            description = "Only this subtask, attempt or agent's work, even if its run failed. Repeatable.")
    private List<String> only = new ArrayList<>();

    @Option(
            names = "--on-conflict",
            paramLabel = "WHAT",
            order = 4,
            description = "At a conflict or failure: ask, skip or agent. Default: swarm.on_conflict.")
    private @Nullable OnConflict onConflict;

    @Override
    protected void run(Invocation call, SwarmServices services, Swarm swarm) {
        if (auto && dryRun) {
            throw new AitException(ErrorCode.USAGE, "--auto and --dry-run exclude each other");
        }
        MergeQueue.Options options = new MergeQueue.Options(dryRun, List.copyOf(only), onConflict);
        SwarmMerge merge = auto
                ? services.queue.mergeAsTheyFinish(call.caller(), swarm.id(), options)
                : services.queue.merge(call.caller(), swarm.id(), options);
        call.print(merge, () -> SwarmView.merge(call.console(), merge));
        call.endWith(new Reply.Exit(merge.complete() ? 0 : 1, null));
    }

    @Override
    protected boolean runsHooks() {
        return true;
    }
}
