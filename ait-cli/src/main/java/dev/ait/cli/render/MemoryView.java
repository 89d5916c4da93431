package dev.ait.cli.render;

import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.GraphMatch;
import dev.ait.schema.result.MemoryHit;
import dev.ait.schema.result.MemoryNote;
import dev.ait.schema.result.Standing;
import java.util.List;
import java.util.Locale;

/** Prints the results of the memory commands. */
public final class MemoryView {
    private static final int EXCERPT_LINES = 6;
    private static final int EXCERPT_WIDTH = 200;

    private MemoryView() {}

    /** Prints Markdown, with its headings in bold. */
    public static void markdown(Console console, String text) {
        text.lines().forEach(line -> console.line(line.startsWith("#") ? StyledText.bold(line) : line));
    }

    public static void hits(Console console, List<MemoryHit> hits) {
        if (hits.isEmpty()) {
            console.note("no matches");
        }
        for (MemoryHit hit : hits) {
            console.line(StyledText.bold(hit.title()));
            console.line(
                    "  ",
                    standing(hit.metadata().standing()),
                    hit.metadata().stale() ? StyledText.yellow(", stale") : "",
                    StyledText.dim(
                            String.format(Locale.ROOT, "  %s %s  score %.2f", hit.kind(), hit.id(), hit.score())));
            hit.text()
                    .lines()
                    .filter(line ->
                            !line.isBlank() && !line.replaceFirst("^#+\\s*", "").equals(hit.title()))
                    .limit(EXCERPT_LINES)
                    .forEach(line -> console.line("  ", Texts.clip(line, EXCERPT_WIDTH)));
        }
    }

    public static void notes(Console console, List<MemoryNote> notes) {
        if (notes.isEmpty()) {
            console.note("no notes");
            console.hint("to write one: ait memory note add TEXT");
            return;
        }
        Table table = new Table("ID", "TOPIC", "STANDING", "TEXT");
        notes.forEach(note ->
                table.row(note.id(), note.topic(), standing(note.standing()), Texts.clip(note.body(), EXCERPT_WIDTH)));
        table.print(console);
    }

    public static void matches(Console console, List<GraphMatch> matches) {
        if (matches.isEmpty()) {
            console.note("no matches");
        }
        for (GraphMatch match : matches) {
            console.line(
                    match.node().kind(),
                    " ",
                    StyledText.bold(match.node().title()),
                    StyledText.dim(String.format(Locale.ROOT, "  score %.2f", match.score())));
            Table table = new Table();
            match.neighbors().forEach(node -> table.row("", StyledText.dim(node.kind()), node.title()));
            table.print(console);
        }
    }

    private static StyledText standing(Standing standing) {
        return switch (standing) {
            case SETTLED -> StyledText.green(standing.label());
            case OPEN -> StyledText.yellow(standing.label());
            case DROPPED -> StyledText.red(standing.label());
        };
    }
}
