package dev.ait.daemon.provenance.blame;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.provenance.note.Authors;
import dev.ait.daemon.provenance.note.Source;
import dev.ait.daemon.repo.git.content.GitBlame;
import dev.ait.daemon.repo.store.Moments;
import dev.ait.daemon.repo.store.Tx;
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

/** Adds to lines' sources what only this machine's database knows: prompts, calls, checks and other attempts. */
final class Stories {
    /** Each line repeats its prompt, so where there are several lines it is cut to this. */
    private static final int MAX_REPEATED_PROMPT = 1000;

    private final Tx tx;
    private final Map<String, Optional<Attempt>> attempts = new HashMap<>();
    private final Map<List<String>, Optional<Moments.Moment>> moments = new HashMap<>();

    Stories(Tx tx) {
        this.tx = tx;
    }

    Blame tell(String path, List<GitBlame.Line> lines, Authors authors, int[] wanted) {
        int promptLimit = wanted.length == 1 ? Integer.MAX_VALUE : MAX_REPEATED_PROMPT;
        Source unknown = Source.bare(Blame.Origin.UNKNOWN, Blame.Evidence.NONE);
        List<Blame.Line> told = new ArrayList<>();
        for (int index : wanted) {
            GitBlame.Line line = lines.get(index);
            Source source = requireNonNullElse(authors.get(index), unknown);
            told.add(new Blame.Line(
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
        Source only = wanted.length == 1 ? authors.get(wanted[0]) : null;
        return new Blame(
                path,
                told,
                only == null
                        ? null
                        : attempt(only).map(attempt -> story(only, attempt)).orElse(null));
    }

    Optional<String> prompt(Source source) {
        return moment(source, source.promptId())
                .map(Moments.Moment::text)
                .or(() -> Optional.ofNullable(source.prompt()));
    }

    private Blame.Story story(Source source, Attempt attempt) {
        Optional<Moments.Moment> call = moment(source, source.callId());
        Map<List<String>, Check> latest = new LinkedHashMap<>();
        tx.checks().of(attempt.id()).forEach(check -> latest.put(List.of(check.source(), check.command()), check));

        return new Blame.Story(
                attempt,
                call.map(Moments.Moment::text).orElse(null),
                call.map(moment -> Times.text(Instant.ofEpochMilli(moment.atMs())))
                        .orElse(null),
                List.copyOf(latest.values()),
                tx.reviews().latest(attempt.id()).orElse(null),
                tx.attempts().ofIntent(attempt.intentId()).stream()
                        .filter(other -> !other.id().equals(attempt.id()) && !other.isCheckers())
                        .toList());
    }

    private Optional<Attempt> attempt(Source source) {
        return Optional.ofNullable(source.attemptId()).flatMap(id -> attempts.computeIfAbsent(id, tx.attempts()::find));
    }

    private Optional<Moments.Moment> moment(Source source, @Nullable String eventId) {
        String attemptId = source.attemptId();
        return attemptId == null || eventId == null
                ? Optional.empty()
                : moments.computeIfAbsent(
                        List.of(attemptId, eventId),
                        key -> Optional.ofNullable(
                                tx.moments().find(attemptId, List.of(eventId)).get(eventId)));
    }
}
