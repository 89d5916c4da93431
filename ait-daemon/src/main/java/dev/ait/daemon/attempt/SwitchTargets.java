package dev.ait.daemon.attempt;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.RepoInfo;
import dev.ait.daemon.repo.git.Worktrees;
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
import org.jspecify.annotations.Nullable;

/** Where {@code ait switch} can go: attempts, the main checkout, and worktrees that ait did not make. */
public final class SwitchTargets {
    private static final int LOG_LENGTH = 100;

    private final Repo repo;
    private final AttemptFinder finder;
    private final AttemptCreator creator;
    private final AttemptReader reader;

    /** A destination. {@code name} is the attempt's name, or for another worktree its branch or directory name. */
    public record Place(String name, Path path, @Nullable Attempt attempt) {
        static Place of(Attempt attempt) {
            return new Place(attempt.name(), attempt.workspace(), attempt);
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
                        requireNonNullElse(worktree.branch(), String.valueOf(path.getFileName())), path, null));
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

    /** Creates an attempt for the caller to work in. {@code base} may also be {@code ^}, {@code @} or {@code -}. */
    public Place create(Caller caller, String name, @Nullable String base) {
        String start = base == null || !List.of("^", "@", "-").contains(base) ? base : tip(caller, find(caller, base));
        Intent intent = IntentService.compose(
                repo, caller, new IntentService.Draft(AttemptNames.requireValid(name), null, null, List.of()));
        AttemptCreated created = creator.create(
                caller,
                new AttemptCreator.Spec(intent.id(), AttemptCreator.HUMAN, name, name, start),
                tx -> tx.intents().insertUntitled(intent),
                (tx, id) -> {});
        return Place.of(repo.attempt(created.attemptId()));
    }

    /** Remembers the caller's current directory for {@code ait switch -}, and returns the destination. */
    public Switched recordSwitch(Caller caller, Place place, boolean created) {
        repo.checkoutOf(caller).filter(here -> !here.equals(place.path())).ifPresent(finder::rememberPlace);
        Attempt attempt = place.attempt();
        return new Switched(place.name(), place.path().toString(), attempt == null ? null : attempt.id(), created);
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
            if (e.code() == ErrorCode.NOT_FOUND
                    && repo.git(caller).refs().branchTip(selector).isPresent()) {
                throw e.hint("'ait switch --create NAME --base %s' opens an attempt on that branch"
                        .formatted(Texts.shellWord(selector)));
            }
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
