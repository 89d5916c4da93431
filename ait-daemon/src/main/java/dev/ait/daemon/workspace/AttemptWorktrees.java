package dev.ait.daemon.workspace;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.HostedWorktree;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.SandboxRules;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.repo.git.Worktrees;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.daemon.repo.store.OperationTable.Operation;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.workspace.dependency.Dependencies;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CopiedPaths;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.files.NameLinks;
import dev.ait.daemon.workspace.files.OwnBranch;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.daemon.workspace.files.WorktreeDirectory;
import dev.ait.daemon.workspace.files.WorktreeRepair;
import dev.ait.daemon.workspace.project.HookContext;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.daemon.workspace.project.WorktreeProvisioner;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.daemon.workspace.removal.Trash;
import dev.ait.daemon.workspace.spare.SpareClaim;
import dev.ait.daemon.workspace.spare.SpareService;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.FileKind;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Creates, prepares and restores attempts' worktrees. A creation that fails is rolled back completely. */
public final class AttemptWorktrees {
    private final Repo repo;
    private final Trash trash;
    private final ProjectHooks hooks;
    private final WorktreeDirectory directory;
    private final Dependencies dependencies;
    private final WorktreePreparer preparer;
    private final SpareService spares;

    /** An attempt's name, worktree path and branch. */
    public record Place(String name, Path path, String branch) {}

    /** A requested name. If it is in use, an {@code exact} request fails and any other gets a number added. */
    public record NameRequest(String name, boolean exact) {}

    /**
     * A worktree that has just been checked out. {@code provide} adds submodules, copied files and links to it, and
     * returns the copied files that git does not ignore. {@code mayProvide} tells beforehand which paths may be among them.
     */
    public record NewWorktree(Place place, Supplier<Predicate<String>> mayProvide, Supplier<List<String>> provide) {}

    private record Added(Place place, Operation operation, boolean fromSpare) {}

    /** The journal entry of a creation. {@code branch} is null if there is none for a rollback to delete. */
    private record Creation(String path, @Nullable String branch, String baseOid) {}

    public AttemptWorktrees(
            Repo repo, Trash trash, ProjectHooks hooks, WorktreeDirectory directory, Dependencies dependencies) {
        this.repo = repo;
        this.trash = trash;
        this.hooks = hooks;
        this.directory = directory;
        this.dependencies = dependencies;
        this.preparer = new WorktreePreparer(repo, dependencies);
        this.spares = new SpareService(repo, trash);
    }

    public Dependencies dependencies() {
        return dependencies;
    }

    public SpareService spares() {
        return spares;
    }

    /**
     * Checks out {@code baseOid} on a new branch. {@code prepare} sets the worktree up, and returns the database work
     * that stores the attempt.
     */
    public void create(
            Caller caller,
            String attemptId,
            NameRequest requested,
            String baseOid,
            Function<NewWorktree, Consumer<Transaction>> prepare) {
        Optional<SandboxRules> sandbox =
                SandboxPolicy.isAsked(caller) ? Optional.of(SandboxPolicy.rules(repo, caller)) : Optional.empty();
        HostedWorktree hosted = HostPolicy.markFor(repo, caller, HostPolicy.forNew(repo, caller));
        Path directory = directory(caller);
        WorktreePreparer.Plan plan = preparer.plan(caller, preparer.source(caller));
        Caller adder = SandboxPolicy.guarded(hosted.guard(caller), sandbox);
        Optional<SpareClaim> spare = spares.claim(adder, directory, baseOid);
        Added added;
        try {
            added = repo.withWorktrees(
                    () -> add(adder, attemptId, choose(caller, directory, requested), baseOid, spare));
        } finally {
            spare.ifPresent(SpareClaim::close);
        }
        orRollBack(caller, added.operation(), () -> {
            sandbox.ifPresent(rules -> {
                Disk.createDirectories(repo.layout().sandbox(attemptId));
                preparer.enclose(caller, added.place().path(), rules);
            });
            HostPolicy.record(repo.layout(), attemptId, hosted.hosts());
            hosted.mark(added.place().path());
            Consumer<Transaction> register =
                    prepare.apply(new NewWorktree(added.place(), () -> preparer.mayProvide(caller, plan), () -> {
                        WorktreeProvisioner.Provided provided =
                                preparer.prepare(caller, plan, added.place().path());
                        if (added.fromSpare()
                                && (provided.mayBeBuilt()
                                        || caller.variable("CARGO_TARGET_DIR").isPresent())) {
                            // Otherwise a build tool would consider outputs from another checkout newer than these
                            // sources.
                            Git.in(added.place().path(), caller).files().touchTracked();
                        }
                        return provided.copies();
                    }));
            repo.store().update(register.andThen(tx -> tx.operations().done(added.operation())));
        });
        Log.failures("order a spare checkout", () -> spares.replenishSoon(caller, directory));
        dependencies.stock().replenishSoon(caller, preparer.userCheckout(caller));
        Log.failures("update the link to the worktrees", () -> this.directory.updateLink(caller));
    }

