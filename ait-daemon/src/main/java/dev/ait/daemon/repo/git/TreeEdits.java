package dev.ait.daemon.repo.git;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Creates trees without an index or a working tree. */
public final class TreeEdits {
    private final Git git;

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
                        ? "100644 blob " + git.feed(content, "hash-object", "-w", "--stdin")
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
}
