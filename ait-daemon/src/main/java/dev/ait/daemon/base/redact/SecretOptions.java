package dev.ait.daemon.base.redact;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds secrets in command-line options. A short option counts only after a program that is known to use it for a
 * secret, so {@code docker run -u 1000:1000} has none. Each rule reads a command once.
 */
final class SecretOptions {
    private static final String GAP = "[ \\t]{1,8}+|[\"'], ?(?=[\"'])";
    private static final String VALUE =
            "(?:\\\\?'([^'\\n]{1,512}?)\\\\?'|\\\\?\"([^\"\\n]{1,512}?)\\\\?\"|([^\\s\"'`\\\\]++))";
    private static final List<Rule> RULES = List.of(
            rule("curl", "-[A-Za-z]{0,4}?[uU](?:" + GAP + ")?|--(?:proxy-)?user(?:=|" + GAP + ")", true),
            rule("http ", "(?:-a|--auth)(?:=|" + GAP + ")", true),
            rule("mysql", "-p", false),
            rule("mariadb", "-p", false),
            rule("sshpass", "-p(?<=sshpass -p)(?:" + GAP + ")?", false),
            rule("redis-cli", "(?:-a|--pass)(?:" + GAP + ")", false),
            rule("docker login", "-p(?:" + GAP + ")", false),
            rule("podman login", "-p(?:" + GAP + ")", false));
    private static final Pattern LONG_OPTION =
            Pattern.compile("(?<![\\w-])--([a-z][a-z-]{3,40}+)(?:" + GAP + ")(?!-)" + VALUE);
    /** Words that follow an option's name in help text and prose, and are not values. */
    private static final Pattern DESCRIPTION = Pattern.compile("[A-Z_]++|[A-Za-z]++[.,:)]?|[\\[<(|].*+");

    /** An option of one program. With {@code pair}, its value has the form {@code USER:SECRET}. */
    private record Rule(String program, Pattern option, boolean pair) {}

    private SecretOptions() {}

    static void mark(String text, BitSet secret) {
        RULES.forEach(rule -> markCommands(rule, text, secret));
        if (text.contains("--")) {
            for (Matcher option = LONG_OPTION.matcher(text); option.find(); ) {
                int value = valueGroup(option);
                if (SecretNames.isSecret(option.group(1))
                        && !option.group(1).startsWith("no-")
                        && !SecretNames.isSetting(option.group(value))
                        && !option.group(value).startsWith("-")
                        && !DESCRIPTION.matcher(option.group(value)).matches()) {
                    markValue(text, option.start(value), option.end(value), secret);
                }
            }
        }
    }

    private static Rule rule(String program, String option, boolean pair) {
        return new Rule(program, Pattern.compile("(?<=[\\s\"'])(?:" + option + ")" + VALUE), pair);
    }

    private static void markCommands(Rule rule, String text, BitSet secret) {
        int end = 0;
        for (int at = text.indexOf(rule.program()); at >= 0; at = text.indexOf(rule.program(), end)) {
            end = commandEnd(text, at);
            Matcher option = rule.option().matcher(text).useTransparentBounds(true);
            for (int dash = at; dash < end; dash++) {
                if (text.charAt(dash) == '-'
                        && option.region(dash, text.length()).lookingAt()) {
                    int value = valueGroup(option);
                    int skipped = rule.pair() ? option.group(value).indexOf(':') + 1 : 0;
                    // With nothing after the colon, the user's name is itself a key.
                    boolean key = skipped > 0 && option.start(value) + skipped == option.end(value);
                    if (key) {
                        markValue(text, option.start(value), option.end(value) - 1, secret);
                    } else if (skipped > 0 || !rule.pair()) {
                        markValue(text, option.start(value) + skipped, option.end(value), secret);
                    }
                    dash = option.end();
                    end = Math.max(end, dash);
                }
            }
        }
    }

    private static void markValue(String text, int start, int end, BitSet secret) {
        if (!SecretAssignments.isPlaceholder(text, start)) {
            secret.set(start, end);
        }
    }

    /** Returns the number of the group of {@link #VALUE} that matched. Those are the pattern's last three groups. */
    private static int valueGroup(Matcher option) {
        int group = option.groupCount();
        while (option.start(group) < 0) {
            group--;
        }
        return group;
    }

    /** A command ends at a pipe, at {@code &&}, or at the end of a line that no backslash continues. */
    private static int commandEnd(String text, int start) {
        for (int at = start + 1; at < text.length(); at++) {
            char c = text.charAt(at);
            boolean ends = c == '\n'
                    ? text.charAt(at - 1) != '\\' && !text.startsWith("\\\r", at - 2)
                    : c == ' ' && (text.startsWith("| ", at + 1) || text.startsWith("&& ", at + 1));
            if (ends) {
                return at;
            }
        }
        return text.length();
    }
}
