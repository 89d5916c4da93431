package dev.ait.daemon.agent.builtin;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.base.TextFiles;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.Json;
import java.util.Map;
import java.util.function.Predicate;

/** Adds ait's hooks to a JSON file of settings, in the layout that Claude Code, Codex and Gemini CLI share. */
final class HookSettings {
    /** Marks a command as ait's, and extends PATH because an editor's may lack ait's usual directory. */
    static final String START = ": ait; PATH=$PATH:$HOME/.local/bin; ";

    static final String USABLE = "[ -z \"$AIT_DISABLE$AIT_BYPASS\" ] && command -v ait >/dev/null";

    private HookSettings() {}

    /** The command that reports to ait. It is silent under the wrapper, whose own hooks already report. */
    static String reportCommand(String adapter) {
        return START
                + "if [ \"$AIT_ADAPTER\" != %1$s ] && %2$s; then exec ait hook %1$s; fi".formatted(adapter, USABLE);
    }

    /** Returns the file's text with the template's hooks for the wanted events, without its others, and all else unchanged. */
    static String merge(TextFiles.TextFile file, String template, Predicate<String> wantedEvents) {
        ObjectNode before = parse(file);
        ObjectNode settings = before.deepCopy();
        ObjectNode hooks = settings.withObjectProperty("hooks");
        for (Map.Entry<String, JsonNode> event :
                Json.read(template, JsonNode.class).path("hooks").properties()) {
            ArrayNode groups = hooks.withArrayProperty(event.getKey());
            JsonNode ours = event.getValue().path(0);
            boolean wanted = wantedEvents.test(event.getKey());
            if (!wanted || groups.valueStream().noneMatch(ours::equals)) {
                removeOurs(groups);
                if (wanted) {
                    groups.add(ours);
                }
            }
            if (groups.isEmpty() && !isEmptyIn(before.path("hooks"), event.getKey())) {
                hooks.remove(event.getKey());
            }
        }
        if (hooks.isEmpty() && !isEmptyIn(before, "hooks")) {
            settings.remove("hooks");
        }
        return settings.equals(before) ? file.text() : Json.pretty(settings) + "\n";
    }

    private static boolean isEmptyIn(JsonNode parent, String name) {
        return parent.has(name) && parent.path(name).isEmpty();
    }

    private static void removeOurs(ArrayNode groups) {
        groups.removeIf(group -> group.path("hooks") instanceof ArrayNode list
                && list.valueStream().anyMatch(HookSettings::isOurs)
                && list.removeIf(HookSettings::isOurs).isEmpty());
    }

    static boolean isOurs(JsonNode hook) {
        return hook.path("command").asText().startsWith(": ait; ");
    }

    static ObjectNode parse(TextFiles.TextFile file) {
        try {
            JsonNode read = file.text().isBlank()
                    ? Json.object()
                    : Json.mapper()
                            .reader()
                            .with(
                                    DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
                                    DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY)
                            .without(
                                    com.fasterxml.jackson.databind.cfg.JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
                            .readTree(file.text());
            JsonNode hooks = read.path("hooks");
            if (read instanceof ObjectNode settings
                    && (hooks.isMissingNode()
                            || (hooks.isObject() && hooks.valueStream().allMatch(JsonNode::isArray)))) {
                return settings;
            }
            int line = (int) file.text()
                            .substring(0, Math.max(0, file.text().indexOf("\"hooks\"")))
                            .chars()
                            .filter(c -> c == '\n')
                            .count()
                    + 1;
            throw leftAlone(TextFiles.problem(
                    file.path(), line, "the settings must be an object, and \"hooks\" an object of lists"));
        } catch (JsonProcessingException e) {
            throw leftAlone(TextFiles.problem(
                    file.path(),
                    e.getLocation() == null ? 1 : e.getLocation().getLineNr(),
                    "this is not valid JSON: " + Texts.clip(Texts.firstLine(e.getOriginalMessage()), 120)));
        }
    }

    private static AitException leftAlone(AitException problem) {
        return problem.hint("correct that line; ait leaves the file as it is");
    }
}
