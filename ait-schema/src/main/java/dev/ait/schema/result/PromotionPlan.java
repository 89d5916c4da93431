package dev.ait.schema.result;

import java.util.List;

/** The result of {@code ait attempt promote --dry-run}. It would land unless there are conflicts, obstacles or unmet requirements.
 *
 * @param objections what checks and checkers have against it
 * @param unmet those of the objections that {@code promote.require} makes a refusal
 */
public record PromotionPlan(
        String attemptId,
        String name,
        String target,
        String strategy,
        boolean newBranch,
        List<String> files,
        List<String> conflicts,
        List<String> obstacles,
        List<String> checks,
        List<String> objections,
        List<String> unmet) {

    /** The constructor of 0.1.0. */
    public PromotionPlan(
            String attemptId,
            String name,
            String target,
            String strategy,
            boolean newBranch,
            List<String> files,
            List<String> conflicts,
            List<String> obstacles,
            List<String> checks) {
        this(attemptId, name, target, strategy, newBranch, files, conflicts, obstacles, checks, List.of(), List.of());
    }
}
