package dev.ait.cli.render;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.TimelineEntry;
import dev.ait.schema.wire.EventPayload;
import java.util.List;
import java.util.Objects;

/** Prints an attempt's timeline, with checkpoint numbers in the second column. */
public final class TimelineView {
    private TimelineView() {}

    public static void print(Console console, List<TimelineEntry> entries) {
        Table table = new Table();
        for (TimelineEntry entry : entries) {
            TimelineEntry.Change change = entry.checkpoint();
            table.row(
                    StyledText.dim(entry.at()),
                    StyledText.yellow(change == null ? "" : "#" + change.number()),
                    label(entry),
                    detail(entry));
            if (change != null && change.patch() != null) {
                table.print(console);
                table = new Table();
                change.patch().lines().forEach(line -> console.line("    ", coloured(line)));
            }
        }
        table.print(console);
    }

    private static StyledText label(TimelineEntry entry) {
        if (entry.tool() != null) {
            return Objects.equals(entry.success(), true)
                    ? StyledText.cyan(entry.tool())
                    : StyledText.red(entry.tool() + " (failed)");
        }
        return entry.checkpoint() == null
                ? StyledText.bold(entry.kind())
                : switch (entry.checkpoint().author()) {
                    case AGENT -> StyledText.cyan("by the agent");
                    case HUMAN -> StyledText.green("by a person");
                    case UNKNOWN -> StyledText.dim(entry.text() == null ? "changed" : "by ait");
                };
    }

    private static String detail(TimelineEntry entry) {
        if (entry.checkpoint() == null) {
            return requireNonNullElse(
                    entry.text(),
                    Texts.some(entry.files().stream()
                            .map(EventPayload.FileAccess::path)
                            .toList()));
        }
        List<AttemptDiff.FileChange> files = entry.checkpoint().files();
        return "+%d -%d %s%s"
                .formatted(
                        files.stream()
                                .mapToLong(AttemptDiff.FileChange::insertions)
                                .sum(),
                        files.stream()
                                .mapToLong(AttemptDiff.FileChange::deletions)
                                .sum(),
                        Texts.some(
                                files.stream().map(AttemptDiff.FileChange::path).toList()),
                        entry.text() == null ? "" : "  (" + entry.text() + ")");
    }

    private static StyledText coloured(String line) {
        if (line.startsWith("+") || line.startsWith("-")) {
            return line.startsWith("+") ? StyledText.green(line) : StyledText.red(line);
        }
        return line.startsWith(" ") ? StyledText.of(line) : StyledText.dim(line);
    }
}
