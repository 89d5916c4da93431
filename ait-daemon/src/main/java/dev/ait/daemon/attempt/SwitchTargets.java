package dev.ait.daemon.attempt;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.hosted.StartingPoint;
import dev.ait.daemon.attempt.hosted.StartingPoints;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.RepoInfo;
import dev.ait.daemon.repo.git.Worktrees;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCreated;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.Switched;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Where {@code ait switch} can go: attempts, the main checkout, and worktrees that ait did not make. */
public final class SwitchTargets {
    private static final int LOG_LENGTH = 100;

    private final Repo repo;
    private final AttemptFinder finder;
    private final AttemptCreator creator;
    private final AttemptReader reader;

    /** A destination. {@code name} is the attempt's name, or for another worktree its branch or directory name. */
    public record Place(String name, Path path, @Nullable Attempt attempt, boolean isNew) {
        static Place of(Attempt attempt) {
            return new Place(attempt.name(), attempt.workspace(), attempt, false);
        }
    }

    public SwitchTargets(Repo repo, AttemptFinder finder, AttemptCreator creator, AttemptReader reader) {
        this.repo = repo;
        this.finder = finder;
        this.creator = creator;
        this.reader = reader;
    }

    /** Lists the main checkout, then the attempts (newest first), then the other worktrees. */
    public List<Place> all(Caller caller) {
        List<Attempt> attempts = repo.store().read(tx -> tx.attempts().present());
        List<Place> places = new ArrayList<>();
        for (Worktrees.Worktree worktree : repo.git(caller).worktrees().list()) {
            // In a submodule, git lists the git directory in place of the main worktree.
            Path path = worktree.path().equals(repo.layout().commonDir())
                    ? repo.layout().root()
                    : worktree.path();
            if (!worktree.bare()
                    && attempts.stream()
                            .noneMatch(attempt -> attempt.workspace().equals(path))) {
                places.add(new Place(
                        requireNonNullElse(worktree.branch(), String.valueOf(path.getFileName())), path, null, false));
            }
        }
        places.addAll(
                Math.min(1, places.size()),
                attempts.stream()
                        .sorted(Comparator.comparing(Attempt::id).reversed())
                        .map(Place::of)
                        .toList());
        places.removeIf(place -> !Files.isDirectory(place.path()));
        return places;
    }

    /**
     * The selector is anything that {@link AttemptFinder} accepts, a checked-out branch, a worktree's full path, or
     * {@code ^} for the main checkout.
     */
    public Place find(Caller caller, String selector) {
        List<Place> all = all(caller);
        Optional<Place> found = switch (selector) {
            case "^" -> Optional.of(main(caller, all));
            case "@" -> repo.checkoutOf(caller).flatMap(here -> at(all, here));
            case "-" -> finder.previousPlace(caller).flatMap(previous -> at(all, previous));
            default ->
                all.stream()
                        .filter(place -> place.name().equals(selector)
                                || place.path().toString().equals(selector))
                        .min(Comparator.comparing(place -> place.attempt() == null));
        };
        return found.orElseGet(() -> attempt(caller, selector));
    }

    /** As {@link #find}, but a branch that is checked out nowhere gets an attempt that lands on it. */
    public Place findOrOpen(Caller caller, String selector) {
        try {
            return find(caller, selector);
        } catch (AitException e) {
            if (e.code() != ErrorCode.NOT_FOUND && e.code() != ErrorCode.WRONG_STATE) {
                throw e;
            }
            return openAttempt(
                            (tx, attempt) -> tx.links().ownBranch(attempt.id()).equals(Optional.of(selector)))
                    .or(() -> Optional.of(selector)
                            .filter(branch -> !branch.startsWith(AttemptNames.BRANCH_PREFIX))
                            .flatMap(new StartingPoints(repo, caller)::ofKnownBranch)
                            .map(from -> open(caller, from, null, null, false)))
                    .orElseThrow(() -> e);
        }
    }

    /** Goes to the open attempt that has this starting point. Creates one if there is none, or if a name is given. */
    public Place open(
            Caller caller, StartingPoint from, @Nullable String name, @Nullable String base, boolean alwaysNew) {
        return Optional.of(from)
                .filter(point -> name == null && !alwaysNew)
                .flatMap(point -> openAttempt(point::isOf))
                .orElseGet(() -> create(caller, name, base, from));
    }

