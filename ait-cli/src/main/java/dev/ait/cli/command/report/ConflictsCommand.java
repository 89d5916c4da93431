package dev.ait.cli.command.report;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.Console;
import dev.ait.daemon.Services;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Conflicts;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Show where open attempts clash with each other or with their targets.",
            "Uncommitted work counts. No worktree is touched."
        })
public final class ConflictsCommand extends AitCommand {
    @Parameters(arity = "0..1", paramLabel = "ATTEMPT", description = "Only what concerns this attempt.")
    private @Nullable String selector;

    @Override
    protected void run(Invocation call) {
        Services services = call.services();
        Attempt only = selector == null ? null : services.finder.find(call.caller(), selector);
        Conflicts found = services.conflicts.find(call.caller(), only);
        call.print(found, () -> {
            Console console = call.console();
            new ConflictsView(console).print(found, only == null ? null : only.name());
            if (only == null && ConflictsView.sumsUp(found)) {
                found.pairs().stream()
                        .filter(pair -> !pair.conflicts().isEmpty())
                        .findFirst()
                        .ifPresent(pair -> call.hint("to see all that one attempt conflicts with: ait conflicts "
                                + pair.names().get(0)));
            }
            if (found.targets().isEmpty() && found.pairs().isEmpty()) {
                console.note("no conflicts, and no files in common");
            }
            found.targets().stream()
                    .filter(target -> !target.conflicts().isEmpty())
                    .findFirst()
                    .ifPresent(target ->
                            call.hint("to resolve conflicts with a target: ait attempt rebase " + target.name()));
        });
        found.skipped()
                .forEach(skipped -> call.warn("%s is left out: %s".formatted(skipped.name(), skipped.problem())));
    }
}
