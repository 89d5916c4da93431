package dev.ait.cli.support;

import dev.ait.schema.Json;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmPlan;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Agents that are shell scripts, in the user's configuration. Each finds its prompt in {@code $1}. */
public final class ScriptedAgents {
    /** Runs its prompt's first line. {@code await NAME} waits for a file of that name in the sandbox. */
    public static final String OBEDIENT = "eval \"$(printf '%s\\n' \"$1\" | head -n 1)\"";

    private final Sandbox box;
    private String config = "";

    /** Begins with the agent {@code sh}, which is {@link #OBEDIENT}. */
    public ScriptedAgents(Sandbox box) {
        this.box = box;
        add("sh", OBEDIENT);
    }

    public ScriptedAgents add(String name, String body) {
        Path script = box.outside().script("agents/" + name, """
                BOX=%s
                await() { until [ -e "$BOX/$1" ] || [ ! -d "$BOX" ]; do sleep 0.1; done; }
                """.formatted(box.root()) + body);
        return configure("[agents.%s]\ncommand = [\"%s\", \"{task}\"]".formatted(name, script));
    }

    /** Appends to the configuration. The keys belong to the last agent's table unless the text opens another. */
    public ScriptedAgents configure(String toml) {
        config += toml + "\n";
        box.outside().write("home/.config/ait/config.toml", config);
        return this;
    }

    /** Saves a plan whose subtasks are given as {@code ID[<PREREQUISITE,...]: TASK}, and returns its path. */
    public String plan(String... subtasks) {
        List<SwarmPlan.Step> steps = Stream.of(subtasks)
                .map(text -> {
                    String[] parts = text.split(": ", 2);
                    List<String> ids = List.of(parts[0].split("[<,]", -1));
                    return new SwarmPlan.Step(
                            ids.get(0), "coder", parts[1], List.of(), ids.subList(1, ids.size()), null);
                })
                .toList();
        return box.outside()
                .write("plan.json", Json.pretty(new SwarmPlan("The whole task", steps)))
                .toString();
    }

    /** The newest swarm. */
    public Swarm status() {
        return box.repo().ait("swarm", "status", "--json").ok().as(Swarm.class);
    }

    public static Subtask subtask(Swarm swarm, String id) {
        return swarm.subtasks().stream()
                .filter(task -> task.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    /** Each subtask as {@code ID STATE}. */
    public static List<String> states(Swarm swarm) {
        return swarm.subtasks().stream()
                .map(task -> task.id() + " " + task.state().text())
                .toList();
    }

    /** The process whose id an agent writes to a file of that name in the sandbox. */
    public ProcessHandle process(String name) {
        Await.until(
                "a process id in " + name,
                () -> box.outside().has(name) && box.outside().read(name).endsWith("\n"));
        ProcessHandle process = ProcessHandle.of(
                        Long.parseLong(box.outside().read(name).strip()))
                .orElseThrow();
        box.onClose(process::destroyForcibly);
        return process;
    }
}
