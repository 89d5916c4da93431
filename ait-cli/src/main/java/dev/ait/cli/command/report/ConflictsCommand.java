package dev.ait.cli.command.report;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.Console;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import dev.ait.daemon.Services;
import dev.ait.schema.result.Conflicts;
import java.util.List;
import java.util.Set;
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
        Conflicts found = services.conflicts.find(
                call.caller(), selector == null ? null : services.finder.find(call.caller(), selector));
        call.print(found, () -> {
            Console console = call.console();
            found.targets()
                    .forEach(target -> section(
                            console,
                            target.name(),
                            "its target " + target.target(),
                            target.overlap(),
                            target.conflicts()));
            found.pairs()
                    .forEach(pair -> section(
                            console, pair.names().get(0), pair.names().get(1), pair.overlap(), pair.conflicts()));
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

    private static void section(
            Console console, String one, String other, List<String> overlap, List<String> conflicts) {
        console.line(StyledText.bold(one), " and ", StyledText.bold(other));
        Table table = new Table();
        conflicts.forEach(path -> table.row("", StyledText.red("conflict"), path));
        Set<String> clashing = Set.copyOf(conflicts);
        overlap.stream()
                .filter(path -> !clashing.contains(path))
                .forEach(path -> table.row("", StyledText.dim("merges  "), path));
        table.print(console);
    }
}
