package dev.ait.daemon.repo.git;

import java.util.List;
import java.util.Map;

/**
 * The settings of a sandboxed worktree, as they were when its last run started.
 *
 * @param command the user's container command, or empty for bubblewrap
 * @param read more absolute paths to show
 * @param write more absolute paths that may be changed
 * @param keptVariables credentials that stay in the environment
 * @param overlays whether the user's package caches can be shown through overlays here
 * @param guards git's settings outside the sandbox: see {@link SandboxGuards}
 */
public record SandboxRules(
        List<String> command,
        boolean network,
        List<String> read,
        List<String> write,
        List<String> keptVariables,
        boolean overlays,
        Map<String, String> guards) {
    /** For a worktree whose real rules cannot be had. */
    public static SandboxRules narrowest(Map<String, String> guards) {
        return new SandboxRules(List.of(), false, List.of(), List.of(), List.of(), false, guards);
    }
}
