package dev.ait.daemon.report.query;

import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.util.Arrays;

/** Builds errors that quote the query with a caret under the mistake. */
final class QueryErrors {
    /** How many characters are shown on each side of the mistake. A longer line could wrap and misalign the caret. */
    private static final int BEFORE = 50;

    private static final int AFTER = 24;

    private QueryErrors() {}

    static AitException at(String query, int position, String cause) {
        int[] before = query.substring(0, position).codePoints().toArray();
        int[] after =
                query.substring(position).codePoints().limit(BEFORE + AFTER + 1).toArray();
        int from = Math.max(0, before.length - BEFORE);
        int to = Math.min(after.length, BEFORE + AFTER - (before.length - from));
        String lead = (from > 0 ? "…" : "") + printable(before, from, before.length);
        String rest = printable(after, 0, to) + (to < after.length ? "…" : "");
        int column = lead.codePoints().map(QueryErrors::width).sum();
        return new AitException(ErrorCode.USAGE, cause + "\n  " + lead + rest + "\n  " + " ".repeat(column) + "^");
    }

    private static String printable(int[] codePoints, int from, int to) {
        StringBuilder text = new StringBuilder();
        Arrays.stream(codePoints, from, to).forEach(c -> text.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
        return text.toString();
    }

    /**
     * A character's width in terminal cells. It covers the common cases: combining marks, East Asian scripts and emoji.
     */
    private static int width(int c) {
        if (Character.getType(c) == Character.NON_SPACING_MARK || Character.getType(c) == Character.FORMAT) {
            return 0;
        }
        boolean wide = Character.isIdeographic(c)
                || (c >= 0x3000 && c <= 0x30ff)
                || (c >= 0xac00 && c <= 0xd7a3)
                || (c >= 0xff01 && c <= 0xff60)
                || (c >= 0x1f300 && c <= 0x1faff);
        return wide ? 2 : 1;
    }
}
