package dev.ait.cli.render;

import dev.ait.schema.result.Peek;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Prints an attempt's files as a tree, with a status letter beside each changed file. */
public final class FileTree {
    private final SortedMap<String, FileTree> children = new TreeMap<>();
    private Peek.@Nullable Change change;

    private FileTree() {}

    public static void print(Console console, List<Peek.PeekedFile> files) {
        FileTree root = new FileTree();
        for (Peek.PeekedFile file : files) {
            FileTree node = root;
            // Directory names keep their slash, to tell a directory from a deleted file of the same name.
            for (String name : file.path().split("(?<=/)", -1)) {
                node = node.children.computeIfAbsent(name, key -> new FileTree());
            }
            node.change = file.change();
        }
        root.printChildren(console, "");
    }

    private void printChildren(Console console, String indent) {
        children.forEach((name, child) -> {
            boolean last = name.equals(children.lastKey());
            console.line(child.letter(), " ", StyledText.dim(indent + (last ? "└── " : "├── ")), Table.cell(name));
            child.printChildren(console, indent + (last ? "    " : "│   "));
        });
    }

    private StyledText letter() {
        return change == null
                ? StyledText.of(" ")
                : switch (change) {
                    case ADDED -> StyledText.green("A");
                    case MODIFIED -> StyledText.yellow("M");
                    case DELETED -> StyledText.red("D");
                };
    }
}
