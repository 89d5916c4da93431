package dev.ait.daemon.base.redact;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds PEM and PGP private keys, also where the text was cut in the middle of one. */
final class PrivateKeys {
    private static final Pattern FENCE = Pattern.compile("-----(BEGIN|END) [A-Z0-9 ]{0,30}PRIVATE KEY(?: BLOCK)?-----");

    /**
     * A line of the key's body, after whatever separates it from the previous one: escapes, line numbers, or an
     * encrypted key's headers.
     */
    private static final Pattern BODY_LINE = Pattern.compile("(?s).{0,120}?[A-Za-z0-9+/=]{32,}+");

    private static final Pattern CUT_LINE = Pattern.compile("(?:\\r?\\n|(?:\\\\{1,2}[rn]){1,2})[A-Za-z0-9+/=]++");
    private static final int MIN_BODY = 32;

    private PrivateKeys() {}

    static void mark(String text, BitSet secret) {
        Matcher fence = FENCE.matcher(text);
        int scannedTo = 0;
        boolean found = fence.find();
        while (found) {
            int start = fence.start();
            int end = fence.end();
            boolean begins = fence.group(1).equals("BEGIN");
            found = fence.find();
            if (!begins) {
                markWithoutBeginning(text, scannedTo, start, end, secret);
            } else if (found && fence.group(1).equals("END")) {
                end = fence.end();
                secret.set(start, end);
                found = fence.find();
            } else {
                int bodyEnd = bodyEnd(text, end, found ? fence.start() : text.length());
                if (bodyEnd > end) {
                    secret.set(start, bodyEnd);
                }
            }
            scannedTo = end;
        }
    }

    private static int bodyEnd(String text, int from, int limit) {
        int end = from;
        Matcher line = BODY_LINE.matcher(text);
        while (line.region(end, limit).lookingAt()) {
            end = line.end();
        }
        return line.usePattern(CUT_LINE).region(end, limit).lookingAt() ? line.end() : end;
    }

    private static void markWithoutBeginning(String text, int floor, int fenceStart, int fenceEnd, BitSet secret) {
        int start = fenceStart;
        while (start > floor && isBody(text.charAt(start - 1))) {
            start--;
        }
        if (fenceStart - start >= MIN_BODY) {
            secret.set(start, fenceEnd);
        }
    }

    private static boolean isBody(char c) {
        return (c < 0x80 && Character.isLetterOrDigit(c)) || "+/=\r\n\\".indexOf(c) >= 0;
    }
}
