package dev.ait.daemon.repo.git;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tells how git would merge many pairs of trees that have one merge base, from a single comparison of each tree with the
 * base. It answers where both sides only edited or added files, and leaves the other pairs to {@link TreeMerges}.
 */
public final class MergeForecast {
    private static final String DIRECTORY = "040000";

    /** What one tree has changed. A path that has turned from a file into a directory, or back, has two changes. */
    private record Side(Map<String, List<Trees.Change>> byPath, boolean deletes) {}

    /** Both sides' changes to one file. */
    private record Shared(Trees.Change one, Trees.Change other) {}

    /** The ids of two trees. */
    public record Pair(String one, String other) {}

    private final Git git;

    public MergeForecast(Git git) {
        // A merge reads attributes from no index.
        this.git =
                git.with(Git.INDEX_FILE, git.commonDir().resolve("ait/no-index").toString());
    }

    /** The sorted paths that conflict, for each pair that has an answer. */
    public Map<Pair, List<String>> conflicts(String baseTree, Collection<Pair> pairs) {
        GitConfig config = new GitConfig(git);
        if (config.value("merge.default").isPresent() || config.isOn("merge.renormalize")) {
            return Map.of();
        }
        Map<String, Side> sides = new HashMap<>();
        new BatchQueries(git)
                .changesWithDirectories(pairs.stream()
                        .flatMap(pair -> Stream.of(pair.one(), pair.other()))
                        .distinct()
                        .map(tree -> new BatchQueries.TreePair(baseTree, tree))
                        .toList())
                .forEach((trees, changes) -> sides.put(
                        trees.to(),
                        new Side(
                                changes.stream().collect(Collectors.groupingBy(Trees.Change::path)),
                                changes.stream().anyMatch(Trees.Change::isDeletion))));

        Map<Pair, List<Shared>> plain = new HashMap<>();
        Set<Trees.Change> changes = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Pair pair : pairs) {
            sharedFiles(requireNonNull(sides.get(pair.one())), requireNonNull(sides.get(pair.other())))
                    .ifPresent(files -> {
                        plain.put(pair, files);
                        files.forEach(file -> Collections.addAll(changes, file.one(), file.other()));
                    });
        }
        Map<String, String> drivers =
                drivers(changes.stream().map(Trees.Change::path).collect(Collectors.toSet()), config);
        Map<LineEdits.Versions, LineEdits> read = LineEdits.read(
                git, changes.stream().map(MergeForecast::versions).distinct().toList());
        IdentityHashMap<Trees.Change, LineEdits> edits = new IdentityHashMap<>();
        changes.forEach(change -> edits.put(change, read.get(versions(change))));

        Map<Pair, List<String>> answers = new HashMap<>();
        plain.forEach((pair, files) -> {
            List<String> conflicts = new ArrayList<>();
            for (Shared file : files) {
                String path = file.one().path();
                LineEdits.Verdict verdict = judge(
                        drivers.getOrDefault(path, ""),
                        requireNonNull(edits.get(file.one())),
                        requireNonNull(edits.get(file.other())));
                if (verdict == LineEdits.Verdict.UNSURE) {
                    return;
                }
                if (verdict == LineEdits.Verdict.CONFLICTS) {
                    conflicts.add(path);
                }
            }
            Collections.sort(conflicts);
            answers.put(pair, conflicts);
        });
        return answers;
    }

    /** The files whose contents git has to merge. Empty if the sides meet in any other way, such as over a rename. */
    private static Optional<List<Shared>> sharedFiles(Side one, Side other) {
        if (one.byPath().size() > other.byPath().size()) {
            return sharedFiles(other, one);
        }
        List<Shared> files = new ArrayList<>();
        for (List<Trees.Change> ours : one.byPath().values()) {
            Trees.Change change = ours.get(0);
            List<Trees.Change> theirs = other.byPath().get(change.path());
            if (theirs == null) {
                continue;
            }
            Trees.Change rival = theirs.get(0);
            if (ours.size() + theirs.size() > 2) {
                return Optional.empty();
            }
            if (change.newMode().equals(DIRECTORY) && rival.newMode().equals(DIRECTORY)) {
                continue;
            }
            // If a side has deleted anything, its new file may be a renamed one.
            boolean plain = isFile(change.newMode())
                    && isFile(rival.newMode())
                    && (change.isAddition()
                            ? !one.deletes()
                                    && !other.deletes()
                                    && change.newMode().equals(rival.newMode())
                            : isFile(change.oldMode()));
            if (!plain) {
                return Optional.empty();
            }
            if (!change.newOid().equals(rival.newOid())
                    && !change.newOid().equals(change.oldOid())
                    && !rival.newOid().equals(rival.oldOid())) {
                files.add(new Shared(change, rival));
            }
        }
        return Optional.of(files);
    }

    private static LineEdits.Verdict judge(String driver, LineEdits one, LineEdits other) {
        return switch (driver) {
            case "unspecified", "set", "text" -> one.against(other);
            case "union" -> one.isBinary() || other.isBinary() ? LineEdits.Verdict.UNSURE : LineEdits.Verdict.MERGES;
            default -> LineEdits.Verdict.UNSURE;
        };
    }

    /** The {@code merge} attribute of each path, unless it names a program of the user's. */
    private Map<String, String> drivers(Set<String> paths, GitConfig config) {
        Map<String, String> drivers = new HashMap<>();
        List<String> fields = paths.isEmpty()
                ? List.of()
                : Git.fields(git.feed(Git.terminated(paths), "check-attr", "-z", "--stdin", "merge"));
        for (int i = 0; i + 2 < fields.size(); i += 3) {
            if (config.value("merge." + fields.get(i + 2) + ".driver").isEmpty()) {
                drivers.put(fields.get(i), fields.get(i + 2));
            }
        }
        return drivers;
    }

    private static boolean isFile(String mode) {
        return mode.startsWith("100");
    }

    private static LineEdits.Versions versions(Trees.Change change) {
        return new LineEdits.Versions(change.isAddition() ? null : change.oldOid(), change.newOid());
    }
}
