package dev.ait.daemon.attempt;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.LegacyIds;
import dev.ait.daemon.base.SpellingSuggestions;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the attempt that a command-line argument refers to. */
public final class AttemptFinder {
    /** Anything shorter would match some id by chance. */
    static final int MIN_ID_PART = 4;

    static final int MAX_CHOICES = 11;

    private static final String PREVIOUS_PLACE = "previous_place";

    private final Repo repo;

    public AttemptFinder(Repo repo) {
        this.repo = repo;
    }

    /**
     * The selector is a name, an id, a unique part of an id, {@code latest}, {@code @} (the current attempt) or {@code -}
     * (the previous one). Null selects the current attempt or, outside any, the only open one.
     */
    public Attempt find(Caller caller, @Nullable String selector) {
        if (selector == null) {
            return here(caller).or(this::latestInPlace).orElseGet(this::onlyOpen);
        }
        return switch (selector) {
            case "@" -> here(caller).orElseThrow(() -> notFound("this directory is not in an attempt's worktree"));
            case "-" -> previous(caller);
            case AttemptNames.LATEST -> latest();
            default -> byNameOrId(selector);
        };
    }

    /**
     * For commands whose arguments are {@code [ATTEMPT] WHAT}. If the only argument names an attempt, the user has
     * probably forgotten {@code WHAT}, so this throws a usage error.
     */
    public Attempt findFromArguments(Caller caller, List<String> words, String what) {
        if (words.size() == 1
                && repo.store()
                        .read(tx -> tx.attempts().named(words.get(0)))
                        .filter(Attempt::workspacePresent)
                        .isPresent()) {
            throw new AitException(
                    ErrorCode.USAGE, "'%s' is an attempt, and %s is missing".formatted(words.get(0), what));
        }
        return find(caller, words.size() == 1 ? null : words.get(0));
    }

    /** The attempt whose worktree the caller is in. */
    public Optional<Attempt> here(Caller caller) {
        return repo.checkoutOf(caller)
                .flatMap(checkout -> repo.store().read(tx -> tx.attempts().inWorkspace(checkout)));
    }

    /** The directory that the last {@code ait switch} left. Empty if it is gone or the caller is in it. */
    Optional<Path> previousPlace(Caller caller) {
        return repo.store()
                .read(tx -> tx.setting(PREVIOUS_PLACE))
                .map(Path::of)
                .filter(place ->
                        Files.isDirectory(place) && !repo.checkoutOf(caller).equals(Optional.of(place)));
    }

    void rememberPlace(Path checkout) {
        repo.store().update(tx -> tx.setSetting(PREVIOUS_PLACE, checkout.toString()));
    }

    private Attempt previous(Caller caller) {
        Optional<Path> place = previousPlace(caller);
        if (place.isPresent()) {
            return repo.store()
                    .read(tx -> tx.attempts().inWorkspace(place.get()))
                    .orElseThrow(() -> notFound("the previous place, %s, is not an attempt".formatted(place.get())));
        }
        Optional<String> here = here(caller).map(Attempt::id);
        return repo.store().read(tx -> tx.attempts().newest(2)).stream()
                .filter(attempt -> !here.equals(Optional.of(attempt.id())))
                .findFirst()
                .orElseThrow(() -> notFound("there is no previous attempt"));
    }

    /** The newest attempt that is not a checker's. One that the user has named "latest" comes first. */
    private Attempt latest() {
        return repo.store()
                .read(tx -> tx.attempts()
                        .named(AttemptNames.LATEST)
                        .or(() -> tx.attempts().latest()))
                .orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, "there is no attempt yet")
                        .hint("start your agent, or use 'ait run -- COMMAND'"));
    }

    /** The newest attempt, if it worked in a checkout and no other is open. */
    private Optional<Attempt> latestInPlace() {
        return repo.store()
                .read(tx -> tx.attempts().present().stream()
                                .allMatch(other -> other.verifiedStatus().isDecided())
                        ? tx.attempts().newest(1).stream()
                                .filter(attempt -> attempt.isInPlace()
                                        && !attempt.verifiedStatus().isDecided())
                                .findFirst()
                        : Optional.empty());
    }

    private Attempt onlyOpen() {
        List<Attempt> open = repo.store().read(tx -> tx.attempts().present()).stream()
                .filter(attempt -> !attempt.verifiedStatus().isDecided())
                .toList();
        if (open.isEmpty()) {
            throw notFound("there is no open attempt");
        }
        return single(open, "several attempts are open");
    }

    private Attempt byNameOrId(String selector) {
        String name = selector.startsWith(AttemptNames.BRANCH_PREFIX)
                ? selector.substring(AttemptNames.BRANCH_PREFIX.length())
                : selector;
        String part = LegacyIds.current(selector).toUpperCase(Locale.ROOT);
        List<Attempt> found = repo.store()
                .read(tx -> tx.attempts()
                        .find(part)
                        .or(() -> tx.attempts().named(name))
                        .map(List::of)
                        .orElseGet(() -> part.length() < MIN_ID_PART
                                ? List.of()
                                : tx.attempts().withIdContaining(part, MAX_CHOICES)));
        if (found.isEmpty()) {
            String problem = "there is no attempt '%s'".formatted(selector);
            List<String> open = repo.store().read(tx -> tx.attempts().present()).stream()
                    .map(Attempt::name)
                    .toList();
            throw SpellingSuggestions.nearest(name, open)
                    .map(near ->
                            new AitException(ErrorCode.NOT_FOUND, problem).hint("did you mean '%s'?".formatted(near)))
                    .orElseGet(() -> notFound(problem));
        }
        return single(found, "'%s' fits several attempts".formatted(selector));
    }

    private static Attempt single(List<Attempt> choices, String problem) {
        if (choices.size() > 1) {
            throw new AitException(
                            ErrorCode.AMBIGUOUS,
                            problem + ": "
                                    + Texts.some(
                                            choices.stream().map(Attempt::name).toList()))
                    .hint("name one of them, or say 'latest'");
        }
        return choices.get(0);
    }

    private static AitException notFound(String message) {
        return new AitException(ErrorCode.NOT_FOUND, message).hint("'ait attempt list' shows all attempts");
    }
}