    /** Schedules a spare for the caller's first attempt, if the repository is large enough to need one. */
    public void prepareSpare(Caller caller) {
        Log.failures("order a spare checkout", () -> {
            if (spares.areWanted(caller)) {
                spares.replenishSoon(caller, directory(caller));
            }
        });
        dependencies.stock().replenishSoon(caller, preparer.userCheckout(caller));
    }

    private Added add(Caller caller, String attemptId, Place place, String baseOid, Optional<SpareClaim> spare) {
        Operation operation = journalCreation(attemptId, place.path(), place.branch(), baseOid);
        Git git = repo.gitAtCaller(caller);
        orRollBack(
                caller,
                operation,
                () -> spare.ifPresentOrElse(
                        claim -> claim.addWorktree(git, place.path(), place.branch(), baseOid),
                        () -> git.worktrees().addOnNewBranch(place.path(), place.branch(), baseOid)));
        return new Added(place, operation, spare.filter(SpareClaim::isUsed).isPresent());
    }

    /**
     * Runs {@code work} in a temporary worktree of a commit, which is prepared like an attempt's and then deleted.
     *
     * @param attempts those whose work the commit has. If one has changed the lock files, the dependencies come from it
     */
    public <T> T withScratch(
            Caller caller, HookContext context, String commit, List<Attempt> attempts, Function<Path, T> work) {
        WorktreePreparer.Plan plan = preparer.plan(
                caller,
                attempts.stream()
                        .filter(attempt -> !SandboxPolicy.isSandboxed(repo, attempt))
                        .map(Attempt::workspace)
                        .filter(dependencies::hasOwnLockFiles)
                        .findFirst()
                        .orElseGet(() -> preparer.userCheckout(caller)));
        Optional<SandboxRules> sandbox = attempts.stream().anyMatch(attempt -> SandboxPolicy.isSandboxed(repo, attempt))
                        || (attempts.isEmpty() && SandboxPolicy.isWanted(Optional.of(repo.layout()), caller))
                ? Optional.of(SandboxPolicy.rules(repo, caller))
                : Optional.empty();
        List<String> recorded = attempts.stream()
                .flatMap(attempt -> HostPolicy.recorded(repo.layout(), attempt.id()).stream())
                .distinct()
                .toList();
        HostedWorktree hosted = HostPolicy.markFor(repo, caller, HostPolicy.current(caller, recorded));
        if (sandbox.isPresent() && !hosted.hosts().isEmpty()) {
            throw new AitException(
                            ErrorCode.USAGE, "sandboxed and hosted attempts cannot be checked together on a host")
                    .hint("check them in a sandbox here: AIT_HOST=local");
        }
        Git git = repo.git(SandboxPolicy.guarded(hosted.guard(caller), sandbox));
        Path path = directory(caller).resolve(".scratch-" + Ids.next());
        Operation operation = journalCreation(context.attemptId(), path, null, commit);
        try {
            repo.changeWorktrees(() -> git.worktrees().addDetached(path, commit));
            sandbox.ifPresent(rules -> preparer.enclose(caller, path, rules));
            hosted.mark(path);
            preparer.prepare(caller, plan, path);
            dependencies.stock().replenishSoon(caller, preparer.userCheckout(caller));
            hooks.run(caller, ConfigKeys.POST_CREATE, context.in(path));
            return work.apply(path);
        } finally {
            rollBack(caller, operation);
        }
    }

