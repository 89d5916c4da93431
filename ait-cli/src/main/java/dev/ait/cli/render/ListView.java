package dev.ait.cli.render;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.ListRow;
import dev.ait.schema.wire.Reply;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Prints the rows of {@code ait list}. On a terminal it draws them at once, and redraws them as slow columns arrive.
 */
public final class ListView {
    private static final long FRAME_NANOS = TimeUnit.MILLISECONDS.toNanos(80);

    /**
     * The assumed terminal height, since the launcher does not report it. Lines that scroll off the top cannot be
     * redrawn.
     */
    private static final int USUAL_HEIGHT = 24;

    private static final StyledText PENDING = StyledText.dim("…");

    private final Console console;
    private final Caller caller;
    private final boolean live;
    private boolean watching;
    private int linesDrawn;
    private long drawnAt;

    public ListView(Console console, Caller caller) {
        this.console = console;
        this.caller = caller;
        this.live = console.terminal().stdout()
                && console.terminal().columns() > 0
                && !caller.variable("TERM").orElse("dumb").equals("dumb");
    }

    public void preview(List<ListRow> rows) {
        if (!live || rows.isEmpty() || (linesDrawn > 0 && System.nanoTime() - drawnAt < FRAME_NANOS)) {
            return;
        }
        int height = caller.variable("LINES")
                .filter(lines -> lines.matches("[0-9]{1,4}"))
                .map(Integer::parseInt)
                .orElse(USUAL_HEIGHT);
        List<ListRow> visible = rows.subList(0, Math.min(rows.size(), Math.max(1, height - 2)));
        erase();
        // Turn off line wrapping: terminals disagree on the width of some emoji, and a wrapped line would not be
        // erased.
        console.writeControl("\033[?7l");
        columns(PENDING).print(console, visible);
        console.send(new Reply.Out("\033[?7h"));
        linesDrawn = visible.size() + 1;
        drawnAt = System.nanoTime();
    }

    public void print(List<ListRow> rows) {
        erase();
        if (rows.isEmpty()) {
            console.note("no open attempts");
        } else {
            columns(StyledText.of("")).print(console, rows);
        }
    }

    /** The table for a live view: the heading, then one line for each row. */
    public void printFrame(List<ListRow> rows) {
        watching = true;
        columns(StyledText.of("")).print(console, rows);
    }

    private void erase() {
        if (linesDrawn > 0) {
            console.writeControl("\033[" + linesDrawn + "A\r\033[J");
        }
    }

    private ResponsiveTable<ListRow> columns(StyledText unknown) {
        return new ResponsiveTable<ListRow>()
                .addElastic("  NAME", 0, Math.max(20, console.terminal().columns() / 3), ListView::name)
                .addElastic(
                        "REPOSITORY",
                        1,
                        12,
                        row -> row.repository() == null
                                ? null
                                : Path.of(row.repository()).getFileName())
                .add("STATE", 1, ListCells::state)
                .addElastic(
                        "HOST",
                        3,
                        10,
                        row -> row.activity() == null ? null : row.activity().host())
                .add("ACTIVE", 3, row -> ListCells.lastActive(row, watching))
                .addElastic(
                        "WAITS FOR",
                        3,
                        24,
                        row -> row.activity() == null ? null : row.activity().waitsFor())
                .addElastic(
                        "MARK",
                        4,
                        8,
                        row -> row.attempt() == null ? null : row.attempt().marker())
                .add("DIRTY", 3, row -> row.work() == null && row.problem() == null ? unknown : ListCells.dirty(row))
                .add("LINES", 5, row -> row.work() == null ? unknown : ListCells.lines(row.work()))
                .add("COMMITS", 6, row -> row.work() == null ? unknown : ListCells.distance(row.work()))
                .add("MERGE", 2, row -> row.work() == null ? null : ListCells.conflicts(row.work()))
                .add("CHECKS", 9, ListCells::checks)
                .addElastic("PASSES ONLY WITH", 2, 16, ListCells::mark)
                .add("REVIEW", 6, ListCells::review)
                .add("PR", 7, ListCells::pullRequest)
                .add(
                        "CI",
                        7,
                        row -> row.hosted() == null || row.hosted().ci() == null
                                ? null
                                : ListCells.verdict(
                                        row.hosted().ci(), row.hosted().ci().text()))
                .add("DISK", 8, row -> row.diskBytes() == null ? null : ListCells.bytes(row.diskBytes()))
                .add(
                        "TOKENS",
                        11,
                        row -> row.attempt() == null || row.attempt().tokens() == null
                                ? null
                                : ListCells.tokens(row.attempt().tokens()))
                .add("AGE", 10, row -> row.since() == null ? null : StyledText.dim(ValueText.age(row.since())))
                .addElastic(
                        "AGENT",
                        13,
                        14,
                        row -> row.attempt() == null ? null : row.attempt().agentId())
                .addElastic("ABOUT", 12, 16, this::about);
    }

    private static StyledText name(ListRow row) {
        String name = (row.current() ? "@ " : "  ") + row.name();
        return row.kind() == ListRow.Kind.ATTEMPT ? StyledText.bold(name) : StyledText.of(name);
    }

    private @Nullable Object about(ListRow row) {
        if (row.kind() == ListRow.Kind.WORKTREE && row.path() != null) {
            return StyledText.dim(ValueText.path(caller.cwd(), row.path()));
        }
        String title = Texts.firstLine(requireNonNullElse(row.title(), ""));
        return row.kind() == ListRow.Kind.ATTEMPT ? title : StyledText.dim(title);
    }
}
