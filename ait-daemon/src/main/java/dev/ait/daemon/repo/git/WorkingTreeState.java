package dev.ait.daemon.repo.git;

/** A working tree's uncommitted state, as two trees. */
public record WorkingTreeState(String index, String files) {
    /** Nothing staged and nothing edited. */
    public static WorkingTreeState clean(String tree) {
        return new WorkingTreeState(tree, tree);
    }
}
