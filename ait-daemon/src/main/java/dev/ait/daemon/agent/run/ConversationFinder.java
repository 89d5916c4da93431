package dev.ait.daemon.agent.run;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.ParsedCommandLine;
import dev.ait.daemon.agent.adapter.SessionStore;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.SessionTable.Session;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the conversation that an agent is asked to resume: in an attempt, or among those that began outside ait. */
final class ConversationFinder {
    private static final int MAX_CHOICES = 20;
    private static final int MAX_SEARCHED = 500;
    private static final int MAX_TITLE = 60;
    private static final Pattern UUID_FORM = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    private final Repo repo;

    /**
     * The run to start.
     *
     * @param session null if the run needs a new attempt, or stays in the caller's
     * @param spec names the conversation by its id where the agent would not find it otherwise
     */
    record Resumption(@Nullable Session session, RunSpec spec) {}

    /** {@code session} is null for a conversation that began outside ait. */
    private record Choice(String sessionId, @Nullable Session session, long activeMs, String name, String line) {}

    ConversationFinder(Repo repo) {
        this.repo = repo;
    }

    /** From inside an attempt, only an id finds another attempt's session. */
    Resumption find(Caller caller, RunSpec spec, Optional<Attempt> here) {
        ParsedCommandLine.Resume resume = spec.commandLine().resume();
        if (resume == null) {
            return new Resumption(null, spec);
        }
        Adapter adapter = spec.adapter();
        // No agent on this machine has a host's conversations.
        List<Session> all = repo.store().read(tx -> tx.sessions().resumable(adapter.name())).stream()
                .filter(session -> !HostPolicy.isHosted(repo.layout(), session.attemptId()))
                .toList();
        if (resume instanceof ParsedCommandLine.Resume.Anchored anchored) {
            return new Resumption(
                    withId(all, anchored.sessionId())
                            .orElseThrow(() -> new AitException(
                                    ErrorCode.NOT_FOUND,
                                    "the conversation '%s' did not begin in an attempt, and %s would edit the directory where it did"
                                            .formatted(anchored.sessionId(), adapter.name()))),
                    spec);
        }
        String named = resume instanceof ParsedCommandLine.Resume.Named given ? given.sessionId() : "";
        Optional<Session> byId = withId(all, named);
        if (byId.isPresent() || UUID_FORM.matcher(named).matches()) {
            return new Resumption(byId.orElse(null), byId.isPresent() ? spec : fromOutside(spec));
        }
        boolean latest = resume instanceof ParsedCommandLine.Resume.Latest;
        int limit = latest ? 1 : MAX_CHOICES;
        List<Choice> inAttempts = inAttempts(all, here, limit);
        // Anything but an id is a title, a number or a word to search for. Only the agent can look that up in an
        // attempt.
        List<Choice> outside = here.isPresent() ? List.of() : outside(caller, adapter, all, named, limit);
        List<Choice> choices = Stream.concat(inAttempts.stream(), outside.stream())
                .sorted(Comparator.comparingLong(Choice::activeMs).reversed())
                .limit(limit)
                .toList();
        return outside.stream()
                .filter(choice -> !named.isEmpty() && choice.name().equals(named))
                .findFirst()
                .or(() ->
                        choose(caller, latest || caller.user().canAsk() || inAttempts.isEmpty() ? choices : inAttempts))
                .map(choice -> resume(caller, spec, choice, !named.isEmpty()))
                .orElseGet(() -> new Resumption(null, spec));
    }

    /** The attempt's latest session with this agent. */
    Optional<Session> latest(Adapter adapter, Attempt attempt) {
        return repo.store().read(tx -> tx.sessions().resumable(adapter.name())).stream()
                .filter(session -> session.attemptId().equals(attempt.id()))
                .findFirst();
    }

    private Resumption resume(Caller caller, RunSpec spec, Choice choice, boolean agentSearches) {
        Session session = choice.session();
        RunSpec byId = spec.adapter()
                .sessionStore()
                .filter(store -> session == null
                        || SandboxPolicy.isSandboxed(repo, repo.attempt(session.attemptId()))
                        || (!agentSearches
                                && store.isFiledElsewhere(
                                        caller,
                                        choice.sessionId(),
                                        repo.attempt(session.attemptId())
                                                .workspace()
                                                .resolve(session.directory()))))
                .map(store -> spec.withArguments(store.resume(spec.arguments(), choice.sessionId())))
                .orElse(spec);
        return new Resumption(session, session == null ? fromOutside(byId) : byId);
    }

