package dev.ait.daemon.report.overview;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.TrialMerges;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CarriedChanges;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.ListRow;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Compares versions of work with their target branches and with each other. Results depend only on object ids, so they
 * are cached without invalidation.
 */
public final class VersionComparer {
    private static final int CACHE_SIZE = 4096;

    private final Repo repo;
    private final AttemptRefresher refresher;
    private final LruCache<List<?>, Divergence> divergences = new LruCache<>(CACHE_SIZE);
    private final LruCache<List<?>, List<AttemptDiff.FileChange>> stats = new LruCache<>(CACHE_SIZE);
    private final LruCache<List<?>, List<String>> merges = new LruCache<>(CACHE_SIZE);

    /**
     * How a head relates to its target branch. {@code fork} is their merge base, and {@code base} is where the head's
     * own work starts.
     */
    private record Divergence(TrialMerges.Distance distance, String fork, String base) {}

    /**
     * A version compared with its target branch: its changes, how far ahead and behind it is, their merge base, and the
     * conflicting paths.
     */
    record Comparison(
            WorkVersion version,
            List<AttemptDiff.FileChange> changes,
            TrialMerges.Distance distance,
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

    public VersionComparer(Repo repo, AttemptRefresher refresher) {
        this.repo = repo;
        this.refresher = refresher;
    }

    /** Takes no lock, so that a listing never waits for a promotion's checks or a running agent. */
    Comparison compare(Caller caller, Attempt attempt, BranchSnapshot branches) {
        String tip = branches.tip(attempt.branch()).orElse(attempt.headOid());
        Optional<CarriedChanges> carried = CarriedChanges.of(repo, caller, attempt);
        WorkVersion version = AttemptRefresher.isOnDisk(attempt)
                ? midOperation(caller, attempt.workspace(), tip).orElseGet(() -> {
                    AttemptRefresher.Survey survey = refresher.cachedSurvey(caller, attempt);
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

    List<String> conflicts(Caller caller, WorkVersion one, WorkVersion other) {
        Git git = repo.git(caller);
        return merges.get(
                List.of(one.key(), other.key()),
                () -> new TrialMerges(git)
                        .conflicts(
                                one.asCommit(git),
                                other.asCommit(git),
                                repo.layout().root()));
    }

    private static Optional<WorkVersion> midOperation(Caller caller, Path worktree, String tip) {
        return Git.in(worktree, caller)
                .files()
                .operationInProgress()
                .map(operation -> WorkVersion.midOperation(operation, tip));
    }

    private static Divergence measureDivergence(Git git, String head, @Nullable String base, String tip) {
        TrialMerges.Distance distance =
                head.equals(tip) ? new TrialMerges.Distance(0, 0) : new TrialMerges(git).distance(head, tip);
        String fork = distance.behind() == 0
                ? tip
                : distance.ahead() == 0
                        ? head
                        : git.commits().mergeBase(head, tip).orElse(requireNonNullElse(base, tip));
        // After a rebase or a merge with plain git, the recorded base is older than the merge base.
        return new Divergence(distance, fork, base == null || git.commits().contains(fork, base) ? fork : base);
    }
}
