package dev.ait.daemon.report.overview;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Ancestry;
import dev.ait.daemon.repo.git.BatchQueries;
import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.ListRow;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Compares versions of work with their target branches and with each other. Results depend only on object ids, so they
 * are cached without invalidation.
 */
public final class VersionComparer {
    private static final int CACHE_SIZE = 4096;
    private static final int QUIET_MERGES = 500;

    private final Repo repo;

    private final LruCache<List<?>, Divergence> divergences = new LruCache<>(CACHE_SIZE);
    private final LruCache<List<?>, List<AttemptDiff.FileChange>> stats = new LruCache<>(CACHE_SIZE);
    private final LruCache<List<?>, List<String>> merges = new LruCache<>(CACHE_SIZE);

    /**
     * How a head relates to its target branch. {@code fork} is their merge base, and {@code base} is where the head's
     * own work starts.
     */
    private record Divergence(CommitGraph.Distance distance, String fork, String base) {}

    /**
     * A version compared with its target branch: its changes, how far ahead and behind it is, their merge base, and the
     * conflicting paths.
     */
    record Comparison(
            WorkVersion version,
            List<AttemptDiff.FileChange> changes,
            CommitGraph.Distance distance,
            String fork,
            List<String> conflicts) {
        List<String> paths() {
            return changes.stream().map(AttemptDiff.FileChange::path).toList();
        }

        ListRow.Work toWork() {
            return new ListRow.Work(
                    version.head,
                    version.uncommitted,
                    version.operation,
                    changes.size(),
                    changes.stream()
                            .mapToLong(AttemptDiff.FileChange::insertions)
                            .sum(),
                    changes.stream()
                            .mapToLong(AttemptDiff.FileChange::deletions)
                            .sum(),
                    distance.ahead(),
                    distance.behind(),
                    conflicts);
        }
    }

    /** An attempt's branch, its base and its target's tip. */
    private record Branched(WorkVersion version, String base, String tip) {
        List<String> key() {
            return List.of(version.head, base, tip);
        }
    }

    public VersionComparer(Repo repo) {
        this.repo = repo;
    }

    /** Takes no lock, so that a listing never waits for a promotion's checks or a running agent. */
    Comparison compare(Caller caller, Attempt attempt, BranchSnapshot branches) {
        Optional<BatchQueries.Branch> own = branches.find(attempt.branch());
        String tip = own.map(BatchQueries.Branch::tip).orElse(attempt.headOid());
        Optional<CarriedChanges> carried = CarriedChanges.of(repo, caller, attempt);
        WorkVersion version = AttemptRefresher.isOnDisk(attempt)
                ? midOperation(caller, attempt.workspace(), tip).orElseGet(() -> {
                    AttemptFiles files = AttemptFiles.ofCachedStatus(repo, caller, attempt);
                    if (carried.isEmpty()
                            && files.status().isClean()
                            && own.isPresent()
                            && tip.equals(files.status().head())) {
                        return WorkVersion.of(own.get());
                    }
                    AttemptRefresher.Survey survey = AttemptRefresher.surveyOf(attempt, files);
                    return carried.map(changes -> withoutCarried(caller, survey, changes))
                            .orElseGet(() -> WorkVersion.of(
                                    survey.status(), survey.snapshot().tree()));
                })
                : WorkVersion.of(tip);
        Comparison found = compare(
                caller,
                version,
                attempt.baseRefOid(),
                branches.tip(attempt.baseRefName()).orElse(attempt.baseRefOid()));
        return carried.filter(changes -> version.operation == null && AttemptRefresher.isOnDisk(attempt))
                .map(changes -> new Comparison(
                        version,
                        changes(caller, changes.start(), version.onDisk),
                        found.distance(),
                        found.fork(),
                        found.conflicts()))
                .orElse(found);
    }

    /** A file in which the work builds on the carried changes keeps them. */
    private WorkVersion withoutCarried(Caller caller, AttemptRefresher.Survey survey, CarriedChanges carried) {
        String head = survey.snapshot().head();
        String own = carried.removeWherePossible(head, survey.snapshot().tree());
        return WorkVersion.of(
                head, own, survey.snapshot().tree(), changes(caller, head, own).size());
    }

    /** Reads a worktree that does not belong to an attempt. It must have a commit. */
    WorkVersion read(Caller caller, Path worktree, String head) {
        return midOperation(caller, worktree, head).orElseGet(() -> {
            Git git = Git.in(worktree, caller);
            AttemptFiles files =
                    AttemptFiles.ofCheckout(git, repo.cachedStatus().of(git));
            GitStatus status = files.status();
            return status.isClean() || status.head() == null
                    ? WorkVersion.of(head)
                    : WorkVersion.of(status, files.snapshot());
        });
    }

    /** If {@code base} is null, the work starts at its merge base with the target. */
    Comparison compare(Caller caller, WorkVersion version, @Nullable String base, String tip) {
        Divergence divergence = divergences.get(
                Arrays.asList(version.head, base, tip),
                () -> measureDivergence(repo.git(caller), version.head, base, tip));
        List<AttemptDiff.FileChange> changes = changes(caller, divergence.base(), version.tree);
        boolean diverged = divergence.distance().behind() > 0 && !changes.isEmpty();
        return new Comparison(
                version,
                changes,
                divergence.distance(),
                divergence.fork(),
                diverged ? conflicts(caller, version, WorkVersion.of(tip)) : List.of());
    }

