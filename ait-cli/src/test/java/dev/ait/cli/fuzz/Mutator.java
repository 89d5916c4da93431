package dev.ait.cli.fuzz;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.Json;
import java.util.List;
import java.util.Random;

/**
 * Generates nearly valid input from samples. {@code -Dait.seed} changes the inputs, and {@code -Dait.fuzz} multiplies
 * their number.
 */
final class Mutator {
    static final long SEED = Long.getLong("ait.seed", 0);
    static final int FACTOR = Integer.getInteger("ait.fuzz", 1);

    private static final List<String> PIECES = List.of(
            "\"",
            "'",
            "\\",
            "(",
            ")",
            "[",
            "]",
            "{",
            "}",
            ",",
            ":",
            "=",
            "-",
            " ",
            "\n",
            "\r\n",
            "\t",
            "\0",
            "%",
            "%s",
            "é",
            "😀",
            "\ud83d",
            "\udcff",
            "\ufeff",
            "\u001b[2J",
            "0",
            "-1",
            "2147483648",
            "99999999999999999999",
            "..");
    private static final List<JsonNode> VALUES = List.of(Json.read("""
            [null, true, 0, -1, 1.5, 2147483647, -2147483648, 9223372036854775807, -9223372036854775808, 1e308,
             99999999999999999999, "", " ", "\\u0000", "\\ud800", "\\udcff", "..", "a\\nb", [], [null], [[]], {}, {"a": null}]""", JsonNode[].class));

    private final Random random = new Random(SEED);

    /** Names the input if the check fails. */
    static void check(String input, Runnable check) {
        try {
            check.run();
        } catch (RuntimeException | AssertionError | StackOverflowError e) {
            throw new AssertionError("for the input " + Json.compact(Texts.clip(input, 1500)) + ": " + e, e);
        }
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** A sample with a few parts cut, repeated, replaced or taken from another. */
    String text(List<String> samples) {
        return edit(pick(samples), samples);
    }

    /** A sample with other values in some places. One in four is then damaged as text. */
    String json(List<String> samples) {
        JsonNode root = Json.read(pick(samples), JsonNode.class);
        for (int edits = random.nextInt(3); edits >= 0; edits--) {
            replace(root, samples);
        }
        return random.nextInt(4) == 0 ? edit(Json.compact(root), samples) : Json.compact(root);
    }

    private void replace(JsonNode node, List<String> samples) {
        if (node.isEmpty()) {
            return;
        }
        int index = random.nextInt(node.size());
        String name =
                node.isObject() ? List.copyOf(node.properties()).get(index).getKey() : "";
        JsonNode old = node.isObject() ? node.get(name) : node.get(index);
        if (!old.isEmpty() && random.nextInt(5) > 0) {
            replace(old, samples);
            return;
        }
        JsonNode value = old.isTextual() && random.nextBoolean()
                ? Json.object().textNode(edit(old.asText(), samples))
                : pick(VALUES).deepCopy();
        if (node instanceof ArrayNode array) {
            array.set(index, value);
        } else if (random.nextInt(5) == 0) {
            ((ObjectNode) node).remove(name);
        } else {
            ((ObjectNode) node).set(name, value);
        }
    }

    private String edit(String sample, List<String> samples) {
        StringBuilder text = new StringBuilder(sample);
        for (int edits = random.nextInt(3); edits >= 0; edits--) {
            int from = random.nextInt(text.length() + 1);
            int to = Math.min(text.length(), from + random.nextInt(12));
            String other = pick(samples);
            switch (random.nextInt(6)) {
                case 0 -> text.delete(from, to);
                case 1 -> text.setLength(from);
                case 2 -> text.insert(from, text.substring(from, to).repeat(1 << random.nextInt(9)));
                case 3 -> text.replace(from, to, other.substring(random.nextInt(other.length())));
                case 4 -> text.replace(from, to, pick(PIECES));
                default -> text.insert(from, pick(PIECES));
            }
        }
        return text.toString();
    }
}
