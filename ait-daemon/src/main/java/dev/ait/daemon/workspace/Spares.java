package dev.ait.daemon.workspace;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Aside;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Frontend;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Redactor;
import dev.ait.daemon.config.Config;
import dev.ait.daemon.config.Keys;
import dev.ait.daemon.git.CheckoutRules;
import dev.ait.daemon.git.EmptyWorktree;
import dev.ait.daemon.git.Git;
import dev.ait.daemon.git.QuickStatus;
import dev.ait.daemon.git.RefStamp;
import dev.ait.daemon.git.UnlistedCheckout;
import dev.ait.daemon.repo.Layout;
import dev.ait.daemon.repo.Repo;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.result.CleanReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps checkouts ready, so that a new attempt need only rename one. What is on disk is the whole state. A spare is
 * only ever a short cut: in any doubt, git checks the attempt out.
 */
public final class Spares {
    private static final long MAX = 4;
    private static final long MIN_FREE_BYTES = 2L << 30;

    /** A short run has ended by then, and a long one is waiting for its model. */
    private static final Duration DELAY = Duration.ofSeconds(1);

    private final Repo repo;
    private final Layout layout;
    private final Trash trash;

    /** The records of those that a thread is working on. */
    private final Set<Path> held = ConcurrentHashMap.newKeySet();

    private volatile @Nullable Order order;
    private volatile String followedHead = "";

    /** Whose next attempt the spares are for: the checkout and environment that the last one came from. */
    private record Order(Caller caller, Path directory, Path source, Path gitDir) {}

    /** The result of {@link #clean}. */
    public record Cleaned(List<CleanReport.Item> items, long freedBytes) {}

    public Spares(Repo repo, Trash trash) {
        this.repo = repo;
        this.layout = repo.layout();
        this.trash = trash;
    }

    /** A spare that nobody else can take until this is closed. It is checked while the worktree is being added. */
    final class Claim implements AutoCloseable {
        private final Spare spare;
        private final Spare.Seal seal;
        private final Aside<Boolean> untouched;
        private final Aside<Boolean> movable;
        private boolean used;

        private Claim(Spare spare, Spare.Seal seal, Git git, String commit) {
            this.spare = spare;
            this.seal = seal;
            untouched = Aside.start(() -> spare.isUntouched(seal));
            movable = Aside.start(() -> UnlistedCheckout.canMove(git, seal.commit(), commit));
        }

        /** Does what {@code git worktree add -b} does, with the spare's files if they will do. */
        void addWorktree(Git git, Path path, String branch, String commit) {
            EmptyWorktree worktree = new EmptyWorktree(git, path, branch, commit);
            if (!worktree.rules().digest().equals(seal.rules()) || !movable.get() || !untouched.get()) {
                worktree.checkOut();
                return;
            }
            spare.unseal();
            used = true;
            worktree.fillFrom(
                    spare.files(), spare.index(), seal.whole() && seal.commit().equals(commit));
        }

        boolean isUsed() {
            return used;
        }

        @Override
        public void close() {
            Log.failures("put a spare checkout away", () -> {
                if (used) {
                    spare.delete();
                } else if (!untouched.get()) {
                    discard(spare);
                }
            });
            held.remove(spare.record);
        }
    }

    Optional<Claim> claim(Caller caller, Path directory, String commit) {
        List<Spare> all = Spare.all(layout);
        if (all.isEmpty() || Config.load(layout, caller).value(Keys.SPARES) == 0) {
            return Optional.empty();
        }
        for (Spare spare : all) {
            if (held.add(spare.record)) {
                Optional<Spare.Seal> seal = usableSeal(spare, directory);
                if (seal.isPresent()) {
                    return Optional.of(new Claim(spare, seal.get(), repo.git(caller), commit));
                }
                held.remove(spare.record);
            }
        }
        return Optional.empty();
    }

    boolean areWanted(Caller caller) {
        return wanted(orderOf(caller, layout.worktrees())) > 0;
    }

