package dev.ait.cli.command.agent;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.agent.run.RunSpec;
import dev.ait.daemon.base.Caller;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.wire.Program;
import dev.ait.schema.wire.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(hidden = true, description = "What a wrapper in .ait/bin calls.")
public final class WrapCommand extends AitCommand {
    @Parameters(index = "0", paramLabel = "ADAPTER")
    private String adapter = "";

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "COMMAND",
            description = "The real agent and its arguments, after --.")
    private List<String> command = new ArrayList<>();

    @Override
    protected void run(Invocation call) {
        call.requireLauncher();
        Caller caller = call.caller();
        RunSpec spec = RunSpec.wrapped(caller, new Adapters().get(adapter), List.copyOf(command));
        boolean nestedElsewhere = call.location().isEmpty()
                && caller.variable(Caller.ATTEMPT_VARIABLE).isPresent();
        boolean differentProgram = !spec.adapter().recognises(ByteStrings.resolve(caller.cwd(), spec.program()));
        if (spec.arguments().passesThrough() || nestedElsewhere || differentProgram) {
            call.endWith(new Reply.Exec(
                    new Program(spec.command().argv(), caller.cwd().toString(), Map.of(), Program.Output.INHERIT)));
            return;
        }
        try {
            FinishRunCommand.handToLauncher(call, call.services().runStarter.startWrapped(caller, spec));
        } catch (AitException e) {
            String agent = command.get(0).substring(command.get(0).lastIndexOf('/') + 1);
            AitException refusal = new AitException(
                    e.code(), "ait cannot isolate %s, and has not run it: %s".formatted(agent, e.getMessage()), e);
            e.hints().forEach(refusal::hint);
            throw refusal.hint("AIT_DISABLE=1 runs it without ait");
        }
    }
}
