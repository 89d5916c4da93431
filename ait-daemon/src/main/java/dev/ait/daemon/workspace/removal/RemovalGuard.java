package dev.ait.daemon.workspace.removal;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.RecentReads;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.WorkingTree;
import dev.ait.daemon.repo.git.Worktrees;
import dev.ait.daemon.repo.git.checkout.Submodules;
import dev.ait.daemon.repo.store.AttemptUpdate;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.daemon.repo.store.OperationTable.Operation;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.dependency.Dependencies;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CopiedPaths;
import dev.ait.daemon.workspace.files.HeldBackFiles;
import dev.ait.daemon.workspace.files.NameLinks;
import dev.ait.daemon.workspace.files.WorktreeDirectory;
import dev.ait.daemon.workspace.files.WorktreeRepair;
import dev.ait.daemon.workspace.project.HookContext;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Removes attempts' worktrees without losing work. Every removal goes through this class. It pins the worktree's actual
 * HEAD, the branch, the index and all unignored files on a ref, and then moves the directory to the trash. Any step
 * that fails stops the removal.
 */
public final class RemovalGuard {
    public static final String BACKUPS = Refs.BACKUPS;

    private final Repo repo;
    private final Trash trash;
    private final ProjectHooks hooks;
    private final Dependencies dependencies;
    private final WorktreeDirectory directory;

    /**
     * The journal entry that lets a removal be finished after a crash.
     *
     * @param trash the name of the trash entry
     * @param precious whether the worktree holds work that no commit can, so that the entry must never expire
     */
    private record Removal(
            String trash,
            @Nullable String backupRef,
            @Nullable String branchTip,
            boolean precious,
            boolean discard) {}

    private record Pin(@Nullable String commit, boolean precious) {}

    public RemovalGuard(
            Repo repo, Trash trash, ProjectHooks hooks, Dependencies dependencies, WorktreeDirectory directory) {
        this.dependencies = dependencies;
        this.directory = directory;
        this.hooks = hooks;
        this.repo = repo;
        this.trash = trash;
    }

    /** Removes the worktree and the branch, and leaves the attempt's status unchanged. */
    public void remove(Caller caller, Attempt attempt) {
        remove(caller, attempt, false);
    }

    /** As {@link #remove}, and marks the attempt as discarded unless it has been promoted. */
    public void discard(Caller caller, Attempt attempt) {
        remove(caller, attempt, !attempt.verifiedStatus().isDecided());
    }

    private void remove(Caller caller, Attempt attempt, boolean discard) {
        repo.requireLock(attempt.id());
        AitDirectory.ensure(repo.layout());
        WorktreeRepair.reconnectIfLost(repo, caller, attempt);
        if (Files.isDirectory(attempt.workspace())) {
            hooks.run(caller, ConfigKeys.PRE_REMOVE, HookContext.of(attempt));
            WorktreeRepair.revealWork(repo, caller, attempt);
            Log.failures("look at git's hooks", () -> RemovalNotices.warnOfHooks(repo.git(caller), attempt));
        }
        RemovalNotices notices = new RemovalNotices(attempt);
        repo.withWorktrees(() -> {
            Git git = repo.git(caller);
            List<Worktrees.Worktree> all = git.worktrees().list();
            Optional<Worktrees.Worktree> own = all.stream()
                    .filter(worktree -> worktree.path().equals(attempt.workspace()))
                    .findFirst();
            if (own.isPresent() && own.get().locked()) {
                throw new AitException(ErrorCode.BUSY, "the worktree of %s is locked".formatted(attempt.name()))
                        .hint("git worktree unlock " + Texts.shellWord(attempt.workspaceRef()));
            }
            Optional<String> tip = git.refs().branchTip(attempt.branch());
            Set<String> heads = new LinkedHashSet<>();
            own.map(Worktrees.Worktree::head).ifPresent(heads::add);
            tip.ifPresent(heads::add);
            hooks.stopBackground(attempt.id());
            String entry = trash.entryName(attempt.name());
            Pin pin = pin(caller, attempt, heads, entry, notices);
            boolean branchInUse = all.stream()
                    .anyMatch(worktree -> attempt.branch().equals(worktree.branch())
                            && !worktree.path().equals(attempt.workspace()));
            Removal removal = new Removal(
                    entry,
                    updateBackupRef(git, attempt, pin.commit()),
                    branchInUse ? null : tip.orElse(null),
                    pin.precious(),
                    discard);
            finish(
                    caller,
                    repo.store().write(tx -> tx.operations().start(OperationTable.Kind.REMOVE, attempt.id(), removal)));
            return true;
        });
        notices.tell(caller.user(), repo.attempt(attempt.id()));
    }

