package dev.ait.daemon.report.overview;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.Conflicts;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds overlaps and conflicts between open attempts, and between each attempt and its target branch. It changes no
 * worktree.
 */
public final class ConflictFinder {
    private final Repo repo;
    private final VersionComparer comparer;

    private record Side(
            Attempt attempt, VersionComparer.Comparison comparison, ChangedPaths changed, Conflicts.Target target) {}

    /** Two attempts that have both changed these paths. */
    private record Overlap(Side one, Side other, List<String> paths) {
        Conflicts.Pair toPair(List<String> conflicts) {
            // If the bases differ, the merge includes commits of the target branch. Do not blame the pair for conflicts
            // with those.
            List<String> own = new ArrayList<>(conflicts);
            own.removeIf(path -> (one.target().conflicts().contains(path)
                            || other.target().conflicts().contains(path))
                    && !paths.contains(path));
            return new Conflicts.Pair(
                    List.of(one.attempt().id(), other.attempt().id()),
                    List.of(one.attempt().name(), other.attempt().name()),
                    paths,
                    own);
        }
    }

    /** The result of reading one attempt. Exactly one component is not null. */
    private record ReadResult(@Nullable Side side, Conflicts.@Nullable Skipped skipped) {}

    /** Changed paths, and all directories above them. */
    private record ChangedPaths(Set<String> paths, Set<String> directories) {
        static ChangedPaths of(List<String> paths) {
            Set<String> directories = new HashSet<>();
            for (String path : paths) {
                for (int slash = path.indexOf('/'); slash > 0; slash = path.indexOf('/', slash + 1)) {
                    directories.add(path.substring(0, slash));
                }
            }
            return new ChangedPaths(Set.copyOf(paths), directories);
        }

        /** The paths that both sides changed, including a file on one side that is a directory on the other. */
        List<String> overlap(ChangedPaths other) {
            Set<String> both = new TreeSet<>();
            for (String path : paths) {
                if (other.paths.contains(path) || other.directories.contains(path)) {
                    both.add(path);
                }
            }
            for (String directory : directories) {
                if (other.paths.contains(directory)) {
                    both.add(directory);
                }
            }
            return List.copyOf(both);
        }
    }

    public ConflictFinder(Repo repo, VersionComparer comparer) {
        this.repo = repo;
        this.comparer = comparer;
    }

    /** If {@code only} is not null, reports just the results that involve that attempt. */
    public Conflicts find(Caller caller, @Nullable Attempt only) {
        Predicate<Attempt> wanted = attempt -> only == null || only.id().equals(attempt.id());
        List<Attempt> open = repo.store().read(AttemptRows::open);
        if (only != null && open.stream().noneMatch(wanted)) {
            throw new AitException(ErrorCode.WRONG_STATE, only.name() + " is not open")
                    .hint("'ait list' shows the open attempts");
        }
        BranchSnapshot branches = new BranchSnapshot(repo.git(caller));
        comparer.prepare(caller, open, branches);
        List<ReadResult> results = ParallelGitCalls.map(open, attempt -> read(caller, attempt, branches));
        List<Side> sides =
                results.stream().map(ReadResult::side).filter(Objects::nonNull).toList();
        List<Overlap> overlaps = new ArrayList<>();
        for (int i = 0; i < sides.size(); i++) {
            Side earlier = sides.get(i);
            for (Side later : sides.subList(i + 1, sides.size())) {
                List<String> paths = wanted.test(earlier.attempt()) || wanted.test(later.attempt())
                        ? earlier.changed().overlap(later.changed())
                        : List.of();
                if (!paths.isEmpty()) {
                    overlaps.add(new Overlap(earlier, later, paths));
                }
            }
        }
        Iterator<List<String>> merged = comparer.conflicts(
                        caller,
                        overlaps.stream()
                                .map(overlap -> new BulkMerges.Pair(
                                        overlap.one().comparison().version(),
                                        overlap.other().comparison().version()))
                                .toList())
                .iterator();
        List<Conflicts.Pair> pairs = new ArrayList<>();
        overlaps.forEach(overlap -> pairs.add(overlap.toPair(merged.next())));
        return new Conflicts(
                pairs,
                sides.stream()
                        .filter(side -> wanted.test(side.attempt()))
                        .map(Side::target)
                        .filter(target -> !target.overlap().isEmpty()
                                || !target.conflicts().isEmpty())
                        .toList(),
                results.stream()
                        .map(ReadResult::skipped)
                        .filter(Objects::nonNull)
                        .toList());
    }

    private ReadResult read(Caller caller, Attempt attempt, BranchSnapshot branches) {
        try {
            VersionComparer.Comparison comparison = comparer.compare(caller, attempt, branches);
            ChangedPaths changed = ChangedPaths.of(comparison.paths());
            List<String> theirs = branches.tip(attempt.baseRefName()).stream()
                    .flatMap(tip -> comparer.changes(caller, comparison.fork(), tip).stream())
                    .map(AttemptDiff.FileChange::path)
                    .toList();
            Conflicts.Target target = new Conflicts.Target(
                    attempt.id(),
                    attempt.name(),
                    requireNonNullElse(attempt.baseRefName(), attempt.baseRefOid()),
                    changed.overlap(ChangedPaths.of(theirs)),
                    comparison.conflicts());
            return new ReadResult(new Side(attempt, comparison, changed, target), null);
        } catch (AitException e) {
            return new ReadResult(
                    null, new Conflicts.Skipped(attempt.id(), attempt.name(), Texts.firstLine(e.getMessage())));
        }
    }
}
