package dev.ait.cli.command.swarm;

import static java.util.Objects.requireNonNull;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.SwarmView;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.swarm.SwarmLimits;
import dev.ait.daemon.swarm.merge.MergeQueue;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmMerge;
import dev.ait.schema.wire.Reply;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Have one agent make a change and another check it.",
            "They take turns, through git notes, until the checker approves a commit or the rounds run out. The transcript goes to the devlog branch, and the work lands as one commit."
        })
public final class ReviewCommand extends AitCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "TASK",
            description = "What is to be done. With --attempt, by default its intent.")
    private @Nullable String task;

    @Option(
            names = "--maker",
            paramLabel = "AGENT",
            order = 1,
            description = "The agent that does the work. Default: that of the role coder, or the attempt's own.")
    private @Nullable String maker;

    @Option(names = "--attempt", paramLabel = "ATTEMPT", order = 2, description = "Review work that exists.")
    private @Nullable String attempt;

    @Option(names = "--plan", order = 3, description = "First have a plan written and reviewed, and then carried out.")
    private boolean plan;

    @Mixin
    private LimitOptions limitOptions = new LimitOptions();

    @Override
    protected void run(Invocation call) {
        if (attempt != null ? plan : task == null) {
            throw new AitException(
                            ErrorCode.USAGE,
                            attempt != null
                                    ? "--attempt and --plan exclude each other"
                                    : "there is no TASK and no --attempt")
                    .hint("see 'ait review --help'");
        }
        call.requireLauncher();
        Services services = call.services();
        Caller caller = limitOptions.caller(call);
        SwarmLimits limits = limitOptions.toLimits(null);
        Swarm swarm = SwarmWatch.follow(
                call,
                attempt != null
                        ? services.swarm.starter.reviewExisting(
                                caller, services.finder.find(caller, attempt), task, maker, limits)
                        : services.swarm.starter.review(caller, requireNonNull(task), maker, plan, limits),
                limitOptions.detach);
        if (swarm.succeeded()
                && limits.autoMerge() == null
                && !swarm.options().autoMerge()
                && PlanDialog.isPossible(call)
                && !call.console().assumesYes()
                && call.confirm("Squash-merge it into %s now?".formatted(swarm.target()))) {
            SwarmMerge merge = services.swarm.queue.merge(caller, swarm.id(), MergeQueue.Options.DEFAULT);
            SwarmView.merge(call.console(), merge);
            call.endWith(new Reply.Exit(merge.complete() ? 0 : 1, null));
        }
    }
}
