package dev.ait.cli.render;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jline.utils.WCWidth;
import org.jspecify.annotations.Nullable;

/** A table of aligned columns. On a terminal, the last column is truncated to fit. */
public final class Table {
    private static final String GAP = "  ";
    private static final int MIN_LAST_WIDTH = 16;

    private final List<List<StyledText>> rows = new ArrayList<>();

    public Table(String... headings) {
        if (headings.length > 0) {
            rows.add(Arrays.stream(headings).map(StyledText::dim).toList());
        }
    }

    public Table row(@Nullable Object... cells) {
        rows.add(Arrays.stream(cells).map(Table::cell).toList());
        return this;
    }

    public void print(Console console) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(1) - 1];
        for (List<StyledText> row : rows) {
            for (int i = 0; i < widths.length; i++) {
                widths[i] = Math.max(widths[i], width(row.get(i).text()));
            }
        }
        int columns = console.terminal().stdout() ? console.terminal().columns() : 0;
        int room = columns == 0
                ? Integer.MAX_VALUE
                : Math.max(MIN_LAST_WIDTH, columns - IntStream.of(widths).sum() - GAP.length() * widths.length);
        for (List<StyledText> row : rows) {
            StyledText last = row.get(widths.length);
            int filled = widths.length;
            while (filled > 0 && row.get(filled).text().isEmpty()) {
                filled--;
            }
            List<Object> parts = new ArrayList<>();
            for (int i = 0; i < widths.length; i++) {
                parts.add(row.get(i));
                if (i < filled) {
                    parts.add(" ".repeat(widths[i] - width(row.get(i).text())) + GAP);
                }
            }
            parts.add(new StyledText(truncate(last.text(), room), last.code()));
            console.line(parts.toArray());
        }
    }

    /** Renders one sanitised line, truncated to fit, for a program that draws on the terminal itself. */
    public static String fit(StyledText line, int room, boolean colour) {
        return new StyledText(
                        truncate(
                                StyledText.sanitise(line.text())
                                        .replace('\n', ' ')
                                        .replace("\t", "    "),
                                room),
                        line.code())
                .render(colour);
    }

    /** The number of terminal cells that the text occupies. */
    public static int width(String text) {
        int width = 0;
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            width += cells(text.codePointAt(i));
        }
        return width;
    }

    /** Sanitises a value and puts it on one line. */
    static StyledText cell(@Nullable Object value) {
        StyledText styled = StyledText.of(value);
        return new StyledText(
                StyledText.sanitise(styled.text()).replace('\n', ' ').replace('\t', ' '), styled.code());
    }

    static String truncate(String text, int room) {
        if (width(text) <= room) {
            return text;
        }
        int end = 0;
        for (int used = 1;
                used + cells(text.codePointAt(end)) <= room;
                end += Character.charCount(text.codePointAt(end))) {
            used += cells(text.codePointAt(end));
        }
        return text.substring(0, end) + "…";
    }

    private static int cells(int codePoint) {
        return codePoint < 0x7f ? 1 : Math.max(0, WCWidth.wcwidth(codePoint));
    }
}
