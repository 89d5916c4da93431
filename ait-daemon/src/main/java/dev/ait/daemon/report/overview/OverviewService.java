package dev.ait.daemon.report.overview;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.BatchQueries;
import dev.ait.daemon.repo.git.Worktrees;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ListRow;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lists all work in progress: the checkout, attempts, other worktrees and branches. It changes no worktree, index or
 * ref.
 */
public final class OverviewService {
    private static final int MAX_MARKER = 40;

    private final Repo repo;
    private final VersionComparer comparer;

    public record Options(boolean branches, boolean remotes, boolean full) {
        public static final Options DEFAULT = new Options(false, false, false);
    }

    /**
     * The warnings are returned with the final rows, because printing them earlier would disturb a table that is still
     * being filled in.
     */
    public record Listing(List<ListRow> rows, List<String> warnings) {}

    /** A row with the columns that are cheap to read, and the comparison that supplies the rest. */
    private record PendingRow(ListRow row, Supplier<VersionComparer.@Nullable Comparison> comparison) {}

    private record Update(int index, UnaryOperator<ListRow> change) {}

    public OverviewService(Repo repo, VersionComparer comparer) {
        this.repo = repo;
        this.comparer = comparer;
    }

    /**
     * {@code progress} is called on the caller's thread: first with the cheap columns, then again each time a row gains
     * more.
     */
    public Listing list(Caller caller, Options options, Consumer<List<ListRow>> progress) {
        BranchSnapshot branches = new BranchSnapshot(repo.git(caller));
        List<PendingRow> pendingRows = pendingRows(caller, branches, options);
        List<ListRow> rows =
                new ArrayList<>(pendingRows.stream().map(PendingRow::row).toList());
        progress.accept(List.copyOf(rows));
        comparer.prepare(caller, repo.store().read(AttemptRows::open), branches);
        PullRequestStates github = new PullRequestStates(repo, caller);
        try (ParallelGitCalls<Update> workers = new ParallelGitCalls<>()) {
            for (int i = 0; i < pendingRows.size(); i++) {
                int index = i;
                workers.start(() -> new Update(index, compareWork(pendingRows.get(index))));
            }
            for (int i = 0; options.full() && i < pendingRows.size(); i++) {
                int index = i;
                workers.start(
                        () -> new Update(index, extras(pendingRows.get(index).row(), branches, github)));
            }
            workers.finish(update -> {
                rows.set(update.index(), update.change().apply(rows.get(update.index())));
                progress.accept(List.copyOf(rows));
            });
        }
        Stream<String> problems =
                rows.stream().filter(row -> row.problem() != null).map(row -> row.name() + ": " + row.problem());
        return new Listing(
                rows, Stream.concat(problems, github.problem().stream()).toList());
    }

    /** Only the attempts' rows. Without any, it runs no git. */
    public List<ListRow> openAttempts(Caller caller) {
        return repo.store().read(AttemptRows::listed).isEmpty()
                ? List.of()
                : list(caller, Options.DEFAULT, rows -> {}).rows().stream()
                        .filter(row -> row.kind() == ListRow.Kind.ATTEMPT)
                        .toList();
    }

    /** The row of the working tree that the caller is in. */
    public Optional<ListRow> here(Caller caller) {
        return repo.checkoutOf(caller).flatMap(checkout -> {
            BranchSnapshot branches = new BranchSnapshot(repo.git(caller));
            return repo.store()
                    .read(tx -> tx.attempts()
                            .inWorkspace(checkout)
                            .map(attempt -> pendingRow(tx, caller, attempt, branches, true)))
                    .or(() -> pendingRows(caller, branches, Options.DEFAULT).stream()
                            .filter(pending -> pending.row().current())
                            .findFirst())
                    .map(pending -> compareWork(pending).apply(pending.row()));
        });
    }

    /** The number of open attempts in each state. */
    public Map<ListRow.State, Long> countByState() {
        return repo.store()
                .read(tx -> AttemptRows.open(tx).stream()
                        .collect(Collectors.groupingBy(
                                attempt -> AttemptRows.state(tx, attempt), TreeMap::new, Collectors.counting())));
    }

    /** Sets the user's marker on an attempt. Null removes it. */
    public ListRow mark(Caller caller, Attempt attempt, @Nullable String marker) {
        String text = marker == null || marker.isBlank() ? null : marker.strip();
        if (text != null
                && (text.codePointCount(0, text.length()) > MAX_MARKER
                        || text.lines().count() > 1)) {
            throw new AitException(
                    ErrorCode.USAGE, "a marker is one line of at most %d characters".formatted(MAX_MARKER));
        }
        String redacted = text == null ? null : repo.redactor(caller).redact(text);
        repo.store().update(tx -> tx.overview().setMarker(attempt.id(), redacted));
        boolean current = repo.checkoutOf(caller).equals(Optional.of(attempt.workspace()));
        BranchSnapshot branches = new BranchSnapshot(repo.git(caller));
        PendingRow pending = repo.store().read(tx -> pendingRow(tx, caller, attempt, branches, current));
        return compareWork(pending).apply(pending.row());
    }

