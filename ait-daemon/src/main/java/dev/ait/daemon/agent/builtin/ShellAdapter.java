package dev.ait.daemon.agent.builtin;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentHome;
import dev.ait.daemon.base.Caller;
import java.util.Optional;

/** The adapter for any command that is not a known agent. */
final class ShellAdapter implements Adapter {
    @Override
    public boolean isAgent() {
        return false;
    }

    @Override
    public String name() {
        return "shell";
    }

    @Override
    public String defaultAgentId() {
        return "shell:local";
    }

    @Override
    public Optional<AgentHome> sandboxHome(Caller caller) {
        return Optional.of(AgentHome.NONE);
    }
}
