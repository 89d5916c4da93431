package dev.ait.schema.result;

import java.util.List;

/** The result of {@code ait swarm clean}: the attempts whose worktrees were removed, and the branches kept. */
public record SwarmCleanup(String swarmId, List<String> removed, List<String> keptBranches) {}
