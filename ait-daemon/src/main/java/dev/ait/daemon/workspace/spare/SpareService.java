package dev.ait.daemon.workspace.spare;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.UserChannel;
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
 * Keeps checkouts ready, so that a new attempt need only rename one. What is on disk is the whole state. A spare is
 * only ever a short cut: in any doubt, git checks the attempt out.
 */
public final class SpareService {
    private static final long MAX = 4;
    private static final long MIN_FREE_BYTES = 2L << 30;

    /** A short run has ended by then, and a long one is waiting for its model. */
    private static final Duration DELAY = Duration.ofSeconds(1);

    private final Repo repo;
    private final RepoLayout layout;
    private final SparePool pool;

    private volatile @Nullable Order order;
    private volatile String followedHead = "";

    /** Whose next attempt the spares are for: the checkout and environment that the last one came from. */
    private record Order(Caller caller, Path directory, Path source, Path gitDir) {}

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
            if (pool.hold(spare)) {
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
        return wanted(orderOf(caller, layout.worktrees())) > 0;
    }

    /** Soon brings the spares to the number that the caller's configuration asks for. */
    public void stock(Caller caller, Path directory) {
        Order next = orderOf(caller, directory);
        if (wanted(next) > 0 || Disk.exists(SpareCheckout.records(layout))) {
            order = next;
            tendSoon();
        }
    }

    /** Has the spares follow the checkout's HEAD. It starts no process unless that has moved. */
    public void follow() {
        Order current = order;
        if (current != null && !RefStamp.ofHead(current.source()).equals(followedHead)) {
            tendSoon();
        }
    }

    /** Removes those that are damaged or not wanted, or with {@code all} every one that is not in use. */
    public Cleaned clean(Caller caller, Path directory, Sweep sweep) {
        long wanted = sweep.emptiesTrash() ? 0 : wanted(orderOf(caller, directory));
        if (sweep.emptiesTrash() && !sweep.dryRun()) {
            order = null;
        }
        return pool.keep(wanted, directory, sweep.dryRun());
    }

    /** For a daemon that takes no more requests. */
    public void removeAll() {
        repo.backgroundGit().close();
        SpareCheckout.all(layout).forEach(pool::discard);
        pool.trashStrays(layout.worktrees());
        Disk.delete(SpareCheckout.records(layout));
    }

    /** Where the untouched ones are. Needs no daemon. */
    public static List<Path> ready(RepoLayout layout) {
        return SpareCheckout.all(layout).stream()
                .filter(spare -> spare.seal().filter(spare::isUntouched).isPresent())
                .map(SpareCheckout::home)
                .toList();
    }

    /** Why the last spare could not be made. Needs no daemon. */
    public static Optional<String> problem(RepoLayout layout) {
        return Disk.read(problemNote(layout));
    }

    private static Path problemNote(RepoLayout layout) {
        return SpareCheckout.records(layout).resolve("problem");
    }

    private Order orderOf(Caller caller, Path directory) {
        Path source = repo.checkoutOf(caller).orElse(layout.root());
        try {
            Path gitDir = RepoLocation.find(source).map(RepoLocation::gitDir).orElse(layout.commonDir());
            return new Order(new Caller(source, caller.env(), UserChannel.NONE), directory, source, gitDir);
        } catch (IOException e) {
            throw Disk.failure("read", source, e);
        }
    }

    private long wanted(Order of) {
        Config config = Config.load(layout, of.caller());
        return CachedStatus.fileCount(of.gitDir()) < config.value(ConfigKeys.SPARE_MIN_FILES)
                ? 0
                : Math.min(MAX, config.value(ConfigKeys.SPARES));
    }

    private void tendSoon() {
        repo.backgroundGit().later("keep a spare checkout ready", DELAY, () -> {
            Order current = order;
            if (current == null || !Files.isDirectory(current.gitDir()) || !Files.isDirectory(current.source())) {
                order = null;
                return;
            }
            try {
                followedHead = RefStamp.ofHead(current.source());
                tend(current);
                Disk.delete(problemNote(layout));
                Disk.deleteIfEmpty(SpareCheckout.records(layout));
            } catch (AitException e) {
                // Only the next attempt tries again.
                order = null;
                if (!repo.backgroundGit().isClosed() && Disk.exists(layout.state())) {
                    Disk.publish(
                            problemNote(layout), repo.redactor(current.caller()).redact(e.getMessage()), "rw-------");
                }
            }
        });
    }

    private void tend(Order of) {
        Optional<String> head = repo.gitAtCaller(of.caller()).refs().resolve("HEAD");
        long wanted = wanted(of);
        long lacking = head.isEmpty() ? 0 : wanted;
        if (lacking > 0) {
            repo.cachedStatus().prepareSoon(of.source(), of.caller());
        }
        pool.trashStrays(of.directory());
        for (SpareCheckout spare : SpareCheckout.all(layout)) {
            if (!pool.hold(spare)) {
                continue;
            }
            try {
                if (lacking > 0 && bringUpToDate(spare, of, head.orElseThrow())) {
                    lacking--;
                } else {
                    pool.discard(spare);
                }
            } finally {
                pool.release(spare);
            }
        }
        for (; lacking > 0 && order != null && wanted(of) == wanted && Files.isDirectory(of.directory()); lacking--) {
            SpareCheckout spare =
                    new SpareCheckout(layout, SpareCheckout.records(layout).resolve(Ids.next()));
            pool.hold(spare);
            try {
                build(spare, of, head.orElseThrow());
            } finally {
                pool.release(spare);
            }
        }
        // A change of mind meanwhile, which 'ait clean' could not apply to the spare that was being made.
        if (order == null || wanted(of) != wanted) {
            pool.keep(order == null ? 0 : wanted(orderOf(of.caller(), of.directory())), of.directory(), false);
        }
    }

    private boolean bringUpToDate(SpareCheckout spare, Order of, String head) {
        SpareCheckout.Seal seal = spare.sealIn(of.directory()).orElse(null);
        if (seal == null) {
            return false;
        }
        CheckoutRules rules = spare.checkout(of.caller()).inherit(of.gitDir(), head);
        if (!rules.digest().equals(seal.rules())
                || !UnlistedCheckout.canMove(repo.git(of.caller()), seal.commit(), head)) {
            return false;
        }
        if (seal.commit().equals(head)) {
            return true;
        }
        if (!spare.isUntouched(seal)) {
            return false;
        }
        orDelete(spare, () -> spare.fill(repo.backgroundGit(), of.caller(), rules, head));
        return true;
    }

    private void build(SpareCheckout spare, Order of, String head) {
        requireRoom(of.directory());
        orDelete(spare, () -> {
            spare.create(of.directory());
            CheckoutRules rules = spare.checkout(of.caller()).inherit(of.gitDir(), head);
            rules.obstacle().ifPresent(reason -> {
                throw new AitException(ErrorCode.WRONG_STATE, reason);
            });
            spare.fill(repo.backgroundGit(), of.caller(), rules, head);
            requireRoom(of.directory());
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

    private static void requireRoom(Path directory) {
        if (directory.toFile().getUsableSpace() < MIN_FREE_BYTES) {
            throw new AitException(ErrorCode.STORAGE, "it would leave less than 2 GiB free in " + directory);
        }
    }
}
