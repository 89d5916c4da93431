package dev.ait.daemon.provenance.checkpoint;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CapturedFile;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.git.WorkingTree;
import dev.ait.daemon.repo.git.checkout.ObjectPacker;
import dev.ait.daemon.repo.git.snapshot.PartialSnapshots;
import dev.ait.daemon.repo.store.CheckpointTable.Checkpoint;
import dev.ait.daemon.repo.store.CheckpointTable.Credit;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CopiedPaths;
import dev.ait.daemon.workspace.files.HeldBackFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.FileKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Records checkpoints of a worktree while an agent works in it. Its methods must run on the attempt's executor. */
record WorktreeCheckpointer(Repo repo, Checkpoints checkpoints, Caller caller, Attempt attempt) {
    /** The coarsest timestamp resolution of any file system. */
    private static final Duration COARSEST_RESOLUTION = Duration.ofSeconds(2);

    /** How many of a call's files are compared with its text. */
    private static final int MAX_COMPARED = 50;

    /** Decides who changed a file. */
    interface CreditRule {
        Authorship decide(String path, ChangeTime time);
    }

    /** A file's ctime, which no program can set. The value is null if the file was deleted or moved. */
    record ChangeTime(@Nullable Instant value) {
        boolean isBefore(Instant moment) {
            return value != null
                    && !(value.truncatedTo(ChronoUnit.SECONDS).equals(value) ? value.plus(COARSEST_RESOLUTION) : value)
                            .isAfter(moment);
        }

        boolean isAfter(Instant moment) {
            return value != null && value.isAfter(moment);
        }
    }

    /** What was checkpointed: whether there was anything, and the paths that were left, wholly or in part, for later. */
    private record Outcome(boolean made, Set<String> left) {}

    /** The differences that a scan found, and the states of the uncommitted files from before they were read. */
    private record Scan(
            List<Trees.Change> changes, @Nullable String head, Map<String, SettledFiles.State> states) {}

    /** Checkpoints only these paths. Returns whether any had changed. */
    boolean recordPaths(List<String> paths, Function<String, Authorship> credit) {
        Git git = git();
        String last = last();
        long mark = watch().mark();
        List<Trees.Change> changes =
                new PartialSnapshots(git).changes(last, paths, newPaths -> withoutHeldBack(git, newPaths));
        Outcome outcome =
                commit(authors(changes, path -> new ChangeTime(null), (path, time) -> credit.apply(path)), null);
        watch().recorded(mark, paths, outcome.left());
        return outcome.made();
    }

    /**
     * Checkpoints copies of files that were made a moment ago. Returns whether any had changed.
     *
     * @param pinHead whether HEAD may have moved, as it may in a command
     */
    boolean recordCopies(FileCopies copies, CreditRule rule, boolean pinHead) {
        if (copies.files().isEmpty()) {
            return false;
        }
        Predicate<CapturedFile> admit = file ->
                !FileCopies.looksSecret(file) && !CopiedPaths.of(repo, attempt).contains(file.path());
        List<Trees.Change> changes = new PartialSnapshots(git()).changesOf(last(), copies.files(), admit);
        String head = pinHead && !changes.isEmpty() ? git().refs().head().head() : null;
        Outcome outcome =
                commit(authors(changes, path -> requireNonNull(copies.times().get(path)), rule), head);
        watch().recorded(copies.mark(), copies.paths(), outcome.left());
        watch().update(git().files());
        return outcome.made();
    }

    /** Starts to watch the files, so that hooks need not wait for scans after the next one. */
    WorktreeCheckpointer watching() {
        watch().open();
        return this;
    }

    /**
     * Checkpoints the whole worktree with one {@code git status}, making one checkpoint for each credit. Returns
     * whether it made any.
     */
    boolean recordAll(CreditRule rule) {
        String last = last();
        watch().mark();
        watch().update(git().files());
        long mark = watch().mark();
        Scan scan = scan(last, Set.of());
        Outcome outcome = commit(scan, scan.changes(), rule);
        watch().learnIgnored(git().files());
        watch().scanned(mark, outcome.left());
        return outcome.made();
    }

