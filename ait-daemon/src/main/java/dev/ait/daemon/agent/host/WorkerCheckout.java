package dev.ait.daemon.agent.host;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.LockFile;
import dev.ait.daemon.base.ProcessTable;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Packs;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.git.transfer.CachedClone;
import dev.ait.daemon.repo.git.transfer.WorkState;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.HeldBackFiles;
import dev.ait.daemon.workspace.host.FromWorker;
import dev.ait.daemon.workspace.host.Link;
import dev.ait.daemon.workspace.host.ToWorker;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The directory of one job on a worker, which no other worker uses meanwhile. See docs/internals/hosts.md for the cache's layout. */
final class WorkerCheckout implements AutoCloseable {
    private static final Duration KEPT_FOR = Duration.ofDays(14);

    private final Caller caller;
    private final ToWorker.Job job;
    private final Path cache;
    private final Path top;
    private final CachedClone clone;
    private final LockFile lock;
    private @Nullable WorkState start;
    private @Nullable WorkState sent;
    private String afterSetUp = "";
    private Set<String> setUpPaths = Set.of();
    private Set<String> heldAfterSetUp = Set.of();

    /** Waits while an earlier worker still has the directory. {@code meanwhile} ends a wait by throwing. */
    WorkerCheckout(Caller caller, ToWorker.Open order, Runnable meanwhile) {
        this.caller = caller;
        this.job = order.job();
        Path cache = caller.variable("XDG_CACHE_HOME")
                .or(() -> caller.variable("HOME").map(home -> home + "/.cache"))
                .map(home -> Path.of(home, "ait/worker", order.repository().name()))
                .orElseThrow(() -> new AitException(ErrorCode.INVALID_INPUT, "HOME is not set"));
        Disk.createDirectories(cache);
        try {
            Files.setPosixFilePermissions(cache, PosixFilePermissions.fromString("rwx------"));
        } catch (IOException e) {
            throw Disk.failure("protect", cache, e);
        }
        this.cache = RealPaths.of(cache);
        this.top = this.cache.resolve("work").resolve(job.id());
        this.clone = new CachedClone(this.cache.resolve("objects.git"), order.repository(), caller);
        this.lock = LockFile.take(lockOf(job.id()), meanwhile);
    }

    Path top() {
        return top;
    }

    /** Exists if an agent on this machine has had the conversation. */
    Path conversationMark(String session) {
        return cache.resolve("conversations").resolve(Ids.sha256(session));
    }

    /** Gets the missing objects and checks the state out. Workers take turns at the cache, so a history travels once. */
    void fetch(Link<ToWorker, FromWorker> link) {
        ToWorker order = null;
        try (LockFile turn = LockFile.take(cache.resolve("objects.lock"), link::requireAlive)) {
            link.send(new FromWorker.Cached(clone.tips()));
            while (!(order instanceof ToWorker.CheckOut)) {
                order = link.poll().orElse(null);
            }
            Path pack = link.takePack();
            clone.add(pack, ((ToWorker.CheckOut) order).tip());
            Disk.delete(pack);
        }
        WorkState state = ((ToWorker.CheckOut) order).state();
        if (Disk.exists(top)) {
            Disk.rename(top, cache.resolve("kept").resolve(job.id() + "-" + Ids.next()));
        }
        Disk.createDirectories(Disk.parent(top));
        boolean reused = Disk.list(cache.resolve("spare")).stream()
                .anyMatch(spare -> spare.toFile().renameTo(top.toFile()));
        try {
            clone.checkOut(top, state, job.branch(), job.otherBranches());
        } catch (AitException e) {
            Disk.delete(top);
            if (!reused) {
                throw e;
            }
            clone.checkOut(top, state, job.branch(), job.otherBranches());
        }
        start = state;
        sent = state;
    }

