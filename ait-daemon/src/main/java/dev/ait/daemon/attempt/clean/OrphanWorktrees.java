package dev.ait.daemon.attempt.clean;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.IntentService;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Worktrees;
import dev.ait.daemon.repo.store.AttemptTable;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.result.CleanReport.Item;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.ReportedStatus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Registers as attempts the worktrees that ait created but has no record of, as after the loss of its database. */
final class OrphanWorktrees {
    private final Repo repo;
    private final Caller caller;

    OrphanWorktrees(Repo repo, Caller caller) {
        this.repo = repo;
        this.caller = caller;
    }

    /**
     * Adopts each worktree in ait's directory that is on the attempt branch of the same name. The same
     * {@code ait clean} never removes such a worktree.
     */
    List<Item> adopt(Path directory, boolean dryRun) {
        return repo.withWorktrees(() -> {
            if (repo.store().read(tx -> tx.operations().open()).stream()
                    .anyMatch(open -> open.kind() == OperationTable.Kind.CREATE)) {
                return List.of();
            }
            List<Item> items = new ArrayList<>();
            for (Worktrees.Worktree worktree : repo.git(caller).worktrees().list()) {
                // An attempt that was renamed under its agent has a link of its name beside its directory.
                String name =
                        requireNonNullElse(worktree.branch(), "").replaceFirst("^" + AttemptNames.BRANCH_PREFIX, "");
                if ((directory.equals(worktree.path().getParent())
                                || repo.layout()
                                        .worktrees()
                                        .equals(worktree.path().getParent()))
                        && !Worktrees.belongsToAnother(repo.layout().commonDir(), worktree.path())
                        && (AttemptNames.BRANCH_PREFIX + name).equals(worktree.branch())
                        && ByteStrings.fitsFileName(name)
                        && RealPaths.of(worktree.path().resolveSibling(name)).equals(worktree.path())
                        && repo.store()
                                .read(tx -> tx.attempts().inWorkspace(worktree.path()))
                                .isEmpty()
                        && worktree.head() != null
                        && repo.store().read(tx -> tx.attempts().named(name)).isEmpty()) {
                    items.add(new Item(
                            name,
                            dryRun ? null : register(name, worktree.path(), worktree.head()),
                            "repair",
                            "it had no record"));
                }
            }
            return items;
        });
    }

    private String register(String name, Path path, String head) {
        Git git = repo.git(caller);
        String target = git.refs().currentBranch().orElse(null);
        String base = git.refs()
                .resolve("HEAD")
                .flatMap(tip -> git.commits().mergeBase(head, tip))
                .orElse(head);
        Intent intent = IntentService.compose(
                repo,
                caller,
                new IntentService.Draft(name, "Recovered from a worktree that had no record.", null, List.of()));
        String id = Ids.next();
        repo.store().update(tx -> {
            tx.intents().insert(intent);
            tx.attempts()
                    .insert(new AttemptTable.NewAttempt(
                            id,
                            name,
                            intent.id(),
                            "unknown:recovered",
                            path,
                            AttemptNames.BRANCH_PREFIX + name,
                            base,
                            target,
                            Ids.sha256(Ids.token())));
            // The authors of its lines are unknown. Marking it as crashed keeps them from being credited to anyone.
            tx.attempt(id)
                    .head(head)
                    .ended(ReportedStatus.CRASHED, null, tx.now())
                    .save();
        });
        return id;
    }
}
