package dev.ait.cli.command.report;

import dev.ait.cli.render.Console;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.Conflicts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The text of {@code ait conflicts}. A few pairs of attempts are listed one by one, and many are summed up by file. */
final class ConflictsView {
    private static final int MAX_PAIRS = 10;
    private static final int NAMES_ON_A_LINE = 4;
    private static final StyledText CONFLICT = StyledText.red("conflict");
    private static final StyledText MERGES = StyledText.dim("merges  ");

    private final Console console;

    /** For one file: each attempt that shares it, with those that it conflicts with there. */
    private static final class Rivals {
        final Map<String, Set<String>> byName = new LinkedHashMap<>();

        void add(List<String> names, boolean conflict) {
            for (int i = 0; i < 2; i++) {
                Set<String> others = byName.computeIfAbsent(names.get(i), name -> new LinkedHashSet<>());
                if (conflict) {
                    others.add(names.get(1 - i));
                }
            }
        }

        Set<String> of(String name) {
            return byName.getOrDefault(name, Set.of());
        }

        /** The sets of attempts that are tied together by conflicts. */
        List<List<String>> groups() {
            List<List<String>> groups = new ArrayList<>();
            Set<String> seen = new HashSet<>();
            for (String first : byName.keySet()) {
                if (!of(first).isEmpty() && seen.add(first)) {
                    List<String> group = new ArrayList<>(List.of(first));
                    for (int i = 0; i < group.size(); i++) {
                        of(group.get(i)).stream().filter(seen::add).forEach(group::add);
                    }
                    groups.add(group);
                }
            }
            return groups;
        }
    }

    private record Row(boolean conflict, String text) {}

    ConflictsView(Console console) {
        this.console = console;
    }

    /** Whether the text leaves out which attempt conflicts with which. */
    static boolean sumsUp(Conflicts found) {
        return found.pairs().size() > MAX_PAIRS;
    }

    /** {@code only} is the name of the attempt that all the pairs have, if one was asked about. */
    void print(Conflicts found, @Nullable String only) {
        found.targets().stream()
                .collect(Collectors.groupingBy(
                        target -> List.of(target.target(), target.overlap(), target.conflicts()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .forEach(alike -> section(
                        Texts.some(alike.stream().map(Conflicts.Target::name).toList()),
                        (alike.size() == 1 ? "its target " : "their target ")
                                + alike.get(0).target(),
                        alike.get(0).overlap(),
                        alike.get(0).conflicts()));
        if (sumsUp(found)) {
            byFile(found.pairs(), only);
        } else {
            found.pairs()
                    .forEach(pair ->
                            section(pair.names().get(0), pair.names().get(1), pair.overlap(), pair.conflicts()));
        }
    }

    private void section(String one, String other, List<String> overlap, List<String> conflicts) {
        console.line(StyledText.bold(one), " and ", StyledText.bold(other));
        Table table = new Table();
        conflicts.forEach(path -> table.row("", CONFLICT, path));
        Set<String> clashing = Set.copyOf(conflicts);
        overlap.stream().filter(path -> !clashing.contains(path)).forEach(path -> table.row("", MERGES, path));
        table.print(console);
    }

    /** Files with the same rows share a heading, and those with conflicts come first. */
    private void byFile(List<Conflicts.Pair> pairs, @Nullable String only) {
        Map<String, Rivals> files = new TreeMap<>();
        for (Conflicts.Pair pair : pairs) {
            pair.overlap()
                    .forEach(path ->
                            files.computeIfAbsent(path, key -> new Rivals()).add(pair.names(), false));
            pair.conflicts()
                    .forEach(path ->
                            files.computeIfAbsent(path, key -> new Rivals()).add(pair.names(), true));
        }
        Map<List<Row>, List<String>> paths = new LinkedHashMap<>();
        files.forEach((path, rivals) -> paths.computeIfAbsent(
                        only == null ? rows(rivals) : rows(rivals, only), key -> new ArrayList<>())
                .add(path));
        paths.entrySet().stream()
                .sorted(Comparator.comparing(entry -> !entry.getKey().get(0).conflict()))
                .forEach(entry -> {
                    entry.getValue().forEach(path -> console.line(StyledText.bold(path)));
                    entry.getKey()
                            .forEach(row -> console.line("  ", row.conflict() ? CONFLICT : MERGES, "  ", row.text()));
                });
    }

    private static List<Row> rows(Rivals rivals) {
        List<Row> rows = new ArrayList<>();
        for (List<String> group : rivals.groups()) {
            int conflicts =
                    group.stream().mapToInt(name -> rivals.of(name).size()).sum() / 2;
            int all = group.size() * (group.size() - 1) / 2;
            rows.add(new Row(
                    true,
                    Texts.some(group)
                            + (all == 1
                                    ? ""
                                    : conflicts == all
                                            ? ": each with every other"
                                            : ": %d of their %d pairs".formatted(conflicts, all))));
        }
        List<String> clear = rivals.byName.keySet().stream()
                .filter(name -> rivals.of(name).isEmpty())
                .toList();
        if (!clear.isEmpty()) {
            rows.add(new Row(false, Texts.some(clear)));
        }
        return rows;
    }

    /** Names every attempt that conflicts with the one. */
    private static List<Row> rows(Rivals rivals, String only) {
        List<Row> rows = new ArrayList<>();
        List<String> clashing = List.copyOf(rivals.of(only));
        for (int at = 0; at < clashing.size(); at += NAMES_ON_A_LINE) {
            rows.add(new Row(
                    true,
                    "with "
                            + String.join(
                                    ", ", clashing.subList(at, Math.min(at + NAMES_ON_A_LINE, clashing.size())))));
        }
        List<String> clear = rivals.byName.keySet().stream()
                .filter(name -> !name.equals(only) && rivals.of(name).isEmpty())
                .toList();
        if (!clear.isEmpty()) {
            rows.add(new Row(false, "with " + Texts.some(clear)));
        }
        return rows;
    }
}
