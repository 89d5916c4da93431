package dev.ait.daemon.admin.setup;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.agent.unwrapped.SettingsHooks;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.memory.MemoryInjector;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.KnownRepositories;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.workspace.files.WorktreeDirectory;
import dev.ait.daemon.workspace.removal.Trash;
import dev.ait.daemon.workspace.spare.SpareService;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.DeinitResult;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Removes what {@link RepoSetup} installed. It never touches an attempt's worktree. */
public final class RepoTeardown {
    private static final List<String> OWN_REFS = List.of("refs/ait/", "refs/notes/ait");

    private final Repo repo;
    private final RepoLayout layout;
    private final SpareService spares;

    public RepoTeardown(Repo repo, SpareService spares) {
        this.spares = spares;
        this.repo = repo;
        this.layout = repo.layout();
    }

    /** {@code purge} also deletes ait's records. {@code stopDaemon} is called after the last question to the user. */
    public DeinitResult run(Caller caller, boolean purge, Runnable stopDaemon) {
        if (purge) {
            requireNothingToLose();
            if (!caller.user()
                    .confirm(
                            "Delete all of ait's history in %s for good, with its checkpoints, the backups of discarded attempts and the trash?"
                                    .formatted(layout.root()))) {
                throw new AitException(ErrorCode.NOT_APPROVED, "the history was not deleted, and nothing has changed")
                        .hint("--yes confirms; without --purge the history stays");
            }
        }
        SetupChanges changes = new SetupChanges();
        new Direnv(layout, caller).remove(changes);
        GlobalSetupInstaller.remove(caller, new Adapters().all(), changes);
        removeSettingsHooks(caller, changes);
        new WrapperDirectory(layout).remove(changes);
        // Deleting packages can take longer than a stopping daemon waits for its commands.
        repo.backgroundGit().close();
        AttemptHome.find(layout).ifPresent(home -> {
            AttemptHome.deleteLeftovers(home);
            Disk.delete(AttemptHome.sparePackages(home));
        });
        stopDaemon.run();
        spares.removeAll();
        List<String> kept = attemptsWithWorktrees();
        if (purge) {
            // A command that was still running may have created an attempt.
            requireNothingToLose();
        }
        boolean putsAway =
                kept.isEmpty() && MainCheckout.tracked(layout, caller, ".ait").isEmpty();
        if (kept.isEmpty()) {
            if (putsAway) {
                // The trash is part of the history, which is put away with .ait.
                Trash.moveIntoCheckout(layout);
            } else if (purge) {
                Trash.entries(layout).forEach(Disk::delete);
            }
            MemoryInjector.stopIgnoringContext(layout);
            new WorktreeDirectory(layout).removeLink();
            AttemptHome.removeIfUnused(layout).ifPresent(home -> changes.add("removed", home));
        }
        if (putsAway && AitDirectory.putAway(layout)) {
            changes.add("removed", layout.ait());
        }
        if (purge) {
            purge(caller, changes);
        }
        return new DeinitResult(
                layout.root().toString(),
                changes.list(),
                kept,
                purge ? null : layout.state().toString());
    }

    private void removeSettingsHooks(Caller caller, SetupChanges changes) {
        SettingsHooks hooks = new SettingsHooks(layout);
        for (Adapter adapter : new Adapters().all()) {
            for (Path file : hooks.written(adapter)) {
                boolean tracked = file.startsWith(layout.root())
                        && !MainCheckout.tracked(
                                        layout,
                                        caller,
                                        layout.root().relativize(file).toString())
                                .isEmpty();
                if (tracked
                        && !caller.user().confirm("Take ait's hooks out of %s, which git tracks?".formatted(file))) {
                    caller.user()
                            .warn("ait's hooks stay in %s; 'ait adapter setup %s --remove' takes them out"
                                    .formatted(file, adapter.name()));
                } else if (hooks.writeOwn(adapter, file, false)) {
                    changes.add(Disk.exists(file) ? "updated" : "removed", file);
                }
            }
        }
    }

    private List<String> attemptsWithWorktrees() {
        return repo.store().read(tx -> tx.attempts().present()).stream()
                .map(Attempt::name)
                .toList();
    }

    private void requireNothingToLose() {
        List<String> open = attemptsWithWorktrees();
        if (!open.isEmpty()) {
            throw new AitException(ErrorCode.WRONG_STATE, "these attempts still have worktrees: " + Texts.some(open))
                    .hint("promote or discard them first, or leave out --purge");
        }
        List<String> precious = Stream.of(
                        Trash.entries(layout),
                        Disk.list(layout.trash()),
                        Disk.list(AitDirectory.putAwayDirectory(layout).resolve("trash")))
                .flatMap(List::stream)
                .filter(entry -> Disk.exists(entry.resolve("KEEP")))
                .map(Path::toString)
                .toList();
        if (!precious.isEmpty()) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "the trash holds git repositories whose commits may exist nowhere else: "
                                    + Texts.some(precious))
                    .hint("move or delete them yourself, or leave out --purge");
        }
    }

    private void purge(Caller caller, SetupChanges changes) {
        Refs refs = repo.git(caller).refs();
        OWN_REFS.forEach(refs::deleteAll);
        changes.delete(layout.state());
        KnownRepositories.remove(layout, caller);
    }
}
