package dev.ait.cli.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.schema.Json;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.Map;

/** A hook's line, written without Jackson's data binding, which takes longer to load than the JVM to start. */
record HookMessage(String id, String agent, long atMs, String cwd, Map<String, String> env, String payload) {
    private static final String WHOLE = ",\"truncated\":false}\n";
    private static final String CUT = ",\"truncated\":true}\n";

    /** Includes the variables whose names start with the prefix, and as much of the payload as a line holds. */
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
        boolean whole = line.stringWithin(payload, Json.MAX_LINE_BYTES - WHOLE.length());
        return line.raw(whole ? WHOLE : CUT).bytes.toByteArray();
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

        /** Adds whole characters while the line stays within the limit, and tells whether all fitted. */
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
