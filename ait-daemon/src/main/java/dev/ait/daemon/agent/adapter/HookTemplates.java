package dev.ait.daemon.agent.adapter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ait.schema.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The files of the {@code hooks} directory, which the build puts into the jar. */
public final class HookTemplates {
    private HookTemplates() {}

    /** A template in JSON or JavaScript, with a hook's command in place of the string {@code "@COMMAND@"}. */
    public static String withCommand(String name, String command) {
        return fill(name, Map.of("\"@COMMAND@\"", Json.compact(command)));
    }

    /** Replaces each key with its value in one pass, so that text in a value is never treated as a key. */
    public static String fill(String name, Map<String, String> values) {
        try (InputStream in = requireNonNull(HookTemplates.class.getResourceAsStream("/hooks/" + name), name)) {
            String text = new String(in.readAllBytes(), UTF_8);
            Pattern keys =
                    Pattern.compile(values.keySet().stream().map(Pattern::quote).collect(Collectors.joining("|")));
            return values.isEmpty()
                    ? text
                    : keys.matcher(text).replaceAll(key -> Matcher.quoteReplacement(values.get(key.group())));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
