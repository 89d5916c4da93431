package dev.ait.cli.render;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import dev.ait.schema.Json;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Prints records as RFC 4180 CSV, escaped so that a spreadsheet cannot run a cell as a formula. */
public final class Csv {
    /**
     * Matches each position where a formula could start. Some spreadsheets start a new cell at a semicolon, tab or line
     * break, even inside quotes.
     */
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
        String inert = FORMULA.matcher(StyledText.sanitise(text)).replaceAll("$1'");
        return inert.chars().anyMatch(c -> c == '"' || c == ',' || c == '\n')
                ? '"' + inert.replace("\"", "\"\"") + '"'
                : inert;
    }
}
