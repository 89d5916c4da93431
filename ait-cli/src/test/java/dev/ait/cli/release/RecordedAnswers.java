package dev.ait.cli.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a later release must repeat of an answer: every key, type and settled value, though it may add more. */
final class RecordedAnswers {
    private static final String ANY_TEXT = "<text>";
    private static final String ANY_NUMBER = "<number>";
    private static final Pattern MEASURED = Pattern.compile(".*(_ms|bytes|_chars|score|pid|port|schema_version)");
    private static final Pattern PASSING =
            Pattern.compile("(?s).*(\\s|\\d{13}-|\\d{4}-\\d\\d-\\d\\dT|\\d\\.\\d+\\.\\d).*|/.*");
    private static final Pattern ID = Pattern.compile("\\w{20,}|[\\w-]{32,}");
    private static final Set<String> USERS_TEXT =
            Set.of("text", "title", "intent", "intent_title", "prompt", "content", "output");

    private RecordedAnswers() {}

    /** Blanks prose, times, measurements, outside paths, and ids that are not in {@code stored}. */
    static JsonNode settled(String key, JsonNode answer, String stored) {
        if (answer instanceof ObjectNode object) {
            object.properties().forEach(field -> field.setValue(settled(field.getKey(), field.getValue(), stored)));
        } else if (answer instanceof ArrayNode array) {
            IntStream.range(0, array.size()).forEach(i -> array.set(i, settled(key, array.get(i), stored)));
        } else if (answer.isNumber() && MEASURED.matcher(key).matches()) {
            return new TextNode(ANY_NUMBER);
        } else if (answer.isTextual() && !isSettled(key, answer.asText(), stored)) {
            return new TextNode(ANY_TEXT);
        }
        return answer;
    }

    /** Where {@code actual} departs from what was recorded. */
    static Stream<String> breaches(String path, JsonNode recorded, JsonNode actual) {
        if (recorded.isObject() && actual.isObject()) {
            return recorded.properties().stream()
                    .flatMap(field ->
                            breaches(path + "." + field.getKey(), field.getValue(), actual.path(field.getKey())));
        }
        if (recorded.isArray() && actual.isArray()) {
            return recorded.valueStream().flatMap(item -> nearest(path + "[]", item, actual).stream());
        }
        boolean kept = switch (recorded.asText()) {
            case ANY_TEXT -> actual.isTextual();
            case ANY_NUMBER -> actual.isNumber();
            default -> recorded.isNull() ? !actual.isMissingNode() : recorded.equals(actual);
        };
        return kept
                ? Stream.empty()
                : Stream.of("%s was %s, and is %s".formatted(path, recorded, actual.isMissingNode() ? "gone" : actual));
    }

    private static List<String> nearest(String path, JsonNode item, JsonNode candidates) {
        return candidates
                .valueStream()
                .map(candidate -> breaches(path, item, candidate).toList())
                .min(Comparator.comparingInt(List::size))
                .orElse(List.of(path + " is empty"));
    }

    private static boolean isSettled(String key, String text, String stored) {
        return (!PASSING.matcher(text).matches() || (USERS_TEXT.contains(key) && stored.contains(text)))
                && ID.matcher(text)
                        .results()
                        .map(id -> id.group())
                        .allMatch(id -> id.matches("[a-z_]+") || stored.contains(id));
    }
}
