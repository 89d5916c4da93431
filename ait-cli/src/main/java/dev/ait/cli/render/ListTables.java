package dev.ait.cli.render;

import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentDetail;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Prints lists of attempts and intents as tables. */
public final class ListTables {
    private ListTables() {}

    public static void attempts(Console console, List<Attempt> attempts) {
        boolean hasUsage = attempts.stream().anyMatch(attempt -> attempt.tokens() != null);
        Table table = hasUsage
                ? new Table("NAME", "STATUS", "AGENT", "AGE", "TOKENS", "COST", "ID", "INTENT")
                : new Table("NAME", "STATUS", "AGENT", "AGE", "ID", "INTENT");
        for (Attempt attempt : attempts) {
            List<Object> cells = new ArrayList<>(List.of(
                    StyledText.bold(attempt.name()),
                    ValueText.status(attempt),
                    attempt.agentId(),
                    ValueText.age(attempt.startedAt())));
            if (hasUsage) {
                cells.add(attempt.tokens() == null ? "" : ListCells.tokens(attempt.tokens()));
                cells.add(attempt.costUsd() == null ? "" : ValueText.cost(attempt.costUsd()));
            }
            cells.addAll(List.of(id(console, attempt.id()), attempt.intentTitle()));
            table.row(cells.toArray());
        }
        print(console, table, attempts, "no attempts");
    }

    public static void intents(Console console, List<Intent> intents) {
        Table table = new Table("ID", "STATUS", "KIND", "AGE", "TITLE");
        intents.forEach(intent -> table.row(
                id(console, intent.id()),
                intent.status().text(),
                intent.kind(),
                ValueText.age(intent.createdAt()),
                intent.title()));
        print(console, table, intents, "no intents");
    }

    public static void intent(Console console, IntentDetail detail) {
        Intent intent = detail.intent();
        console.line(StyledText.bold(intent.title()), "  ", intent.status().text(), "  ", StyledText.dim(intent.id()));
        Stream.of(
                        intent.description(),
                        intent.tags().isEmpty() ? null : "Tags: " + String.join(", ", intent.tags()),
                        intent.supersededBy() == null ? null : "Superseded by " + intent.supersededBy())
                .filter(Objects::nonNull)
                .forEach(console::line);
        attempts(console, detail.attempts());
    }

    /** Shortens an id to its end on a terminal. The end is the random part, and commands accept any unique part. */
    private static StyledText id(Console console, String id) {
        return StyledText.dim(console.terminal().stdout() ? id.substring(id.length() - 8) : id);
    }

    private static void print(Console console, Table table, List<?> rows, String ifEmpty) {
        if (rows.isEmpty()) {
            console.note(ifEmpty);
        } else {
            table.print(console);
        }
    }
}
