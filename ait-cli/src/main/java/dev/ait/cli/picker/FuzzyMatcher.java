package dev.ait.cli.picker;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Filters and ranks the picker's rows. A name matches if it contains the typed letters in order. */
final class FuzzyMatcher {
    /** The cost of a match in the description, which ranks it below every match in a name. */
    private static final int NOT_IN_NAME = 1_000_000;

    private FuzzyMatcher() {}

    /** The rows that match every word of the query, the best first. */
    static List<PickerChoice> filter(List<PickerChoice> choices, String query) {
        List<String> words = List.of(query.strip().toLowerCase(Locale.ROOT).split(" +"));
        return choices.stream()
                .filter(choice -> words.stream().allMatch(word -> cost(choice, word) >= 0))
                .sorted(Comparator.comparingInt(choice ->
                        words.stream().mapToInt(word -> cost(choice, word)).sum()))
                .toList();
    }

    private static int cost(PickerChoice choice, String word) {
        int inName = gaps(choice.name().toLowerCase(Locale.ROOT), word);
        return inName >= 0
                ? inName
                : choice.description().toLowerCase(Locale.ROOT).contains(word) ? NOT_IN_NAME : -1;
    }

    /**
     * Returns the cost of the best match, or -1 if there is none. Letters skipped inside the match cost more than
     * letters before it.
     */
    private static int gaps(String text, String word) {
        int best = word.isEmpty() ? 0 : -1;
        for (int start = 0; best != 0 && start < text.length(); start++) {
            int matched = 0;
            int end = start;
            for (; end < text.length() && matched < word.length(); end++) {
                matched += text.charAt(end) == word.charAt(matched) ? 1 : 0;
            }
            int cost = 100 * (end - start - matched) + start + (text.equals(word) ? 0 : 1);
            if (matched == word.length() && (best < 0 || cost < best)) {
                best = cost;
            }
        }
        return best;
    }
}
