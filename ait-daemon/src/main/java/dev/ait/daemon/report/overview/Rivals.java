package dev.ait.daemon.report.overview;

import dev.ait.schema.result.Conflicts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The other attempts that conflict with one attempt or, if none does, those that change the same files. Its size does not
 * grow with their number.
 *
 * @param first the oldest few of them
 */
public record Rivals(boolean conflict, int count, List<Rival> first) {
    private static final int NAMED = 10;

    public record Rival(String name, List<String> paths) {}

    /** By the attempt's name. */
    public static Map<String, Rivals> of(List<Conflicts.Pair> pairs) {
        Map<String, List<Conflicts.Pair>> byName = new HashMap<>();
        pairs.forEach(pair -> pair.names()
                .forEach(name ->
                        byName.computeIfAbsent(name, key -> new ArrayList<>()).add(pair)));
        Map<String, Rivals> rivals = new TreeMap<>();
        byName.forEach((name, own) -> {
            List<Conflicts.Pair> clashes =
                    own.stream().filter(pair -> !pair.conflicts().isEmpty()).toList();
            List<Conflicts.Pair> shown = clashes.isEmpty() ? own : clashes;
            rivals.put(
                    name,
                    new Rivals(
                            !clashes.isEmpty(),
                            shown.size(),
                            shown.stream()
                                    .limit(NAMED)
                                    .map(pair -> new Rival(
                                            pair.names().get(1 - pair.names().indexOf(name)),
                                            clashes.isEmpty() ? pair.overlap() : pair.conflicts()))
                                    .toList()));
        });
        return rivals;
    }
}
