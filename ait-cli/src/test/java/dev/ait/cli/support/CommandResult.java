package dev.ait.cli.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.Json;
import java.util.List;

/** How a command ended. Output is lossless: see {@link ByteStrings}. */
public record CommandResult(List<String> argv, int status, String out, String err) {
    public CommandResult ok() {
        return exits(0);
    }

    public CommandResult exits(int expected) {
        assertThat(status).as("the status of %s", this).isEqualTo(expected);
        assertThat(err).doesNotContain("ait has a bug", "\tat dev.ait");
        return this;
    }

    /** Asserts status 1, with all these words on stderr. */
    public CommandResult refused(String... words) {
        assertThat(exits(1).err).contains("error: ").contains(words);
        return this;
    }

    /** The output of a command that succeeded, without white space at its ends. */
    public String text() {
        return ok().out.strip();
    }

    public JsonNode json() {
        return as(JsonNode.class);
    }

    public <T> T as(Class<T> type) {
        assertThat(out).as("the output of %s", this).isNotBlank();
        return Json.read(out, type);
    }
}
