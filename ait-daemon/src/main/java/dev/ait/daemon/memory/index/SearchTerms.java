package dev.ait.daemon.memory.index;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits text into search terms, in the same way for documents and queries. The index does the stemming. */
public final class SearchTerms {
    static final int MAX_QUERY_TERMS = 32;
    private static final int MAX_LENGTH = 64;
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}\\p{M}_]++");
    private static final String UNSPACED = "\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}\\p{IsHangul}\\p{IsThai}ー";
    private static final Pattern RUN = Pattern.compile("([" + UNSPACED + "]++)|[^" + UNSPACED + "]++");
    private static final Pattern WORD_BOUNDARY =
            Pattern.compile("_++|(?<=[\\p{Ll}\\p{N}])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})");
    private static final Set<String> GRAMMAR = words(
            "a about after all also an and any are as at be been before but by can could did do does for from had has have how i if in into is it its "
                    + "me my no not of on or our please s should so some t than that the their them then there these they this to us was we were what when "
                    + "where which who why will with would you your");
    /** Words that nearly every task has. They find notes, but do not show that a note is relevant. */
    private static final Set<String> ROUTINE = words(
            "add added again change changed code continue create file files fix fixed get go help implement just let make more need new now ok "
                    + "okay remove run see set thanks try update updated use using want work write yes src main md txt");

    private static final Pattern ENDING = Pattern.compile("(?<=.{3})(?:ing|ie[sd]|e[sd]|[esy])$");

    private SearchTerms() {}

    /** The prefix that the term's inflections share, for matching outside the index. */
    public static String stem(String term) {
        return ENDING.matcher(term).replaceFirst("");
    }

    public static String document(String text) {
        return String.join(" ", of(text, true));
    }

    /** The query's distinct terms. Words of grammar are dropped unless the query has no others. */
    public static List<String> query(String text) {
        List<String> all = of(text, false).stream().distinct().toList();
        List<String> meaningful =
                all.stream().filter(term -> !GRAMMAR.contains(term)).toList();
        return (meaningful.isEmpty() ? all : meaningful)
                .stream().limit(MAX_QUERY_TERMS).toList();
    }

    public static boolean isDistinctive(String term) {
        return !GRAMMAR.contains(term) && !ROUTINE.contains(term);
    }

    private static List<String> of(String text, boolean document) {
        List<String> terms = new ArrayList<>();
        Matcher word = WORD.matcher(Normalizer.normalize(text, Normalizer.Form.NFKC));
        while (word.find()) {
            String found = word.group();
            if (isPlain(found)) {
                add(found, terms);
                continue;
            }
            Matcher run = RUN.matcher(found);
            while (run.find()) {
                if (run.group(1) != null) {
                    addPairs(run.group(), document, terms);
                } else {
                    addIdentifier(run.group(), terms);
                }
            }
        }
        return terms;
    }

    private static boolean isPlain(String word) {
        for (int i = 0; i < word.length(); i++) {
            if (word.charAt(i) < 'a' || word.charAt(i) > 'z') {
                return false;
            }
        }
        return true;
    }

    /**
     * Adds an identifier's parts and their concatenation, so TokenRefresher and token_refresher give the same three
     * terms.
     */
    private static void addIdentifier(String identifier, List<String> terms) {
        String[] parts = WORD_BOUNDARY.split(identifier, -1);
        for (String part : parts) {
            add(part, terms);
        }
        String whole = String.join("", parts);
        if (Arrays.stream(parts).noneMatch(whole::equals)) {
            add(whole, terms);
        }
    }

    /**
     * Adds each pair of adjacent characters, for scripts without spaces. A document also gets the single characters, so
     * that a query of one character finds it.
     */
    private static void addPairs(String run, boolean document, List<String> terms) {
        int[] points = run.codePoints().toArray();
        for (int i = 0; i < points.length; i++) {
            if (document || points.length == 1) {
                terms.add(new String(points, i, 1));
            }
            if (i + 1 < points.length) {
                terms.add(new String(points, i, 2));
            }
        }
    }

    private static void add(String term, List<String> terms) {
        if (!term.isEmpty() && term.length() <= MAX_LENGTH) {
            terms.add(term.toLowerCase(Locale.ROOT));
        }
    }

    private static Set<String> words(String text) {
        return Set.of(text.split(" "));
    }
}
