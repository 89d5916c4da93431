package dev.ait.cli.command.agent;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.admin.setup.InstalledAgents;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.run.RunSpec;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Program;
import dev.ait.schema.wire.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
        Optional<RepoLayout> layout = call.location().map(RepoLayout::at);
        // For an agent that has no program of its own name, the wrapper passes only the name.
        boolean hasProgram = command.get(0).contains("/");
        boolean withoutAit = layout.map(known -> !InstalledAgents.isSetUp(known))
                .orElseGet(() -> caller.variable(Caller.ATTEMPT_VARIABLE).isPresent());
        if (withoutAit && SandboxPolicy.isWanted(layout, caller)) {
            throw new AitException(ErrorCode.WRONG_STATE, "a sandbox needs a repository that has had 'ait init'")
                    .hint("run 'ait init', or go without a sandbox: AIT_SANDBOX=0");
        }
        if (withoutAit && hasProgram) {
            passThrough(call);
            return;
        }
        try {
            Adapter agent = InstalledAgents.wrappable(layout, caller, adapter);
            RunSpec spec = RunSpec.wrapped(caller, agent, List.copyOf(command));
            if (!hasProgram && !agent.configuredCommand().isEmpty()) {
                String task = String.join(" ", command.subList(1, command.size()));
                spec = RunSpec.wrapped(
                        caller, agent, call.services().agentCommands.compose(caller, agent, task, null, true));
            } else if (spec.arguments().passesThrough()
                    || !agent.recognises(ByteStrings.resolve(caller.cwd(), spec.program()))) {
                passThrough(call);
                return;
            }
            FinishRunCommand.handToLauncher(call, call.services().runStarter.startWrapped(caller, spec));
        } catch (AitException e) {
            String agent = command.get(0).substring(command.get(0).lastIndexOf('/') + 1);
            AitException refusal = new AitException(
                    e.code(), "ait cannot isolate %s, and has not run it: %s".formatted(agent, e.getMessage()), e);
            e.hints().forEach(refusal::hint);
            throw hasProgram ? refusal.hint("AIT_DISABLE=1 runs it without ait") : refusal;
        }
    }

    private void passThrough(Invocation call) {
        call.endWith(new Reply.Exec(
                new Program(List.copyOf(command), call.caller().cwd().toString(), Map.of(), Program.Output.INHERIT)));
    }
}
