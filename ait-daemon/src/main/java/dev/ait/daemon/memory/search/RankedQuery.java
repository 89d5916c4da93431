package dev.ait.daemon.memory.search;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.memory.index.SearchTerms;
import dev.ait.daemon.memory.search.TermMatches.Match;
import dev.ait.daemon.repo.store.MemoryNoteTable;
import dev.ait.daemon.repo.store.MemoryNoteTable.Entry;
import dev.ait.daemon.repo.store.MemoryNoteTable.Outline;
import dev.ait.daemon.repo.store.Transaction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs one query against the index. It finds candidates by their words, then ranks them by files, standing and age. */
public final class RankedQuery {
    private static final int MIN_CANDIDATES = 200;
    private static final int MIN_FINALISTS = 25;
    private static final int VARIED_PLACES = 8;
    private static final double COVERAGE_SHARE = 0.35;
    private static final double SHORTEST_CHARS = 20;
    private static final double TEXT_FLOOR = 0.2;
    private static final double TEXT_POWER = 0.15;
    private static final double BREADTH_POWER = 0.2;
    private static final double COMPLETENESS_POWER = 8;
    private static final double AGE_WEIGHT = 0.15;
    private static final double HALF_AGE_DAYS = 180;
    private static final double SECONDS_A_DAY = 86_400;
    private static final double OPEN = 0.85;
    private static final double DROPPED = 0.7;
    private static final int ENOUGH_TERMS = 4;
    private static final double LONE_WORD_SHARE = 0.33;

    private final MemoryNoteTable notes;
    private final TermMatches matches;
    private final long distinctiveTerms;
    private final boolean inTranscripts;

    /**
     * A ranked note. {@code relevant} means that it shares enough words with the query to be given to an agent unasked.
     */
    public record Scored(Entry entry, double score, boolean relevant) {}

    private record Candidate(Match match, double score) {}

    /**
     * A note whose score falls as other notes cover its files. A written note, or one without files, scores by words
     * alone.
     */
    private record Contender(Match match, FileLikelihood.FileSet fileSet, double forWords, double forFiles) {
        double score() {
            return forFiles == 0 ? forWords : forWords + forFiles * fileSet.likelihood();
        }
    }

    /** {@code inTranscripts} says whether words that occur only in a note's transcript can make it relevant. */
    RankedQuery(Transaction tx, String query, boolean inTranscripts) {
        List<String> terms = SearchTerms.query(query);
        this.notes = tx.notes();
        this.matches = new TermMatches(notes.index(), terms);
        this.distinctiveTerms =
                terms.stream().filter(SearchTerms::isDistinctive).count();
        this.inTranscripts = inTranscripts;
    }

    /**
     * Returns the notes best first. If enough match, there are at least {@code wanted}, and that many relevant ones.
     */
    List<Scored> rank(SearchOrder ranker, int wanted) {
        List<Match> found = matches.best(Math.max(MIN_CANDIDATES, wanted));
        if (found.isEmpty()) {
            return List.of();
        }
        List<Candidate> candidates = new ArrayList<>(ranker == SearchOrder.LEXICAL ? counted(found) : weighed(found));
        candidates.sort(Comparator.comparingDouble(Candidate::score)
                .thenComparingLong(candidate -> candidate.match().number)
                .reversed());
        int count = Math.max(MIN_FINALISTS, wanted);
        List<Candidate> finalists = Stream.concat(
                        candidates.stream().limit(count),
                        candidates.stream()
                                .filter(candidate -> isRelevant(candidate.match(), ""))
                                .limit(count))
                .distinct()
                .toList();
        Map<Long, Entry> entries = notes.numbered(
                finalists.stream().map(finalist -> finalist.match().number).toList());
        List<Scored> ranked = new ArrayList<>();
        for (Candidate finalist : finalists) {
            Entry entry = entries.get(finalist.match().number);
            if (entry != null) {
                ranked.add(new Scored(
                        entry,
                        finalist.score(),
                        isRelevant(finalist.match(), entry.note().body())));
            }
        }
        return ranked;
    }

    private List<Candidate> counted(List<Match> found) {
        return found.stream()
                .map(match -> new Candidate(
                        match, matches.shared(match, inTranscripts, "").size()))
                .toList();
    }

