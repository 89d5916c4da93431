package dev.ait.cli.picker;

import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Holds the picker's state, handles keys and renders the screen. */
final class Picker {
    private static final int MAX_QUERY = 200;
    private static final int MAX_NAME_WIDTH = 40;
    private static final String KEYS = "↑↓ move  Tab diff or log  PgUp PgDn scroll  Enter switch  Esc cancel";

    private final List<PickerChoice> choices;
    private List<PickerChoice> shown;
    private String query = "";
    private int cursor;
    private int scroll;
    private int pageSize = 1;
    private boolean log;

    Picker(List<PickerChoice> choices) {
        this.choices = choices;
        this.shown = choices;
    }

    Optional<PickerChoice> current() {
        return shown.isEmpty() ? Optional.empty() : Optional.of(shown.get(cursor));
    }

    /** The command that prints the preview under the list. */
    Optional<List<String>> previewCommand() {
        return current().map(choice -> log ? choice.log() : choice.diff());
    }

    /** Handles a key, given as a character or an escape sequence. */
    void press(String key) {
        switch (key) {
            case "\033[A", "\033OA", "\020" -> move(-1);
            case "\033[B", "\033OB", "\016" -> move(1);
            case "\033[5~" -> scroll = Math.max(0, scroll - pageSize);
            case "\033[6~" -> scroll += pageSize;
            case "\t" -> {
                log = !log;
                scroll = 0;
            }
            case "\177", "\b" ->
                search(query.isEmpty() ? "" : query.substring(0, query.offsetByCodePoints(query.length(), -1)));
            case "\025" -> search("");
            default -> {
                if (!Character.isISOControl(key.charAt(0)) && query.length() < MAX_QUERY) {
                    search(query + key);
                }
            }
        }
    }

    /** The screen's lines. The first one is the prompt. */
    List<StyledText> lines(int rows, int columns, List<String> preview) {
        List<StyledText> lines = new ArrayList<>(List.of(StyledText.bold("switch to: " + query)));
        int listRows = Math.max(1, Math.min(choices.size(), (rows - 2) / 2));
        int first = Math.max(0, cursor - listRows + 1);
        int nameWidth = Math.min(
                MAX_NAME_WIDTH,
                choices.stream()
                        .mapToInt(choice -> Table.width(choice.name()))
                        .max()
                        .orElse(0));
        for (int i = first; i < first + listRows; i++) {
            if (i >= shown.size()) {
                lines.add(StyledText.dim(i == 0 ? "  nothing matches" : ""));
                continue;
            }
            PickerChoice choice = shown.get(i);
            String row = choice.name()
                    + " ".repeat(Math.max(0, nameWidth - Table.width(choice.name())) + 2)
                    + choice.description();
            lines.add(i == cursor ? StyledText.cyan("> " + row) : StyledText.of("  " + row));
        }
        String title = "── %s ── %d/%d ── %s ".formatted(log ? "log" : "diff", shown.size(), choices.size(), KEYS);
        lines.add(StyledText.dim(title + "─".repeat(Math.max(0, columns - 1 - Table.width(title)))));
        pageSize = Math.max(1, rows - lines.size());
        scroll = Math.min(scroll, Math.max(0, preview.size() - pageSize));
        preview.stream().skip(scroll).limit(pageSize).map(this::coloured).forEach(lines::add);
        return lines.subList(0, Math.min(rows, lines.size()));
    }

    private StyledText coloured(String line) {
        return log ? StyledText.of(line) : diffLine(line);
    }

    static StyledText diffLine(String line) {
        return switch (line.isEmpty() ? ' ' : line.charAt(0)) {
            case '+' -> StyledText.green(line);
            case '-' -> StyledText.red(line);
            case '@' -> StyledText.cyan(line);
            default -> StyledText.of(line);
        };
    }

    private void move(int step) {
        cursor = shown.isEmpty() ? 0 : Math.floorMod(cursor + step, shown.size());
        scroll = 0;
    }

    private void search(String text) {
        query = text;
        shown = FuzzyMatcher.filter(choices, text);
        cursor = 0;
        scroll = 0;
    }
}
