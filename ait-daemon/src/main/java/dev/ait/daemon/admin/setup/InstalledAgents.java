package dev.ait.daemon.admin.setup;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.WrapperScripts;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.Config;
import dev.ait.schema.result.AdapterInfo;
import dev.ait.schema.result.AgentStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Finds the agents on the caller's PATH, and the state of their wrappers. */
public final class InstalledAgents {
    private InstalledAgents() {}

    /** The built-in adapters, and those of the configuration. */
    public static Adapters known(Optional<RepoLayout> layout, Caller caller) {
        return new Adapters().with(Config.load(layout, caller));
    }

    /** Finds an agent that is to be wrapped. The configuration is read only for one that is not built in. */
    public static Adapter wrappable(Optional<RepoLayout> layout, Caller caller, String name) {
        Adapters builtIn = new Adapters();
        return builtIn.find(name)
                .orElseGet(
                        () -> builtIn.withWrappable(Config.load(layout, caller)).get(name));
    }

    /** Whether {@code ait init} has run in the repository. */
    public static boolean isSetUp(RepoLayout layout) {
        return new WrapperDirectory(layout).isSetUp();
    }

    public static AdapterInfo describe(Caller caller, Adapter adapter) {
        Set<String> passing = new TreeSet<>(adapter.grammar().passCommands());
        passing.addAll(adapter.grammar().passOptions());
        String real = adapter.binaries().stream()
                .flatMap(binary -> real(caller, adapter, binary).stream())
                .findFirst()
                .map(Path::toString)
                .orElse(null);
        return new AdapterInfo(
                adapter.name(),
                adapter.defaultAgentId(),
                adapter.binaries(),
                real,
                adapter.hasHooks(),
                List.copyOf(passing));
    }

    /** The executable that a wrapper would run, if it really is this agent. */
    static Optional<Path> real(Caller caller, Adapter adapter, String binary) {
        return WrapperScripts.realProgram(caller, binary)
                .or(() -> adapter.configuredCommand().stream()
                        .findFirst()
                        .flatMap(program -> WrapperScripts.realProgram(caller, program)))
                .filter(adapter::recognises);
    }

    /** The agent's commands that are installed or wrapped. */
    static List<String> binariesInUse(Optional<RepoLayout> layout, Caller caller, Adapter adapter) {
        return adapter.binaries().stream()
                .filter(binary -> real(caller, adapter, binary).isPresent()
                        || layout.filter(known -> new WrapperDirectory(known).has(binary))
                                .isPresent())
                .toList();
    }

    static AgentStatus status(Optional<RepoLayout> layout, Caller caller, Adapter adapter, String binary) {
        Optional<Path> real = real(caller, adapter, binary);
        Optional<Path> active = caller.onPath(binary).findFirst();
        Optional<WrapperDirectory> directory = layout.map(WrapperDirectory::new).filter(known -> known.has(binary));
        Optional<Path> wrapper = directory.map(known -> known.wrapper(binary));
        AgentStatus.State state;
        if (directory.isEmpty()) {
            state = real.isPresent() ? AgentStatus.State.NOT_WRAPPED : AgentStatus.State.NOT_INSTALLED;
        } else if (!directory.get().isIntact(binary)) {
            state = AgentStatus.State.DAMAGED_WRAPPER;
        } else if (real.isEmpty()) {
            state = AgentStatus.State.MISSING_BINARY;
        } else {
            state = isSame(active.orElseThrow(), wrapper.orElseThrow())
                    ? AgentStatus.State.READY
                    : AgentStatus.State.INACTIVE_PATH;
        }
        return new AgentStatus(adapter.name(), binary, text(real), text(wrapper), text(active), state);
    }

    static boolean isSame(Path one, Path other) {
        try {
            return Files.isSameFile(one, other);
        } catch (IOException gone) {
            return false;
        }
    }

    private static @Nullable String text(Optional<Path> path) {
        return path.map(Path::toString).orElse(null);
    }
}
