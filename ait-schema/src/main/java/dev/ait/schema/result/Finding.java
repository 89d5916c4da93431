package dev.ait.schema.result;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * One finding of {@code ait doctor}.
 *
 * @param name what was checked: {@code ait}, {@code git}, {@code repository}, {@code config}, {@code shell}, {@code
 *     wrappers}, {@code database}, {@code disk}, {@code lock},
 *     {@code worktrees} or {@code dependencies}; for an agent, {@code binary}, {@code wrapper}, {@code
 *     path} or {@code hooks}
 * @param fix what to type or do
 */
public record Finding(
        String name,
        @Nullable String adapter,
        Level level,
        String detail,
        @Nullable String fix) {
    public enum Level {
        @JsonProperty("ok")
        OK,
        @JsonProperty("warning")
        WARNING,
        @JsonProperty("problem")
        PROBLEM
    }
}
