package dev.ait.daemon.agent.hook;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.schema.wire.Request;
import java.nio.file.Path;

/**
 * A hook from an agent that ait did not start.
 *
 * @param directory where the agent is working
 * @param live false if it comes from the spool, so that nobody reads the reply
 */
public record UnwrappedHook(
        Request.Hook hook, Adapter adapter, JsonNode payload, HookReport report, Path directory, boolean live) {}
