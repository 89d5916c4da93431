package dev.ait.daemon.provenance.blame;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.git.content.GitBlame;
import dev.ait.daemon.repo.store.EventLookup;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.Check;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Adds what only this machine's database has to the sources of blamed lines: prompts, calls, checks and other attempts.
 */
final class BlameEnricher {
    /** Every line of the result repeats its prompt, so prompts are cut to this length when several lines are blamed. */
    private static final int MAX_REPEATED_PROMPT = 1000;

    private final Transaction tx;
    private final Map<String, Optional<Attempt>> attempts = new HashMap<>();
    private final Map<List<String>, Optional<EventLookup.Event>> events = new HashMap<>();

    BlameEnricher(Transaction tx) {
        this.tx = tx;
    }

    Blame enrich(String path, List<GitBlame.Line> lines, FileSources authors, int[] wanted) {
        int promptLimit = wanted.length == 1 ? Integer.MAX_VALUE : MAX_REPEATED_PROMPT;
        LineSource unknown = LineSource.bare(Blame.Origin.UNKNOWN, Blame.Evidence.NONE);
        List<Blame.Line> enriched = new ArrayList<>();
        for (int index : wanted) {
            GitBlame.Line line = lines.get(index);
            LineSource source = requireNonNullElse(authors.get(index), unknown);
            enriched.add(new Blame.Line(
                    index + 1,
                    line.origin().commit(),
                    source.origin(),
                    source.evidence(),
                    source.attemptId(),
                    attempt(source).map(Attempt::name).orElse(source.attemptName()),
                    source.intentId(),
                    source.intent(),
                    source.agentId(),
                    source.model(),
                    prompt(source).map(text -> Texts.clip(text, promptLimit)).orElse(null),
                    source.tool(),
                    line.origin().author(),
                    line.text()));
        }
        LineSource only = wanted.length == 1 ? authors.get(wanted[0]) : null;
        return new Blame(
                path,
                enriched,
                only == null
                        ? null
                        : attempt(only).map(attempt -> story(only, attempt)).orElse(null));
    }

    Optional<String> prompt(LineSource source) {
        return event(source, source.promptId())
                .map(EventLookup.Event::text)
                .or(() -> Optional.ofNullable(source.prompt()));
    }

    private Blame.Story story(LineSource source, Attempt attempt) {
        Optional<EventLookup.Event> call = event(source, source.callId());
        Map<List<String>, Check> latest = new LinkedHashMap<>();
        tx.checks().of(attempt.id()).forEach(check -> latest.put(List.of(check.source(), check.command()), check));

        return new Blame.Story(
                attempt,
                call.map(EventLookup.Event::text).orElse(null),
                call.map(event -> Times.text(Instant.ofEpochMilli(event.atMs())))
                        .orElse(null),
                List.copyOf(latest.values()),
                tx.reviews().latest(attempt.id()).orElse(null),
                tx.attempts().ofIntent(attempt.intentId()).stream()
                        .filter(other -> !other.id().equals(attempt.id()) && !other.isCheckers())
                        .toList());
    }

    private Optional<Attempt> attempt(LineSource source) {
        return Optional.ofNullable(source.attemptId()).flatMap(id -> attempts.computeIfAbsent(id, tx.attempts()::find));
    }

    private Optional<EventLookup.Event> event(LineSource source, @Nullable String eventId) {
        String attemptId = source.attemptId();
        return attemptId == null || eventId == null
                ? Optional.empty()
                : events.computeIfAbsent(
                        List.of(attemptId, eventId),
                        key -> Optional.ofNullable(tx.eventLookup()
                                .find(attemptId, List.of(eventId))
                                .get(eventId)));
    }
}
