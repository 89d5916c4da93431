package dev.ait.daemon.workspace.spare;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.RefStamp;
import dev.ait.daemon.repo.git.checkout.CachedStatus;
import dev.ait.daemon.repo.git.checkout.CheckoutRules;
import dev.ait.daemon.repo.git.checkout.UnlistedCheckout;
import dev.ait.daemon.workspace.removal.Sweep;
import dev.ait.daemon.workspace.removal.Trash;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.result.CleanReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps spares ready, so that a new attempt only has to rename one. All state is on disk. A spare is only an
 * optimisation: in any doubt, git checks the attempt out as usual.
 */
public final class SpareService {
    private static final long MAX = 4;
    private static final long MIN_FREE_BYTES = 2L << 30;

    /** The wait before building a spare. By then a short run has ended, and a long one is waiting for its model. */
    private static final Duration DELAY = Duration.ofSeconds(1);

    private final Repo repo;
    private final RepoLayout layout;
    private final SparePool pool;

    private volatile @Nullable Demand demand;
    private volatile String followedHead = "";

    /** The checkout and environment that spares are built for, which are those that the last attempt came from. */
    private record Demand(Caller caller, Path directory, Path source, Path gitDir) {}

    /** The result of {@link #clean}. */
    public record Cleaned(List<CleanReport.Item> items, long freedBytes) {}

    public SpareService(Repo repo, Trash trash) {
        this.repo = repo;
        this.layout = repo.layout();
        this.pool = new SparePool(layout, trash);
    }

    public Optional<SpareClaim> claim(Caller caller, Path directory, String commit) {
        List<SpareCheckout> all = SpareCheckout.all(layout);
        if (all.isEmpty() || Config.load(layout, caller).value(ConfigKeys.SPARES) == 0) {
            return Optional.empty();
        }
        for (SpareCheckout spare : all) {
            if (pool.reserve(spare)) {
                Optional<SpareCheckout.Seal> seal = spare.sealIn(directory);
                if (seal.isPresent()) {
                    return Optional.of(new SpareClaim(pool, spare, seal.get(), repo.git(caller), commit));
                }
                pool.release(spare);
            }
        }
        return Optional.empty();
    }

    public boolean areWanted(Caller caller) {
        return wantedCount(demandOf(caller, layout.worktrees())) > 0;
    }

    /** Schedules background work that brings the number of spares to what the caller's configuration asks for. */
    public void replenishSoon(Caller caller, Path directory) {
        Demand next = demandOf(caller, directory);
        if (wantedCount(next) > 0 || Disk.exists(SpareCheckout.records(layout))) {
            demand = next;
            updateSoon();
        }
    }

    /** Schedules an update of the spares if the checkout's HEAD has moved. Otherwise it starts no process. */
    public void follow() {
        Demand current = demand;
        if (current != null && !RefStamp.ofHead(current.source()).equals(followedHead)) {
            updateSoon();
        }
    }

    /** Removes damaged and surplus spares. A sweep that empties the trash removes all that are not in use. */
    public Cleaned clean(Caller caller, Path directory, Sweep sweep) {
        long wanted = sweep.emptiesTrash() ? 0 : wantedCount(demandOf(caller, directory));
        if (sweep.emptiesTrash() && !sweep.dryRun()) {
            demand = null;
        }
        return pool.trimTo(wanted, directory, sweep.dryRun());
    }

    /** Removes every spare. The daemon must have stopped accepting requests. */
    public void removeAll() {
        repo.backgroundGit().close();
        SpareCheckout.all(layout).forEach(pool::discard);
        pool.trashOrphans(layout.worktrees());
        AttemptHome.find(layout).map(AttemptHome::worktrees).ifPresent(pool::trashOrphans);
        Disk.delete(SpareCheckout.records(layout));
    }

    /** Removes the spares that are not in this directory, such as those that 0.1.0 kept in the checkout. */
    public void removeAllOutside(Path directory) {
        for (SpareCheckout spare : SpareCheckout.all(layout)) {
            if (!directory.equals(spare.home().getParent()) && pool.reserve(spare)) {
                try {
                    pool.discard(spare);
                } finally {
                    pool.release(spare);
                }
            }
        }
        pool.trashOrphans(layout.worktrees());
    }

    public boolean hasAnyInCheckout() {
        return SpareCheckout.all(layout).stream().anyMatch(spare -> spare.home().startsWith(layout.worktrees()));
    }

    /** After the repository has moved or been copied. A copy must not use, or delete, its original's spares. */
    public static void followHome(RepoLayout layout, AttemptHome.Move move) {
        SpareCheckout.all(layout).forEach(spare -> spare.followHome(move));
    }

    /** The home directories of the complete, unchanged spares. Needs no daemon. */
    public static List<Path> ready(RepoLayout layout) {
        return SpareCheckout.all(layout).stream()
                .filter(spare -> spare.seal().filter(spare::isUntouched).isPresent())
                .map(SpareCheckout::home)
                .toList();
    }

