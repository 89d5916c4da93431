package dev.ait.daemon.repo.git;

import java.util.List;

/**
 * The settings of a sandboxed worktree, as they were when its last run started.
 *
 * @param read more absolute paths to show
 * @param write more absolute paths that may be changed
 * @param keptVariables credentials that stay in the environment
 * @param overlays whether the user's package caches can be shown through overlays here
 */
public record SandboxRules(
        boolean network, List<String> read, List<String> write, List<String> keptVariables, boolean overlays) {}
