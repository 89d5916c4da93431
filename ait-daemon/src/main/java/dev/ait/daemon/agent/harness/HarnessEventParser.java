package dev.ait.daemon.agent.harness;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.LegacyIds;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.Named;
import dev.ait.schema.wire.Event;
import dev.ait.schema.wire.EventPayload;
import dev.ait.schema.wire.EventPayload.Access;
import dev.ait.schema.wire.EventPayload.Category;
import dev.ait.schema.wire.EventPayload.FileAccess;
import java.time.DateTimeException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses events of protocol version 1 strictly, so that an error can name the field. Unknown fields are ignored. */
public final class HarnessEventParser {
    static final int MAX_FILES = 10_000;
    static final int MAX_ID = 1024;

    /** Far enough from overflow that totals can be added up. */
    private static final long MAX_COUNT = 1L << 40;

    private final JsonNode node;
    private final String prefix;

    private HarnessEventParser(JsonNode node, String prefix) {
        this.node = node;
        this.prefix = prefix;
    }

    public static Event parse(JsonNode message) {
        HarnessEventParser envelope = new HarnessEventParser(message, "");
        long version = envelope.count("schema_version");
        if (version != Event.VERSION) {
            throw new AitException(
                    ErrorCode.INVALID_INPUT,
                    "schema_version %d is not supported; this daemon speaks %d".formatted(version, Event.VERSION));
        }
        String id = envelope.text("event_id");
        if (id.length() > MAX_ID) {
            throw envelope.wrong("event_id", "at most " + MAX_ID + " characters long");
        }
        String type = envelope.text("event_type");
        HarnessEventParser payload = envelope.has("payload")
                ? envelope.object("payload")
                : new HarnessEventParser(Json.object(), "payload.");
        return new Event(
                Event.VERSION,
                id,
                type,
                envelope.time("sent_at"),
                LegacyIds.current(envelope.text("attempt_id")),
                envelope.text("ownership_token"),
                payload.payload(type));
    }

    private EventPayload payload(String type) {
        return switch (type) {
            case "attempt_started" -> new EventPayload.Started(object("agent").agent());
            case "attempt_heartbeat" -> new EventPayload.Heartbeat();
            case "tool_event" ->
                new EventPayload.Tool(
                        text("tool_name"),
                        choice("category", Category.class),
                        count("duration_ms"),
                        flag("success"),
                        has("files")
                                ? items("files")
                                        .map(file ->
                                                new FileAccess(file.text("path"), file.choice("access", Access.class)))
                                        .toList()
                                : List.of(),
                        optional("payload_ref", this::text));
            case "attempt_finished" ->
                new EventPayload.Finished(
                        integer("exit_code"),
                        optional("raw_trace_ref", this::text),
                        optional("logs_ref", this::text),
                        optional("verification", name -> object(name).verification()));
            case "attempt_promoted" -> promoted();
            case "attempt_discarded" -> new EventPayload.Discarded(text("reason"));
            default ->
                throw new AitException(
                        ErrorCode.INVALID_INPUT, "event_type '%s' is not known".formatted(Texts.clip(type, 80)));
        };
    }

    private EventPayload.Agent agent() {
        return new EventPayload.Agent(
                text("agent_id"), text("harness"), text("harness_version"), optional("model", this::text));
    }

    private EventPayload.Verification verification() {
        return new EventPayload.Verification(
                optional("tests_run", this::count),
                optional("tests_passed", this::count),
                optional("tests_failed", this::count),
                optional("lint_passed", this::flag),
                optional("build_passed", this::flag));
    }

    private EventPayload promoted() {
        String ref = text("promotion_ref");
        if (!ref.startsWith(Refs.HEADS)) {
            throw wrong("promotion_ref", "a branch, as in refs/heads/main");
        }
        List<String> oids = items("commit_oids").map(item -> item.node.asText()).toList();
        if (oids.isEmpty()) {
            throw wrong("commit_oids", "a list of at least one commit id");
        }
        return new EventPayload.Promoted(ref, oids);
    }

    private boolean has(String name) {
        return node.hasNonNull(name);
    }

    private <T> @Nullable T optional(String name, Function<String, T> reader) {
        return has(name) ? reader.apply(name) : null;
    }

    private JsonNode field(String name, Predicate<JsonNode> fits, String expected) {
        if (!fits.test(node.path(name))) {
            throw wrong(name, expected);
        }
        return node.path(name);
    }

    private String text(String name) {
        return field(name, value -> value.isTextual() && !value.asText().isEmpty(), "a non-empty string")
                .asText();
    }

    private boolean flag(String name) {
        return field(name, JsonNode::isBoolean, "true or false").asBoolean();
    }

    private int integer(String name) {
        return field(name, JsonNode::isInt, "an integer").asInt();
    }

    private long count(String name) {
        return field(
                        name,
                        value ->
                                (value.isInt() || value.isLong()) && value.asLong() >= 0 && value.asLong() <= MAX_COUNT,
                        "an integer from 0 to " + MAX_COUNT)
                .asLong();
    }

    private <E extends Enum<E> & Named> E choice(String name, Class<E> type) {
        return Named.find(type, node.path(name).asText())
                .orElseThrow(() -> wrong(name, "one of " + Named.choices(type)));
    }

    private String time(String name) {
        String text = text(name).replace(' ', 'T');
        try {
            int year = Times.parse(text).atOffset(ZoneOffset.UTC).getYear();
            // Stored times sort as text, which needs years of four digits.
            if (year >= 0 && year <= 9999) {
                return text;
            }
        } catch (DateTimeException e) {
            // Reported below.
        }
        throw wrong(name, "an RFC 3339 time, as in 2026-01-31T12:00:00Z");
    }

    private HarnessEventParser object(String name) {
        return new HarnessEventParser(field(name, JsonNode::isObject, "an object"), prefix + name + ".");
    }

    private Stream<HarnessEventParser> items(String name) {
        JsonNode list = field(
                name,
                value -> value.isArray() && value.size() <= MAX_FILES,
                "a list of at most " + MAX_FILES + " items");
        return IntStream.range(0, list.size())
                .mapToObj(i -> new HarnessEventParser(list.get(i), prefix + name + "[" + i + "]."));
    }

    private AitException wrong(String name, String expected) {
        return new AitException(ErrorCode.INVALID_INPUT, prefix + name + " must be " + expected);
    }
}
