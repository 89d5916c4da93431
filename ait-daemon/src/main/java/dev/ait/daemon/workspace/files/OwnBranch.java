package dev.ait.daemon.workspace.files;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.schema.result.Attempt;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A branch that was made in an attempt's worktree, as an agent does before it pushes. The worktree stays on it, and
 * {@code ait/NAME} is kept at the same commit, so that everything else can go by that. ait never deletes such a branch.
 */
public final class OwnBranch {
    private final Repo repo;
    private final Caller caller;
    private final Attempt attempt;
    private final Git git;

    /** {@code follower} is the tip of the attempt's branch. */
    private record Position(
            String branch, String head, @Nullable String follower, boolean isKnown) {}

    public OwnBranch(Repo repo, Caller caller, Attempt attempt) {
        this.repo = repo;
        this.caller = caller;
        this.attempt = attempt;
        this.git = Git.in(attempt.workspace(), caller);
    }

    /**
     * If the worktree is on a branch of its own, records that and brings the attempt's branch to its commit.
     *
     * @param lastSeen the branch that a status found the worktree on, which spares the usual case any call of git
     * @return false if it is not, or if the attempt's branch has commits that would be lost
     */
    public boolean follow(@Nullable String lastSeen) {
        Optional<Position> found = find(lastSeen);
        found.ifPresent(at -> {
            if (!at.isKnown()) {
                save(at.branch());
            }
            if (!at.head().equals(at.follower())) {
                git.refs().move(Refs.HEADS + attempt.branch(), at.follower(), at.head(), "ait: follow " + at.branch());
            }
        });
        return found.isPresent();
    }

    /** What {@link #follow} would return. Changes nothing. */
    public boolean canFollow(@Nullable String lastSeen) {
        return find(lastSeen).isPresent();
    }

    /** Call it when the worktree has left the branch for good. */
    public void forget() {
        name().ifPresent(branch -> save(null));
    }

    /** Puts the worktree on the attempt's branch, so that a promotion does not rewrite what may have been pushed. */
    public void stepOff() {
        if (follow(attempt.branch())) {
            git.refs().pointHeadAt(attempt.branch());
        }
    }

    /**
     * Puts the worktree back after ait has taken it off the branch, unless the branch would lose commits or is checked
     * out elsewhere.
     *
     * @param replaced a commit that has been rewritten to the worktree's, and so is no loss
     */
    public void stepOn(@Nullable String replaced) {
        String branch = name().orElse(null);
        if (branch == null || !isOnDisk()) {
            return;
        }
        GitStatus here = git.refs().head();
        String head = here.head();
        String tip = git.refs().branchTip(branch).orElse(null);
        if (head != null
                && tip != null
                && attempt.branch().equals(here.branch())
                && (tip.equals(replaced) || git.commits().contains(head, tip))
                && git.worktrees().list().stream().noneMatch(worktree -> branch.equals(worktree.branch()))) {
            git.commitWriter().attach(branch, tip, head);
        }
    }

    /** As {@link #stepOn}, before a run. Warns if that is not possible, as the agent may take itself to be there. */
    public void resume() {
        stepOn(null);
        name().filter(branch -> isOnDisk() && git.refs().currentBranch().equals(Optional.of(attempt.branch())))
                .filter(branch -> git.refs().branchTip(branch).isPresent())
                .ifPresent(branch -> caller.user()
                        .warn("%s goes on on %s, as its branch %s has other commits or is checked out elsewhere"
                                .formatted(attempt.name(), attempt.branch(), branch)));
    }

    public Optional<String> name() {
        return repo.store().read(tx -> tx.links().ownBranch(attempt.id()));
    }

    private Optional<Position> find(@Nullable String lastSeen) {
        Optional<String> known = name();
        if ((known.isEmpty() && attempt.branch().equals(lastSeen)) || !isOnDisk()) {
            return Optional.empty();
        }
        GitStatus here = git.refs().head();
        String branch = here.branch();
        String head = here.head();
        if (branch == null || head == null || branch.startsWith("ait/")) {
            return Optional.empty();
        }
        boolean isKnown = known.equals(Optional.of(branch));
        String origin = isKnown ? head : madeAt(branch).orElse(null);
        if (origin == null) {
            return Optional.empty();
        }
        String tip = git.refs().branchTip(attempt.branch()).orElse(null);
        if (tip != null
                && !tip.equals(attempt.baseRefOid())
                && !(known.isPresent() && tip.equals(repo.attempt(attempt.id()).headOid()))
                && !git.commits().contains(head, tip)
                && !git.commits().contains(origin, tip)) {
            return Optional.empty();
        }
        return Optional.of(new Position(branch, head, tip, isKnown));
    }

    /** The commit at which the branch was made, if the reflogs show that it was made for this worktree. */
    private Optional<String> madeAt(String branch) {
        List<Refs.LogEntry> log = git.refs().log(Refs.HEADS + branch);
        if (log.isEmpty() || branch.equals(attempt.baseRefName())) {
            return Optional.empty();
        }
        Set<String> former = Stream.concat(Stream.of(attempt.branch()), name().stream())
                .map(name -> "renamed %s%s to ".formatted(Refs.HEADS, name))
                .collect(Collectors.toSet());
        Optional<String> renamedAt = log.stream()
                .filter(entry -> former.stream().anyMatch(entry.text()::contains))
                .map(Refs.LogEntry::oid)
                .findFirst();
        Refs.LogEntry first = log.get(0);
        return renamedAt.or(() -> Optional.of(first.oid())
                .filter(oid -> isCreationSinceStart(first))
                .filter(oid -> git.refs().log("HEAD").stream()
                        .anyMatch(entry -> entry.oid().equals(oid)
                                && entry.text().startsWith("checkout: ")
                                && entry.text().endsWith(" to " + branch))));
    }

    private boolean isCreationSinceStart(Refs.LogEntry entry) {
        long start = git.refs().log(Refs.HEADS + attempt.branch()).stream()
                .map(Refs.LogEntry::epochSecond)
                .findFirst()
                .orElseGet(() -> Instant.parse(attempt.startedAt()).getEpochSecond());
        // Within the same second, 'git branch NAME' in the checkout is told by the branch that it names.
        boolean isUsers =
                entry.epochSecond() == start && entry.text().endsWith("Created from " + attempt.baseRefName());
        return entry.epochSecond() >= start
                && !isUsers
                && (entry.text().startsWith("branch: Created from")
                        || entry.text().contains(": storing "));
    }

    private boolean isOnDisk() {
        return !attempt.isInPlace() && Files.isDirectory(attempt.workspace());
    }

    private void save(@Nullable String branch) {
        repo.store().update(tx -> tx.links().setOwnBranch(attempt.id(), branch));
    }
}
