package dev.ait.cli.render;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.Blame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints blame: groups of lines with their author, then a legend. For a single line it prints all the details. */
public final class BlameView {
    private static final int MAX_NAME = 28;
    private static final int COMMIT_WIDTH = 8;

    private BlameView() {}

    public static void print(Console console, Blame blame) {
        lines(console, blame.lines());
        if (blame.lines().size() == 1) {
            story(console, blame.lines().get(0), blame.story());
        } else {
            legend(console, blame.lines());
        }
    }

    private static void lines(Console console, List<Blame.Line> lines) {
        List<StyledText> labels = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            labels.add(i > 0 && sameRun(lines.get(i - 1), lines.get(i)) ? StyledText.of("") : label(lines.get(i)));
        }
        int labelWidth = labels.stream()
                .mapToInt(label -> Table.width(label.text()))
                .max()
                .orElse(0);
        int numberWidth = lines.isEmpty()
                ? 0
                : String.valueOf(lines.get(lines.size() - 1).line()).length();
        for (int i = 0; i < lines.size(); i++) {
            Blame.Line line = lines.get(i);
            StyledText label = labels.get(i);
            String number = String.valueOf(line.line());
            console.line(
                    StyledText.dim(
                            label.text().isEmpty()
                                    ? " ".repeat(COMMIT_WIDTH)
                                    : line.commit() == null
                                            ? "0".repeat(COMMIT_WIDTH)
                                            : ValueText.shortOid(line.commit())),
                    " ",
                    label,
                    " ".repeat(labelWidth - Table.width(label.text()) + numberWidth - number.length() + 1),
                    StyledText.dim(number + " │ "),
                    line.text());
        }
    }

    private static boolean sameRun(Blame.Line one, Blame.Line next) {
        return Objects.equals(one.commit(), next.commit())
                && one.origin() == next.origin()
                && one.evidence() == next.evidence()
                && Objects.equals(one.attemptId(), next.attemptId())
                && Objects.equals(one.agentId(), next.agentId())
                && Objects.equals(one.tool(), next.tool())
                && Objects.equals(one.prompt(), next.prompt());
    }

    private static StyledText label(Blame.Line line) {
        boolean unproven = line.origin() == Blame.Origin.AGENT && line.evidence() == Blame.Evidence.ATTEMPT;
        String mark = line.evidence() == Blame.Evidence.MATCHED ? "~" : unproven ? "?" : "";
        return switch (line.origin()) {
            case AGENT ->
                StyledText.cyan(mark + name(line) + (line.tool() == null ? "" : " " + Texts.clip(line.tool(), 16)));
            case HUMAN ->
                StyledText.green(mark + (line.attemptName() == null ? Texts.clip(line.author(), MAX_NAME) : name(line))
                        + " (person)");
            case UNKNOWN ->
                StyledText.dim(
                        line.commit() == null ? "(uncommitted)" : "(" + Texts.clip(line.author(), MAX_NAME) + ")");
        };
    }

    private static String name(Blame.Line line) {
        return Texts.clip(
                line.attemptName() != null
                        ? line.attemptName()
                        : line.attemptId() != null ? line.attemptId() : requireNonNullElse(line.agentId(), "an agent"),
                MAX_NAME);
    }

    private static void legend(Console console, List<Blame.Line> lines) {
        Map<List<String>, List<Blame.Line>> groups = lines.stream()
                .filter(line -> line.origin() == Blame.Origin.AGENT || line.attemptId() != null)
                .collect(Collectors.groupingBy(
                        line -> Arrays.asList(line.attemptId(), line.origin().text(), line.agentId(), line.model()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        if (groups.isEmpty()) {
            return;
        }
        Table table = new Table("ATTEMPT", "BY", "LINES", "EVIDENCE", "INTENT");
        for (List<Blame.Line> group : groups.values()) {
            Blame.Line first = group.get(0);
            table.row(
                    first.origin() == Blame.Origin.AGENT ? StyledText.cyan(name(first)) : StyledText.green(name(first)),
                    writer(first),
                    group.size(),
                    group.stream()
                            .map(line -> line.evidence().text())
                            .distinct()
                            .collect(Collectors.joining(", ")),
                    first.intent());
        }
        console.line();
        table.print(console);
    }

    private static void story(Console console, Blame.Line line, Blame.@Nullable Story story) {
        console.line();
        field(console, "Intent", line.intent());
        if (line.attemptId() != null) {
            String status = story == null
                    ? ""
                    : ", " + ValueText.status(story.attempt()).text();
            field(
                    console,
                    "Attempt",
                    line.attemptName() == null
                            ? line.attemptId()
                            : line.attemptName() + status + " (" + line.attemptId() + ")");
        }
        field(console, "By", line.origin() == Blame.Origin.UNKNOWN ? null : writer(line));
        field(console, "Prompt", line.prompt());
        if (line.tool() != null) {
            field(
                    console,
                    "Call",
                    line.tool()
                            + (story == null || story.calledAt() == null ? "" : " at " + story.calledAt())
                            + (story == null || story.call() == null ? "" : "\n" + story.call()));
        }
        if (story != null) {
            fields(
                    console,
                    "Checks",
                    story.checks(),
                    check -> (check.passed() ? "passed  " : "failed  ") + check.command());
            fields(
                    console,
                    "Review",
                    Stream.ofNullable(story.review()).toList(),
                    review -> "%s (%s, on %s)%n%s"
                            .formatted(
                                    requireNonNull(review.verdict()).text(),
                                    review.checker(),
                                    ValueText.shortOid(review.commit()),
                                    Texts.firstLine(review.feedback())));
            fields(
                    console,
                    "Others",
                    story.otherAttempts(),
                    other -> "%s, %s (%s)"
                            .formatted(other.name(), ValueText.status(other).text(), other.agentId()));
        }
        field(console, "Evidence", line.evidence().text() + ": " + meaning(line));
    }

    private static String meaning(Blame.Line line) {
        return switch (line.evidence()) {
            case TOOL -> "this call wrote it";
            case ATTEMPT ->
                "it was written during this attempt"
                        + (line.origin() != Blame.Origin.AGENT
                                ? ""
                                : line.tool() == null
                                        ? ", but nothing shows which call wrote it, if any"
                                        : ", but nothing shows that this call wrote it as it stands");
            case MATCHED -> "recovered by content after a rewrite";
            case IMPORTED -> "another tool's record";
            case NONE -> "ait has no record of who wrote it";
        };
    }

    private static String writer(Blame.Line line) {
        return line.origin() == Blame.Origin.HUMAN
                ? "a person"
                : requireNonNullElse(line.agentId(), "an agent")
                        + (line.model() == null ? "" : " (" + line.model() + ")");
    }

    private static <T> void fields(Console console, String heading, List<T> items, Function<T, String> text) {
        field(console, heading, items.stream().map(text).collect(Collectors.joining("\n")));
    }

    private static void field(Console console, String heading, @Nullable String text) {
        List<String> rows = text == null ? List.of() : text.lines().toList();
        for (int i = 0; i < rows.size(); i++) {
            console.line(StyledText.dim("%-10s".formatted(i == 0 ? heading : "")), rows.get(i));
        }
    }
}
