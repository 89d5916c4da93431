package dev.ait.daemon.base.redact;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds secrets that are given to a program as options. A short option counts only after a program that is known to
 * take a secret by it: {@code docker run -u 1000:1000} has none. Each rule reads a command once.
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
    /** What help and prose put after an option's name. */
    private static final Pattern DESCRIPTION = Pattern.compile("[A-Z_]++|[A-Za-z]++[.,:)]?|[\\[<(|].*+");

    /** {@code pair} says that the value is a user's name, a colon and the secret. */
    private record Rule(String program, Pattern option, boolean pair) {}

    private SecretOptions() {}

    static void mark(String text, BitSet secret) {
        RULES.forEach(rule -> markCommands(rule, text, secret));
        if (text.contains("--")) {
            for (Matcher option = LONG_OPTION.matcher(text); option.find(); ) {
                int value = value(option);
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
                    int value = value(option);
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

    /** Which of {@link #VALUE}'s groups, the pattern's last three, has matched. */
    private static int value(Matcher option) {
        int group = option.groupCount();
        while (option.start(group) < 0) {
            group--;
        }
        return group;
    }

    /** At a line's end that no backslash continues, a pipe or {@code &&}. */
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
