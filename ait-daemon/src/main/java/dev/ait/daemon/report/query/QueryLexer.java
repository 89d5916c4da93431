package dev.ait.daemon.report.query;

import dev.ait.schema.AitException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a query into tokens on demand, so that the first mistake is the one reported. */
final class QueryLexer {
    private static final Pattern WORD = Pattern.compile("[A-Za-z_][A-Za-z0-9_.]*+");
    private static final Pattern NUMBER = Pattern.compile("-?[0-9]++(?:\\.[0-9]++)?");
    private static final Pattern AGE = Pattern.compile("-?[0-9]{1,5}(?:mo|[smhdwy])\\b");
    private static final Pattern SYMBOL = Pattern.compile("[<>!]=|[=<>~(),]");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:[nt\"\\\\]|x\\p{XDigit}{2})");

    private final String query;
    private int at;

    QueryLexer(String query) {
        this.query = query;
    }

    QueryToken next() {
        while (at < query.length() && Character.isWhitespace(query.charAt(at))) {
            at++;
        }
        int start = at;
        if (at == query.length()) {
            return new QueryToken(QueryToken.Kind.END, "", query.stripTrailing().length());
        }
        if (query.charAt(at) == '"') {
            return new QueryToken(QueryToken.Kind.STRING, string(), start);
        }
        return consume(WORD)
                .map(text -> new QueryToken(QueryToken.Kind.WORD, text, start))
                .or(() -> consume(AGE).map(text -> new QueryToken(QueryToken.Kind.AGE, text, start)))
                .or(() -> consume(NUMBER).map(text -> new QueryToken(QueryToken.Kind.NUMBER, text, start)))
                .or(() -> consume(SYMBOL).map(text -> new QueryToken(QueryToken.Kind.SYMBOL, text, start)))
                .orElseThrow(this::strayCharacter);
    }

    private String string() {
        int start = at++;
        StringBuilder value = new StringBuilder();
        while (at < query.length()) {
            if (query.charAt(at) == '"') {
                at++;
                return value.toString();
            }
            Optional<String> escape = query.charAt(at) == '\\' ? consume(ESCAPE) : Optional.empty();
            value.append(escape.isPresent() ? unescape(escape.get()) : query.charAt(at++));
        }
        throw QueryErrors.at(query, start, "this string has no closing quote");
    }

    private static char unescape(String escape) {
        return switch (escape.charAt(1)) {
            case 'n' -> '\n';
            case 't' -> '\t';
            case 'x' -> (char) HexFormat.fromHexDigits(escape.substring(2));
            default -> escape.charAt(1);
        };
    }

    private Optional<String> consume(Pattern pattern) {
        Matcher matcher = pattern.matcher(query).region(at, query.length());
        if (!matcher.lookingAt()) {
            return Optional.empty();
        }
        at = matcher.end();
        return Optional.of(matcher.group());
    }

    private AitException strayCharacter() {
        AitException error = QueryErrors.at(query, at, "unexpected character");
        return switch (query.charAt(at)) {
            case '\'', '“', '‘' -> error.hint("put text in straight double quotes");
            case '&', '|', '!' -> error.hint("combine conditions with AND, OR and NOT");
            default -> error;
        };
    }
}
