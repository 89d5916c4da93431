package dev.ait.daemon.swarm.plan;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.agent.adapter.AgentCommands;
import dev.ait.daemon.agent.adapter.AgentHome;
import dev.ait.daemon.agent.adapter.WrapperScripts;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.util.List;
import java.util.Optional;

/** Finds the agents that can run unattended, and chooses one for a role. */
public final class AgentRoster {
    private final RepoLayout layout;
    private final Adapters adapters;
    private final AgentCommands commands;

    public AgentRoster(RepoLayout layout, Adapters adapters, AgentCommands commands) {
        this.layout = layout;
        this.adapters = adapters;
        this.commands = commands;
    }

    /** Returns the agent's canonical name. Throws unless it is installed and its settings are approved. */
    public String require(Caller caller, String name) {
        command(caller, name, "task");
        return known(caller).get(name).name();
    }

    public Optional<String> ifUsable(Caller caller, String name) {
        try {
            return Optional.of(require(caller, name));
        } catch (AitException e) {
            return Optional.empty();
        }
    }

    /** The agent configured for the role, or else the default swarm agent, or else the first installed agent. */
    public String forRole(Caller caller, String role) {
        Config config = Config.load(layout, caller);
        return config.get(ConfigKeys.ROLE_AGENT, role)
                .ifSet()
                .or(() -> config.get(ConfigKeys.SWARM_AGENT).ifSet())
                .or(() -> installed(caller).stream().findFirst())
                .orElseThrow(
                        () -> new AitException(ErrorCode.NOT_FOUND, "no agent that ait knows is on PATH")
                                .hint(
                                        "install one, such as Claude Code or Codex, or give [agents.NAME] a command in the configuration"));
    }

    public List<String> installed(Caller caller) {
        Config config = Config.load(layout, caller);
        return known(caller).all().stream()
                .filter(adapter -> isInstalled(caller, config, adapter))
                .map(Adapter::name)
                .toList();
    }

    AgentCommand command(Caller caller, String name, String prompt) {
        return commands.compose(caller, known(caller).get(name), prompt, null, false);
    }

    private static boolean isInstalled(Caller caller, Config config, Adapter adapter) {
        return config.get(ConfigKeys.AGENT_COMMAND, adapter.name()).isSet()
                || adapter.binaries().stream()
                        .flatMap(binary -> WrapperScripts.realProgram(caller, binary).stream())
                        .anyMatch(adapter::recognises);
    }

    private Adapters known(Caller caller) {
        return adapters.with(Config.load(layout, caller));
    }

    /** Throws if the agent cannot run in a sandbox. */
    public AgentHome sandboxHome(Caller caller, String agent) {
        return adapters.with(Config.load(layout, caller))
                .get(agent)
                .sandboxHome(caller)
                .orElseThrow(() -> SandboxPolicy.refusal(agent));
    }
}
