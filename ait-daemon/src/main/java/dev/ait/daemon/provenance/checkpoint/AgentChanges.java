package dev.ait.daemon.provenance.checkpoint;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeEdits;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.daemon.repo.git.content.TextLines;
import dev.ait.daemon.repo.store.CheckpointTable.Checkpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The changes that some checkpoints made in a checkout where others work too. */
public final class AgentChanges {
    private final Git git;
    private final List<Checkpoint> steps;

    /** For each path, its changes in order. */
    private final Map<String, List<Trees.Change>> byPath = new TreeMap<>();

    /** A tree without the changes. {@code stuck} are files that keep them, as they are no text and have changed since. */
    public record Removal(String tree, List<String> stuck) {}

    public AgentChanges(Git git, List<Checkpoint> steps) {
        this.git = git;
        this.steps = steps;
        git.trees()
                .changesOf(steps.stream()
                        .map(step -> step.oid() + " " + step.parentOid())
                        .toList())
                .forEach(change -> byPath.computeIfAbsent(change.path(), path -> new ArrayList<>())
                        .add(change));
    }

    /** The paths that the changes leave different from how they found them. */
    public List<String> paths() {
        return byPath.entrySet().stream()
                .filter(entry -> !isUnbroken(entry.getValue())
                        || !before(entry.getValue().get(0)).equals(after(last(entry.getValue()))))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Takes the changes out of those files of a tree that are wanted, and keeps all other changes. */
    public Removal removeFrom(String tree, Predicate<String> wanted) {
        TreeEdits edits = new TreeEdits(git);
        Map<String, TreeEdits.Entry> present = edits.entries(tree, byPath.keySet());
        Map<String, List<Trees.Change>> histories = new TreeMap<>(byPath);
        followRenamesByOthers(tree, histories, present);
        Map<String, TreeEdits.Entry> result = new TreeMap<>();
        takeBackRenames(histories, present, wanted, result);
        List<String> stuck = new ArrayList<>();
        histories.forEach((path, changes) -> {
            TreeEdits.Entry now = present.getOrDefault(path, TreeEdits.Entry.ABSENT);
            if (!wanted.test(path) || now.equals(before(changes.get(0)))) {
                return;
            }
            if (isUnbroken(changes) && now.equals(after(last(changes)))) {
                result.put(path, before(changes.get(0)));
            } else if (!now.isAbsent() || last(changes).isDeletion()) {
                byLines(changes, now).ifPresentOrElse(entry -> result.put(path, entry), () -> stuck.add(path));
            }
        });
        return new Removal(edits.with(tree, result), stuck);
    }

    /** Moves the changes of an old file to the name that someone has given it since. */
    private void followRenamesByOthers(
            String tree, Map<String, List<Trees.Change>> histories, Map<String, TreeEdits.Entry> present) {
        Set<String> missing = byPath.entrySet().stream()
                .filter(entry -> !present.containsKey(entry.getKey())
                        && !entry.getValue().get(0).isAddition()
                        && !last(entry.getValue()).isDeletion())
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
        if (!missing.isEmpty()) {
            git.trees().formerPaths(steps.get(steps.size() - 1).treeOid(), tree).forEach((path, former) -> {
                if (missing.contains(former) && !byPath.containsKey(path)) {
                    histories.put(path, histories.remove(former));
                }
            });
            present.putAll(new TreeEdits(git).entries(tree, histories.keySet()));
        }
    }

    /** Gives a file that the agent has renamed its old name, with what others have changed in it since. */
    private void takeBackRenames(
            Map<String, List<Trees.Change>> histories,
            Map<String, TreeEdits.Entry> present,
            Predicate<String> wanted,
            Map<String, TreeEdits.Entry> result) {
        Map<String, List<String>> addedAs = byPath.keySet().stream()
                .filter(path -> history(path).get(0).isAddition())
                .collect(Collectors.groupingBy(path -> history(path).get(0).newOid()));
        byPath.forEach((former, earlier) -> {
            List<String> paths = addedAs.getOrDefault(last(earlier).oldOid(), List.of());
            if (paths.size() != 1
                    || !last(earlier).isDeletion()
                    || earlier.get(0).isAddition()
                    || present.containsKey(former)) {
                return;
            }
            String path = paths.get(0);
            List<Trees.Change> later = history(path);
            TreeEdits.Entry now = present.get(path);
            boolean untouched = isUnbroken(later) && after(last(later)).equals(now);
            if (now == null || untouched || !wanted.test(path) || !histories.containsKey(path)) {
                return;
            }
            List<Trees.Change> changes = new ArrayList<>(earlier.subList(0, earlier.size() - 1));
            changes.add(new Trees.Change(
                    path,
                    last(earlier).oldMode(),
                    later.get(0).newMode(),
                    last(earlier).oldOid(),
                    later.get(0).newOid()));
            changes.addAll(later.subList(1, later.size()));
            byLines(changes, now).ifPresent(entry -> {
                result.putAll(Map.of(former, entry, path, TreeEdits.Entry.ABSENT));
                histories.keySet().removeAll(Set.of(former, path));
            });
        });
    }

    private List<Trees.Change> history(String path) {
        return requireNonNull(byPath.get(path));
    }

    private Optional<TreeEdits.Entry> byLines(List<Trees.Change> changes, TreeEdits.Entry now) {
        List<TreeEdits.Entry> versions = Stream.concat(
                        changes.stream().flatMap(change -> Stream.of(before(change), after(change))), Stream.of(now))
                .toList();
        List<TreeEdits.Entry> files =
                versions.stream().filter(version -> !version.isAbsent()).toList();
        if (!files.stream().allMatch(TreeEdits.Entry::isRegularFile)) {
            return Optional.empty();
        }
        Map<String, byte[]> contents = new ObjectReader(git)
                .read(files.stream().map(TreeEdits.Entry::oid).distinct().toList());
        LineWeave weave = new LineWeave();
        for (int i = 0; i < versions.size(); i++) {
            Optional<TextLines> text =
                    TextLines.of(contents.getOrDefault(versions.get(i).oid(), new byte[0]));
            if (text.isEmpty()) {
                return Optional.empty();
            }
            weave.advance(text.get(), i % 2 == 1);
        }
        String text = weave.withoutAgent();
        boolean agentSetMode = now.isAbsent()
                || changes.stream()
                        .anyMatch(change -> change.newMode().equals(now.mode())
                                && before(change).isRegularFile()
                                && !change.oldMode().equals(now.mode()));
        return Optional.of(
                text.isEmpty() && changes.get(0).isAddition()
                        ? TreeEdits.Entry.ABSENT
                        : new TreeEdits.Entry(
                                agentSetMode ? files.get(0).mode() : now.mode(), new TreeEdits(git).blob(text)));
    }

    /** Whether nobody else changed the file between the changes. */
    private static boolean isUnbroken(List<Trees.Change> changes) {
        return IntStream.range(1, changes.size())
                .allMatch(i -> before(changes.get(i)).equals(after(changes.get(i - 1))));
    }

    private static Trees.Change last(List<Trees.Change> changes) {
        return changes.get(changes.size() - 1);
    }

    private static TreeEdits.Entry before(Trees.Change change) {
        return change.isAddition() ? TreeEdits.Entry.ABSENT : new TreeEdits.Entry(change.oldMode(), change.oldOid());
    }

    private static TreeEdits.Entry after(Trees.Change change) {
        return change.isDeletion() ? TreeEdits.Entry.ABSENT : new TreeEdits.Entry(change.newMode(), change.newOid());
    }
}