    /**
     * After {@link #remove} of a worktree that was made for one run and that git found unchanged: takes it out of the
     * trash again, unless the run wrote ignored files. Returns whether the trash has nothing of it.
     */
    public boolean dropIfUntouched(Attempt removed, Instant runStart) {
        repo.requireLock(removed.id());
        if (removed.trashPath() == null) {
            return true;
        }
        Path files = Path.of(removed.trashPath());
        if (!Trash.isUntouchedSince(files, runStart)) {
            return false;
        }
        repo.store().update(tx -> tx.attempt(removed.id()).removed(null, null).save());
        trash.drop(files);
        dependencies.stock().deleteLeftoversSoon();
        return true;
    }

    /**
     * Whether a process other than the attempt's {@code post_start} hook is working in the worktree. If so, the
     * worktree is removed only at the user's request.
     */
    public boolean isOccupied(Attempt attempt) {
        return !DirectoryProcesses.in(attempt.workspace(), hooks.background(attempt.id()))
                .isEmpty();
    }

    /** Throws if something is at work in the worktree, other than the caller, ait itself and the {@code post_start} hook. */
    public void requireNoOtherProcess(Attempt attempt) {
        List<ProcessHandle> found = DirectoryProcesses.in(attempt.workspace(), hooks.background(attempt.id()));
        List<String> others = DirectoryProcesses.withoutCommands(found).stream()
                .filter(process -> !process.parent().equals(Optional.of(ProcessHandle.current())))
                .map(process -> "%s (process %d)".formatted(DirectoryProcesses.name(process), process.pid()))
                .toList();
        if (!others.isEmpty()) {
            throw new AitException(ErrorCode.BUSY, "still at work in it: " + Texts.some(others))
                    .hint("to remove it later: ait attempt discard " + attempt.name());
        }
    }

    /** Finishes a removal that was interrupted, unless someone has worked in the worktree since. */
    public void recover(Caller caller, Operation operation) {
        Attempt attempt = repo.attempt(operation.attemptId());
        if (hasUnpinnedWork(caller, attempt, operation.detail(Removal.class))) {
            repo.store().update(tx -> tx.operations().rolledBack(operation));
        } else {
            finish(caller, operation);
        }
    }

    private boolean hasUnpinnedWork(Caller caller, Attempt attempt, Removal removal) {
        if (!Worktrees.isLinked(repo.layout().commonDir(), attempt.workspace()) || trash.has(removal.trash())) {
            return false;
        }
        Git git = Git.in(attempt.workspace(), caller);
        String pin = requireNonNullElse(removal.backupRef(), attempt.baseRefOid());
        GitStatus status = CopiedPaths.of(repo, attempt)
                .directories()
                .removeFrom(git.files().status());
        return (status.head() != null && !git.commits().contains(pin, status.head()))
                || (!status.isClean()
                        && !git.files()
                                .snapshot(status, HeldBackFiles.unreadable(git.files(), status))
                                .equals(git.trees().of(pin)));
    }

