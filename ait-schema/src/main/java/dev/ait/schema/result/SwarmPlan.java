package dev.ait.schema.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The result of {@code ait swarm plan}, and what {@code --tasks} reads. */
public record SwarmPlan(String task, List<Step> subtasks) {
    /** {@code files} are the files that the step is likely to touch. */
    public record Step(
            String id,
            String role,
            String task,
            List<String> files,
            List<String> dependsOn,
            @Nullable String agent) {}
}
