package dev.ait.cli.render;

import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.Gate;
import dev.ait.schema.result.ListRow;
import dev.ait.schema.result.ReviewRound;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The short cell texts shared by {@code ait list} and {@code ait statusline}. A cell with nothing to report is empty.
 */
public final class ListCells {
    private static final StyledText EMPTY = StyledText.of("");

    private ListCells() {}

    /** Formats the row as one line, followed by the number of open attempts in each state if {@code tally} has any. */
    public static String statusLine(ListRow row, Map<ListRow.State, Long> tally) {
        List<StyledText> parts = new ArrayList<>(List.of(StyledText.of(row.name())));
        if (row.attempt() != null) {
            parts.addAll(List.of(state(row), StyledText.of(row.attempt().marker())));
        }
        parts.add(dirty(row));
        if (row.work() != null) {
            parts.addAll(List.of(lines(row.work()), distance(row.work()), conflicts(row.work())));
        }
        parts.addAll(List.of(checks(row), mark(row), review(row)));
        if (!tally.isEmpty()) {
            parts.add(StyledText.of(tally.entrySet().stream()
                    .map(count -> count.getValue() + " " + count.getKey().text())
                    .collect(Collectors.joining(", ", "[", "]"))));
        }
        return parts.stream()
                .map(StyledText::text)
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(" "));
    }

    static StyledText state(ListRow row) {
        if (row.attempt() == null) {
            return StyledText.dim(row.kind().text());
        }
        String state = row.attempt().state().text();
        return switch (row.attempt().state()) {
            case WORKING -> StyledText.cyan(state);
            case WAITING -> StyledText.yellow(state);
            case DONE -> StyledText.green(state);
            case FAILED -> StyledText.red(state);
            case NEW, PROMOTED, DISCARDED -> StyledText.of(state);
        };
    }

    /** The time since the agent last did something. Unless {@code always}, only while it runs. */
    static StyledText lastActive(ListRow row, boolean always) {
        boolean running = row.attempt() != null
                && List.of(ListRow.State.WORKING, ListRow.State.WAITING)
                        .contains(row.attempt().state());
        if (row.activity() == null || !(running || always)) {
            return EMPTY;
        }
        long seconds = Math.max(
                0,
                Duration.between(Instant.parse(row.activity().lastAt()), Instant.now())
                        .toSeconds());
        return StyledText.dim(
                (seconds < 60 ? seconds + "s" : ValueText.age(row.activity().lastAt())) + " ago");
    }

    static StyledText dirty(ListRow row) {
        ListRow.Work work = row.work();
        if (row.problem() != null) {
            return StyledText.red("?");
        }
        if (work != null && work.operation() != null) {
            return StyledText.red(work.operation());
        }
        return work == null || work.uncommitted() == 0 ? EMPTY : StyledText.yellow("*" + work.uncommitted());
    }

    static StyledText lines(ListRow.Work work) {
        return work.files() == 0 ? EMPTY : StyledText.of("+" + work.insertions() + " -" + work.deletions());
    }

    static StyledText distance(ListRow.Work work) {
        return StyledText.of(
                ((work.ahead() > 0 ? "↑" + work.ahead() : "") + (work.behind() > 0 ? " ↓" + work.behind() : ""))
                        .strip());
    }

    static StyledText conflicts(ListRow.Work work) {
        return work.conflicts().isEmpty() ? EMPTY : StyledText.red("conflict");
    }

    static StyledText checks(ListRow row) {
        if (row.gate() != null && !row.gate().ownVersions().isEmpty()) {
            return StyledText.yellow("marked");
        }
        ListRow.Checks checks = row.checks();
        if (checks == null) {
            return EMPTY;
        }
        return verdict(
                checks.verdict(),
                switch (checks.verdict()) {
                    case PASSED -> "✓" + checks.passed();
                    case FAILED -> "✗" + checks.failed();
                    case PENDING, STALE -> checks.verdict().text();
                });
    }

    /** The mark of an attempt that passes only with its own version of what judges it. */
    static StyledText mark(ListRow row) {
        Gate gate = row.gate();
        return gate == null || gate.ownVersions().isEmpty()
                ? EMPTY
                : StyledText.yellow("own " + Texts.some(gate.ownVersions()));
    }

    static StyledText review(ListRow row) {
        Gate gate = row.gate();
        if (gate == null || gate.verdict() == null) {
            return EMPTY;
        }
        String text = gate.verdict().text();
        return gate.verdictIsStale()
                ? StyledText.dim(text + ", stale")
                : gate.verdict() == ReviewRound.Verdict.APPROVED ? StyledText.green(text) : StyledText.red(text);
    }

    static StyledText verdict(ListRow.Verdict verdict, String text) {
        return switch (verdict) {
            case PASSED -> StyledText.green(text);
            case FAILED -> StyledText.red(text);
            case PENDING -> StyledText.yellow(text);
            case STALE -> StyledText.dim(text);
        };
    }

    static StyledText pullRequest(ListRow row) {
        ListRow.Hosted hosted = row.hosted();
        return hosted == null || hosted.pullRequest() == null
                ? EMPTY
                : StyledText.of("#" + hosted.pullRequest() + " " + hosted.state());
    }

    static String tokens(long count) {
        return scaled(count, 1000, "", "k", "M", "G");
    }

    static String bytes(long count) {
        return scaled(count, 1024, " B", " KiB", " MiB", " GiB", " TiB");
    }

    private static String scaled(long count, int step, String... units) {
        double value = (double) count;
        int unit = 0;
        for (; value >= 999.5 && unit < units.length - 1; unit++) {
            value /= step;
        }
        return String.format(Locale.ROOT, unit > 0 && value < 9.95 ? "%.1f%s" : "%.0f%s", value, units[unit]);
    }
}