    /** Soon brings the spares to the number that the caller's configuration asks for. */
    void stock(Caller caller, Path directory) {
        Order next = orderOf(caller, directory);
        if (wanted(next) > 0 || Disk.exists(Spare.records(layout))) {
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
    public Cleaned clean(Caller caller, Path directory, boolean all, boolean dryRun) {
        long wanted = all ? 0 : wanted(orderOf(caller, directory));
        if (all && !dryRun) {
            order = null;
        }
        List<CleanReport.Item> items = new ArrayList<>();
        long freed = 0;
        for (Spare spare : Spare.all(layout)) {
            if (!held.add(spare.record)) {
                continue;
            }
            try {
                boolean sound =
                        usableSeal(spare, directory).filter(spare::isUntouched).isPresent();
                if (!sound || wanted-- <= 0) {
                    String name = String.valueOf(spare.files().getFileName());
                    items.add(new CleanReport.Item(
                            name, null, "remove", sound ? "a spare checkout" : "an unusable spare checkout"));
                    freed += isEdited(spare) ? 0 : Trash.size(spare.files());
                    if (!dryRun) {
                        discard(spare);
                    }
                }
            } finally {
                held.remove(spare.record);
            }
        }
        if (!dryRun) {
            trashStrays(directory);
        }
        return new Cleaned(items, freed);
    }

    /** For a daemon that takes no more requests. */
    public void removeAll() {
        repo.chores().close();
        Spare.all(layout).forEach(this::discard);
        trashStrays(layout.worktrees());
        Disk.delete(Spare.records(layout));
    }

    /** Where the untouched ones are. Needs no daemon. */
    public static List<Path> ready(Layout layout) {
        return Spare.all(layout).stream()
                .filter(spare -> spare.seal().filter(spare::isUntouched).isPresent())
                .map(Spare::files)
                .toList();
    }

    /** Why the last spare could not be made. Needs no daemon. */
    public static Optional<String> problem(Layout layout) {
        return Disk.read(problemNote(layout));
    }

    private static Path problemNote(Layout layout) {
        return Spare.records(layout).resolve("problem");
    }

    private Order orderOf(Caller caller, Path directory) {
        Path source = repo.checkoutOf(caller).orElse(layout.root());
        try {
            Path gitDir = RepoLocation.find(source).map(RepoLocation::gitDir).orElse(layout.commonDir());
            return new Order(new Caller(source, caller.env(), Frontend.NONE), directory, source, gitDir);
        } catch (IOException e) {
            throw Disk.failure("read", source, e);
        }
    }

    private long wanted(Order of) {
        Config config = Config.load(layout, of.caller());
        return QuickStatus.fileCount(of.gitDir()) < config.value(Keys.SPARE_MIN_FILES)
                ? 0
                : Math.min(MAX, config.value(Keys.SPARES));
    }

    private void tendSoon() {
        repo.chores().later("keep a spare checkout ready", DELAY, () -> {
            Order current = order;
            if (current == null || !Files.isDirectory(current.gitDir()) || !Files.isDirectory(current.source())) {
                order = null;
                return;
            }
            try {
                followedHead = RefStamp.ofHead(current.source());
                tend(current);
                Disk.delete(problemNote(layout));
                Disk.deleteIfEmpty(Spare.records(layout));
            } catch (AitException e) {
                // Only the next attempt tries again.
                order = null;
                if (!repo.chores().isClosed() && Disk.exists(layout.state())) {
                    Disk.publish(
                            problemNote(layout),
                            Redactor.of(current.caller().env()).redact(e.getMessage()),
                            "rw-------");
                }
            }
        });
    }

    private void tend(Order of) {
        Optional<String> head = repo.gitAtCaller(of.caller()).refs().resolve("HEAD");
        long wanted = wanted(of);
        long lacking = head.isEmpty() ? 0 : wanted;
        if (lacking > 0) {
            repo.quickStatus().prepareSoon(of.source(), of.caller());
        }
        trashStrays(of.directory());
        for (Spare spare : Spare.all(layout)) {
            if (!held.add(spare.record)) {
                continue;
            }
            try {
                if (lacking > 0 && bringUpToDate(spare, of, head.orElseThrow())) {
                    lacking--;
                } else {
                    discard(spare);
                }
            } finally {
                held.remove(spare.record);
            }
        }
        for (; lacking > 0 && order != null && wanted(of) == wanted && Files.isDirectory(of.directory()); lacking--) {
            Spare spare = new Spare(layout, Spare.records(layout).resolve(Ids.next()));
            held.add(spare.record);
            try {
                build(spare, of, head.orElseThrow());
            } finally {
                held.remove(spare.record);
            }
        }
        // A change of mind meanwhile, which 'ait clean' could not apply to the spare that was being made.
        if (order == null || wanted(of) != wanted) {
            clean(of.caller(), of.directory(), order == null, false);
        }
    }

    private boolean bringUpToDate(Spare spare, Order of, String head) {
        Spare.Seal seal = usableSeal(spare, of.directory()).orElse(null);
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
        orDelete(spare, () -> spare.fill(repo.chores(), of.caller(), rules, head));
        return true;
    }

    private void build(Spare spare, Order of, String head) {
        requireRoom(of.directory());
        orDelete(spare, () -> {
            spare.create(of.directory());
            CheckoutRules rules = spare.checkout(of.caller()).inherit(of.gitDir(), head);
            rules.obstacle().ifPresent(reason -> {
                throw new AitException(ErrorCode.WRONG_STATE, reason);
            });
            spare.fill(repo.chores(), of.caller(), rules, head);
            requireRoom(of.directory());
        });
    }

    private static void orDelete(Spare spare, Runnable work) {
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

    private static Optional<Spare.Seal> usableSeal(Spare spare, Path directory) {
        try {
            Path files = spare.files();
            return spare.seal()
                    .filter(seal -> directory.equals(files.getParent()) && Files.isDirectory(files, NOFOLLOW_LINKS));
        } catch (AitException unreadable) {
            return Optional.empty();
        }
    }

    private static boolean isEdited(Spare spare) {
        return Files.isDirectory(spare.files(), NOFOLLOW_LINKS)
                && spare.seal().filter(seal -> !spare.isUntouched(seal)).isPresent();
    }

    /** Someone may have edited a spare's file by mistake, so one that has changed goes to the trash. */
    private void discard(Spare spare) {
        if (isEdited(spare)) {
            toTrash(spare.files());
        }
        spare.delete();
    }

    /** Files whose record is lost. A directory outside the checkout may also serve other repositories. */
    private void trashStrays(Path directory) {
        if (!directory.startsWith(layout.root())) {
            return;
        }
        for (Path entry : Disk.list(directory)) {
            String name = String.valueOf(entry.getFileName());
            if (name.matches(Pattern.quote(Spare.PREFIX) + "[0-9A-Z]{26}")
                    && !Disk.exists(Spare.records(layout).resolve(name.substring(Spare.PREFIX.length())))) {
                toTrash(entry);
            }
        }
    }

    private void toTrash(Path files) {
        trash.take(Trash.entryName(String.valueOf(files.getFileName()).substring(1)), files, false);
    }
}
