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
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.ListRow;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Compares versions. Object ids decide every answer, so answers are kept until newer ones crowd them out. */
public final class VersionComparer {
    private static final int MAX_ANSWERS = 4096;

    private final Repo repo;
    private final AttemptRefresher refresher;
    private final LruCache<List<?>, Standing> standings = new LruCache<>(MAX_ANSWERS);
    private final LruCache<List<?>, List<AttemptDiff.FileChange>> stats = new LruCache<>(MAX_ANSWERS);
    private final LruCache<List<?>, List<String>> merges = new LruCache<>(MAX_ANSWERS);

    /** How a head stands to a target. {@code fork} is their last common commit, and {@code base} where the head's own work starts. */
    private record Standing(TrialMerges.Distance distance, String fork, String base) {}

    /** A version against its target: what it changed, what the target changed since they forked, and what clashes. */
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

    /** Takes no lock, so that a promotion's checks or a running agent never hold up a listing. */
    Comparison compare(Caller caller, Attempt attempt, BranchSnapshot branches) {
        String tip = branches.tip(attempt.branch()).orElse(attempt.headOid());
        WorkVersion version = AttemptRefresher.isOnDisk(attempt)
                ? stopped(caller, attempt.workspace(), tip).orElseGet(() -> {
                    AttemptRefresher.Survey survey = refresher.cachedSurvey(caller, attempt);
                    return WorkVersion.of(survey.status(), survey.snapshot().tree());
                })
                : WorkVersion.of(tip);
        return compare(
                caller,
                version,
                attempt.baseRefOid(),
                branches.tip(attempt.baseRefName()).orElse(attempt.baseRefOid()));
    }

    /** A worktree that is no attempt's, and has a commit. */
    WorkVersion read(Caller caller, Path worktree, String head) {
        return stopped(caller, worktree, head).orElseGet(() -> {
            Git git = Git.in(worktree, caller);
            AttemptFiles files =
                    AttemptFiles.ofCheckout(git, repo.cachedStatus().of(git));
            GitStatus status = files.status();
            return status.isClean() || status.head() == null
                    ? WorkVersion.of(head)
                    : WorkVersion.of(status, files.snapshot());
        });
    }

    /** With no {@code base} on record, the work starts where it forks from the target. */
    Comparison compare(Caller caller, WorkVersion version, @Nullable String base, String tip) {
        Standing standing = standings.get(
                Arrays.asList(version.head, base, tip), () -> stand(repo.git(caller), version.head, base, tip));
        List<AttemptDiff.FileChange> changes = changes(caller, standing.base(), version.tree);
        boolean diverged = standing.distance().behind() > 0 && !changes.isEmpty();
        return new Comparison(
                version,
                changes,
                standing.distance(),
                standing.fork(),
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

    private static Optional<WorkVersion> stopped(Caller caller, Path worktree, String tip) {
        return Git.in(worktree, caller)
                .files()
                .operationInProgress()
                .map(operation -> WorkVersion.stopped(operation, tip));
    }

    private static Standing stand(Git git, String head, @Nullable String base, String tip) {
        TrialMerges.Distance distance =
                head.equals(tip) ? new TrialMerges.Distance(0, 0) : new TrialMerges(git).distance(head, tip);
        String fork = distance.behind() == 0
                ? tip
                : distance.ahead() == 0
                        ? head
                        : git.commits().mergeBase(head, tip).orElse(requireNonNullElse(base, tip));
        // After a rebase or a merge with plain git, the base on record is older than the fork.
        return new Standing(distance, fork, base == null || git.commits().contains(fork, base) ? fork : base);
    }
}
