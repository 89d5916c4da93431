package dev.ait.cli.render;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.TimelineEntry;
import dev.ait.schema.wire.EventPayload;
import java.util.List;
import java.util.Objects;

/** An attempt's timeline as text. Checkpoints have their numbers in the second column. */
public final class TimelineView {
    private TimelineView() {}

    public static void print(Console console, List<TimelineEntry> entries) {
        Table table = new Table();
        for (TimelineEntry entry : entries) {
            TimelineEntry.Change change = entry.checkpoint();
            table.row(
                    Styled.dim(entry.at()),
                    Styled.yellow(change == null ? "" : "#" + change.number()),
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

    private static Styled label(TimelineEntry entry) {
        if (entry.tool() != null) {
            return Objects.equals(entry.success(), true)
                    ? Styled.cyan(entry.tool())
                    : Styled.red(entry.tool() + " (failed)");
        }
        return entry.checkpoint() == null
                ? Styled.bold(entry.kind())
                : switch (entry.checkpoint().author()) {
                    case AGENT -> Styled.cyan("by the agent");
                    case HUMAN -> Styled.green("by a person");
                    case UNKNOWN -> Styled.dim(entry.text() == null ? "changed" : "by ait");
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

    private static Styled coloured(String line) {
        if (line.startsWith("+") || line.startsWith("-")) {
            return line.startsWith("+") ? Styled.green(line) : Styled.red(line);
        }
        return line.startsWith(" ") ? Styled.of(line) : Styled.dim(line);
    }
}
