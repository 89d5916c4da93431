package dev.ait.daemon.agent.adapter;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.RepoLayout;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Which agents the user works with in a repository, so that ait keeps quiet about the others. It is kept in files,
 * because {@code ait doctor} must work without the database.
 */
public final class AgentUse {
    private final Path used;
    private final Path leftOut;

    public AgentUse(RepoLayout layout) {
        used = layout.agentFiles("used");
        leftOut = layout.state().resolve("left-out");
    }

    public void recordRun(Adapter adapter) {
        if (!adapter.binaries().isEmpty() && !hasRun(adapter)) {
            Disk.publish(used.resolve(adapter.name()), "", "rw-------");
        }
    }

    public boolean hasRun(Adapter adapter) {
        return !adapter.binaries().isEmpty() && Disk.exists(used.resolve(adapter.name()));
    }

    /** Replaces the list of agents that are installed, but that the user chose not to wrap. */
    public void recordLeftOut(List<Adapter> adapters) {
        Disk.publish(
                leftOut,
                adapters.stream().map(adapter -> adapter.name() + "\n").collect(Collectors.joining()),
                "rw-------");
    }

    public boolean isLeftOut(Adapter adapter) {
        return Disk.read(leftOut).orElse("").lines().anyMatch(adapter.name()::equals);
    }
}