    /** Keeps what the set-up has written out of the work, while nothing else changes it. A check must show edited tracked files. */
    void noteSetUp() {
        AttemptFiles files = AttemptFiles.ofCheckout(git());
        heldAfterSetUp = files.heldBack().keySet();
        afterSetUp = files.snapshot();
        setUpPaths = git().trees().changes(requireNonNull(start).files(), afterSetUp).stream()
                .filter(change -> job.isRun() || change.isAddition())
                .map(Trees.Change::path)
                .collect(Collectors.toSet());
    }

    /** Sends the state, unless home has it. */
    synchronized void sendSnapshot(Link<ToWorker, FromWorker> link) {
        WorkState before = requireNonNull(sent);
        AttemptFiles files = AttemptFiles.ofCheckout(git());
        WorkState now =
                withoutSetUp(WorkState.of(requireNonNullElse(files.status().head(), before.head()), files.state()));
        if (!now.equals(before)) {
            link.sendPack(out -> {
                new Packs(git()).write(now.objects(), before.objects(), false, out);
                return true;
            });
            link.send(new FromWorker.Snapshot(now));
            sent = now;
        }
    }

    /** After a program has ended: also sends the edits that git has been told to overlook. */
    void sendLastSnapshot(Link<ToWorker, FromWorker> link) {
        git().files().revealEdits();
        sendSnapshot(link);
    }

    /** Names the work that no snapshot has: files that are held back, a stash and other branches. */
    List<String> unsent() {
        SortedMap<String, String> held =
                new TreeMap<>(AttemptFiles.ofCheckout(git()).heldBack());
        held.keySet().removeAll(heldAfterSetUp);
        List<String> all = new ArrayList<>(held.isEmpty() ? List.of() : List.of(HeldBackFiles.describe(held)));
        if (git().refs().resolve("HEAD").isPresent()) {
            CachedClone.sideWork(git(), job.otherBranches().values())
                    .forEach(ref -> all.add(ref.equals("stash") ? "a stash" : "the branch " + ref));
        }
        return all;
    }

    /** Gives the directory to a later job. Without this call it stays as it is, for a person to look into. */
    void release() {
        if (start == null) {
            // What is there is an earlier job's.
            return;
        }
        boolean occupied = ProcessTable.SYSTEM.directories().values().stream().anyMatch(cwd -> cwd.startsWith(top));
        if (occupied || !Disk.exists(top.resolve(".git"))) {
            Disk.delete(top);
        } else {
            git().files().revealEdits();
            Disk.rename(top, cache.resolve("spare").resolve(Ids.next()));
        }
        Disk.delete(lockOf(job.id()));
        deleteExpired();
    }

    @Override
    public void close() {
        lock.close();
    }

    private WorkState withoutSetUp(WorkState state) {
        if (setUpPaths.isEmpty()) {
            return state;
        }
        Trees trees = git().trees();
        Set<String> untouched = new HashSet<>(setUpPaths);
        trees.changedPaths(afterSetUp, state.files()).forEach(untouched::remove);
        trees.changedPaths(requireNonNull(start).index(), state.index()).forEach(untouched::remove);
        return new WorkState(state.head(), state.index(), trees.withPathsFrom(state.files(), start.files(), untouched));
    }

    private void deleteExpired() {
        long oldest = SystemClock.millis() - KEPT_FOR.toMillis();
        Stream.of("work", "kept", "spare", "conversations")
                .flatMap(kind -> Disk.list(cache.resolve(kind)).stream())
                .filter(entry -> entry.toFile().lastModified() < oldest)
                .forEach(entry -> {
                    Path file = lockOf(String.valueOf(entry.getFileName()));
                    LockFile.tryTake(file).ifPresent(free -> {
                        try (free) {
                            Disk.delete(entry);
                            Disk.delete(file);
                        }
                    });
                });
    }

    private Path lockOf(String id) {
        return cache.resolve("locks").resolve(id);
    }

    private Git git() {
        return Git.in(top, Git.withoutHooks(caller));
    }
}
