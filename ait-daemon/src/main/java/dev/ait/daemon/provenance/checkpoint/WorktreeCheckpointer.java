package dev.ait.daemon.provenance.checkpoint;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CapturedFile;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.PartialSnapshots;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.daemon.repo.store.CheckpointTable.Checkpoint;
import dev.ait.daemon.repo.store.CheckpointTable.Credit;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CopiedPaths;
import dev.ait.daemon.workspace.files.HeldBackFiles;
import dev.ait.schema.result.Attempt;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

    /** Checkpoints only these paths. Returns whether any had changed. */
    boolean recordPaths(List<String> paths, Function<String, Authorship> credit) {
        Git git = git();
        return commit(
                new PartialSnapshots(git)
                        .changes(checkpoints.last(attempt), paths, newPaths -> withoutHeldBack(git, newPaths)),
                credit);
    }

    /** Checkpoints copies of files that were made a moment ago. Returns whether any had changed. */
    boolean recordCopies(List<CapturedFile> files, Function<String, Authorship> credit) {
        Predicate<CapturedFile> admit =
                file -> !HeldBackFiles.looksSecret(file.path(), requireNonNullElse(file.content(), ""))
                        && !CopiedPaths.of(repo, attempt).contains(file.path());
        return commit(new PartialSnapshots(git()).changesOf(checkpoints.last(attempt), files, admit), credit);
    }

    /**
     * Checkpoints the whole worktree with one {@code git status}, making one checkpoint for each credit. Returns
     * whether it made any.
     */
    boolean recordAll(CreditRule rule) {
        AttemptFiles files = AttemptFiles.ofAgentWork(repo, caller, attempt);
        List<Trees.Change> changes = git().trees().changes(checkpoints.last(attempt), files.snapshot());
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
            times.put(change, moved ? new ChangeTime(null) : time(files.files().file(change.path())));
        }
        Map<Trees.Change, Authorship> authors = new LinkedHashMap<>();
        changes.stream()
                .sorted(Comparator.comparing(change ->
                        requireNonNullElse(requireNonNull(times.get(change)).value(), Instant.MAX)))
                .forEach(change -> authors.put(change, rule.decide(change.path(), requireNonNull(times.get(change)))));
        return commit(authors, files.status().head());
    }

    private Git git() {
        return Git.in(attempt.workspace(), caller);
    }

    private boolean commit(List<Trees.Change> changes, Function<String, Authorship> credit) {
        if (changes.isEmpty()) {
            return false;
        }
        Map<Trees.Change, Authorship> authors = new LinkedHashMap<>();
        changes.forEach(change -> authors.put(change, credit.apply(change.path())));
        return commit(authors, null);
    }

    /** Makes a checkpoint for each credit, and then more for the second parts of files that two authors changed. */
    private boolean commit(Map<Trees.Change, Authorship> authors, @Nullable String head) {
        List<Trees.Change> compared = authors.keySet().stream()
                .filter(change -> requireNonNull(authors.get(change)).dependsOnText(change))
                .limit(MAX_COMPARED)
                .filter(change -> git().files().file(change.path()).toFile().length() <= CapturedFile.MAX_BYTES)
                .toList();
        Map<String, byte[]> contents = new ObjectReader(git())
                .read(compared.stream()
                        .flatMap(change -> change.isAddition()
                                ? Stream.of(change.newOid())
                                : Stream.of(change.oldOid(), change.newOid()))
                        .toList());
        List<Map<Credit, List<Trees.Change>>> rounds = List.of(new LinkedHashMap<>(), new LinkedHashMap<>());
        authors.forEach((change, author) -> {
            List<Authorship.Part> parts = compared.contains(change)
                    ? author.split(git(), change, contents)
                    : List.of(new Authorship.Part(change, author.whole()));
            for (int i = 0; i < parts.size(); i++) {
                Credit credit = parts.get(i).credit();
                if (credit != null) {
                    rounds.get(i)
                            .computeIfAbsent(credit, key -> new ArrayList<>())
                            .add(parts.get(i).change());
                }
            }
        });
        rounds.forEach(round -> round.forEach((credit, own) -> commit(own, head, credit)));
        return !rounds.get(0).isEmpty();
    }

    private void commit(List<Trees.Change> changes, @Nullable String head, Credit credit) {
        String parent = checkpoints.last(attempt);
        PartialSnapshots.NewCommit made = new PartialSnapshots(git())
                .commit(Checkpoints.ref(attempt.id()), parent, head, changes, Checkpoints.message(attempt));
        checkpoints.store(
                attempt,
                new Checkpoint(made.oid(), parent, made.tree(), repo.clock().millis(), credit, null));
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
