package dev.ait.daemon.repo;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.DiskSync;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.base.redact.EnvFileSecrets;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.checkout.BackgroundGit;
import dev.ait.daemon.repo.git.checkout.CachedStatus;
import dev.ait.daemon.repo.store.Store;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.result.Attempt;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One repository: its paths, its database, git in it, and the locks that order work on it. */
public final class Repo {
    private static final Duration LOCK_TIMEOUT = Duration.ofMinutes(1);
    private static final Duration FOR_EVER = Duration.ofDays(365);
    private static final Duration LOCK_POLL = Duration.ofMillis(100);
    /** A shorter wait is not worth a word. */
    private static final Duration QUIET_WAIT = Duration.ofMillis(300);

    private final RepoLayout layout;
    private final Store store;
    private final EnvFileSecrets envFiles;
    private final NamedLocks attemptLocks = new NamedLocks();
    private final NamedLocks promotionLocks = new NamedLocks();
    private final ReentrantLock undoLock = new ReentrantLock();
    private final ReentrantLock cleaningLock = new ReentrantLock();
    private final ReentrantLock worktreeLock = new ReentrantLock();
    private final BackgroundGit backgroundGit = new BackgroundGit();
    private final CachedStatus cachedStatus;
    private volatile BiConsumer<UserChannel, String> onLock = (user, id) -> {};

    public Repo(RepoLayout layout, Store store) {
        cachedStatus = new CachedStatus(layout.state().resolve("indexes"), backgroundGit);
        this.layout = layout;
        this.store = store;
        // The commits that agents and users make are not synced by git.
        store.onSync(() -> DiskSync.newFiles(Stream.of("objects", "refs/heads", "refs/heads/ait", "reftable")
                .map(layout.commonDir()::resolve)
                .toList()));
        this.envFiles = new EnvFileSecrets(layout.state(), layout.root());
    }

    public RepoLayout layout() {
        return layout;
    }

    public Store store() {
        return store;
    }

    public Clock clock() {
        return store.clock();
    }

    /** The current time, in the stored format. */
    public String timestamp() {
        return Times.now(clock());
    }

    public EnvFileSecrets envFiles() {
        return envFiles;
    }

    /** A redactor that knows the secrets in the caller's environment and in the repository's {@code .env} files. */
    public Redactor redactor(Caller caller) {
        return Redactor.of(caller.env(), envFiles.secrets());
    }

    public BackgroundGit backgroundGit() {
        return backgroundGit;
    }

    public CachedStatus cachedStatus() {
        return cachedStatus;
    }

    public Attempt attempt(String id) {
        return store.read(tx -> tx.attempts().get(id));
    }

    /** Returns git without a working tree, for refs and objects. */
    public Git git(Caller caller) {
        return Git.repository(layout.commonDir(), caller);
    }

    /** Returns git in the caller's working tree, or without one if the caller is in none. */
    public Git gitAtCaller(Caller caller) {
        return checkoutOf(caller).map(checkout -> Git.in(checkout, caller)).orElseGet(() -> git(caller));
    }

    /** The top of the working tree that the caller is in. Empty if that is not one of this repository's. */
    public Optional<Path> checkoutOf(Caller caller) {
        try {
            return RepoLocation.find(caller.cwd())
                    .filter(location -> location.commonDir().equals(layout.commonDir()))
                    .map(RepoLocation::checkout);
        } catch (IOException e) {
            throw Disk.failure("read", caller.cwd(), e);
        }
    }

    /** Runs work under the attempt's lock, and passes it the attempt's record as read after locking. */
    public <T> T withAttempt(String id, Function<Attempt, T> work) {
        return withAttempts(List.of(id), () -> work.apply(attempt(id)));
    }

    /** As {@link #withAttempt(String, Function)}, for a command: see {@link #lockAttempts(Caller, Collection)}. */
    public <T> T withAttempt(Caller caller, String id, Function<Attempt, T> work) {
        return withAttempts(caller, List.of(id), () -> work.apply(attempt(id)));
    }

    public <T> T withAttempts(Caller caller, Collection<String> ids, Supplier<T> work) {
        try (HeldLocks locks = lockAttempts(caller, ids)) {
            return work.get();
        }
    }

    public <T> T withAttempts(Collection<String> ids, Supplier<T> work) {
        try (HeldLocks locks = lockAttempts(ids)) {
            return work.get();
        }
    }

    /**
     * Locks attempts, always in the same order. Times out after a minute, because a hook may be calling ait on its own
     * attempt, which would otherwise deadlock.
     */
    public HeldLocks lockAttempts(Collection<String> ids) {
        return lockAttempts(UserChannel.NONE, ids);
    }

    /** As {@link #lockAttempts(Collection)}. A caller who has to wait is told so, and gives the wait up by leaving. */
    public HeldLocks lockAttempts(Caller caller, Collection<String> ids) {
        return lockAttempts(caller.user(), ids);
    }

