package dev.ait.daemon.workspace.files;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.store.CarriedTable;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.List;
import java.util.Optional;

/**
 * The user's uncommitted changes in an attempt, on its current base. They are in the worktree for the agent to see, but
 * are no part of its work. Three-way merges tell the two apart, also within one file.
 */
public final class CarriedChanges {
    /** A merge depends only on its trees, and lists ask for the same ones again and again. */
    private static final LruCache<List<?>, TreeMerges.Merge> MERGES = new LruCache<>(1024);

    private final Git git;
    private final String baseTree;
    private final String start;

    private CarriedChanges(Git git, String baseTree, String start) {
        this.git = git;
        this.baseTree = baseTree;
        this.start = start;
    }

    /** Empty if nothing was carried, or if the attempt's base has all of it by now. */
    public static Optional<CarriedChanges> of(Repo repo, Caller caller, Attempt attempt) {
        return at(repo, caller, attempt, attempt.baseRefOid());
    }

    /** As {@link #of}, for another base. */
    public static Optional<CarriedChanges> at(Repo repo, Caller caller, Attempt attempt, String base) {
        List<CarriedTable.Row> rows = repo.store().read(tx -> tx.carried().of(attempt.id()));
        if (rows.isEmpty()) {
            return Optional.empty();
        }
        Git git = attempt.workspacePresent() && Disk.exists(attempt.workspace().resolve(".git"))
                ? Git.in(attempt.workspace(), caller)
                : repo.gitAtRoot(caller);
        CarriedTable.Row row = rows.stream()
                .filter(found -> found.base().equals(base))
                .findFirst()
                .or(() -> rows.stream()
                        .filter(found -> rows.size() == 1 || git.commits().contains(base, found.base()))
                        .findFirst())
                .orElse(rows.get(0));
        CarriedChanges carried = new CarriedChanges(git, row.baseTree(), row.tree());
        if (!row.base().equals(base)) {
            String tree = git.trees().of(base);
            carried = new CarriedChanges(git, tree, carried.addTo(tree));
        }
        return Optional.of(carried).filter(found -> !found.start.equals(found.baseTree));
    }

    /** What the attempt's diff starts from: its base, with any carried changes. */
    public static String startOf(Repo repo, Caller caller, Attempt attempt) {
        return of(repo, caller, attempt).map(CarriedChanges::start).orElse(attempt.baseRefOid());
    }

    /** Whether the attempt was started to carry changes, even if there were none. */
    public static boolean wereWanted(Repo repo, String attemptId) {
        return !repo.store().read(tx -> tx.carried().of(attemptId)).isEmpty();
    }

    /** Records that the worktree has no carried changes on this base, whatever it had on earlier ones. */
    public static void endAt(Repo repo, Caller caller, String attemptId, String base) {
        if (wereWanted(repo, attemptId)) {
            String tree = repo.git(caller).trees().of(base);
            repo.store().update(tx -> tx.carried().put(attemptId, new CarriedTable.Row(base, tree, tree)));
        }
    }

    /** Whether the files hold nothing uncommitted but carried changes. */
    public static boolean areAllThatDiffers(Repo repo, Caller caller, Attempt attempt, String head, String files) {
        return of(repo, caller, attempt)
                .filter(carried -> carried.uncommittedWork(head, files)
                        .equals(new TreeMerges.Merge(carried.git.trees().of(head), List.of())))
                .isPresent();
    }

    public String baseTree() {
        return baseTree;
    }

    /** The base's tree with the changes. */
    public String start() {
        return start;
    }

    public List<String> paths() {
        return git.trees().changedPaths(baseTree, start);
    }

    /** The tree with the changes. A file that cannot take them is left, as it has been edited on top of them. */
    public String addTo(String tree) {
        return new TreeMerges(git).resolveWith(tree, merge(baseTree, start, tree));
    }

    /** As {@link #uncommittedWork}, but a file in which the work builds on the changes keeps them. */
    public String removeWherePossible(String head, String files) {
        return new TreeMerges(git).resolveWith(files, uncommittedWork(head, files));
    }

    /** The agent's part of a tree, put on another. It has conflicts where that part needs changes that the other lacks. */
    public TreeMerges.Merge workOn(String onto, String tree) {
        return merge(start, tree, onto);
    }

    /** The head's tree with the uncommitted changes of {@code files} that were not carried. */
    public TreeMerges.Merge uncommittedWork(String head, String files) {
        String headTree = git.trees().of(head);
        return merge(addTo(headTree), files, headTree);
    }

    /** For work that builds on the carried changes in these files. */
    public static AitException inseparable(Attempt attempt, List<String> paths) {
        return withWaysOn(
                new AitException(
                        ErrorCode.CONFLICT,
                        "the work of %s builds on your uncommitted changes in: %s"
                                .formatted(attempt.name(), Texts.some(paths))),
                attempt);
    }

    public static AitException withWaysOn(AitException refusal, Attempt attempt) {
        return refusal.hint("to land your changes too, as your own commit: ait promote %s --with-mine"
                        .formatted(attempt.name()))
                .hint("to get its work into your checkout, uncommitted: ait apply " + attempt.name());
    }

    private TreeMerges.Merge merge(String from, String to, String onto) {
        return MERGES.get(
                List.of(git.directory(), from, to, onto), () -> new TreeMerges(git).applyChange(from, to, onto));
    }
}
