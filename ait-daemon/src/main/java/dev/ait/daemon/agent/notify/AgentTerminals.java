package dev.ait.daemon.agent.notify;

import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Remembers where each agent last waited, so that the user can be told which terminal to go to, even by a later daemon. */
public final class AgentTerminals {
    private static final List<String> KEPT = List.of(TerminalUse.VARIABLE, "TERM_PROGRAM", "TMUX", "TMUX_PANE", "PATH");

    private final RepoLayout layout;

    public AgentTerminals(RepoLayout layout) {
        this.layout = layout;
    }

    public void heardFrom(String attemptId, Caller agent) {
        Map<String, String> env = new TreeMap<>(agent.env());
        env.keySet().retainAll(KEPT);
        if (!env.equals(read(attemptId))) {
            Disk.publish(file(attemptId), Json.compact(env), "rw-------");
        }
    }

    /** Such as "tmux pane work:2.0" or "vscode, /dev/pts/4". Empty if the agent has named no terminal. */
    public Optional<String> describe(String attemptId) {
        return Optional.of(new Caller(layout.root(), read(attemptId), UserChannel.NONE))
                .flatMap(agent -> TerminalUse.askTmux(agent, "#{session_name}:#{window_index}.#{pane_index}")
                        .map(pane -> "tmux pane " + pane)
                        .or(() -> Stream.of("TERM_PROGRAM", TerminalUse.VARIABLE)
                                .flatMap(name -> agent.variable(name).stream())
                                .reduce((program, device) -> program + ", " + device)));
    }

    private Map<String, String> read(String attemptId) {
        return AgentPayloads.parse(Disk.read(file(attemptId)).orElse("{}"))
                .propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, variable -> variable.getValue().asText()));
    }

    private Path file(String attemptId) {
        return layout.agentFiles("terminals").resolve(attemptId + ".json");
    }
}
