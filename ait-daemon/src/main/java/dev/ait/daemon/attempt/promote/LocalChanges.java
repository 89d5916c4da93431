package dev.ait.daemon.attempt.promote;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.attempt.history.AppliedWork;
import dev.ait.daemon.attempt.history.HistoryEffects;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.RefChange;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.git.UncommittedMove;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.schema.result.Attempt;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What a move of a branch does about uncommitted changes in the files that it changes. They stop it, unless the user
 * works beside the attempt: it was started to carry their changes, or has been applied. Then the two are merged.
 */
public interface LocalChanges {
    LocalChanges STOP_THE_MOVE = (checkout, change, inTheWay) -> Optional.empty();

    /** The move that keeps the changes. It must not be performed if there are conflicts. */
    record Merged(UncommittedMove move, Set<String> conflicts) {}

    /** Empty if the move is an ordinary one, which {@code inTheWay} stops. */
    Optional<Merged> merge(Git checkout, RefChange change, Set<String> inTheWay);

    /** For the promotion of these attempts. Call it before their commits are rewritten. */
    static LocalChanges sharedWith(Repo repo, Caller caller, List<Attempt> attempts, boolean withMine) {
        List<CarriedChanges> carried = attempts.stream()
                .flatMap(attempt -> CarriedChanges.of(repo, caller, attempt).stream())
                .toList();
        return (checkout, change, inTheWay) -> {
            if (inTheWay.isEmpty()) {
                return Optional.empty();
            }
            Trees trees = checkout.trees();
            List<HistoryEffects.Applied> applied = attempts.stream()
                    .flatMap(attempt -> AppliedWork.latest(repo, attempt.id(), checkout.directory()).stream())
                    .map(AppliedWork::applied)
                    .toList();
            if (applied.isEmpty()
                    && attempts.stream().noneMatch(attempt -> CarriedChanges.wereWanted(repo, attempt.id()))) {
                return Optional.empty();
            }
            // What both the checkout and the landing commits have belongs in the merge's base.
            TreeMerges merges = new TreeMerges(checkout);
            String from = trees.of(requireNonNull(change.from()));
            String common = from;
            for (CarriedChanges changes : withMine ? carried : List.<CarriedChanges>of()) {
                common = changes.addTo(common);
            }
            for (HistoryEffects.Applied work : applied) {
                common = merges.applyWherePossible(work.start(), work.tree(), common);
            }
            GitStatus status = checkout.files().status();
            common = trees.withPathsFrom(from, common, Set.copyOf(status.paths()));
            WorkingTreeState now = AttemptFiles.ofCheckout(checkout, status).state();
            String to = trees.of(change.to());
            TreeMerges.Merge index = merges.applyChange(from, to, now.index());
            Set<String> landing = Set.copyOf(trees.changedPaths(from, common));
            if (landing.containsAll(index.conflicts())) {
                index = new TreeMerges.Merge(
                        trees.withPathsFrom(index.tree(), to, Set.copyOf(index.conflicts())), List.of());
            }
            return Optional.of(merged(checkout, now, index, merges.applyChange(common, to, now.files())));
        };
    }

    /** For the undo of a move. {@code earlier} is null if that was an ordinary one. */
    static LocalChanges reversing(@Nullable UncommittedMove earlier) {
        return earlier == null
                ? STOP_THE_MOVE
                : (checkout, change, inTheWay) -> {
                    TreeMerges merges = new TreeMerges(checkout);
                    WorkingTreeState now = AttemptFiles.ofCheckout(checkout).state();
                    return Optional.of(merged(
                            checkout,
                            now,
                            merges.applyChange(
                                    earlier.after().index(), earlier.before().index(), now.index()),
                            merges.applyChange(
                                    earlier.after().files(), earlier.before().files(), now.files())));
                };
    }

    private static Merged merged(Git checkout, WorkingTreeState now, TreeMerges.Merge index, TreeMerges.Merge files) {
        UncommittedMove move = new UncommittedMove(now, new WorkingTreeState(index.tree(), files.tree()));
        Set<String> conflicts = new TreeSet<>(move.obstacles(checkout));
        conflicts.addAll(index.conflicts());
        conflicts.addAll(files.conflicts());
        return new Merged(move, conflicts);
    }
}
