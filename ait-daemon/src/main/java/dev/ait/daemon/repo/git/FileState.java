package dev.ait.daemon.repo.git;

/** A working tree's uncommitted state, as two trees. */
public record FileState(String index, String files) {
    /** Nothing staged and nothing edited. */
    public static FileState clean(String tree) {
        return new FileState(tree, tree);
    }
}
