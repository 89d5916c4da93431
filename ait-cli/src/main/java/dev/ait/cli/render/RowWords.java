package dev.ait.cli.render;

import dev.ait.schema.result.ListRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The short forms that {@code ait list} and {@code ait statusline} share. What is not worth saying is empty. */
public final class RowWords {
    private static final Styled NOTHING = Styled.of("");

    private RowWords() {}

    /** The row in one line. Where it is no attempt's, the open attempts are counted too. */
    public static String statusLine(ListRow row, Map<ListRow.State, Long> tally) {
        List<Styled> parts = new ArrayList<>(List.of(Styled.of(row.name())));
        if (row.attempt() != null) {
            parts.addAll(List.of(state(row), Styled.of(row.attempt().marker())));
        }
        parts.add(dirty(row));
        if (row.work() != null) {
            parts.addAll(List.of(lines(row.work()), distance(row.work()), conflicts(row.work())));
        }
        parts.add(checks(row));
        if (!tally.isEmpty()) {
            parts.add(Styled.of(tally.entrySet().stream()
                    .map(count -> count.getValue() + " " + count.getKey().text())
                    .collect(Collectors.joining(", ", "[", "]"))));
        }
        return parts.stream().map(Styled::text).filter(text -> !text.isEmpty()).collect(Collectors.joining(" "));
    }

    static Styled state(ListRow row) {
        if (row.attempt() == null) {
            return Styled.dim(row.kind().text());
        }
        String state = row.attempt().state().text();
        return switch (row.attempt().state()) {
            case WORKING -> Styled.cyan(state);
            case WAITING -> Styled.yellow(state);
            case DONE -> Styled.green(state);
            case FAILED -> Styled.red(state);
            case NEW, PROMOTED, DISCARDED -> Styled.of(state);
        };
    }

    static Styled dirty(ListRow row) {
        ListRow.Work work = row.work();
        if (row.problem() != null) {
            return Styled.red("?");
        }
        if (work != null && work.operation() != null) {
            return Styled.red(work.operation());
        }
        return work == null || work.uncommitted() == 0 ? NOTHING : Styled.yellow("*" + work.uncommitted());
    }

    static Styled lines(ListRow.Work work) {
        return work.files() == 0 ? NOTHING : Styled.of("+" + work.insertions() + " -" + work.deletions());
    }

    static Styled distance(ListRow.Work work) {
        return Styled.of(
                ((work.ahead() > 0 ? "↑" + work.ahead() : "") + (work.behind() > 0 ? " ↓" + work.behind() : ""))
                        .strip());
    }

    static Styled conflicts(ListRow.Work work) {
        return work.conflicts().isEmpty() ? NOTHING : Styled.red("conflict");
    }

    static Styled checks(ListRow row) {
        ListRow.Checks checks = row.checks();
        if (checks == null) {
            return NOTHING;
        }
        return verdict(
                checks.verdict(),
                switch (checks.verdict()) {
                    case PASSED -> "✓" + checks.passed();
                    case FAILED -> "✗" + checks.failed();
                    case PENDING, STALE -> checks.verdict().text();
                });
    }

    static Styled verdict(ListRow.Verdict verdict, String text) {
        return switch (verdict) {
            case PASSED -> Styled.green(text);
            case FAILED -> Styled.red(text);
            case PENDING -> Styled.yellow(text);
            case STALE -> Styled.dim(text);
        };
    }

    static Styled pullRequest(ListRow row) {
        ListRow.Hosted hosted = row.hosted();
        return hosted == null || hosted.pullRequest() == null
                ? NOTHING
                : Styled.of("#" + hosted.pullRequest() + " " + hosted.state());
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