    /** Why the last spare could not be made. Needs no daemon. */
    public static Optional<String> problem(RepoLayout layout) {
        return Disk.read(problemFile(layout));
    }

    private static Path problemFile(RepoLayout layout) {
        return SpareCheckout.records(layout).resolve("problem");
    }

    private Demand demandOf(Caller caller, Path directory) {
        Path source = repo.checkoutOf(caller).orElse(layout.root());
        try {
            Path gitDir = RepoLocation.find(source).map(RepoLocation::gitDir).orElse(layout.commonDir());
            return new Demand(new Caller(source, caller.env(), UserChannel.NONE), directory, source, gitDir);
        } catch (IOException e) {
            throw Disk.failure("read", source, e);
        }
    }

    private long wantedCount(Demand target) {
        Config config = Config.load(layout, target.caller());
        return CachedStatus.fileCount(target.gitDir()) < config.value(ConfigKeys.SPARE_MIN_FILES)
                ? 0
                : Math.min(MAX, config.value(ConfigKeys.SPARES));
    }

    private void updateSoon() {
        repo.backgroundGit().schedule("keep a spare checkout ready", DELAY, () -> {
            Demand current = demand;
            if (current == null || !Files.isDirectory(current.gitDir()) || !Files.isDirectory(current.source())) {
                demand = null;
                return;
            }
            try {
                followedHead = RefStamp.ofHead(current.source());
                update(current);
                Disk.delete(problemFile(layout));
                Disk.deleteIfEmpty(SpareCheckout.records(layout));
            } catch (AitException e) {
                // Do not retry until the next attempt is created.
                demand = null;
                if (!repo.backgroundGit().isClosed() && Disk.exists(layout.state())) {
                    Disk.publish(
                            problemFile(layout), repo.redactor(current.caller()).redact(e.getMessage()), "rw-------");
                }
            }
        });
    }

    private void update(Demand target) {
        Optional<String> head = repo.gitAtCaller(target.caller()).refs().resolve("HEAD");
        long wanted = wantedCount(target);
        long missing = head.isEmpty() ? 0 : wanted;
        if (missing > 0) {
            repo.cachedStatus().prepareSoon(target.source(), target.caller());
        }
        pool.trashOrphans(target.directory());
        for (SpareCheckout spare : SpareCheckout.all(layout)) {
            if (!pool.reserve(spare)) {
                continue;
            }
            try {
                if (missing > 0 && bringUpToDate(spare, target, head.orElseThrow())) {
                    missing--;
                } else {
                    pool.discard(spare);
                }
            } finally {
                pool.release(spare);
            }
        }
        for (;
                missing > 0 && demand != null && wantedCount(target) == wanted && Files.isDirectory(target.directory());
                missing--) {
            SpareCheckout spare =
                    new SpareCheckout(layout, SpareCheckout.records(layout).resolve(Ids.next()));
            pool.reserve(spare);
            try {
                build(spare, target, head.orElseThrow());
            } finally {
                pool.release(spare);
            }
        }
        // The wanted number changed meanwhile, and 'ait clean' could not remove a spare that was still being built.
        if (demand == null || wantedCount(target) != wanted) {
            pool.trimTo(
                    demand == null ? 0 : wantedCount(demandOf(target.caller(), target.directory())),
                    target.directory(),
                    false);
        }
    }

    private boolean bringUpToDate(SpareCheckout spare, Demand target, String head) {
        SpareCheckout.Seal seal = spare.sealIn(target.directory()).orElse(null);
        if (seal == null) {
            return false;
        }
        CheckoutRules rules = spare.checkout(target.caller()).inherit(target.gitDir(), head);
        if (!rules.digest().equals(seal.rules())
                || !UnlistedCheckout.canMove(repo.git(target.caller()), seal.commit(), head)) {
            return false;
        }
        if (seal.commit().equals(head)) {
            return true;
        }
        if (!spare.isUntouched(seal)) {
            return false;
        }
        orDelete(spare, () -> spare.fill(repo.backgroundGit(), target.caller(), rules, head));
        return true;
    }

    private void build(SpareCheckout spare, Demand target, String head) {
        requireDiskSpace(target.directory());
        orDelete(spare, () -> {
            spare.create(target.directory());
            CheckoutRules rules = spare.checkout(target.caller()).inherit(target.gitDir(), head);
            rules.obstacle().ifPresent(reason -> {
                throw new AitException(ErrorCode.WRONG_STATE, reason);
            });
            spare.fill(repo.backgroundGit(), target.caller(), rules, head);
            requireDiskSpace(target.directory());
        });
    }

    private static void orDelete(SpareCheckout spare, Runnable work) {
        try {
            work.run();
        } catch (RuntimeException e) {
            spare.delete();
            throw e;
        }
    }

    private static void requireDiskSpace(Path directory) {
        if (directory.toFile().getUsableSpace() < MIN_FREE_BYTES) {
            throw new AitException(ErrorCode.STORAGE, "it would leave less than 2 GiB free in " + directory);
        }
    }
}