    private List<Candidate> weighed(List<Match> found) {
        Map<Long, Match> byNumber = found.stream().collect(Collectors.toMap(match -> match.number, match -> match));
        List<Outline> known = notes.outlines(byNumber.keySet(), FileLikelihood.LATEST);
        List<Outline> matching = known.stream()
                .filter(note -> byNumber.containsKey(note.number()))
                .toList();
        Map<Long, Double> text = textScores(matching, byNumber);
        FileLikelihood overlap =
                new FileLikelihood(known, note -> text.getOrDefault(note.number(), 0.0), matches::naming);
        List<FileLikelihood.FileSet> fileSets =
                matching.stream().map(note -> overlap.new FileSet(note.files())).toList();
        double most = fileSets.stream()
                .mapToDouble(FileLikelihood.FileSet::likelihood)
                .max()
                .orElse(0);
        long newest = matching.stream().mapToLong(Outline::second).max().orElse(0);
        long complete = found.stream().filter(matches::hasEveryTerm).count();
        List<Contender> contenders = new ArrayList<>();
        for (int i = 0; i < matching.size(); i++) {
            Outline note = matching.get(i);
            Match match = requireNonNull(byNumber.get(note.number()));
            double words = requireNonNull(text.get(note.number()));
            double worth = Math.pow(TEXT_FLOOR + words, TEXT_POWER) * freshness(note, newest) * outcome(note);
            // If few notes have every word of the query, those are about the task whatever their files.
            double exact = Math.pow(matches.completeness(match), COMPLETENESS_POWER) / Math.max(1, complete);
            contenders.add(
                    note.isWritten() || note.files().isEmpty()
                            ? new Contender(match, fileSets.get(i), worth * (exact + words), 0)
                            : new Contender(match, fileSets.get(i), worth * exact, worth / most));
        }
        return varied(contenders);
    }

    /** Fills the first places one at a time, each with the note that adds most to those before it. */
    private static List<Candidate> varied(List<Contender> contenders) {
        List<Candidate> placed = new ArrayList<>();
        while (placed.size() < VARIED_PLACES && !contenders.isEmpty()) {
            int best = 0;
            double highest = 0;
            for (int i = 0; i < contenders.size(); i++) {
                double score = contenders.get(i).score();
                if (score > highest) {
                    best = i;
                    highest = score;
                }
            }
            Contender winner = contenders.remove(best);
            placed.add(new Candidate(winner.match(), highest));
            winner.fileSet().cover();
        }
        contenders.forEach(rest -> placed.add(new Candidate(rest.match(), rest.score())));
        return placed;
    }

    /** Scores each note's words from 0 to 1. A term counts for more in a short note, and in one with few files. */
    private Map<Long, Double> textScores(List<Outline> matching, Map<Long, Match> byNumber) {
        Map<Long, Double> scores = new HashMap<>();
        for (Outline note : matching) {
            double strength = requireNonNull(byNumber.get(note.number())).strength();
            scores.put(
                    note.number(),
                    strength
                            / Math.cbrt(SHORTEST_CHARS + note.length())
                            / Math.pow(Math.max(1, note.files().size()), BREADTH_POWER));
        }
        double best = scores.values().stream().mapToDouble(score -> score).max().orElse(1);
        scores.replaceAll((number, score) -> (1 - COVERAGE_SHARE) * score / best
                + COVERAGE_SHARE * matches.coverage(requireNonNull(byNumber.get(number))));
        return scores;
    }

    /** Age is measured from the newest candidate, so that notes do not lose rank while a repository is idle. */
    private static double freshness(Outline note, long newest) {
        double days = (newest - note.second()) / SECONDS_A_DAY;
        return 1 - AGE_WEIGHT + AGE_WEIGHT * HALF_AGE_DAYS / (HALF_AGE_DAYS + days);
    }

    private static double outcome(Outline note) {
        return switch (note.standing()) {
            case SETTLED -> 1;
            case OPEN -> OPEN;
            case DROPPED -> DROPPED;
        };
    }

    /** Whether the note has enough of the query's distinctive words. See the table in docs/internals/memory.md. */
    private boolean isRelevant(Match match, String text) {
        List<String> shared = matches.shared(match, inTranscripts, text).stream()
                .filter(SearchTerms::isDistinctive)
                .toList();
        long found = shared.size();
        if (found == 1 && matches.share(shared) < LONE_WORD_SHARE) {
            return false;
        }
        return found >= ENOUGH_TERMS || (found > 0 && distinctiveTerms <= found * (found + 2));
    }
}
