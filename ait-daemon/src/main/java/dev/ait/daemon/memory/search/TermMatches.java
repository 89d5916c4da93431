package dev.ait.daemon.memory.search;

import dev.ait.daemon.memory.index.SearchTerms;
import dev.ait.daemon.repo.store.MemorySearchIndex;
import dev.ait.daemon.repo.store.MemorySearchIndex.Postings;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Finds the notes that have a query's terms, and measures how well each matches. It reads only the newest notes for
 * each term, so its time does not grow with the index.
 */
final class TermMatches {
    private static final int READ_PER_TERM = 500;
    private static final int READ_WITH_ALL = 10;
    private static final int FEW_TERMS = 3;
    private static final double IN_TRANSCRIPT = 0.2;

    private final List<Term> terms = new ArrayList<>();
    private final Map<Long, Match> matches = new HashMap<>();
    private final double indexedRarity;
    private final double queryRarity;
    private final double distinctiveRarity;

    /** A query term. Notes numbered below {@code readFrom} were not read for it. */
    record Term(String text, String stem, double rarity, long readFrom) {}

    private enum Part {
        TEXT,
        FILES,
        TRANSCRIPT
    }

    /** The query terms that one note has, as bit sets indexed by term. */
    static final class Match {
        final long number;
        private long anywhere;
        private long outsideTranscript;
        private double rarity;
        private double strength;

        private Match(long number) {
            this.number = number;
        }

        /** The sum of the rarities of its terms. A term counts twice if both the text and the files have it. */
        double strength() {
            return strength;
        }
    }

    TermMatches(MemorySearchIndex index, List<String> query) {
        double size = index.size();
        for (String text : query) {
            add(text, index.newest(text, READ_PER_TERM), size);
        }
        long common = terms.stream().filter(term -> term.readFrom() > 0).count();
        if (terms.size() > 1 && common > 0 && (common == terms.size() || terms.size() <= FEW_TERMS)) {
            // Find the notes that have all the terms, however common those are. A long query with a rare term does not
            // need this, because that term finds them.
            long[] found = index.newestWithAll(terms.stream().map(Term::text).toList(), READ_WITH_ALL);
            for (int i = 0; i < terms.size(); i++) {
                credit(i, found, Part.TEXT);
            }
        }
        indexedRarity = terms.stream().mapToDouble(Term::rarity).sum();
        queryRarity = indexedRarity + (query.size() - terms.size()) * Math.log(1 + size);
        distinctiveRarity = query.stream()
                .filter(SearchTerms::isDistinctive)
                .mapToDouble(text -> terms.stream()
                        .filter(term -> term.text().equals(text))
                        .mapToDouble(Term::rarity)
                        .findFirst()
                        .orElse(Math.log(1 + size)))
                .sum();
    }

    /** The strongest matches, in no particular order. Ties go to the newer note. */
    List<Match> best(int count) {
        Comparator<Match> order = (one, other) -> one.strength == other.strength
                ? Long.compare(one.number, other.number)
                : Double.compare(one.strength, other.strength);
        Queue<Match> best = new PriorityQueue<>(order);
        for (Match match : matches.values()) {
            if (best.size() < count || order.compare(match, best.element()) > 0) {
                best.add(match);
                if (best.size() > count) {
                    best.remove();
                }
            }
        }
        return List.copyOf(best);
    }

    /** The fraction, weighted by rarity, of the query's terms that the note has. Terms that no note has are ignored. */
    double coverage(Match match) {
        return match.rarity / indexedRarity;
    }

    boolean hasEveryTerm(Match match) {
        return Long.bitCount(match.anywhere) == terms.size();
    }

    /** Like {@link #completeness}, for these of the query's distinctive terms. */
    double share(List<String> distinctive) {
        return terms.stream()
                        .filter(term -> distinctive.contains(term.text()))
                        .mapToDouble(Term::rarity)
                        .sum()
                / distinctiveRarity;
    }

    /** Like {@link #coverage}, but terms that no note has count too. */
    double completeness(Match match) {
        return match.rarity / queryRarity;
    }

    /**
     * The query terms that the note has. Where the index was not read far enough, a term's stem is searched for in
     * {@code text}.
     */
    List<String> shared(Match match, boolean inTranscripts, String text) {
        long bits = inTranscripts ? match.anywhere : match.outsideTranscript;
        String lower = text.toLowerCase(Locale.ROOT);
        List<String> shared = new ArrayList<>();
        for (int i = 0; i < terms.size(); i++) {
            Term term = terms.get(i);
            if ((bits >> i & 1) == 1 || (match.number < term.readFrom() && lower.contains(term.stem()))) {
                shared.add(term.text());
            }
        }
        return shared;
    }

    /**
     * How clearly the query names a file, from 0 to 1: the fraction of the query that is in the file's name, times the
     * fraction of the name that is in the query.
     */
    double naming(String path) {
        String name = path.substring(path.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
        double rarity = 0;
        double letters = 0;
        for (Term term : terms) {
            if (term.stem().length() > 2 && name.contains(term.stem())) {
                rarity += term.rarity();
                letters += term.text().length();
            }
        }
        return rarity / indexedRarity * Math.min(1, letters / name.length());
    }

    private void add(String text, Postings found, double size) {
        // Every note from this number on was read, so the term's frequency among them estimates its overall frequency.
        long from = Math.max(readFrom(found.text()), Math.max(readFrom(found.files()), readFrom(found.transcript())));
        BitSet having = new BitSet();
        for (long[] numbers : List.of(found.text(), found.files(), found.transcript())) {
            for (int i = numbers.length - 1; i >= 0 && numbers[i] >= from; i--) {
                having.set((int) (numbers[i] - from));
            }
        }
        if (!having.isEmpty()) {
            double rarity = Math.log(1 + (size - from) / having.cardinality());
            terms.add(new Term(text, SearchTerms.stem(text), rarity, readFrom(found.text())));
            credit(terms.size() - 1, found.text(), Part.TEXT);
            credit(terms.size() - 1, found.files(), Part.FILES);
            credit(terms.size() - 1, found.transcript(), Part.TRANSCRIPT);
        }
    }

    private void credit(int term, long[] numbers, Part part) {
        double rarity = terms.get(term).rarity();
        long bit = 1L << term;
        for (long number : numbers) {
            Match match = matches.computeIfAbsent(number, Match::new);
            boolean first = (match.anywhere & bit) == 0;
            match.rarity += first ? rarity : 0;
            match.anywhere |= bit;
            if (part == Part.TRANSCRIPT) {
                match.strength += first ? IN_TRANSCRIPT * rarity : 0;
            } else {
                match.strength += part == Part.FILES || (match.outsideTranscript & bit) == 0 ? rarity : 0;
                match.outsideTranscript |= bit;
            }
        }
    }

    private static long readFrom(long[] numbers) {
        return numbers.length < READ_PER_TERM ? 0 : numbers[0];
    }
}
