package dev.ait.daemon.base;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Guesses which name was meant by one that does not exist. */
public final class SpellingSuggestions {
    private static final int MAX_COMPARED = 60;

    private SpellingSuggestions() {}

    public static Optional<String> nearest(String word, Collection<String> names) {
        String typed = word.substring(0, Math.min(word.length(), MAX_COMPARED)).toLowerCase(Locale.ROOT);
        return names.stream()
                // Break a tie in favour of a name with the same letters: the typo is probably a transposition.
                .min(Comparator.<String>comparingInt(name -> distance(typed, name))
                        .thenComparing(name -> !Arrays.equals(letters(typed), letters(name))))
                .filter(name -> distance(typed, name) <= Math.max(2, typed.length() / 3))
                .or(() -> names.stream().filter(name -> name.contains(typed)).findFirst());
    }

    /**
     * The edit distance to the name, with or without its prefix, because a prefix like {@code observed.} is easy to
     * omit.
     */
    private static int distance(String typed, String name) {
        return Math.min(edits(typed, name), edits(typed, name.substring(name.indexOf('.') + 1)));
    }

    private static int[] letters(String word) {
        return word.chars().sorted().toArray();
    }

    private static int edits(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
