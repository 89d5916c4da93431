package dev.ait.schema.wire;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A line that a client sends, other than a protocol v1 {@link Event}. See docs/socket.md, and
 * docs/internals/launcher.md for the requests of launchers and agent hooks.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Request.Command.class, name = "command"),
    @JsonSubTypes.Type(value = Request.Hook.class, name = "hook"),
    @JsonSubTypes.Type(value = Request.Subscribe.class, name = "subscribe"),
    @JsonSubTypes.Type(value = Request.Ping.class, name = "ping"),
    @JsonSubTypes.Type(value = Request.Answer.class, name = "answer"),
    @JsonSubTypes.Type(value = Request.Called.class, name = "called")
})
public sealed interface Request {
    /** Runs {@code ait ARGV}. Only the second request of a run has a {@code result}. */
    record Command(
            List<String> argv,
            String cwd,
            Map<String, String> env,
            @Nullable Terminal terminal,
            @Nullable Client client,
            @Nullable ProgramResult result)
            implements Request {}

    /**
     * Which of the caller's streams are terminals.
     *
     * @param columns 0 if not known
     * @param device the terminal's path, if it is known
     */
    record Terminal(
            boolean stdin,
            boolean stdout,
            boolean stderr,
            int columns,
            @Nullable String device) {
        public static final Terminal NONE = new Terminal(false, false, false, 0);

        public Terminal(boolean stdin, boolean stdout, boolean stderr, int columns) {
            this(stdin, stdout, stderr, columns, null);
        }
    }

    /** A launcher's build, and the command line that starts it. */
    record Client(String build, List<String> program) {}

    record Hook(
            String id, String agent, long atMs, String cwd, Map<String, String> env, String payload, boolean truncated)
            implements Request {}

    record Subscribe() implements Request {}

    record Ping() implements Request {}

    record Answer(@Nullable String text) implements Request {}

    record Called(ProgramResult result) implements Request {}
}