    /** Rolls back an unfinished creation. The worktree has not been handed out yet, so it holds no work. */
    public void rollBack(Caller caller, Operation operation) {
        Creation creation = operation.detail(Creation.class);
        // After a rollback that failed, another attempt may have been given the name.
        boolean taken = occupant(creation)
                .filter(id -> !id.equals(operation.attemptId()))
                .isPresent();
        if (!taken) {
            repo.changeWorktrees(() -> deleteWorktree(path(creation)));
        }
        Refs refs = repo.git(caller).refs();
        if (!taken
                && creation.branch() != null
                && refs.branchTip(creation.branch()).equals(Optional.of(creation.baseOid()))) {
            refs.delete(Refs.HEADS + creation.branch(), creation.baseOid());
        }
        repo.store().update(tx -> tx.operations().rolledBack(operation));
    }

    /**
     * Checks the attempt out again if its worktree is gone, at its old path where that is still ait's to use. This restores its last checkpoint, and its
     * ignored files if the trash still has them.
     */
    public Attempt restore(Caller caller, Attempt attempt) {
        repo.requireLock(attempt.id());
        if (attempt.workspacePresent()) {
            WorktreeRepair.reconnectIfLost(repo, caller, attempt);
            if (Disk.exists(attempt.workspace())) {
                return attempt;
            }
        }
        requireIsolated(attempt);
        AitDirectory.ensure(repo.layout());
        Operation restocking = repo.withWorktrees(() -> checkOutAgain(caller, attempt));
        restoreUntrackedFiles(caller, restocking, true);
        new OwnBranch(repo, caller, attempt).stepOn(null);
        return repo.attempt(attempt.id());
    }

    /** Whether the operation makes a new or a temporary worktree, for which no attempt is locked. */
    public boolean isUnlockedCreation(Operation operation) {
        return operation.kind() == OperationTable.Kind.CREATE
                && repo.store()
                        .read(tx -> tx.attempts().find(operation.attemptId()))
                        .filter(attempt ->
                                attempt.workspace().normalize().equals(path(operation.detail(Creation.class))))
                        .isEmpty();
    }

    /** Restores the files that git does not track to a worktree that was checked out again. Safe to repeat. */
    public void restoreUntrackedFiles(Caller caller, Operation operation, boolean withHooks) {
        Attempt attempt = repo.attempt(operation.attemptId());
        boolean restoredFromTrash = attempt.trashPath() != null
                && trash.restoreExtras(Path.of(attempt.trashPath()), attempt.workspace(), caller.user());
        try {
            List<String> copies = new ArrayList<>(
                    preparer.prepare(caller, preparer.plan(caller, preparer.userCheckout(caller)), attempt.workspace())
                            .copies());
            // Copies that came back from the trash are still copies.
            copies.addAll(CopiedPaths.of(repo, attempt).paths());
            repo.store().update(tx -> tx.evidence().replaceFiles(attempt.id(), FileKind.COPIED, Set.copyOf(copies)));
            if (!restoredFromTrash && withHooks) {
                hooks.run(caller, ConfigKeys.POST_CREATE, HookContext.of(attempt));
            }
        } catch (AitException e) {
            caller.user().warn("the worktree is back, but not fully set up: " + e.getMessage());
        }
        repo.store().update(tx -> tx.operations().done(operation));
        NameLinks.create(attempt);
        Log.failures("update the link to the worktrees", () -> directory.updateLink(caller));
    }

