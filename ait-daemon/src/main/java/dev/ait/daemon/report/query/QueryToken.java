package dev.ait.daemon.report.query;

/**
 * A piece of a query.
 *
 * @param text as written, except that a string is without its quotes and escapes
 * @param at where it starts in the query
 */
record QueryToken(Kind kind, String text, int at) {
    enum Kind {
        WORD,
        STRING,
        NUMBER,
        /** A number with a unit, such as {@code 7d}. */
        AGE,
        SYMBOL,
        END
    }

    /** Whether this is the keyword, in any letter case, or the symbol. */
    boolean is(String spelling) {
        return (kind == Kind.WORD || kind == Kind.SYMBOL) && text.equalsIgnoreCase(spelling);
    }
}
