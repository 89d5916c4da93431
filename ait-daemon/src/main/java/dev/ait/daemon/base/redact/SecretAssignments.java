package dev.ait.daemon.base.redact;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds literals that are assigned to secret-like names, in shell, configuration, JSON (also inside a JSON string) and
 * source code. To stay linear, it reads names backwards for a bounded distance, and reads no value twice.
 */
final class SecretAssignments {
    private static final int MAX_NAME = 80;
    private static final int MAX_PADDING = 40;
    private static final int MIN_VALUE = 3;
    private static final int MIN_UNQUOTED_IN_CODE = 6;

    private static final Pattern OPERATOR = Pattern.compile("(?:=>|:=|=(?![=~])|:(?!:))[ \\t]{0,40}+");
    private static final Pattern PLACEHOLDER =
            Pattern.compile("\\$[A-Za-z_{(]|\\{[{A-Za-z_]{1,40}+[ }]|<[\\w -]{1,40}+>|%[s(]|\\*\\*\\*|\\.\\.\\.");
    private static final Pattern IDENTIFIER = Pattern.compile("[*&!@:-]?[A-Za-z_.:?!>-]++");
    private static final Pattern TYPE = Pattern.compile("(?i)str|string|text|bytes|secretstr|any|bool|boolean|int");
    private static final Pattern GENERATED = Pattern.compile("(?=[^0-9]*+[0-9])[\\w+/=-]{16,}+");

    private static final Pattern PLAIN = Pattern.compile("[a-z0-9]++");
    private static final Pattern ABOUT_A_SECRET = Pattern.compile("(?i)pass|secret|[.,:]$");

    private final String text;
    private final BitSet secret;

    private SecretAssignments(String text, BitSet secret) {
        this.text = text;
        this.secret = secret;
    }

