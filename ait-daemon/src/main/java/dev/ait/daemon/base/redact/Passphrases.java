package dev.ait.daemon.base.redact;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the end of an unquoted password of several words. {@code PASSWORD=a b c} is one value in an environment file,
 * but in a shell the later words are a command, and in a sentence they are prose. The lookahead is bounded.
 */
final class Passphrases {
    private static final int MAX_LENGTH = 200;
    private static final int MAX_INDENT = 50;
    private static final Pattern NAME =
            Pattern.compile("(?i).*(?:password|passwd|passphrase|secret|[_.-]pass|[_.-]pwd)");
    private static final Pattern LINE_START = Pattern.compile("(?:^|\\n|\\\\)[ \\t+\\d-]{0,40}+(?:export )?\\z");
    private static final Pattern NEXT_WORD = Pattern.compile("[ \\t]{1,4}+(?![#|&<>])([^\\s\"'`;\\\\]++)");
    private static final Pattern SYNTAX = Pattern.compile("^[-$~.]|[/(){}\\[\\]]");
    private static final Set<String> PROGRAMS = words(
            "ait bash bundle cargo curl docker dotnet env git go gradle java just"
                    + " make mvn mysql node npm npx pg_dump pg_restore php pnpm psql pytest python python3 rails rake ruby sh sudo uv yarn");
    private static final Set<String> PROSE =
            words("and are as at await be because before but by for from if in into is it must"
                    + " new not of on or should so that the then to was when which will with yield");

    private Passphrases() {}

    /**
     * Returns the end of the value whose first word ends at {@code firstEnd}.
     *
     * @param tight whether the value follows {@code NAME=} with no spaces, which is rare in source code and prose
     */
    static int end(String text, int nameStart, String name, int firstEnd, boolean tight) {
        if (name.startsWith("-") || !NAME.matcher(name).matches()) {
            return firstEnd;
        }
        boolean startsLine = LINE_START
                .matcher(text.substring(Math.max(0, nameStart - MAX_INDENT), nameStart))
                .find();
        if (!startsLine && !tight) {
            return firstEnd;
        }
        int limit = Math.min(text.length(), firstEnd + MAX_LENGTH);
        Matcher next = NEXT_WORD.matcher(text);
        int end = firstEnd;
        while ((startsLine || ",.".indexOf(text.charAt(end - 1)) < 0)
                && next.region(end, limit).lookingAt()) {
            String word = next.group(1);
            boolean prose = PROSE.contains(word) && !(startsLine && tight);
            if (SYNTAX.matcher(word).find() || (end == firstEnd && PROGRAMS.contains(word))) {
                return firstEnd;
            }
            if (prose || word.contains("=")) {
                return tight ? end : firstEnd;
            }
            end = next.end();
        }
        return end;
    }

    static boolean isProse(String word) {
        return PROSE.contains(word.toLowerCase(Locale.ROOT));
    }

    private static Set<String> words(String text) {
        return Set.of(text.split(" "));
    }
}
