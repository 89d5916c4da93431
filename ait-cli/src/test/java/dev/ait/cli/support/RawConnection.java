package dev.ait.cli.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.Json;
import dev.ait.schema.result.AttemptCreated;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A bare connection to the daemon that shares no code with ait's clients. It checks every reply against the schemas. */
public final class RawConnection implements AutoCloseable {
    private static final Map<String, JsonSchema> SCHEMAS = new ConcurrentHashMap<>();

    private final SocketChannel channel;
    private final BufferedReader replies;

    public RawConnection(Sandbox box) {
        try {
            channel = SocketChannel.open(
                    UnixDomainSocketAddress.of(box.repo().dir().resolve(".ait/daemon.sock")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        replies = new BufferedReader(new InputStreamReader(Channels.newInputStream(channel), UTF_8));
    }

    /** {@code schema} is a name such as {@code wire/Ack}. */
    public static JsonNode valid(String schema, JsonNode value) {
        JsonSchema loaded = SCHEMAS.computeIfAbsent(
                schema,
                name -> JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                        .getSchema(Json.class.getResourceAsStream("json/" + name + ".json")));
        assertThat(loaded.validate(value)).as("%s as %s", value, schema).isEmpty();
        return value;
    }

    /** A protocol version 1 event that is sent now. Single quotes in the payload become double ones. */
    public static ObjectNode event(AttemptCreated attempt, String id, String type, String payload) {
        return Json.object()
                .put("schema_version", 1)
                .put("event_id", id)
                .put("event_type", type)
                .put("sent_at", Instant.now().toString())
                .put("attempt_id", attempt.attemptId())
                .put("ownership_token", attempt.ownershipToken())
                .set("payload", Json.read(payload.replace('\'', '"'), JsonNode.class));
    }

    public static ObjectNode started(AttemptCreated attempt) {
        return event(
                attempt,
                "start",
                "attempt_started",
                "{'agent':{'agent_id':'bot:one','harness':'bot','harness_version':'1.2','model':'m1'}}");
    }

    public static ObjectNode toolCall(AttemptCreated attempt, String id) {
        return event(
                attempt,
                id,
                "tool_event",
                "{'tool_name':'Edit','category':'write','duration_ms':5,'success':true,'files':[{'path':'a.txt','access':'write'}]}");
    }

    public static AttemptCreated newAttempt(Shell shell, String name) {
        String intent =
                shell.ait("intent", "new", name).ok().json().get("intent_id").asText();
        return shell.ait("attempt", "new", intent, "--name", name).ok().as(AttemptCreated.class);
    }

    /** Writes exactly this, as {@link ByteStrings}. */
    public RawConnection write(String text) {
        try {
            ByteBuffer bytes = ByteBuffer.wrap(ByteStrings.encode(text));
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public JsonNode ask(Object line) {
        return write(line + "\n").read();
    }

    public JsonNode read() {
        return next().orElseThrow(() -> new AssertionError("the daemon hung up"));
    }

    /** Shuts the sending side, as {@code nc -N} does, and reads until the daemon hangs up. */
    public List<JsonNode> readToEnd() throws IOException {
        channel.shutdownOutput();
        return Stream.generate(this::next)
                .takeWhile(Optional::isPresent)
                .map(Optional::get)
                .toList();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private Optional<JsonNode> next() {
        // An interrupt ends a channel's read.
        String line = org.junit.jupiter.api.Assertions.assertTimeoutPreemptively(Await.LIMIT, replies::readLine);
        return Optional.ofNullable(line)
                .map(text -> Json.read(text, JsonNode.class))
                .map(reply -> valid(reply.has("type") ? "wire/Reply" : "wire/Ack", reply));
    }
}
