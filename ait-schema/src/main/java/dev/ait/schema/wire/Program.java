package dev.ait.schema.wire;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a launcher is asked to start.
 *
 * @param env changes to the launcher's environment; a null value removes the variable
 */
public record Program(List<String> argv, String cwd, Map<String, @Nullable String> env, Output output) {
    /** What happens to the program's stdout and stderr. See docs/internals/launcher.md. */
    public enum Output {
        @JsonProperty("inherit")
        INHERIT,
        @JsonProperty("tee")
        TEE,
        @JsonProperty("pty")
        PTY,
        @JsonProperty("capture")
        CAPTURE
    }
}