    /**
     * Lets one promotion at a time shape its commits for a branch and move it. Take it after the attempts' locks. A caller who
     * has to wait is told so, and gives the wait up by leaving.
     */
    public HeldLocks lockPromotions(Caller caller, String branch) {
        HeldLocks locks = new HeldLocks();
        promotionLocks.acquire(branch, locks, lock -> {
            await(lock, caller.user(), () -> "another promotion to " + branch, TimeLimit.of(FOR_EVER));
            return true;
        });
        return locks;
    }

    /** Lets one undo run at a time. Take it before the attempts' locks. A caller who has to wait is told so, and may leave. */
    public HeldLocks lockUndo(Caller caller) {
        return takeTurn(undoLock, caller, "another undo");
    }

    /** As {@link #lockUndo}, for {@code ait clean}. */
    public HeldLocks lockCleaning(Caller caller) {
        return takeTurn(cleaningLock, caller, "another clean-up");
    }

    private static HeldLocks takeTurn(Lock lock, Caller caller, String holder) {
        await(lock, caller.user(), () -> holder, TimeLimit.of(FOR_EVER));
        HeldLocks locks = new HeldLocks();
        locks.add(lock::unlock);
        return locks;
    }

    /**
     * Checks that this thread holds the attempt's lock, in methods that leave the locking to the code that calls them.
     */
    public void requireLock(String attemptId) {
        if (!attemptLocks.isHeldByCurrentThread(attemptId)) {
            Log.bug("the lock of attempt " + attemptId + " is not held");
        }
    }

    /** Has {@link #lockAttempts} run a step for each attempt that it has locked, before any other work. */
    public void onLock(BiConsumer<UserChannel, String> step) {
        onLock = step;
    }

    public void requireWorktreeLock() {
        if (!worktreeLock.isHeldByCurrentThread()) {
            Log.bug("the lock on worktrees is not held");
        }
    }

    /** Like {@link #withAttempt}, but does nothing if another thread holds the attempt's lock. */
    public void ifAttemptIdle(String id, Consumer<Attempt> work) {
        try (HeldLocks locks = new HeldLocks()) {
            if (attemptLocks.acquire(id, locks, Lock::tryLock)) {
                work.accept(attempt(id));
            }
        }
    }

    /**
     * Runs work that adds or removes worktrees, or lands commits in one, under a single lock, because git fails when it
     * meets a half-created worktree. Never acquire an attempt's lock inside.
     */
    public <T> T withWorktrees(Supplier<T> work) {
        worktreeLock.lock();
        try {
            return work.get();
        } finally {
            worktreeLock.unlock();
        }
    }

    /** Waits until no worktree is being added or removed, which a slow git hook can hold up. The caller is told, and may leave. */
    public void awaitWorktrees(Caller caller) {
        await(
                worktreeLock,
                caller.user(),
                () -> "another ait command that is adding or removing a worktree",
                TimeLimit.of(FOR_EVER));
        worktreeLock.unlock();
    }

    public void changeWorktrees(Runnable work) {
        withWorktrees(() -> {
            work.run();
            return true;
        });
    }

    /** Returns git in the main checkout, if there is one, because a remote's relative path is resolved from there. */
    public Git gitAtRoot(Caller caller) {
        return hasMainCheckout(caller) ? Git.in(layout.root(), caller) : git(caller);
    }

    /** False for a bare repository. */
    public boolean hasMainCheckout(Caller caller) {
        return Disk.exists(layout.root().resolve(".git"))
                && !git(caller).config("core.bare").equals(Optional.of("true"));
    }

    private HeldLocks lockAttempts(UserChannel user, Collection<String> ids) {
        HeldLocks locks = new HeldLocks();
        try {
            List<String> fresh = ids.stream()
                    .filter(id -> !attemptLocks.isHeldByCurrentThread(id))
                    .toList();
            new TreeSet<>(ids).forEach(id -> awaitAttempt(user, id, locks));
            fresh.forEach(id -> onLock.accept(user, id));
            return locks;
        } catch (RuntimeException e) {
            locks.close();
            throw e;
        }
    }

    private void awaitAttempt(UserChannel user, String id, HeldLocks locks) {
        if (worktreeLock.isHeldByCurrentThread() || promotionLocks.isAnyHeldByCurrentThread()) {
            // Waiting here would break the lock order.
            requireLock(id);
        }
        attemptLocks.acquire(id, locks, lock -> {
            await(
                    lock,
                    user,
                    () -> "another ait command that is working on "
                            + attempt(id).name(),
                    TimeLimit.of(LOCK_TIMEOUT));
            return true;
        });
    }

    private static void await(Lock lock, UserChannel user, Supplier<String> holder, TimeLimit limit) {
        try {
            if (lock.tryLock(QUIET_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
                return;
            }
            user.progress("waiting for " + holder.get());
            while (!user.hasLeft()) {
                if (lock.tryLock(LOCK_POLL.toMillis(), TimeUnit.MILLISECONDS)) {
                    if (!user.hasLeft()) {
                        return;
                    }
                    lock.unlock();
                } else if (limit.hasPassed()) {
                    throw new AitException(ErrorCode.BUSY, "gave up waiting for " + holder.get())
                            .hint("try again when it has ended");
                }
            }
            throw new AitException(ErrorCode.BUSY, "interrupted");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AitException(ErrorCode.BUSY, "interrupted", e);
        }
    }
}