    private List<PendingRow> pendingRows(Caller caller, BranchSnapshot branches, Options options) {
        Path here = repo.checkoutOf(caller).orElse(null);
        List<Worktrees.Worktree> worktrees = repo.git(caller).worktrees().list();
        Worktrees.Worktree main = worktrees.get(0);
        String trunk = branches.trunk(
                        main.bare() ? repo.git(caller).refs().currentBranch().orElse(null) : main.branch())
                .orElse(null);
        List<PendingRow> pendingRows = new ArrayList<>();
        if (!main.bare()) {
            // Not main.path(): for a submodule, git reports its git directory there.
            pendingRows.add(
                    pendingRow(caller, ListRow.Kind.CHECKOUT, repo.layout().root(), main, branches, trunk, here));
        }
        List<Attempt> own = repo.store().read(tx -> {
            AttemptRows.listed(tx)
                    .forEach(attempt -> pendingRows.add(pendingRow(
                            tx,
                            caller,
                            attempt,
                            branches,
                            !attempt.isInPlace() && attempt.workspace().equals(here))));
            return tx.attempts().present();
        });
        Set<Path> ownPaths = own.stream().map(Attempt::workspace).collect(Collectors.toSet());
        worktrees.stream()
                .skip(1)
                .filter(worktree -> !ownPaths.contains(worktree.path()))
                .forEach(worktree -> pendingRows.add(
                        pendingRow(caller, ListRow.Kind.WORKTREE, worktree.path(), worktree, branches, trunk, here)));
        Set<String> shown =
                pendingRows.stream().map(pending -> pending.row().branch()).collect(Collectors.toSet());
        branches.nonSymbolic().stream()
                .filter(branch ->
                        branch.remote() ? options.remotes() : options.branches() && !shown.contains(branch.name()))
                .sorted(Comparator.comparing(BatchQueries.Branch::remote))
                .forEach(branch -> pendingRows.add(pendingRow(caller, branch, branches, trunk)));
        return pendingRows;
    }

    private PendingRow pendingRow(
            Transaction tx, Caller caller, Attempt attempt, BranchSnapshot branches, boolean current) {
        return new PendingRow(
                AttemptRows.row(tx, repo.layout(), attempt, current),
                () -> attempt.isInPlace() ? null : comparer.compare(caller, attempt, branches));
    }

    private PendingRow pendingRow(
            Caller caller,
            ListRow.Kind kind,
            Path path,
            Worktrees.Worktree worktree,
            BranchSnapshot branches,
            @Nullable String trunk,
            @Nullable Path here) {
        Optional<BatchQueries.Branch> branch = branches.find(worktree.branch());
        String target = target(branch.orElse(null), branches, trunk);
        ListRow row = new ListRow(
                kind,
                requireNonNullElse(worktree.branch(), String.valueOf(path.getFileName())),
                worktree.branch(),
                path.toString(),
                path.equals(here),
                target,
                branch.map(tip -> Times.text(tip.committedAt())).orElse(null),
                branch.map(BatchQueries.Branch::subject).orElse(null),
                null,
                null,
                null,
                null,
                null,
                null);
        String head = worktree.head();
        return new PendingRow(
                row,
                () -> head == null
                        ? null
                        : comparer.compare(
                                caller,
                                Files.isDirectory(path) ? comparer.read(caller, path, head) : WorkVersion.of(head),
                                null,
                                branches.tip(target).orElse(head)));
    }

    private PendingRow pendingRow(
            Caller caller, BatchQueries.Branch branch, BranchSnapshot branches, @Nullable String trunk) {
        String target = target(branch, branches, trunk);
        ListRow row = new ListRow(
                branch.remote() ? ListRow.Kind.REMOTE : ListRow.Kind.BRANCH,
                branch.name(),
                branch.name(),
                null,
                false,
                target,
                Times.text(branch.committedAt()),
                branch.subject(),
                null,
                null,
                null,
                null,
                null,
                null);
        return new PendingRow(
                row,
                () -> comparer.compare(
                        caller,
                        WorkVersion.of(branch.tip()),
                        null,
                        branches.tip(target).orElse(branch.tip())));
    }

    /** The trunk is compared with its upstream, and every other branch with the trunk. */
    private static @Nullable String target(
            BatchQueries.@Nullable Branch branch, BranchSnapshot branches, @Nullable String trunk) {
        return branch != null && branch.name().equals(trunk)
                ? branches.find(branch.upstream())
                        .map(BatchQueries.Branch::name)
                        .orElse(null)
                : trunk;
    }

    /**
     * Computes the row's slow columns. An unreadable worktree is reported in its own row and does not fail the listing.
     */
    private UnaryOperator<ListRow> compareWork(PendingRow pending) {
        ListRow known = pending.row();
        try {
            VersionComparer.Comparison found = pending.comparison().get();
            String gone = known.path() != null && !Files.isDirectory(Path.of(known.path()))
                    ? "its worktree is missing"
                    : null;
            ListRow.Agent attempt = known.attempt();
            ListRow.Checks checks = attempt == null || found == null
                    ? null
                    : repo.store()
                            .read(tx -> AttemptRows.checks(
                                    tx,
                                    attempt.id(),
                                    tx.checks()
                                                    .forTree(attempt.id(), found.version().tree)
                                                    .isEmpty()
                                            ? found.version().onDisk
                                            : found.version().tree))
                            .orElse(known.checks());
            return row -> row.withWork(found == null ? null : found.toWork(), checks, gone);
        } catch (AitException e) {
            return row -> row.withWork(null, known.checks(), Texts.firstLine(e.getMessage()));
        }
    }

    private UnaryOperator<ListRow> extras(ListRow known, BranchSnapshot branches, PullRequestStates github) {
        Long bytes = known.path() == null
                ? null
                : DiskUsage.of(
                        Path.of(known.path()),
                        Set.of(repo.layout().commonDir(), repo.layout().ait()));
        ListRow.Hosted hosted = github.of(known, branches).orElse(null);
        return row -> row.withExtras(bytes, hosted);
    }
}
