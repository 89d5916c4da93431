package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Creates trees without a working tree, and without touching its index. */
public final class TreeEdits {
    private final Git git;

    /** What a tree has at one path. */
    public record Entry(String mode, String oid) {
        public static final Entry ABSENT = new Entry("0", "");

        public boolean isAbsent() {
            return equals(ABSENT);
        }

        public boolean isRegularFile() {
            return mode.startsWith("100");
        }
    }

    public TreeEdits(Git git) {
        this.git = git;
    }

    /** Returns the tree with a text file added or replaced at this path. A null tree counts as empty. */
    public String withFile(@Nullable String tree, String path, String content) {
        String[] parts = path.split("/", 2);
        Map<String, String> entries = new TreeMap<>();
        if (tree != null) {
            for (String entry : Git.fields(git.run("ls-tree", "-z", "--full-tree", tree))) {
                entries.put(entry.substring(entry.indexOf('\t') + 1), entry.substring(0, entry.indexOf('\t')));
            }
        }
        String old = entries.getOrDefault(parts[0], "");
        entries.put(
                parts[0],
                parts.length == 1
                        ? "100644 blob " + blob(content)
                        : "040000 tree "
                                + withFile(
                                        old.contains(" tree ") ? old.substring(old.lastIndexOf(' ') + 1) : null,
                                        parts[1],
                                        content));
        return git.feed(
                Git.terminated(entries.entrySet().stream()
                        .map(entry -> entry.getValue() + "\t" + entry.getKey())
                        .toList()),
                "mktree",
                "-z");
    }

    /** Those of the files that the tree has. */
    public Map<String, Entry> entries(String tree, Set<String> paths) {
        Map<String, Entry> found = new HashMap<>();
        for (String row : Git.fields(git.run("ls-tree", "-r", "-z", "--full-tree", tree))) {
            String path = row.substring(row.indexOf('\t') + 1);
            if (paths.contains(path)) {
                String[] fields = row.split("[ \t]", 4);
                found.put(path, new Entry(fields[0], fields[2]));
            }
        }
        return found;
    }

    /** Returns the tree with these entries, by path. */
    public String with(String tree, Map<String, Entry> entries) {
        if (entries.isEmpty()) {
            return tree;
        }
        // Removals come first, as a file may take the place of a directory. Any id will do for them.
        List<String> rows = entries.entrySet().stream()
                .sorted(Comparator.comparing(entry -> !entry.getValue().isAbsent()))
                .map(entry -> "%s %s\t%s"
                        .formatted(
                                entry.getValue().mode(),
                                entry.getValue().isAbsent()
                                        ? tree
                                        : entry.getValue().oid(),
                                entry.getKey()))
                .toList();
        Path index = Path.of(git.run("rev-parse", "--absolute-git-dir"), WorkingTree.SCRATCH_INDEX + Ids.next());
        try {
            Git scratch = git.with("GIT_INDEX_FILE", index.toString());
            scratch.run("-c", "core.splitIndex=false", "read-tree", "--no-sparse-checkout", tree);
            scratch.feed(
                    Git.terminated(rows),
                    "-c",
                    "core.splitIndex=false",
                    "update-index",
                    "--add",
                    "--replace",
                    "-z",
                    "--index-info");
            return scratch.run("write-tree");
        } finally {
            Disk.delete(index);
        }
    }

    /** Stores the content as it is, and returns its id. */
    public String blob(String content) {
        return git.feed(content, "hash-object", "-w", "--stdin");
    }
}
