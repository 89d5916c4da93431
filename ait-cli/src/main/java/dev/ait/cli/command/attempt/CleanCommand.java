package dev.ait.cli.command.attempt;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.workspace.removal.Sweep;
import dev.ait.schema.result.CleanReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Remove the attempts that are empty or have landed.",
            "Squash merges made elsewhere count. A pushed branch is deleted once the remote has merged it. Work that has not landed stays."
        })
public final class CleanCommand extends AitCommand {
    @Option(
            names = {"-n", "--dry-run"},
            order = 1,
            description = "Only say what would happen.")
    private boolean dryRun;

    @Option(
            names = "--empty-trash",
            order = 2,
            description = "Also delete the trash, with its ignored files, for good.")
    private boolean emptyTrash;

    @Override
    protected void run(Invocation call) {
        CleanReport report = call.services()
                .cleaner
                .clean(
                        call.caller(),
                        new Sweep(
                                emptyTrash ? Sweep.Scope.ALL_TRASH : Sweep.Scope.EXPIRED,
                                dryRun ? Sweep.Mode.DRY_RUN : Sweep.Mode.DELETE));
        call.print(report, () -> {
            Table table = new Table();
            report.items().forEach(item -> table.row(action(item), StyledText.bold(item.name()), item.reason()));
            table.print(call.console());
            call.console()
                    .line((dryRun ? "Would free %s, and move %s to the trash" : "Freed %s, and moved %s to the trash")
                            .formatted(ValueText.size(report.freedBytes()), ValueText.size(report.trashedBytes())));
            if (!dryRun && report.trashedBytes() > 0) {
                call.hint("'ait undo' brings them back; 'ait clean --empty-trash' frees the space now");
            }
        });
    }

    @Override
    protected boolean runsHooks() {
        return true;
    }

    private StyledText action(CleanReport.Item item) {
        return switch (item.action()) {
            case "remove" -> StyledText.green(dryRun ? "would remove" : "removed");
            case "repair" -> StyledText.yellow(dryRun ? "would repair" : "repaired");
            case "delete_remote" -> StyledText.green(dryRun ? "would delete" : "deleted");
            default -> StyledText.dim("kept");
        };
    }
}
