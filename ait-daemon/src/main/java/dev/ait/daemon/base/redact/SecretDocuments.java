package dev.ait.daemon.base.redact;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds secrets by their place in a document: in XML settings, and in the data of a Kubernetes Secret. */
final class SecretDocuments {
    private static final Pattern ELEMENT = Pattern.compile("<([\\w.-]{5,40}+)>([^<\\s]{3,512}+)</\\1>");
    private static final Pattern KEY_AND_VALUE =
            Pattern.compile("(?:key|name)=\"([\\w.-]{5,80}+)\"\\s{0,40}+value=\"([^\"\\n]{3,512}+)\"");

    private static final Pattern KIND = Pattern.compile("(?m)^kind: {0,8}+[\"']?Secret[\"']? {0,8}+\\r?$");
    private static final Pattern DOCUMENT_END = Pattern.compile("(?m)^---");
    private static final Pattern DATA = Pattern.compile("(?m)^(?:data|stringData): {0,8}+\\r?\\n");

    /** An indented line: an entry, whose name is left out of the group, or a later line of a value. */
    private static final Pattern DATA_LINE =
            Pattern.compile(" ++(?:[\\w.-]{1,253}+:(?: ++|(?=\\r?\\n))(?:[|>][-+]?)?)?([^\\r\\n]*+)\\r?\\n?");

    private SecretDocuments() {}

    static void mark(String text, BitSet secret) {
        if (text.contains("</")) {
            markNamed(ELEMENT, text, secret);
        }
        if (text.contains("value=\"")) {
            markNamed(KEY_AND_VALUE, text, secret);
        }
        if (text.contains("Secret")) {
            Matcher ends = DOCUMENT_END.matcher(text);
            for (int start = 0; start < text.length(); ) {
                int end = ends.find() ? ends.end() : text.length();
                if (KIND.matcher(text).region(start, end).find()) {
                    markData(text, start, end, secret);
                }
                start = end;
            }
        }
    }

    private static void markNamed(Pattern pattern, String text, BitSet secret) {
        for (Matcher found = pattern.matcher(text); found.find(); ) {
            if (SecretNames.isSecret(found.group(1))
                    && !SecretNames.isSetting(found.group(2))
                    && !SecretAssignments.isPlaceholder(text, found.start(2))) {
                secret.set(found.start(2), found.end(2));
            }
        }
    }

    private static void markData(String text, int start, int end, BitSet secret) {
        Matcher line = DATA_LINE.matcher(text);
        for (Matcher data = DATA.matcher(text).region(start, end); data.find(); ) {
            for (int at = data.end(); line.region(at, end).lookingAt(); at = line.end()) {
                if (!SecretAssignments.isPlaceholder(text, line.start(1))) {
                    secret.set(line.start(1), line.end(1));
                }
            }
        }
    }
}
