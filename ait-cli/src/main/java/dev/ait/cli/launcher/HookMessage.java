package dev.ait.cli.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.schema.Json;
import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The request for an agent hook. It is encoded without Jackson's data binding, which takes longer to load than the JVM
 * takes to start.
 */
record HookMessage(String id, String agent, long atMs, String cwd, Map<String, String> env, String payload) {
    private static final String END_COMPLETE = ",\"truncated\":false}\n";
    private static final String END_TRUNCATED = ",\"truncated\":true}\n";

    /** The daemon redacts no shorter value. */
    private static final int MIN_SECRET_LENGTH = 8;

    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|([\"\\\\/bfnrt]))");

    /**
     * The request with only the variables that may be written to disk: ait's own, and those whose values the payload
     * holds anyway, which the daemon needs to redact it.
     */
    HookMessage forSpool() {
        String text = ESCAPE.matcher(payload).replaceAll(escape -> Matcher.quoteReplacement(unescape(escape)));
        Map<String, String> kept = new HashMap<>();
        env.forEach((name, value) -> {
            if (name.startsWith("AIT_")
                    || (value.strip().length() >= MIN_SECRET_LENGTH && text.contains(value.strip()))) {
                kept.put(name, value);
            }
        });
        return new HookMessage(id, agent, atMs, cwd, kept, payload);
    }

    private static String unescape(MatchResult escape) {
        return Character.toString(
                escape.group(1) != null
                        ? HexFormat.fromHexDigits(escape.group(1))
                        : "\"\\/\b\f\n\r\t".charAt("\"\\/bfnrt".indexOf(escape.group(2))));
    }

    /** Encodes the request. The payload is truncated to fit the line. */
    byte[] line() {
        Line line = new Line();
        line.raw("{\"type\":\"hook\",\"id\":").string(id).raw(",\"agent\":").string(agent);
        line.raw(",\"at_ms\":").raw(Long.toString(atMs)).raw(",\"cwd\":").string(cwd);
        line.raw(",\"env\":{");
        String separator = "";
        for (Map.Entry<String, String> variable : env.entrySet()) {
            line.raw(separator).string(variable.getKey()).raw(":").string(variable.getValue());
            separator = ",";
        }
        line.raw("},\"payload\":");
        boolean whole = line.stringWithin(payload, Json.MAX_LINE_BYTES - END_COMPLETE.length());
        return line.raw(whole ? END_COMPLETE : END_TRUNCATED).bytes.toByteArray();
    }

    private static final class Line {
        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        Line raw(String json) {
            bytes.writeBytes(json.getBytes(UTF_8));
            return this;
        }

        Line string(String text) {
            stringWithin(text, Integer.MAX_VALUE);
            return this;
        }

        /**
         * Appends a JSON string, cut at a character boundary to keep the line within the limit. Returns whether all of
         * it fit.
         */
        boolean stringWithin(String text, int limit) {
            bytes.write('"');
            int at = 0;
            while (at < text.length()) {
                int point = text.codePointAt(at);
                byte[] encoded = escape(point).getBytes(UTF_8);
                if (bytes.size() + encoded.length >= limit) {
                    break;
                }
                bytes.writeBytes(encoded);
                at += Character.charCount(point);
            }
            bytes.write('"');
            return at == text.length();
        }

        private static String escape(int point) {
            return switch (point) {
                case '"' -> "\\\"";
                case '\\' -> "\\\\";
                case '\n' -> "\\n";
                default ->
                    point < ' ' || Character.getType(point) == Character.SURROGATE
                            ? "\\u" + HexFormat.of().toHexDigits((char) point)
                            : Character.toString(point);
            };
        }
    }
}
