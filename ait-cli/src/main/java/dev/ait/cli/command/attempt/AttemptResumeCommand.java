package dev.ait.cli.command.attempt;

import dev.ait.cli.command.agent.FinishRunCommand;
import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.Services;
import dev.ait.daemon.agent.run.AttemptResumer;
import dev.ait.schema.result.Attempt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Go on with an attempt, with its own agent or another.",
            "The worktree is checked out again if it is gone. An agent returns to its conversation there; one that had none is told what has been done. Without a terminal it works on PROMPT unattended."
        })
public final class AttemptResumeCommand extends AitCommand {
    @Parameters(index = "0", arity = "0..1", paramLabel = "ATTEMPT", description = OneAttemptCommand.SELECTOR)
    private @Nullable String selector;

    @Parameters(index = "1", arity = "0..1", paramLabel = "PROMPT", description = "What to do next, in quotes.")
    private @Nullable String prompt;

    @Option(
            names = "--agent",
            paramLabel = "AGENT",
            order = 1,
            description = "An adapter, such as codex, or an agent id. Default: the attempt's last agent.")
    private @Nullable String agent;

    @Override
    protected void run(Invocation call) {
        call.requireLauncher();
        Services services = call.services();
        // Attempt names have no white space, so a lone argument that has some is the prompt.
        boolean promptOnly =
                prompt == null && selector != null && selector.chars().anyMatch(Character::isWhitespace);
        Attempt attempt = services.finder.find(call.caller(), promptOnly ? null : selector);
        AttemptResumer.Options options = new AttemptResumer.Options(
                agent, promptOnly ? selector : prompt, FinishRunCommand.isAttended(call), call.wantsJson());
        FinishRunCommand.handToLauncher(call, services.resumer.resume(call.caller(), attempt, options));
    }
}
