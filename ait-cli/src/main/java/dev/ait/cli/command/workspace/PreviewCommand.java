package dev.ait.cli.command.workspace;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.attempt.SwitchTargets;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(hidden = true, description = "What the picker of 'ait switch' shows for a place.")
public final class PreviewCommand extends AitCommand {
    public static final String NAME = "preview";

    private enum Kind {
        DIFF,
        LOG
    }

    @Parameters(index = "0", paramLabel = "KIND")
    private Kind kind = Kind.DIFF;

    @Parameters(index = "1", paramLabel = "PATH")
    private String path = "";

    @Override
    protected void run(Invocation call) {
        SwitchTargets targets = call.services().places;
        SwitchTargets.Place target = targets.find(call.caller(), path);
        if (kind == Kind.DIFF) {
            targets.writeDiff(call.caller(), target, call.console().stream());
        } else {
            call.console().line(targets.log(call.caller(), target));
        }
    }
}