    /**
     * Checkpoints what the watch cannot see, such as a write through a hard link, or a file that git has stopped
     * ignoring. The agent may be writing meanwhile, so every path that the watch does know of is left alone.
     */
    void recordUnreported(CreditRule rule) {
        String last = last();
        watch().mark();
        Optional<List<String>> before = watch().pending();
        if (before.isEmpty()) {
            return;
        }
        Scan scan;
        try {
            scan = scan(last, Set.copyOf(before.get()));
        } catch (AitException changedWhileRead) {
            watch().missed();
            return;
        }
        watch().mark();
        watch().pending().ifPresent(known -> {
            List<Trees.Change> unreported = scan.changes().stream()
                    .filter(change -> !known.contains(change.path()))
                    .toList();
            Outcome outcome = commit(scan, unreported, rule);
            place().settled().forget(known);
            watch().leftForLater(outcome.left());
        });
    }

    private Scan scan(String last, Set<String> leftOut) {
        WorkingTree files = git().files();
        GitStatus status = files.status();
        Map<String, SettledFiles.State> states = SettledFiles.statesOf(files, status.without(leftOut));
        Set<String> skipped = new HashSet<>(place().settled().among(states));
        skipped.addAll(leftOut);
        AttemptFiles work = AttemptFiles.ofAgentWork(repo, attempt, files, status.without(skipped));
        states.keySet().removeAll(work.heldBack().keySet());
        List<Trees.Change> changes = git().trees().changes(last, work.snapshot()).stream()
                .filter(change -> !skipped.contains(change.path()))
                .toList();
        return new Scan(changes, status.head(), states);
    }

    private Outcome commit(Scan scan, List<Trees.Change> changes, CreditRule rule) {
        Outcome outcome = commit(authors(changes, path -> time(git().files().file(path)), rule), scan.head());
        place().settled().remember(scan.states());
        place().settled().forget(outcome.left());
        watch().found(changes.stream()
                .filter(change -> !change.isDeletion())
                .map(Trees.Change::path)
                .toList());
        return outcome;
    }

    /** In the order in which the files were changed. */
    private static Map<Trees.Change, Authorship> authors(
            List<Trees.Change> changes, Function<String, ChangeTime> timeOf, CreditRule rule) {
        Set<String> removed = changes.stream()
                .filter(Trees.Change::isDeletion)
                .map(Trees.Change::oldOid)
                .collect(Collectors.toSet());
        Set<String> added = changes.stream()
                .filter(Trees.Change::isAddition)
                .map(Trees.Change::newOid)
                .collect(Collectors.toSet());
        Map<Trees.Change, ChangeTime> times = new HashMap<>();
        for (Trees.Change change : changes) {
            // A moved file's ctime is ignored: its old and new paths must be in one checkpoint, and moving a directory
            // does not change the ctime of its files.
            boolean moved = change.isAddition()
                    ? removed.contains(change.newOid())
                    : change.isDeletion() && added.contains(change.oldOid());
            times.put(change, moved ? new ChangeTime(null) : timeOf.apply(change.path()));
        }
        Map<Trees.Change, Authorship> authors = new LinkedHashMap<>();
        changes.stream()
                .sorted(Comparator.comparing(change ->
                        requireNonNullElse(requireNonNull(times.get(change)).value(), Instant.MAX)))
                .forEach(change -> authors.put(change, rule.decide(change.path(), requireNonNull(times.get(change)))));
        return authors;
    }

    private Git git() {
        return Git.in(attempt.workspace(), caller);
    }

    private Workplace place() {
        return checkpoints.workplace(attempt);
    }

    private FileWatch watch() {
        return place().watch();
    }

