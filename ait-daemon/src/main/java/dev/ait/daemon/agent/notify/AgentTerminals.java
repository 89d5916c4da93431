package dev.ait.daemon.agent.notify;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.UserChannel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Remembers where each agent's hooks last came from, so that the user can be told which terminal to go to. */
public final class AgentTerminals {
    private static final int MAX_ATTEMPTS = 1000;
    private static final List<String> KEPT = List.of(TerminalUse.VARIABLE, "TERM_PROGRAM", "TMUX", "TMUX_PANE", "PATH");

    private final LruCache<String, Caller> agents = new LruCache<>(MAX_ATTEMPTS);

    public void heardFrom(String attemptId, Caller agent) {
        Map<String, String> env = new HashMap<>(agent.env());
        env.keySet().retainAll(KEPT);
        agents.put(attemptId, new Caller(agent.cwd(), env, UserChannel.NONE));
    }

    /** Such as "tmux pane work:2.0" or "vscode, /dev/pts/4". Empty if this daemon has not heard from the agent. */
    public Optional<String> describe(String attemptId) {
        return Optional.ofNullable(agents.get(attemptId))
                .flatMap(agent -> TerminalUse.askTmux(agent, "#{session_name}:#{window_index}.#{pane_index}")
                        .map(pane -> "tmux pane " + pane)
                        .or(() -> Stream.of("TERM_PROGRAM", TerminalUse.VARIABLE)
                                .flatMap(name -> agent.variable(name).stream())
                                .reduce((program, device) -> program + ", " + device)));
    }
}
