package dev.ait.cli.render;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A table that adapts to a narrow terminal by truncating long cells and dropping the least important columns. */
public final class ResponsiveTable<R> {
    private static final int GAP = 2;

    private final List<Column<R>> columns = new ArrayList<>();

    /** The column with the highest {@code rank} is truncated or dropped first. */
    private record Column<R>(String heading, int rank, int minWidth, Function<R, @Nullable Object> cell) {}

    /** Adds a column that is shown whole or not at all. */
    public ResponsiveTable<R> add(String heading, int rank, Function<R, @Nullable Object> cell) {
        return addElastic(heading, rank, Integer.MAX_VALUE, cell);
    }

    /** Adds a column that may be truncated to {@code minWidth}. */
    public ResponsiveTable<R> addElastic(String heading, int rank, int minWidth, Function<R, @Nullable Object> cell) {
        columns.add(new Column<>(heading, rank, minWidth, cell));
        return this;
    }

    /** Leaves out the columns that are empty in every row. */
    public void print(Console console, List<R> rows) {
        List<Filled> shown = new ArrayList<>();
        for (Column<R> column : columns) {
            List<StyledText> cells = rows.stream()
                    .map(row -> Table.cell(column.cell().apply(row)))
                    .toList();
            if (cells.stream().anyMatch(cell -> !cell.text().isEmpty())) {
                shown.add(new Filled(column, cells));
            }
        }
        if (console.terminal().stdout() && console.terminal().columns() > 0) {
            fit(shown, console.terminal().columns());
        }
        Table table =
                new Table(shown.stream().map(filled -> filled.column.heading()).toArray(String[]::new));
        for (int i = 0; i < rows.size(); i++) {
            int row = i;
            table.row(shown.stream().map(filled -> filled.cut(row)).toArray());
        }
        table.print(console);
    }

    private static void fit(List<Filled> shown, int room) {
        while (shown.size() > 1 && total(shown, Filled::minWidth) > room) {
            shown.remove(Collections.max(shown, Comparator.comparingInt(filled -> filled.column.rank())));
        }
        for (Filled filled : shown.stream()
                .sorted(Comparator.comparingInt(each -> -each.column.rank()))
                .toList()) {
            int excess = Math.max(0, total(shown, each -> each.width) - room);
            filled.width = Math.max(filled.minWidth(), filled.width - excess);
        }
    }

    private static int total(List<Filled> shown, ToIntFunction<Filled> width) {
        return shown.stream().mapToInt(width).sum() + GAP * (shown.size() - 1);
    }

    private static final class Filled {
        final Column<?> column;
        final List<StyledText> cells;
        int width;

        Filled(Column<?> column, List<StyledText> cells) {
            this.column = column;
            this.cells = cells;
            width = Math.max(
                    column.heading().length(),
                    cells.stream()
                            .mapToInt(cell -> Table.width(cell.text()))
                            .max()
                            .orElse(0));
        }

        int minWidth() {
            return Math.min(width, column.minWidth());
        }

        StyledText cut(int row) {
            return new StyledText(
                    Table.truncate(cells.get(row).text(), width), cells.get(row).code());
        }
    }
}
