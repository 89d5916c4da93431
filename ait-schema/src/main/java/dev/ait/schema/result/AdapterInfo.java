package dev.ait.schema.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What ait can do with one agent.
 *
 * @param nativeHooks whether the agent reports each tool call; if not, its output is the evidence
 * @param passThrough the first arguments for which the wrapper runs the agent without an attempt
 */
public record AdapterInfo(
        String name,
        String defaultAgentId,
        List<String> binaries,
        @Nullable String realBinary,
        boolean nativeHooks,
        List<String> passThrough) {}