    static void mark(String text, BitSet secret) {
        SecretAssignments scan = new SecretAssignments(text, secret);
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at);
            at = c == '=' || c == ':' ? scan.assignment(at) : at + 1;
        }
    }

    /** Whether a placeholder starts here: {@code $NAME}, {@code {{ name }}}, {@code <name>} and the like. */
    static boolean isPlaceholder(String text, int at) {
        return PLACEHOLDER.matcher(text).region(at, text.length()).lookingAt();
    }

    /** Checks for an assignment around an operator, and returns the index at which to continue. */
    private int assignment(int operator) {
        int nameEnd = skipBack(skipBack(operator, " \t", MAX_PADDING), "\"'\\]", 3);
        int nameStart = nameEnd;
        while (nameStart > 0 && nameEnd - nameStart < MAX_NAME && isNamePart(text.charAt(nameStart - 1))) {
            nameStart--;
        }
        if (nameEnd - nameStart < "token".length()) {
            return operator + 1;
        }
        String name = text.substring(nameStart, nameEnd);
        boolean certain = SecretNames.isSecret(name);
        if (!certain && !SecretNames.mayBeKey(name)) {
            return operator + 1;
        }
        Matcher matcher = OPERATOR.matcher(text).region(operator, text.length());
        if (!matcher.lookingAt()) {
            return operator + 1;
        }
        int start = matcher.end();
        int quote = charAt(start) == '\\' ? start + 1 : start;
        boolean quoted = charAt(quote) == '"' || charAt(quote) == '\'';
        // In "Password: " the quote closes the string that holds the name, and opens no value.
        if (isPlaceholder(text, quoted ? quote + 1 : start) || (quoted && isSpace(charAt(quote + 1)))) {
            return start;
        }
        if (quoted) {
            return markLiteral(quote + 1, quotedEnd(quote + 1, text.substring(start, quote + 1)), certain);
        }
        if (charAt(operator) == '=' && operator == nameEnd && isSpace(charAt(operator + 1))) {
            return start;
        }
        boolean tight = charAt(operator) == '=' && operator == nameEnd && start == operator + 1;
        if (tight && (isUpperCase(name) || name.startsWith("-"))) {
            return markWords(nameStart, name, start, wordEnd(start, ""), true, certain);
        }
        int end = wordEnd(start, ",;&()[]{}<");
        boolean setting =
                tight ? charAt(nameStart - 1) != '(' && ",)".indexOf(charAt(end)) < 0 : isYaml(name, operator, end);
        if (!isCode(name, start, end, setting)) {
            return markWords(nameStart, name, start, end, tight, certain);
        }
        return tight ? end : markPhrase(nameStart, name, start, end);
    }

    /** Marks a value whose first word is a secret, with any later words that belong to it. */
    private int markWords(int nameStart, String name, int start, int firstEnd, boolean tight, boolean certain) {
        boolean single = start == firstEnd || SecretNames.isSetting(text.substring(start, firstEnd));
        return markLiteral(start, single ? firstEnd : Passphrases.end(text, nameStart, name, firstEnd, tight), certain);
    }

    /** Marks a whole line like {@code password: three plain words}, whose first word alone would look like code. */
    private int markPhrase(int nameStart, String name, int start, int firstEnd) {
        String first = text.substring(start, firstEnd);
        if (!PLAIN.matcher(first).matches() || TYPE.matcher(first).matches() || Passphrases.isProse(first)) {
            return firstEnd;
        }
        int end = Passphrases.end(text, nameStart, name, firstEnd, false);
        boolean whole = end > firstEnd && "\r\n".indexOf(charAt(end)) >= 0;
        return whole && !ABOUT_A_SECRET.matcher(text).region(start, end).find()
                ? markLiteral(start, end, true)
                : firstEnd;
    }

    /**
     * Marks a literal. If the name may not be a secret's, such as {@code SORT_KEY}, the value must also look generated.
     */
    private int markLiteral(int start, int end, boolean certain) {
        String value = text.substring(start, end);
        if (value.length() >= MIN_VALUE
                && !SecretNames.isSetting(value)
                && (certain || GENERATED.matcher(value).matches())) {
            secret.set(start, end);
        }
        return end;
    }

    /** Whether an unquoted value is an expression, a type or prose. In a setting, a bare word is a literal instead. */
    private boolean isCode(String name, int start, int end, boolean setting) {
        String value = text.substring(start, end);
        if ("([{<".indexOf(charAt(end)) >= 0 || TYPE.matcher(value).matches()) {
            return true;
        }
        if (setting) {
            return value.equals(name);
        }
        return value.length() < MIN_UNQUOTED_IN_CODE
                || value.startsWith(name)
                || IDENTIFIER.matcher(value).matches();
    }

    /**
     * Whether this is {@code password: word} at the end of a line. Other lower-case names, such as {@code token}, are
     * too common in code.
     */
    private boolean isYaml(String name, int operator, int end) {
        return charAt(operator) == ':'
                && charAt(operator + 1) == ' '
                && "\r\n".indexOf(charAt(end)) >= 0
                && (isUpperCase(name) || name.endsWith("password"));
    }

    private int quotedEnd(int start, String quote) {
        int end = start;
        while (charAt(end) != '\n' && !text.startsWith(quote, end)) {
            end += charAt(end) == '\\' && charAt(end + 1) != '\n' ? 2 : 1;
        }
        return end;
    }

    private int wordEnd(int start, String stops) {
        int end = start;
        while (!isSpace(charAt(end))
                && "\"'`".indexOf(charAt(end)) < 0
                && stops.indexOf(charAt(end)) < 0
                && !(charAt(end) == '\\' && "nrt\"".indexOf(charAt(end + 1)) >= 0)) {
            end++;
        }
        return end;
    }

    private int skipBack(int from, String chars, int most) {
        int at = from;
        while (from - at < most && chars.indexOf(charAt(at - 1)) >= 0) {
            at--;
        }
        return at;
    }

    /** Returns a line feed for an index outside the text, which ends every scan. */
    private char charAt(int index) {
        return index >= 0 && index < text.length() ? text.charAt(index) : '\n';
    }

    private static boolean isSpace(char c) {
        return c <= ' ';
    }

    private static boolean isNamePart(char c) {
        return (c < 0x80 && Character.isLetterOrDigit(c)) || c == '_' || c == '-' || c == '.';
    }

    /** Checks only the last character, because the name may start with the {@code n} of an escaped line feed. */
    private static boolean isUpperCase(String name) {
        return Character.isUpperCase(name.charAt(name.length() - 1));
    }
}
