package dev.ait.cli.command.swarm;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.SwarmView;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.result.SwarmPlan;
import dev.ait.schema.wire.Request;
import java.util.Locale;
import java.util.Optional;

/** Lets the person at a terminal accept, edit or save a plan. */
final class PlanDialog {
    private static final String DEFAULT_FILE = "swarm-plan.json";

    private PlanDialog() {}

    static boolean isPossible(Invocation call) {
        Request.Terminal terminal = call.console().terminal();
        return call.hasLauncher() && terminal.stdin() && terminal.stdout() && terminal.stderr() && !call.wantsJson();
    }

    /** Returns the plan to run, possibly edited, or empty if the user quits. */
    static Optional<SwarmPlan> review(Invocation call, SwarmPlan proposed) {
        SwarmPlan plan = proposed;
        SwarmView.plan(call.console(), plan);
        while (true) {
            switch (call.ask("[r]un it, [e]dit it, [s]ave it, or [q]uit? ")
                    .orElse("q")
                    .strip()
                    .toLowerCase(Locale.ROOT)) {
                case "r", "run", "y", "yes" -> {
                    return Optional.of(plan);
                }
                case "q", "quit", "n", "no" -> {
                    return Optional.empty();
                }
                case "e", "edit" -> {
                    plan = call.services().swarm.planner.edit(call.caller(), plan);
                    SwarmView.plan(call.console(), plan);
                }
                case "s", "save" -> offerToSave(call, plan);
                default -> call.console().note("Answer r, e, s or q.");
            }
        }
    }

    static void save(Invocation call, SwarmPlan plan, String file) {
        call.services().swarm.planner.save(plan, call.caller().cwd().resolve(file));
        call.console().note("Saved. To run it: ait swarm run --tasks ", Texts.shellWord(file));
    }

    private static void offerToSave(Invocation call, SwarmPlan plan) {
        String file = call.ask("File [%s]: ".formatted(DEFAULT_FILE))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .orElse(DEFAULT_FILE);
        try {
            if (!Disk.exists(call.caller().cwd().resolve(file)) || call.confirm("Replace %s?".formatted(file))) {
                save(call, plan, file);
            }
        } catch (AitException e) {
            call.warn(e.getMessage());
        }
    }
}