    /** Creates an attempt for the caller to work in. {@code base} may also be {@code ^}, {@code @} or {@code -}. */
    public Place create(Caller caller, String name, @Nullable String base) {
        return create(caller, name, base, new StartingPoint(null, null, name, null, null, null, null));
    }

    private Place create(Caller caller, @Nullable String name, @Nullable String base, StartingPoint from) {
        String start = base == null
                ? from.base()
                : List.of("^", "@", "-").contains(base) ? tip(caller, find(caller, base)) : base;
        String stem = name == null ? from.stem() : AttemptNames.requireValid(name);
        Intent intent = IntentService.compose(
                repo,
                caller,
                new IntentService.Draft(requireNonNullElse(from.title(), stem), from.description(), null, List.of()));
        AttemptCreated created = creator.create(
                caller,
                new AttemptCreator.Spec(intent.id(), AttemptCreator.HUMAN, name, intent.title(), start),
                from.title() == null
                        ? tx -> tx.intents().insertUntitled(intent)
                        : tx -> tx.intents().insert(intent),
                from::record);
        Attempt attempt = repo.attempt(created.attemptId());
        return new Place(attempt.name(), attempt.workspace(), attempt, true);
    }

    /** The newest open attempt that passes the test. */
    private Optional<Place> openAttempt(BiPredicate<Transaction, Attempt> test) {
        return repo
                .store()
                .read(tx -> tx.attempts().present().stream()
                        .filter(attempt -> !attempt.verifiedStatus().isDecided() && test.test(tx, attempt))
                        .toList())
                .stream()
                .filter(AttemptRefresher::isOnDisk)
                .max(Comparator.comparing(Attempt::id))
                .map(Place::of);
    }

    /** Remembers the caller's current directory for {@code ait switch -}, and returns the destination. */
    public Switched recordSwitch(Caller caller, Place place) {
        repo.checkoutOf(caller).filter(here -> !here.equals(place.path())).ifPresent(finder::rememberPlace);
        Attempt attempt = place.attempt();
        return new Switched(
                place.name(), place.path().toString(), attempt == null ? null : attempt.id(), place.isNew());
    }

    /** Writes an attempt's whole diff, or the uncommitted changes of any other worktree. */
    public void writeDiff(Caller caller, Place place, OutputStream out) {
        Attempt attempt = place.attempt();
        if (attempt != null) {
            AttemptReader.Span span = reader.span(caller, attempt);
            span.trees().writePatch(span.base(), span.tree(), List.of("--stat", "--patch"), out);
        } else {
            new RepoInfo(Git.in(place.path(), caller)).writeUncommitted(out);
        }
    }

    public String log(Caller caller, Place place) {
        return new RepoInfo(Git.in(place.path(), caller)).recentCommits(LOG_LENGTH);
    }

    private Place attempt(Caller caller, String selector) {
        Attempt attempt;
        try {
            attempt = finder.find(caller, selector);
        } catch (AitException e) {
            throw e.code() == ErrorCode.NOT_FOUND && selector.matches("\\w.*")
                    ? e.hint("'ait switch --create %s' makes it".formatted(Texts.shellWord(selector)))
                    : e;
        }
        if (!attempt.workspacePresent() || !Files.isDirectory(attempt.workspace())) {
            throw new AitException(ErrorCode.WRONG_STATE, "%s has no worktree any more".formatted(attempt.name()))
                    .hint("'ait attempt show %s' says what became of it".formatted(attempt.name()));
        }
        return Place.of(attempt);
    }

    /** The main checkout or, in a bare repository, the worktree of the default branch. */
    private Place main(Caller caller, List<Place> all) {
        Optional<String> branch = repo.git(caller).refs().currentBranch();
        return at(all, repo.layout().root())
                .or(() -> all.stream()
                        .filter(place -> place.attempt() == null && branch.equals(Optional.of(place.name())))
                        .findFirst())
                .orElseThrow(() -> new AitException(
                                ErrorCode.NOT_FOUND, "this bare repository has no worktree of its default branch")
                        .hint("name the worktree to go to"));
    }

    private static String tip(Caller caller, Place place) {
        Refs refs = Git.in(place.path(), caller).refs();
        return refs.currentBranch().or(() -> refs.resolve("HEAD")).orElse("HEAD");
    }

    private static Optional<Place> at(List<Place> places, Path path) {
        return places.stream().filter(place -> place.path().equals(path)).findFirst();
    }
}
