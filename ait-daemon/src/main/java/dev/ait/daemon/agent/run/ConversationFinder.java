package dev.ait.daemon.agent.run;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.ParsedCommandLine;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.SessionTable.Session;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the attempt that holds the session which an agent is asked to resume. */
final class ConversationFinder {
    private static final int MAX_CHOICES = 20;
    private static final Pattern UUID_FORM = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    private final Repo repo;

    ConversationFinder(Repo repo) {
        this.repo = repo;
    }

    /** Returns empty for an unknown session. From inside an attempt, only an id finds another attempt's session. */
    Optional<Session> find(Caller caller, Adapter adapter, ParsedCommandLine.Resume resume, Optional<Attempt> here) {
        List<Session> all = repo.store().read(tx -> tx.sessions().resumable(adapter.name()));
        List<Session> near = all.stream()
                .filter(session -> here.stream().map(Attempt::id).allMatch(session.attemptId()::equals))
                .toList();
        if (resume instanceof ParsedCommandLine.Resume.Anchored anchored) {
            return Optional.of(withId(all, anchored.sessionId())
                    .orElseThrow(() -> new AitException(
                            ErrorCode.NOT_FOUND,
                            "the conversation '%s' did not begin in an attempt, and %s would edit the directory where it did"
                                    .formatted(anchored.sessionId(), adapter.name()))));
        }
        if (resume instanceof ParsedCommandLine.Resume.Named named) {
            // Anything but an id is a title, a number or a word to search for, which only the agent can look up.
            return withId(all, named.sessionId())
                    .or(() -> UUID_FORM.matcher(named.sessionId()).matches() ? Optional.empty() : choose(caller, near));
        }
        return resume instanceof ParsedCommandLine.Resume.Picked
                ? choose(caller, near)
                : near.stream().findFirst();
    }

    /** The attempt's latest session with this agent. */
    Optional<Session> latest(Adapter adapter, Attempt attempt) {
        return repo.store().read(tx -> tx.sessions().lastActive(adapter.name(), attempt.id()));
    }

    private static Optional<Session> withId(List<Session> sessions, String id) {
        return sessions.stream()
                .filter(session -> session.sessionId().equalsIgnoreCase(id))
                .findFirst();
    }

    /** Asks the user for the attempt, because an agent lists only the sessions of the directory that it starts in. */
    private Optional<Session> choose(Caller caller, List<Session> sessions) {
        Map<String, Session> latest = new LinkedHashMap<>();
        sessions.forEach(session -> latest.putIfAbsent(session.attemptId(), session));
        List<Session> choices = latest.values().stream().limit(MAX_CHOICES).toList();
        if (choices.size() < 2) {
            return choices.stream().findFirst();
        }
        List<Attempt> attempts = choices.stream()
                .map(session -> repo.attempt(session.attemptId()))
                .toList();
        StringBuilder menu = new StringBuilder();
        for (int i = 0; i < attempts.size(); i++) {
            Attempt attempt = attempts.get(i);
            menu.append("%2d  %s (%s): %s\n"
                    .formatted(
                            i + 1,
                            attempt.name(),
                            attempt.verifiedStatus().text(),
                            Texts.clip(Texts.firstLine(attempt.intentTitle()), 60)));
        }
        String answer = caller.user()
                .ask(menu + "Which attempt is the conversation in? [1] ")
                .map(String::strip)
                .orElse(null);
        return Optional.of(IntStream.range(0, choices.size())
                .filter(i -> answer != null
                        && (answer.isEmpty()
                                || answer.equals(String.valueOf(i + 1))
                                || answer.equals(attempts.get(i).name())))
                .mapToObj(choices::get)
                .findFirst()
                .orElseThrow(() -> new AitException(
                                ErrorCode.AMBIGUOUS,
                                "the conversation may be in any of: "
                                        + Texts.some(attempts.stream()
                                                .map(Attempt::name)
                                                .toList()))
                        .hint("give the conversation's id, or use: ait attempt resume ATTEMPT")));
    }
}