    List<AttemptDiff.FileChange> changes(Caller caller, String from, String to) {
        return from.equals(to)
                ? List.of()
                : stats.get(List.of(from, to), () -> repo.git(caller).trees().stat(from, to));
    }

    /** The conflicts of each pair, in their order. */
    List<List<String>> conflicts(Caller caller, List<BulkMerges.Pair> pairs) {
        Git git = merger(caller);
        Set<String> heads = new HashSet<>();
        pairs.forEach(pair -> Collections.addAll(heads, pair.one().head, pair.other().head));
        Map<BulkMerges.Pair, List<String>> answers = new HashMap<>();
        if (pairs.size() >= BulkMerges.MIN_PAIRS) {
            Log.failures(
                    "merge in bulk",
                    () -> Ancestry.of(git, heads)
                            .ifPresent(ancestry -> answers.putAll(new BulkMerges(git, ancestry).conflicts(pairs))));
        }
        List<BulkMerges.Pair> rest =
                pairs.stream().filter(pair -> !answers.containsKey(pair)).toList();
        if (rest.size() > QUIET_MERGES) {
            caller.user().progress("merging %d pairs of attempts one by one".formatted(rest.size()));
        }
        Iterator<List<String>> merged = ParallelGitCalls.map(rest, pair -> {
                    caller.requirePresent();
                    return conflicts(caller, pair.one(), pair.other());
                })
                .iterator();
        rest.forEach(pair -> answers.put(pair, merged.next()));
        return pairs.stream().map(pair -> requireNonNull(answers.get(pair))).toList();
    }

    /**
     * Fills the caches with what the attempts' branches need, using a few git processes in place of a few for each. A
     * failure only leaves the work to {@link #compare}.
     */
    void prepare(Caller caller, List<Attempt> attempts, BranchSnapshot branches) {
        List<Branched> unknown = attempts.stream()
                .flatMap(attempt -> branches
                        .find(attempt.branch())
                        .flatMap(own -> branches.tip(attempt.baseRefName())
                                .map(tip -> new Branched(WorkVersion.of(own), attempt.baseRefOid(), tip)))
                        .stream())
                .filter(each -> divergences.get(each.key()) == null)
                .toList();
        if (unknown.size() >= BulkMerges.MIN_PAIRS) {
            Log.failures(
                    "compare in bulk",
                    () -> Ancestry.of(
                                    repo.git(caller),
                                    unknown.stream()
                                            .flatMap(each -> each.key().stream())
                                            .collect(Collectors.toSet()))
                            .ifPresent(ancestry -> prepare(caller, unknown, ancestry)));
        }
    }

    private void prepare(Caller caller, List<Branched> all, Ancestry ancestry) {
        Git git = repo.git(caller);
        Map<String, WorkVersion> commits = new HashMap<>();
        Map<List<String>, BatchQueries.TreePair> diffs = new HashMap<>();
        List<BulkMerges.Pair> diverged = new ArrayList<>();
        for (Branched each : all) {
            WorkVersion version = each.version();
            ancestry.mergeBase(version.head, each.tip()).ifPresent(fork -> {
                Divergence divergence = new Divergence(
                        ancestry.distance(version.head, each.tip()),
                        fork,
                        ancestry.contains(fork, each.base()) ? fork : each.base());
                divergences.put(each.key(), divergence);
                diffs.put(
                        List.of(divergence.base(), version.tree),
                        new BatchQueries.TreePair(
                                commits.computeIfAbsent(divergence.base(), WorkVersion::of)
                                        .treeId(git),
                                version.tree));
                if (divergence.distance().behind() > 0) {
                    diverged.add(new BulkMerges.Pair(version, commits.computeIfAbsent(each.tip(), WorkVersion::of)));
                }
            });
        }
        Map<BatchQueries.TreePair, List<AttemptDiff.FileChange>> found = new BatchQueries(git).stats(diffs.values());
        diffs.forEach((key, trees) -> stats.put(key, requireNonNull(found.get(trees))));
        new BulkMerges(merger(caller), ancestry)
                .conflicts(diverged)
                .forEach((pair, conflicts) ->
                        merges.put(List.of(pair.one().key(), pair.other().key()), conflicts));
    }

    private List<String> conflicts(Caller caller, WorkVersion one, WorkVersion other) {
        return merges.get(List.of(one.key(), other.key()), () -> {
            Git git = merger(caller);
            return new TreeMerges(git).conflicts(one.asCommit(git), other.asCommit(git));
        });
    }

    /** Merge drivers are named in the attributes. */
    private Git merger(Caller caller) {
        return repo.git(caller).withAttributesOf(repo.layout().root());
    }

    private static Optional<WorkVersion> midOperation(Caller caller, Path worktree, String tip) {
        return Git.in(worktree, caller)
                .files()
                .operationInProgress()
                .map(operation -> WorkVersion.midOperation(operation, tip));
    }

    private static Divergence measureDivergence(Git git, String head, @Nullable String base, String tip) {
        CommitGraph.Distance distance = git.commits().distance(head, tip);
        String fork = distance.behind() == 0
                ? tip
                : distance.ahead() == 0
                        ? head
                        : git.commits().mergeBase(head, tip).orElse(requireNonNullElse(base, tip));
        // After a rebase or a merge with plain git, the recorded base is older than the merge base.
        return new Divergence(distance, fork, base == null || git.commits().contains(fork, base) ? fork : base);
    }
}
