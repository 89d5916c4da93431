package dev.ait.daemon.support;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.agent.run.RunSpec;
import dev.ait.daemon.agent.run.RunStarter;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Processes;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.wire.Ack;
import dev.ait.schema.wire.ProgramResult;
import dev.ait.schema.wire.Request;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A run for which the test plays the launcher, and if it likes the agent too, by sending Claude Code's hooks. Until it is
 * finished, an idle process stands for its program, so that the services see it as running.
 */
public final class TestRun {
    private final TestRepo repo;
    private final Caller caller;
    private final RunStarter.Started started;
    private final Dir directory;
    private final Process program;

    public TestRun(TestRepo repo, Caller caller, RunStarter.Started started) {
        this.repo = repo;
        this.caller = caller;
        this.started = started;
        Map<String, String> env = new HashMap<>(caller.env());
        started.program().env().forEach((name, value) -> env.compute(name, (key, old) -> value));
        directory = new Dir(Path.of(started.program().cwd()), env);
        try {
            program = Processes.builder(List.of("/bin/cat"), repo.outside.path(), Map.of())
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        repo.onClose(program::destroy);
        Disk.publish(repo.services().repo.layout().runLock(started.runId()), program.pid() + "\n", "rw-------");
    }

    public static TestRun ofScript(TestRepo repo, Caller caller, String name, String script) {
        return start(repo, caller, repo.services().adapters.shell(), name, List.of("sh", "-c", script));
    }

    public static TestRun ofAgent(TestRepo repo, Caller caller, String name) {
        Path claude = repo.outside.script("bin/claude", "exit 0");
        return start(repo, caller, repo.services().adapters.get("claude-code"), name, List.of(claude.toString()));
    }

    /** An agent that works in the caller's checkout itself. */
    public static TestRun inPlace(TestRepo repo, Caller caller, String name) {
        Path claude = repo.outside.script("bin/claude", "exit 0");
        RunSpec spec = spec(repo.services().adapters.get("claude-code"), name, List.of(claude.toString()));
        return new TestRun(repo, caller, repo.services().runStarter.startInPlace(caller, spec));
    }

    /** Starts Claude Code as its wrapper does, with no name and no title. */
    public static TestRun wrapped(TestRepo repo, String... arguments) {
        List<String> argv = new ArrayList<>(
                List.of(repo.outside.script("bin/claude", "exit 0").toString()));
        argv.addAll(List.of(arguments));
        RunSpec spec = RunSpec.wrapped(repo.caller(), repo.services().adapters.get("claude-code"), argv);
        return new TestRun(repo, repo.caller(), repo.services().runStarter.startWrapped(repo.caller(), spec));
    }

    /** The program and the arguments that the launcher is to start. */
    public List<String> argv() {
        return started.program().argv();
    }

    private static TestRun start(TestRepo repo, Caller caller, Adapter adapter, String name, List<String> argv) {
        return new TestRun(repo, caller, repo.services().runStarter.start(caller, spec(adapter, name, argv)));
    }

    public static RunSpec spec(Adapter adapter, String name, List<String> argv) {
        return new RunSpec(
                adapter,
                AgentCommand.typed(argv),
                null,
                null,
                new RunSpec.NewAttempt("Try " + name, null, null, name, null, null),
                null,
                true,
                false);
    }

    public Attempt attempt() {
        return repo.reload(started.attempt());
    }

    /** Where the program is to start, with the environment that it is to get. */
    public Dir dir() {
        return directory;
    }

    /** Really runs the program, and finishes the run. */
    public Attempt execute() {
        Dir.Output output = directory.run(started.program().argv());
        return finish(new ProgramResult(
                output.status(),
                false,
                new ProgramResult.Recording(output.out(), 0, ""),
                new ProgramResult.Recording(output.err(), 0, "")));
    }

    /** Finishes the run as a success. */
    public Attempt finish() {
        return finish(new ProgramResult(0, false, null, null));
    }

    public Attempt finish(ProgramResult result) {
        die();
        repo.services().runFinisher.finish(caller, started.runId(), result);
        return attempt();
    }

    /** Ends the program with no report, as when its launcher is killed with it. */
    public void die() {
        program.destroyForcibly().onExit().join();
    }

    public TestRun prompt(String text) {
        hook("UserPromptSubmit", Map.of("prompt", text));
        return this;
    }

    /** Ends the turn. */
    public TestRun stop() {
        hook("Stop", Map.of());
        return this;
    }

    /** A call of the Edit tool that gives the file this content. */
    public TestRun edit(String file, String content) {
        return call(
                "Edit",
                Map.of("file_path", directory.path().resolve(file).toString()),
                () -> directory.write(file, content));
    }

    /** A call of the Edit tool that replaces text, and says so in its input. */
    public TestRun replace(String file, String old, String text) {
        return call(
                "Edit",
                Map.of("file_path", directory.path().resolve(file).toString(), "old_string", old, "new_string", text),
                () -> directory.write(file, directory.read(file).replace(old, text)));
    }

    /** A call of the Bash tool. */
    public TestRun shell(String command) {
        return call("Bash", Map.of("command", command), () -> directory.sh(command));
    }

    /** Any tool call: the hook before it, its effect, and the hook after it. */
    public TestRun call(String tool, Map<String, Object> input, Runnable effect) {
        Map<String, Object> call = Map.of("tool_name", tool, "tool_use_id", Ids.next(), "tool_input", input);
        hook("PreToolUse", call);
        effect.run();
        hook("PostToolUse", call);
        return this;
    }

    /** Sends one hook, and returns what the agent is told. */
    public Ack.HookAck hook(String event, Map<String, Object> fields) {
        Map<String, Object> payload = new HashMap<>(Map.of(
                "hook_event_name",
                event,
                "session_id",
                "session-" + started.attempt().id(),
                "model",
                "model-1"));
        payload.putAll(fields);
        return repo.services()
                .hooks
                .accept(new Request.Hook(
                        Ids.next(),
                        "claude-code",
                        repo.clock.millis(),
                        directory.path().toString(),
                        directory.env(),
                        Json.compact(payload),
                        false));
    }
}
