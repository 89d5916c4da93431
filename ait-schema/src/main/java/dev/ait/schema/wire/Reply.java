package dev.ait.schema.wire;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A line that the daemon sends for a command or a subscription. See docs/socket.md, and docs/internals/launcher.md for
 * the replies that only a launcher gets.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type", defaultImpl = Reply.Unknown.class)
@JsonSubTypes({
    @JsonSubTypes.Type(value = Reply.Accepted.class, name = "accepted"),
    @JsonSubTypes.Type(value = Reply.Out.class, name = "out"),
    @JsonSubTypes.Type(value = Reply.Err.class, name = "err"),
    @JsonSubTypes.Type(value = Reply.Exit.class, name = "exit"),
    @JsonSubTypes.Type(value = Reply.Retry.class, name = "retry"),
    @JsonSubTypes.Type(value = Reply.Fallback.class, name = "fallback"),
    @JsonSubTypes.Type(value = Reply.Prompt.class, name = "prompt"),
    @JsonSubTypes.Type(value = Reply.Call.class, name = "call"),
    @JsonSubTypes.Type(value = Reply.Exec.class, name = "exec"),
    @JsonSubTypes.Type(value = Reply.Run.class, name = "run"),
    @JsonSubTypes.Type(value = Reply.Change.class, name = "change")
})
public sealed interface Reply {
    record Accepted() implements Reply {}

    record Out(String data) implements Reply {}

    record Err(String data) implements Reply {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Exit(int status, @Nullable Failure error) implements Reply {}

    record Failure(String code, String message, List<String> hints) {
        public static Failure of(AitException e) {
            return new Failure(e.code().wireName(), e.getMessage(), e.hints());
        }

        public AitException toException() {
            AitException e = new AitException(ErrorCode.fromWireName(code), message);
            hints.forEach(e::hint);
            return e;
        }
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Retry(@Nullable String directory) implements Reply {}

    /** The command that carries on from here, if the daemon is lost before the last reply. */
    record Fallback(List<String> argv) implements Reply {}

    record Prompt(String text) implements Reply {}

    record Call(Program program) implements Reply {}

    record Exec(Program program) implements Reply {}

    /** With {@code step}, the program is only a step of the command, and {@code then} gives the exit status. */
    record Run(
            Program program,
            String lock,
            List<String> then,
            @Nullable Boolean step) implements Reply {
        public Run(Program program, String lock, List<String> then) {
            this(program, lock, then, null);
        }
    }

    record Change(String subject, String id) implements Reply {}

    /** A reply type from a later release or, if {@code error} is set, the refusal of a malformed request. */
    record Unknown(@Nullable String error) implements Reply {}
}
