package dev.ait.cli.picker;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.cli.render.Console;
import dev.ait.cli.render.ListView;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.base.Caller;
import dev.ait.schema.result.ListRow;
import dev.ait.schema.wire.Request;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Holds the state of {@code ait list --watch}, handles its keys and renders it. */
final class WatchScreen {
    private static final String LIST_KEYS = "↑↓ move   d diff   l log   p promote   x discard   q quit";
    private static final String PAGE_KEYS = "↑↓ Space b scroll   p promote   x discard   q back";

    private final Caller caller;
    private @Nullable List<ListRow> rows;
    private String notice = "";
    private @Nullable ListRow selected;
    private @Nullable Action asked;
    private @Nullable List<StyledText> page;
    private int scroll;
    private int pageSize = 1;

    /** A command of ait, for the attempt that was selected when its key was pressed. */
    record Action(String command, ListRow row) {
        boolean changesSomething() {
            return command.equals("promote") || command.equals("discard");
        }
    }

    WatchScreen(Caller caller) {
        this.caller = caller;
    }

    /** The selection stays with its attempt as rows come and go. */
    void update(List<ListRow> current, String warning) {
        rows = current;
        notice = warning;
        List<ListRow> attempts = attempts();
        // A diff that is open must not come to stand for another attempt.
        if (page == null) {
            selected = attempts.stream()
                    .filter(this::isSelected)
                    .findFirst()
                    .orElse(attempts.isEmpty() ? null : attempts.get(0));
        }
    }

    void show(List<StyledText> lines) {
        page = lines;
        scroll = 0;
    }

    boolean quitsOn(String key) {
        return key.equals("\003")
                || (asked == null
                        && page == null
                        && List.of("q", "\033", "\004").contains(key));
    }

    /** Returns the command to run, if the key calls for one. */
    Optional<Action> press(String key) {
        if (asked != null) {
            Optional<Action> confirmed = Optional.of(asked).filter(action -> key.equalsIgnoreCase("y"));
            asked = null;
            page = confirmed.isPresent() ? null : page;
            return confirmed;
        }
        Optional<ListRow> row = Optional.ofNullable(selected);
        switch (key) {
            case "\033[A", "\033OA", "k" -> move(-1);
            case "\033[B", "\033OB", "j" -> move(1);
            case "\033[5~", "b" -> move(-pageSize);
            case "\033[6~", " " -> move(pageSize);
            case "q", "\033" -> page = null;
            case "p", "x" ->
                asked = row.map(found -> new Action(key.equals("p") ? "promote" : "discard", found))
                        .orElse(null);
            case "d", "l", "\r", "\n" -> {
                return row.map(found -> new Action(key.equals("l") ? "log" : "diff", found));
            }
            default -> {}
        }
        return Optional.empty();
    }

    /** The screen's lines, ready for the terminal. */
    List<String> lines(RawTerminal.Size size, Function<StyledText, String> render) {
        pageSize = Math.max(1, size.rows() - 3);
        List<String> lines = new ArrayList<>();
        if (page != null) {
            scroll = Math.max(0, Math.min(scroll, page.size() - pageSize));
            lines.add(render.apply(StyledText.bold(
                    "%s   line %d of %d".formatted(requireNonNull(selected).name(), scroll + 1, page.size()))));
            page.stream().skip(scroll).limit(pageSize).map(render).forEach(lines::add);
        } else if (rows == null || rows.isEmpty()) {
            lines.add(render.apply(StyledText.dim(rows == null ? "…" : "no open attempts")));
        } else {
            lines.addAll(table(rows, size, render));
        }
        lines.addAll(Collections.nCopies(Math.max(0, pageSize + 1 - lines.size()), ""));
        lines.add(render.apply(StyledText.yellow(page == null ? status() : "")));
        lines.add(render.apply(
                asked != null
                        ? StyledText.bold(question(asked))
                        : StyledText.dim(page == null ? LIST_KEYS : PAGE_KEYS)));
        return lines.subList(0, Math.min(lines.size(), size.rows()));
    }

    /** A warning, or else in full what the selected agent waits for. */
    private String status() {
        return notice.isEmpty()
                        && selected != null
                        && selected.activity() != null
                        && selected.activity().waitsFor() != null
                ? "%s waits for: %s"
                        .formatted(selected.name(), selected.activity().waitsFor())
                : notice;
    }

    private static String question(Action action) {
        return action.command().equals("promote")
                ? "Promote %s to %s? [y/N]"
                        .formatted(
                                action.row().name(),
                                requireNonNullElse(action.row().target(), "its target"))
                : "Discard %s? [y/N]".formatted(action.row().name());
    }

    private List<String> table(List<ListRow> shown, RawTerminal.Size size, Function<StyledText, String> render) {
        List<String> table = Console.capture(
                        new Request.Terminal(true, true, true, size.columns() - 2),
                        caller.env(),
                        console -> new ListView(console, caller).printFrame(shown))
                .lines()
                .toList();
        int cursor = IntStream.range(0, shown.size())
                .filter(i -> isSelected(shown.get(i)))
                .findFirst()
                .orElse(-1);
        int first = Math.max(0, cursor - pageSize + 1);
        List<String> lines = new ArrayList<>(List.of(" " + table.get(0)));
        for (int i = first; i < Math.min(shown.size(), first + pageSize); i++) {
            lines.add((i == cursor ? render.apply(StyledText.cyan(">")) : " ") + table.get(i + 1));
        }
        return lines;
    }

    private void move(int step) {
        List<ListRow> attempts = attempts();
        if (page != null) {
            scroll += step;
        } else if (!attempts.isEmpty()) {
            int at = IntStream.range(0, attempts.size())
                    .filter(i -> isSelected(attempts.get(i)))
                    .findFirst()
                    .orElse(0);
            selected = attempts.get(Math.max(0, Math.min(attempts.size() - 1, at + step)));
        }
    }

    private List<ListRow> attempts() {
        return requireNonNullElse(rows, List.<ListRow>of()).stream()
                .filter(row -> row.attempt() != null)
                .toList();
    }

    private boolean isSelected(ListRow row) {
        return selected != null
                && row.attempt() != null
                && row.attempt().id().equals(requireNonNull(selected.attempt()).id())
                && Objects.equals(row.repository(), selected.repository());
    }
}