    /** Carries out a removal whose work has been pinned. Every step is safe to repeat. */
    private void finish(Caller caller, Operation operation) {
        Removal removal = operation.detail(Removal.class);
        Attempt attempt = repo.attempt(operation.attemptId());
        Path files;
        try {
            dependencies.remove(attempt.workspace());
            files = trash.moveIn(removal.trash(), attempt.workspace(), removal.precious());
        } catch (AitException e) {
            repo.store().update(tx -> tx.operations().rolledBack(operation));
            throw e;
        }
        NameLinks.remove(attempt);
        // The worktree's git directory holds its reflog and the repositories of its submodules.
        Worktrees.adminDirectory(repo.layout().commonDir(), attempt.workspace())
                .ifPresent(admin -> trash.disposeOfGitDirectory(removal.trash(), admin, removal.precious()));
        Refs refs = repo.git(caller).refs();
        String tip = removal.branchTip();
        if (tip != null && refs.branchTip(attempt.branch()).equals(Optional.of(tip))) {
            refs.delete(Refs.HEADS + attempt.branch(), tip);
        }
        repo.store().update(tx -> {
            AttemptUpdate update =
                    tx.attempt(attempt.id()).removed(removal.backupRef(), Disk.exists(files) ? files : null);
            if (removal.discard()) {
                tx.evidence().log(attempt.id(), Observation.Kind.DISCARDED, null);
                update.verified(VerifiedStatus.DISCARDED);
            }
            update.save();
            tx.operations().done(operation);
        });
        Log.failures("update the link to the worktrees", () -> directory.updateLink(caller));
    }

    /**
     * Finds or creates a commit from which all the work is reachable. It is null if there is no work beyond the base.
     */
    private Pin pin(Caller caller, Attempt attempt, Set<String> heads, String entry, RemovalNotices notices) {
        Git git = repo.git(caller);
        String tree = null;
        boolean precious;
        if (Disk.exists(attempt.workspace())) {

            // This is the last look at the files, so it relies on no earlier one.
            RecentReads.forget();
            WorkingTree.Scan scan = Git.in(attempt.workspace(), caller).files().scan();
            AttemptFiles found = AttemptFiles.of(repo, caller, attempt, scan.status());
            WorkingTree files = found.files();
            CopiedPaths copies = CopiedPaths.of(repo, attempt);
            GitStatus status = copies.directories().removeFrom(scan.status());
            List<String> ignored = scan.ignored();
            Log.failures("list what goes to the trash", () -> notices.inspect(repo, caller, found, ignored));
            trash.recordExtras(
                    entry,
                    Stream.of(ignored, found.heldBack().keySet(), copies.paths())
                            .flatMap(Collection::stream)
                            .toList());
            // A commit cannot hold the content of a nested repository or an unreadable file, so the trash will have the
            // only copy.
            Set<String> unreadable = HeldBackFiles.unreadable(files, status);
            precious = !unreadable.isEmpty()
                    || status.entries().stream().anyMatch(change -> change.gitlink() && change.isNew())
                    || new Submodules(Git.in(attempt.workspace(), caller))
                            .holdOwnWork(repo.layout().root());
            if (status.unmerged().isEmpty() && status.entries().stream().anyMatch(GitStatus.Entry::isStaged)) {
                heads.add(git.trees().hiddenCommit(files.indexTree(), heads, "Index of " + attempt.name()));
            }
            tree = status.isClean() ? null : files.snapshot(status, unreadable);
        } else {
            tree = heads.stream()
                    .findFirst()
                    .flatMap(head -> AttemptFiles.ofDeletedWorktree(repo, caller, attempt, head))
                    .orElse(null);
            precious = Worktrees.adminDirectory(repo.layout().commonDir(), attempt.workspace())
                    .filter(admin -> Disk.exists(admin.resolve("modules")))
                    .isPresent();
        }
        if (tree == null && heads.size() <= 1) {
            return new Pin(
                    heads.stream()
                            .filter(head -> !head.equals(attempt.baseRefOid()))
                            .findFirst()
                            .orElse(null),
                    precious);
        }
        String content = tree != null ? tree : git.trees().of(heads.iterator().next());
        return new Pin(git.trees().hiddenCommit(content, heads, "Files of " + attempt.name()), precious);
    }

    /** Points the attempt's backup ref at the commit, keeping any earlier backup reachable. Returns the ref. */
    private static @Nullable String updateBackupRef(Git git, Attempt attempt, @Nullable String pin) {
        if (pin == null) {
            return null;
        }
        String ref = BACKUPS + attempt.name();
        String earlier = git.refs().resolve(ref).orElse(null);
        String commit = earlier == null || git.commits().contains(pin, earlier)
                ? pin
                : git.trees().hiddenCommit(git.trees().of(pin), List.of(pin, earlier), "Backups of " + attempt.name());
        git.refs().move(ref, earlier, commit, "ait: backup");
        return ref;
    }
}
