package dev.ait.daemon.attempt;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.config.Setting;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.git.UncommittedMove;
import dev.ait.daemon.repo.git.WorkingTree;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.repo.store.CarriedTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.workspace.files.CopiedPaths;
import dev.ait.daemon.workspace.files.HeldBackFiles;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Copies a checkout's uncommitted changes into a worktree that has none, where they are staged or not as they were. The
 * checkout does not change. Held-back files stay behind.
 */
public final class ChangeCarrier {
    /** So many untracked files are somebody's output, and storing them would delay the start. */
    static final int MAX_UNTRACKED = 2000;

    private final Git checkout;
    private final GitStatus status;
    private final Git worktree;
    private final String base;
    private final String baseTree;
    private final SortedMap<String, String> leftBehind = new TreeMap<>();
    private WorkingTreeState copied;
    private List<GitStatus.Entry> entries = List.of();

    /** {@code status} is the checkout's, and the worktree is at the commit {@code base}. */
    public ChangeCarrier(Git checkout, GitStatus status, Path worktree, String base) {
        this.checkout = checkout;
        this.status = status;
        this.worktree = Git.in(worktree, checkout.caller());
        this.base = base;
        baseTree = checkout.trees().of(base);
        copied = WorkingTreeState.clean(baseTree);
    }

    /** Whether a wrapped agent gets the changes. An {@code adopt_changes} that someone has set keeps its meaning. */
    public static boolean isDefault(Config config) {
        Setting<String> adoption = config.get(ConfigKeys.ADOPT_CHANGES);
        return adoption.value().equals("never")
                && config.get(ConfigKeys.CARRY).ifSet().orElse(!adoption.isSet());
    }

    /**
     * Call it before the worktree is prepared, which must find the user's lock files there. It leaves out the untracked files
     * that the worktree may yet get in another way. Usually there are none, and {@link #copyAll} has nothing more to do.
     */
    void copyFirst(Predicate<String> mayBeProvided) {
        List<GitStatus.Entry> first = status.entries().stream()
                .filter(entry -> entry.index() != '?' || !mayBeProvided.test(entry.path()))
                .toList();
        copy(countUntracked(status.entries()) > MAX_UNTRACKED ? tracked() : first);
    }

    /** Copies all the changes, other than untracked files that the worktree has got in another way. */
    public void copyAll(CopiedPaths provided) {
        List<GitStatus.Entry> all = provided.removeFrom(status).entries();
        long untracked = countUntracked(all);
        if (untracked > MAX_UNTRACKED) {
            leftBehind.put(Texts.count(untracked, "untracked file"), "more than " + MAX_UNTRACKED);
            copy(tracked());
        } else {
            copy(all);
        }
        if (!leftBehind.isEmpty()) {
            checkout.caller().user().warn("not carried into the attempt: " + HeldBackFiles.describe(leftBehind));
        }
    }

    /** Records the copy in an attempt that has been stored without it. */
    public void record(Repo repo, Checkpoints checkpoints, Attempt attempt) {
        if (pin(checkpoints, attempt)) {
            repo.store().update(tx -> store(tx, attempt.id()));
        }
    }

    /** Takes a checkpoint that pins the copy and credits it to the person. Returns false if nothing was copied. */
    boolean pin(Checkpoints checkpoints, Attempt attempt) {
        if (copied.files().equals(baseTree)) {
            return false;
        }
        checkpoints.record(
                checkout.caller(), attempt, new Checkpoints.Snapshot(copied.files(), base), Blame.Origin.HUMAN, null);
        return true;
    }

    /** Call it in the transaction that stores a new attempt, so that the changes can never pass for its work. */
    void store(Transaction tx, String attemptId) {
        tx.carried().put(attemptId, new CarriedTable.Row(base, baseTree, copied.files()));
    }

    private List<GitStatus.Entry> tracked() {
        return status.entries().stream().filter(entry -> entry.index() != '?').toList();
    }

    private static long countUntracked(List<GitStatus.Entry> entries) {
        return entries.stream().filter(entry -> entry.index() == '?').count();
    }

    private void copy(List<GitStatus.Entry> wanted) {
        if (wanted.equals(entries) || status.head() == null) {
            return;
        }
        entries = wanted;
        if (!status.unmerged().isEmpty()) {
            leftBehind.put("your uncommitted changes", "they have unresolved conflicts");
            return;
        }
        WorkingTreeState state = onBase(read(new GitStatus(status.head(), status.branch(), wanted)));
        UncommittedMove move = new UncommittedMove(copied, state);
        Set<String> obstacles = move.obstacles(worktree);
        if (!obstacles.isEmpty()) {
            obstacles.forEach(path -> leftBehind.put(path, "the attempt has a file there"));
            state = without(state, obstacles);
        }
        new UncommittedMove(copied, state).perform(worktree);
        copied = state;
    }

    private WorkingTreeState read(GitStatus changes) {
        WorkingTree files = checkout.files();
        SortedMap<String, String> held = HeldBackFiles.findEvenIfStaged(files, changes);
        changes.entries().stream()
                .filter(GitStatus.Entry::gitlink)
                .forEach(entry -> held.putIfAbsent(entry.path(), "a submodule"));
        leftBehind.putAll(held);
        String snapshot = files.snapshot(changes, held.keySet());
        boolean staged = changes.entries().stream().anyMatch(GitStatus.Entry::isStaged);
        WorkingTreeState state = new WorkingTreeState(staged ? files.indexTree() : headTree(), snapshot);
        return held.isEmpty() ? state : without(state, held.keySet());
    }

    private WorkingTreeState without(WorkingTreeState state, Set<String> paths) {
        Trees trees = checkout.trees();
        return new WorkingTreeState(
                trees.withPathsFrom(state.index(), headTree(), paths),
                trees.withPathsFrom(state.files(), headTree(), paths));
    }

    /** The attempt may start from another commit than the checkout's. */
    private WorkingTreeState onBase(WorkingTreeState state) {
        if (base.equals(status.head())) {
            return state;
        }
        TreeMerges merges = new TreeMerges(checkout);
        TreeMerges.Merge merge = merges.applyChange(headTree(), state.files(), baseTree);
        merge.conflicts().forEach(path -> leftBehind.put(path, "it conflicts with the attempt's base"));
        return new WorkingTreeState(baseTree, merges.resolveWith(baseTree, merge));
    }

    private String headTree() {
        return base.equals(status.head()) ? baseTree : checkout.trees().of(requireNonNull(status.head()));
    }
}
