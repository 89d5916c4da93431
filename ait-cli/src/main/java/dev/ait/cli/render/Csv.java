package dev.ait.cli.render;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import dev.ait.schema.Json;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Records as RFC 4180 text in which no cell can run as a spreadsheet's formula. */
public final class Csv {
    /** Where a spreadsheet may start a cell: some split at semicolons, tabs and line ends whatever the quotes say. */
    private static final Pattern FORMULA =
            Pattern.compile("(?U)(^|[;\\t\\n])(?=[\\s\"]{0,64}[=+\\-@＝＋－＠]|\\s{64})|^(?=[\\t\\n])");

    private Csv() {}

    public static <T extends Record> void print(Console console, Class<T> type, List<T> rows) {
        List<String> columns = Json.mapper()
                .getSerializationConfig()
                .introspect(Json.mapper().constructType(type))
                .findProperties()
                .stream()
                .map(BeanPropertyDefinition::getName)
                .toList();
        console.write(String.join(",", columns) + "\r\n");
        for (T row : rows) {
            JsonNode fields = Json.mapper().valueToTree(row);
            console.write(columns.stream()
                            .map(column -> cell(fields.path(column).asText("")))
                            .collect(Collectors.joining(","))
                    + "\r\n");
        }
    }

    private static String cell(String text) {
        String inert = FORMULA.matcher(StyledText.harmless(text)).replaceAll("$1'");
        return inert.chars().anyMatch(c -> c == '"' || c == ',' || c == '\n')
                ? '"' + inert.replace("\"", "\"\"") + '"'
                : inert;
    }
}
