package dev.ait.cli.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.schema.Json;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.Map;

/**
 * The request for an agent hook. It is encoded without Jackson's data binding, which takes longer to load than the JVM
 * takes to start.
 */
record HookMessage(String id, String agent, long atMs, String cwd, Map<String, String> env, String payload) {
    private static final String END_COMPLETE = ",\"truncated\":false}\n";
    private static final String END_TRUNCATED = ",\"truncated\":true}\n";

    /** Encodes the request with the variables whose names have the prefix. The payload is truncated to fit the line. */
    byte[] line(String variablePrefix) {
        Line line = new Line();
        line.raw("{\"type\":\"hook\",\"id\":").string(id).raw(",\"agent\":").string(agent);
        line.raw(",\"at_ms\":").raw(Long.toString(atMs)).raw(",\"cwd\":").string(cwd);
        line.raw(",\"env\":{");
        String separator = "";
        for (Map.Entry<String, String> variable : env.entrySet()) {
            if (variable.getKey().startsWith(variablePrefix)) {
                line.raw(separator).string(variable.getKey()).raw(":").string(variable.getValue());
                separator = ",";
            }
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
