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
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds where open attempts get in each other's way, or in that of their targets. It touches no worktree. */
public final class ConflictFinder {
    private final Repo repo;
    private final VersionComparer comparer;

    private record Side(
            Attempt attempt, VersionComparer.Comparison comparison, Footprint footprint, Conflicts.Target target) {}

    /** Exactly one of the two is there. */
    private record Reading(@Nullable Side side, Conflicts.@Nullable Skipped skipped) {}

    /** Changed paths, and all directories above them. */
    private record Footprint(Set<String> paths, Set<String> directories) {
        static Footprint of(List<String> paths) {
            Set<String> directories = new HashSet<>();
            for (String path : paths) {
                for (int slash = path.indexOf('/'); slash > 0; slash = path.indexOf('/', slash + 1)) {
                    directories.add(path.substring(0, slash));
                }
            }
            return new Footprint(Set.copyOf(paths), directories);
        }

        /** A file on one side is also in the way of a directory on the other. */
        List<String> overlap(Footprint other) {
            return Stream.concat(
                            paths.stream()
                                    .filter(path -> other.paths.contains(path) || other.directories.contains(path)),
                            other.paths.stream().filter(directories::contains))
                    .distinct()
                    .sorted()
                    .toList();
        }
    }

    public ConflictFinder(Repo repo, VersionComparer comparer) {
        this.repo = repo;
        this.comparer = comparer;
    }

    /** With {@code only}, just what concerns that attempt. */
    public Conflicts find(Caller caller, @Nullable Attempt only) {
        Predicate<Attempt> wanted = attempt -> only == null || only.id().equals(attempt.id());
        List<Attempt> open = repo.store().read(AttemptRows::open);
        if (only != null && open.stream().noneMatch(wanted)) {
            throw new AitException(ErrorCode.WRONG_STATE, only.name() + " is not open")
                    .hint("'ait list' shows the open attempts");
        }
        BranchSnapshot branches = new BranchSnapshot(repo.git(caller));
        List<Reading> readings = ParallelGitCalls.map(open, attempt -> read(caller, attempt, branches));
        List<Side> sides =
                readings.stream().map(Reading::side).filter(Objects::nonNull).toList();
        List<List<Side>> pairs = new ArrayList<>();
        for (int i = 0; i < sides.size(); i++) {
            for (Side later : sides.subList(i + 1, sides.size())) {
                if (wanted.test(sides.get(i).attempt()) || wanted.test(later.attempt())) {
                    pairs.add(List.of(sides.get(i), later));
                }
            }
        }
        return new Conflicts(
                ParallelGitCalls.map(pairs, pair -> compare(caller, pair.get(0), pair.get(1))).stream()
                        .flatMap(Optional::stream)
                        .toList(),
                sides.stream()
                        .filter(side -> wanted.test(side.attempt()))
                        .map(Side::target)
                        .filter(target -> !target.overlap().isEmpty()
                                || !target.conflicts().isEmpty())
                        .toList(),
                readings.stream().map(Reading::skipped).filter(Objects::nonNull).toList());
    }

    private Reading read(Caller caller, Attempt attempt, BranchSnapshot branches) {
        try {
            VersionComparer.Comparison comparison = comparer.compare(caller, attempt, branches);
            Footprint footprint = Footprint.of(comparison.paths());
            List<String> theirs = branches.tip(attempt.baseRefName()).stream()
                    .flatMap(tip -> comparer.changes(caller, comparison.fork(), tip).stream())
                    .map(AttemptDiff.FileChange::path)
                    .toList();
            Conflicts.Target target = new Conflicts.Target(
                    attempt.id(),
                    attempt.name(),
                    requireNonNullElse(attempt.baseRefName(), attempt.baseRefOid()),
                    footprint.overlap(Footprint.of(theirs)),
                    comparison.conflicts());
            return new Reading(new Side(attempt, comparison, footprint, target), null);
        } catch (AitException e) {
            return new Reading(
                    null, new Conflicts.Skipped(attempt.id(), attempt.name(), Texts.firstLine(e.getMessage())));
        }
    }

    private Optional<Conflicts.Pair> compare(Caller caller, Side one, Side other) {
        List<String> overlap = one.footprint().overlap(other.footprint());
        if (overlap.isEmpty()) {
            return Optional.empty();
        }
        // The later of two bases brings the target's commits into the merge, and a clash with those is not the pair's.
        List<String> conflicts =
                comparer
                        .conflicts(
                                caller,
                                one.comparison().version(),
                                other.comparison().version())
                        .stream()
                        .filter(path -> overlap.contains(path)
                                || Stream.of(one, other)
                                        .noneMatch(side ->
                                                side.target().conflicts().contains(path)))
                        .toList();
        return Optional.of(new Conflicts.Pair(
                List.of(one.attempt().id(), other.attempt().id()),
                List.of(one.attempt().name(), other.attempt().name()),
                overlap,
                conflicts));
    }
}