    public static void requireIsolated(Attempt attempt) {
        if (attempt.isInPlace()) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            attempt.name() + " worked in your checkout, and has no worktree of its own")
                    .hint(
                            "commit its changes with git, or move all that is uncommitted into an attempt: ait run --adopt --intent TITLE -- true");
        }
    }

    /** For a daemon's start: follows a repository that has moved, and moves out the trash and spares that lie in the checkout. */
    public void open(Caller daemon) {
        Disk.logFailuresUnlessFull("follow a moved repository", () -> followRepository(daemon));
        Log.failures(
                "move the trash out of the checkout",
                () -> trash.moveOutOfCheckout(moved -> repo.store()
                        .update(tx -> tx.attempts().moveDirectory(repo.layout().trash(), moved))));
        Log.failures("update the link to the worktrees", () -> directory.updateLink(daemon));
        if (spares.hasAnyInCheckout()) {
            repo.backgroundGit().schedule("move the spares out of the checkout", Duration.ZERO, () -> {
                spares.removeAllOutside(directory(daemon));
                spares.replenishSoon(daemon, directory(daemon));
            });
        }
        dependencies.stock().resume(daemon);
    }

    /** Reconnects the worktrees if the repository has been moved or copied. */
    public void followRepository(Caller daemon) {
        new RepositoryMove(repo, dependencies).follow(daemon);
    }

    /** Has the spare checkout and the spare packages follow the user's. It starts no process unless those have changed. */
    public void followCheckout() {
        spares.follow();
        dependencies.stock().follow();
    }

    /** After a worktree has been moved: corrects the paths in its dependencies, and the link to it. */
    public void followWorktree(Caller caller, Path worktree) {
        dependencies.followMove(worktree, Optional.empty());
        preparer.allowEnvrc(caller, worktree);
        directory.updateLink(caller);
    }

    /** Gives a worktree that 0.1.0 made the dependencies that it used to find in the checkout above it. */
    public void provideDependencies(Caller caller, Attempt attempt) {
        dependencies.find(caller, preparer.userCheckout(caller)).ifPresent(found -> {
            Set<String> copies = new HashSet<>(CopiedPaths.of(repo, attempt).paths());
            copies.addAll(dependencies.provide(caller, found, attempt.workspace(), ""));
            preparer.allowEnvrc(caller, attempt.workspace());
            repo.store().update(tx -> tx.evidence().replaceFiles(attempt.id(), FileKind.COPIED, copies));
        });
    }

    /** Creates and returns the directory for new worktrees. */
    public Path directory(Caller caller) {
        return directory.ensure(caller);
    }

    private Operation checkOutAgain(Caller caller, Attempt gone) {
        requireBranchFree(caller, gone);
        Attempt attempt = directory.mayReuse(caller, gone.workspace()) ? gone : withNewPath(caller, gone);
        Git git = repo.git(caller);
        // git may still have the deleted worktree's HEAD, which can be on no branch.
        Optional<String> lastHead = git.worktrees().headOf(attempt.workspace());
        Optional<String> tip = git.refs().branchTip(attempt.branch());
        String head = lastHead.or(() -> tip).orElse(attempt.headOid());
        if (tip.isPresent() && !git.commits().contains(head, tip.get())) {
            git.refs().move(RemovalGuard.BACKUPS + Ids.next(), null, head, "ait: keep a lost worktree's HEAD");
        } else {
            git.refs().move(Refs.HEADS + attempt.branch(), tip.orElse(null), head, "ait: restore");
        }
        Worktrees.adminDirectory(repo.layout().commonDir(), attempt.workspace())
                .ifPresent(admin -> trash.disposeOfGitDirectory(trash.entryName(attempt.name()), admin, true));
        Operation operation = journalCreation(attempt.id(), attempt.workspace(), null, head);
        orRollBack(caller, operation, () -> {
            Optional<SandboxRules> sandbox = SandboxPolicy.rulesAgain(repo, caller, attempt);
            HostedWorktree hosted = HostPolicy.markFor(repo, caller, attempt);
            repo.git(SandboxPolicy.guarded(hosted.guard(caller), sandbox))
                    .worktrees()
                    .add(attempt.workspace(), attempt.branch());
            sandbox.ifPresent(rules -> preparer.enclose(caller, attempt.workspace(), rules));
            hosted.mark(attempt.workspace());
            Git worktree = Git.in(attempt.workspace(), caller);
            AttemptFiles.ofDeletedWorktree(
                            repo,
                            caller,
                            attempt,
                            worktree.refs().resolve("HEAD").orElseThrow())
                    .ifPresent(files -> AttemptFiles.ofCheckout(worktree)
                            .moveTo(new WorkingTreeState(worktree.trees().of("HEAD"), files)));
        });
        return repo.store().write(tx -> {
            tx.attempt(attempt.id()).restored().save();
            tx.operations().done(operation);
            return tx.operations().start(OperationTable.Kind.RESTOCK, attempt.id(), Map.of());
        });
    }

    private void requireBranchFree(Caller caller, Attempt gone) {
        for (Worktrees.Worktree other : repo.git(caller).worktrees().list()) {
            if (gone.branch().equals(other.branch())
                    && !other.path().equals(gone.workspace())
                    && Disk.exists(other.path())) {
                throw new AitException(
                                ErrorCode.BUSY,
                                "%s has no worktree, and its branch is checked out in %s"
                                        .formatted(gone.name(), other.path()))
                        .hint("commit what you have there, and then free the branch: git -C %s switch --detach"
                                .formatted(Texts.shellWord(other.path().toString())));
            }
        }
    }

    private Attempt withNewPath(Caller caller, Attempt attempt) {
        Path parent = directory(caller);
        Path path = parent.resolve(AttemptNames.firstFree(attempt.name(), name -> Disk.exists(parent.resolve(name))));
        if (Disk.exists(attempt.workspace())) {
            caller.user()
                    .warn("%s is now in %s, as something else is in %s"
                            .formatted(attempt.name(), path, attempt.workspace()));
        } else {
            Worktrees.repoint(repo.layout().commonDir(), attempt.workspace(), path);
        }
        repo.store().update(tx -> tx.attempt(attempt.id()).movedTo(path).save());
        return repo.attempt(attempt.id());
    }

    private Operation journalCreation(String attemptId, Path path, @Nullable String branch, String baseOid) {
        Creation creation = new Creation(repo.layout().root().relativize(path).toString(), branch, baseOid);
        return repo.store().write(tx -> tx.operations().start(OperationTable.Kind.CREATE, attemptId, creation));
    }

    private void orRollBack(Caller caller, Operation operation, Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            Log.failures("roll back a new worktree", () -> rollBack(caller, operation));
            throw e;
        }
    }

    private Path path(Creation creation) {
        return repo.layout().root().resolve(creation.path()).normalize();
    }

    private Optional<String> occupant(Creation creation) {
        return repo.store()
                .read(tx -> tx.attempts().inWorkspace(path(creation)))
                .filter(Attempt::workspacePresent)
                .map(Attempt::id);
    }

    private boolean isLinked(Path worktree) {
        return Worktrees.adminDirectory(repo.layout().commonDir(), worktree).isPresent();
    }

    private void deleteWorktree(Path worktree) {
        // A repository that was copied during a creation has its original's path in the journal.
        boolean own = !Worktrees.belongsToAnother(repo.layout().commonDir(), worktree);
        if (own) {
            dependencies.remove(worktree);
        }
        Worktrees.adminDirectory(repo.layout().commonDir(), worktree).ifPresent(Disk::delete);
        if (own) {
            Disk.delete(worktree);
        }
    }

    /** Chooses a name that no attempt, branch or directory uses. */
    public Place choose(Caller caller, Path directory, NameRequest requested) {
        repo.requireWorktreeLock();
        AsyncResult<Boolean> blocked = AsyncResult.start(() -> AttemptNames.isPrefixTaken(repo.git(caller)));
        Set<String> branches = repo.git(caller).refs().namesUnder(Refs.HEADS + AttemptNames.BRANCH_PREFIX).stream()
                .map(branch -> branch.split("/", 2)[0].toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        if (blocked.get()) {
            throw new AitException(ErrorCode.WRONG_STATE, AttemptNames.PREFIX_TAKEN).hint(AttemptNames.FREE_PREFIX);
        }
        String name = AttemptNames.firstFree(
                requested.name(),
                tried -> branches.contains(tried.toLowerCase(Locale.ROOT))
                        || (!requested.exact()
                                && (tried.equals(AttemptNames.LATEST)
                                        || repo.store()
                                                .read(tx -> tx.aliases().owner(tried))
                                                .isPresent()))
                        || repo.store().read(tx -> tx.attempts().isNameTaken(tried))
                        || Disk.exists(directory.resolve(tried))
                        || isLinked(directory.resolve(tried)));
        if (requested.exact() && !name.equals(requested.name())) {
            throw new AitException(ErrorCode.ALREADY_EXISTS, "the name '%s' is taken".formatted(requested.name()))
                    .hint("choose another, or free it with 'ait attempt rename'; a closed attempt keeps its name");
        }
        return new Place(name, directory.resolve(name), AttemptNames.BRANCH_PREFIX + name);
    }
}
