package dev.ait.cli.command.agent;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.AttemptView;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.Services;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.agent.run.AttemptResumer;
import dev.ait.daemon.agent.run.RunSpec;
import dev.ait.daemon.agent.run.RunStarter;
import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The question at the end of {@code ait run --snap}. Without an answer, the attempt is kept. */
record SnapPrompt(Invocation call, Attempt attempt, List<String> command) {
    /** Asks and carries out the answer. After an error, such as a conflict, it shows the error and asks again. */
    void ask() {
        while (true) {
            String answer = call.ask("[m]erge, [r]eopen the agent, [k]eep or [d]iscard? ")
                    .orElse("k")
                    .strip()
                    .toLowerCase(Locale.ROOT);
            try {
                if (answer.isEmpty() || handleAnswer(answer)) {
                    return;
                }
            } catch (AitException e) {
                call.console().note(StyledText.red("error: "), e.getMessage());
                e.hints().forEach(call::hint);
            }
        }
    }

    private boolean handleAnswer(String answer) {
        Services services = call.services();
        switch (answer) {
            case "m", "merge" -> {
                services.promoter.promote(call.caller(), attempt.id(), Promoter.Options.DEFAULT);
                if (!call.wantsJson()) {
                    AttemptView.promoted(call.console(), services.reader.detail(attempt.id()));
                }
            }
            case "d", "discard" -> {
                services.discarder.discard(call.caller(), attempt.id());
                call.console().note("Discarded ", StyledText.bold(attempt.name()), "; 'ait undo' brings it back");
            }
            case "r", "reopen" -> FinishRunCommand.handToLauncher(call, reopen(services), command);
            default -> {
                return Set.of("k", "keep", "q").contains(answer);
            }
        }
        return true;
    }

    /** Resumes the session of a known agent. Any other command is run again as it was typed. */
    private RunStarter.Started reopen(Services services) {
        Adapter adapter = services.adapters.forProgram(call.caller(), command.get(0));
        if (!adapter.binaries().isEmpty()) {
            return services.resumer.resume(call.caller(), attempt, AttemptResumer.Options.INTERACTIVE);
        }
        RunSpec spec =
                RunSpec.continuing(adapter, AgentCommand.typed(command), null, attempt.agentId(), call.wantsJson());
        return services.runStarter.startIn(call.caller(), attempt.id(), spec.withDefaults(call.caller()), "");
    }
}
