package dev.ait.cli.command.attempt;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.Services;
import dev.ait.daemon.attempt.AttemptCreator;
import dev.ait.schema.result.AttemptCreated;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Open an attempt at an intent, to work in yourself or through the SDK.")
public final class AttemptNewCommand extends AitCommand {
    @Parameters(paramLabel = "INTENT", description = "An intent's id, or part of one.")
    private String intent = "";

    @Option(
            names = {"--agent", "--agent-id"},
            paramLabel = "ID",
            order = 1,
            description = "Who works in it, as harness:name. Default: cli:human.")
    private String agentId = AttemptCreator.HUMAN;

    @Option(names = "--name", paramLabel = "NAME", order = 2, description = "Default: made from the intent's title.")
    private @Nullable String name;

    @Option(
            names = {"-b", "--base"},
            paramLabel = "REF",
            order = 3,
            description = "Start from REF instead of HEAD.")
    private @Nullable String base;

    @Option(
            names = "--adopt",
            negatable = true,
            order = 4,
            description = "Move your uncommitted changes into it. Default: worktree.adopt_changes.")
    private @Nullable Boolean adopt;

    @Override
    protected boolean runsHooks() {
        return true;
    }

    @Override
    protected void run(Invocation call) {
        Services services = call.services();
        AttemptCreated created =
                services.creator.create(call.caller(), services.intents.find(intent), agentId, name, base, adopt);
        call.print(created, () -> {
            call.console().line(StyledText.bold(created.name()), "  ", StyledText.dim(created.attemptId()));
            new Table()
                    .row(
                            StyledText.dim("Worktree"),
                            ValueText.path(call.caller().cwd(), created.workspaceRef()))
                    .row(StyledText.dim("Base"), ValueText.shortOid(created.baseRefOid()))
                    .row(StyledText.dim("Token"), created.ownershipToken())
                    .print(call.console());
        });
    }

    @Override
    protected boolean pipesJson() {
        return true;
    }
}