    private String last() {
        String last = checkpoints.last(attempt);
        place().compareWith(last);
        return last;
    }

    /** Makes a checkpoint for each credit, and then more for the second parts of files that two authors changed. */
    private Outcome commit(Map<Trees.Change, Authorship> authors, @Nullable String head) {
        List<Trees.Change> compared = authors.keySet().stream()
                .filter(change -> requireNonNull(authors.get(change)).dependsOnText(change))
                .limit(MAX_COMPARED)
                .filter(change -> git().files().file(change.path()).toFile().length() <= CapturedFile.MAX_BYTES)
                .toList();
        Map<String, byte[]> contents = compared.isEmpty()
                ? Map.of()
                : new PartialSnapshots(git())
                        .read(compared.stream()
                                .flatMap(change -> change.isAddition()
                                        ? Stream.of(change.newOid())
                                        : Stream.of(change.oldOid(), change.newOid()))
                                .toList());
        List<Map<Credit, List<Trees.Change>>> rounds = List.of(new LinkedHashMap<>(), new LinkedHashMap<>());
        Set<String> left = new HashSet<>();
        authors.forEach((change, author) -> {
            List<Authorship.Part> parts = compared.contains(change)
                    ? author.split(git(), change, contents)
                    : List.of(new Authorship.Part(change, author.whole()));
            for (int i = 0; i < parts.size(); i++) {
                Credit credit = parts.get(i).credit();
                if (credit == null) {
                    left.add(change.path());
                } else {
                    rounds.get(i)
                            .computeIfAbsent(credit, key -> new ArrayList<>())
                            .add(parts.get(i).change());
                }
            }
        });
        rounds.forEach(round -> round.forEach((credit, own) -> commit(own, head, credit)));
        return new Outcome(!rounds.get(0).isEmpty(), left);
    }

    private void commit(List<Trees.Change> changes, @Nullable String head, Credit credit) {
        String parent = last();
        PartialSnapshots.NewCommit made = new PartialSnapshots(git())
                .commit(Checkpoints.ref(attempt.id()), parent, head, changes, Checkpoints.message(attempt));
        place().settled().forget(changes.stream().map(Trees.Change::path).toList());
        place().advance(made.oid());
        Checkpoint checkpoint =
                new Checkpoint(made.oid(), parent, made.tree(), repo.clock().millis(), credit, null);
        repo.store().update(tx -> {
            tx.checkpoints().insert(attempt.id(), checkpoint);
            // A turn in a checkout ends without a look at the files, so their list is kept up to date here.
            if (attempt.isInPlace() && (credit.author() == Blame.Origin.AGENT || credit.callId() != null)) {
                changes.forEach(change -> tx.evidence().addFile(attempt.id(), FileKind.CHANGED, change.path()));
            }
        });
        if (place().countForPack()) {
            new ObjectPacker(repo.backgroundGit()).packSoon(repo.git(caller), Checkpoints.ref(attempt.id()));
        }
    }

    private List<String> withoutHeldBack(Git git, List<String> newPaths) {
        if (newPaths.isEmpty()) {
            return newPaths;
        }
        CopiedPaths copies = CopiedPaths.of(repo, attempt);
        GitStatus asNew = new GitStatus(
                null,
                null,
                newPaths.stream()
                        .map(path -> new GitStatus.Entry(path, '?', '?', false, null))
                        .toList());
        Set<String> held = HeldBackFiles.findEvenIfStaged(git.files(), asNew).keySet();
        return newPaths.stream()
                .filter(path -> !held.contains(path) && !copies.contains(path))
                .toList();
    }

    static ChangeTime time(Path file) {
        try {
            return new ChangeTime(((FileTime) Files.getAttribute(file, "unix:ctime", NOFOLLOW_LINKS)).toInstant());
        } catch (IOException gone) {
            return new ChangeTime(null);
        }
    }
}