    /** The conversation is full of absolute paths that lead into the checkout. */
    private static RunSpec fromOutside(RunSpec spec) {
        return spec.context() != null
                ? spec
                : spec.withContext(
                        "This conversation began in the user's own checkout, and now goes on in a git worktree of it: your current"
                                + " working directory. Read and change files only there, not at the paths that you used earlier.");
    }

    private static Optional<Session> withId(List<Session> sessions, String id) {
        return sessions.stream()
                .filter(session -> session.sessionId().equalsIgnoreCase(id))
                .findFirst();
    }

    /** The latest session of each attempt. */
    private List<Choice> inAttempts(List<Session> sessions, Optional<Attempt> here, int limit) {
        Map<String, Session> latest = new LinkedHashMap<>();
        sessions.stream()
                .filter(session -> here.stream().map(Attempt::id).allMatch(session.attemptId()::equals))
                .forEach(session -> latest.putIfAbsent(session.attemptId(), session));
        return repo.store()
                .read(tx -> latest.values().stream()
                        .limit(limit)
                        .map(session -> {
                            Attempt attempt = tx.attempts().get(session.attemptId());
                            String state = tx.attempts().isQuestion(attempt.id())
                                    ? "question"
                                    : attempt.verifiedStatus().text();
                            return new Choice(
                                    session.sessionId(),
                                    session,
                                    tx.sessions().activeMs(session),
                                    attempt.name(),
                                    "%s (%s): %s".formatted(attempt.name(), state, shorten(attempt.intentTitle())));
                        })
                        .toList());
    }

    /** The conversations that began in the caller's directory and are in no attempt, of those that have the word. */
    private static List<Choice> outside(Caller caller, Adapter adapter, List<Session> known, String word, int limit) {
        Set<String> ids = known.stream().map(Session::sessionId).collect(Collectors.toSet());
        SessionStore store = adapter.sessionStore().orElse(null);
        List<Choice> found = new ArrayList<>();
        if (store == null) {
            return found;
        }
        for (SessionStore.Stored stored :
                store.in(caller, caller.cwd()).stream().limit(MAX_SEARCHED).toList()) {
            if (found.size() < limit && !ids.contains(stored.sessionId())) {
                store.heading(stored).ifPresent(heading -> {
                    String name = requireNonNullElse(heading.name(), stored.sessionId());
                    if ((requireNonNullElse(heading.name(), "") + " " + heading.firstPrompt())
                            .toLowerCase(Locale.ROOT)
                            .contains(word.toLowerCase(Locale.ROOT))) {
                        String title = shorten(requireNonNullElse(heading.name(), heading.firstPrompt()));
                        found.add(new Choice(
                                stored.sessionId(), null, stored.activeMs(), name, "(outside ait): " + title));
                    }
                });
            }
        }
        return found;
    }

    private static String shorten(String title) {
        return Texts.clip(Texts.firstLine(title), MAX_TITLE);
    }

    /** Asks the user, because an agent lists only the sessions of the directory that it starts in. */
    private static Optional<Choice> choose(Caller caller, List<Choice> choices) {
        if (choices.size() < 2) {
            return choices.stream().findFirst();
        }
        String menu = IntStream.range(0, choices.size())
                .mapToObj(i -> "%2d  %s\n".formatted(i + 1, choices.get(i).line()))
                .collect(Collectors.joining());
        String question = choices.stream().allMatch(choice -> choice.session() != null)
                ? "Which attempt is the conversation in? [1] "
                : "Which conversation? [1] ";
        String answer = caller.user().ask(menu + question).map(String::strip).orElse(null);
        return Optional.of(IntStream.range(0, choices.size())
                .filter(i -> answer != null
                        && (answer.isEmpty()
                                || answer.equals(String.valueOf(i + 1))
                                || answer.equals(choices.get(i).name())))
                .mapToObj(choices::get)
                .findFirst()
                .orElseThrow(() -> new AitException(
                                ErrorCode.AMBIGUOUS,
                                "the conversation may be in any of: "
                                        + Texts.some(choices.stream()
                                                .map(Choice::name)
                                                .toList()))
                        .hint("give the conversation's id, or use: ait attempt resume ATTEMPT")));
    }
}
