package dev.ait.daemon.server;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.wire.Request;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Parses request lines from clients, and refuses a request that lacks a required field. */
public final class RequestParser {
    private static final Map<String, List<String>> REQUIRED = Map.of(
            "command", List.of("argv", "cwd", "env"),
            "hook", List.of("id", "agent", "at_ms", "cwd", "env", "payload"),
            "subscribe", List.of(),
            "ping", List.of(),
            "answer", List.of(),
            "called", List.of("result"));

    private RequestParser() {}

    public static JsonNode parse(byte[] line) {
        try {
            JsonNode message = Json.mapper().readTree(line);
            if (!message.isObject()) {
                throw invalid("a message must be a JSON object");
            }
            return message;
        } catch (StreamConstraintsException e) {
            throw invalid("the message is nested deeper than %d levels, or has an overlong name or number"
                    .formatted(Json.MAX_DEPTH));
        } catch (JsonProcessingException e) {
            throw invalid("the line is not valid JSON"
                    + (e.getLocation() == null
                            ? ""
                            : " at column " + e.getLocation().getColumnNr()));
        } catch (IOException e) {
            throw invalid("the line is not valid UTF-8");
        }
    }

    public static Request read(JsonNode message) {
        String type = message.path("type").asText();
        if (!REQUIRED.containsKey(type)) {
            throw invalid("the request type '%s' is not known".formatted(Texts.clip(type, 80)));
        }
        for (String field : REQUIRED.get(type)) {
            if (!message.hasNonNull(field)) {
                throw invalid("a %s request needs %s".formatted(type, field));
            }
        }
        for (String field : List.of("argv", "env")) {
            if (!message.path(field).valueStream().allMatch(JsonNode::isTextual)) {
                throw invalid(field + " must hold only strings");
            }
        }
        if (message.hasNonNull("client")
                && !(message.at("/client/build").isTextual()
                        && message.at("/client/program/0").isTextual())) {
            throw invalid("client needs build and program");
        }
        try {
            return Json.mapper().treeToValue(message, Request.class);
        } catch (JsonProcessingException e) {
            String field = e instanceof JsonMappingException mapping
                            && !mapping.getPath().isEmpty()
                    ? mapping.getPath().get(0).getFieldName()
                    : "a field";
            throw invalid(field + " has the wrong type");
        }
    }

    private static AitException invalid(String message) {
        return new AitException(ErrorCode.INVALID_INPUT, message);
    }
}
