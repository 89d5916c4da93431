package dev.ait.daemon.base.redact;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds secrets by their form: providers' tokens, and credentials in URLs and authorization headers.
 *
 * <p>The patterns repeat only character classes, possessively, so they neither recurse nor backtrack. Each either fails
 * within a bounded distance, or cannot start again inside the text on which it failed.
 */
final class SecretShapes {
    /**
     * A token does not start inside a word, but may follow an escape such as {@code \n}, {@code %3D} or a colour code.
     */
    private static final String START = "(?<=^|[^A-Za-z0-9]|\\\\[nrt]|%[0-9A-F]{2}|[\\[0-9]m)";

    private static final List<Token> TOKENS = readTokens();

    /**
     * Also consumes text that only starts like a JWT, so that the search continues after it instead of rescanning it.
     */
    private static final Pattern JWT = Pattern.compile("eyJ[\\w-]{7,}+(\\.[\\w-]{8,}+\\.[\\w.-]*+)?");

    private static final Pattern AUTHORITY = Pattern.compile("://([^\\s/\"'`<>\\\\]++)");
    private static final int MIN_TOKEN_AS_USER = 20;

    private static final Pattern HEADER = Pattern.compile(
            "(?:authorization[\\\\\"'\\]]{0,3} {0,3}[:=,] {0,3}[\\\\\"']{0,2}((?:basic|bearer|token|negotiate) {1,3})?"
                    + "|bearer {1,3})([\\w.~+/=-]{6,}+)",
            Pattern.CASE_INSENSITIVE);
    private static final int MIN_BARE_CREDENTIAL = 12;

    /** The most that may precede a token's literal part. */
    private static final int MAX_LEAD = 64;

    /** {@code pattern} matches from the literal on. {@code lead} is null if the token starts there. */
    private record Token(
            String literal, Pattern pattern, @Nullable Pattern lead) {
        static Token of(String[] columns) {
            String rest = Pattern.quote(columns[1]) + "(?:" + columns[2] + ")";
            return columns.length > 3
                    ? new Token(columns[1], Pattern.compile(rest), Pattern.compile(START + "(?:" + columns[3] + ")\\z"))
                    : new Token(columns[1], Pattern.compile(START + rest), null);
        }

        /** Where a token starts whose literal is at this index, or -1 if the wrong text precedes it. */
        int start(String text, int at) {
            if (lead == null) {
                return at;
            }
            Matcher matcher = lead.matcher(text).region(Math.max(0, at - MAX_LEAD), at);
            return matcher.find() ? matcher.start() : -1;
        }
    }

    private SecretShapes() {}

    static boolean hasToken(String text) {
        BitSet secret = new BitSet();
        TOKENS.forEach(token -> markTokens(token, text, secret));
        return !secret.isEmpty();
    }

    static void mark(String text, BitSet secret) {
        TOKENS.forEach(token -> markTokens(token, text, secret));
        for (Matcher jwt = JWT.matcher(text); jwt.find(); ) {
            if (jwt.start(1) >= 0) {
                secret.set(jwt.start(), text.charAt(jwt.end() - 1) == '.' ? jwt.end() - 1 : jwt.end());
            }
        }
        for (Matcher url = AUTHORITY.matcher(text); url.find(); ) {
            markUser(url.group(1), url.start(1), secret);
        }
        for (Matcher header = HEADER.matcher(text); header.find(); ) {
            if (header.start(1) >= 0 || looksGenerated(header.group(2))) {
                secret.set(header.start(2), header.end(2));
            }
        }
    }

    private static List<Token> readTokens() {
        try (InputStream in = requireNonNull(SecretShapes.class.getResourceAsStream("token-shapes.tsv"))) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> line.split("\t", -1))
                    .map(Token::of)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void markTokens(Token token, String text, BitSet secret) {
        int at = text.indexOf(token.literal());
        if (at < 0) {
            return;
        }
        Matcher matcher =
                token.pattern().matcher(text).useTransparentBounds(true).useAnchoringBounds(false);
        while (at >= 0) {
            int next = at + 1;
            if (matcher.region(at, text.length()).lookingAt()) {
                next = matcher.end();
                int start = token.start(text, at);
                if (start >= 0) {
                    secret.set(start, next);
                }
            }
            at = text.indexOf(token.literal(), next);
        }
    }

    /** Marks the password, and a user name so long that it must be a token. */
    private static void markUser(String authority, int offset, BitSet secret) {
        int end = authority.lastIndexOf('@');
        if (end < 0) {
            return;
        }
        int colon = authority.indexOf(':');
        int userEnd = colon < 0 ? end : Math.min(colon, end);
        if (userEnd >= MIN_TOKEN_AS_USER && looksGenerated(authority.substring(0, userEnd))) {
            secret.set(offset, offset + userEnd);
        }
        if (userEnd < end && !SecretAssignments.isPlaceholder(authority, userEnd + 1)) {
            secret.set(offset + userEnd + 1, offset + end);
        }
    }

    /** Tells a credential from the next word of a sentence, as in "bearer authentication". */
    private static boolean looksGenerated(String word) {
        return word.length() >= MIN_BARE_CREDENTIAL && word.chars().anyMatch(Character::isDigit);
    }
}
