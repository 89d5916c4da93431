package dev.ait.daemon.base;

import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Shortens, quotes and lists text for storage and for messages. */
public final class Texts {
    private static final Pattern SHELL_SAFE = Pattern.compile("[A-Za-z0-9_@%+=:,./-]+");
    private static final int NAMED_ITEMS = 10;

    private Texts() {}

    /** At most {@code limit} characters, with an ellipsis where some were cut. */
    public static String clip(String text, int limit) {
        if (text.length() <= limit) {
            return text;
        }
        int end = Character.isHighSurrogate(text.charAt(limit - 2)) ? limit - 2 : limit - 1;
        return text.substring(0, end) + "…";
    }

    public static String firstLine(String text) {
        return text.strip().lines().findFirst().orElse("").strip();
    }

    /** Quotes a word for a POSIX shell, if it needs quoting. */
    public static String shellWord(String word) {
        return SHELL_SAFE.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    public static String shellLine(List<String> words) {
        return words.stream().map(Texts::shellWord).collect(Collectors.joining(" "));
    }

    /** The first few items, and how many more there are. */
    public static String some(Collection<String> items) {
        String named = items.stream().limit(NAMED_ITEMS).collect(Collectors.joining(", "));
        return items.size() > NAMED_ITEMS ? named + " and " + (items.size() - NAMED_ITEMS) + " more" : named;
    }

    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
