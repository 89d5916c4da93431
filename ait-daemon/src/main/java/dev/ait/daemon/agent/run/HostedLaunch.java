package dev.ait.daemon.agent.run;

import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.agent.host.StandIn;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.JavaProgram;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.host.ToWorker;
import dev.ait.daemon.workspace.project.HookContext;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.wire.Program;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Replaces the program of a hosted attempt's run with a {@link StandIn}, or refuses the run. */
final class HostedLaunch {
    private static final String MAIN_CLASS = "dev.ait.cli.StandInMain";

    private final Repo repo;

    HostedLaunch(Repo repo) {
        this.repo = repo;
    }

    /** Before any run. Throws if the caller asks for hosts, and the run cannot go there. */
    void check(Caller caller, RunSpec spec) {
        if (HostPolicy.forNew(repo, caller).isEmpty()) {
            return;
        }
        if (spec.commandLine().detached()) {
            HostPolicy.refuseIfAsked(caller, "an agent's own background mode");
        }
        if (spec.commandLine().directory() != null && spec.adapter().hasHooks()) {
            HostPolicy.refuseIfAsked(caller, "a command line that names the agent's directory");
        }
        if (spec.adapter().hasHooks() && spec.prompt().isEmpty()) {
            throw new AitException(ErrorCode.USAGE, "an agent on a host has no terminal, so it needs a prompt")
                    .hint("give it one, or talk to it on this machine: AIT_HOST=local");
        }
        new ProjectHooks(repo).approve(caller, List.of(ConfigKeys.POST_CREATE));
    }

    /** The server listens in the channel's directory once it is there. Of {@code program}, the agent's adapter has seen nothing yet. */
    Program wrap(Caller caller, Attempt attempt, RunSpec spec, String runId, Program program) {
        RepoLayout layout = repo.layout();
        Map<String, String> variables = new TreeMap<>();
        program.env().forEach((name, value) -> {
            if (value != null && name.matches("AIT_(INTENT_ID|ATTEMPT_ID|ATTEMPT_NAME|PORT|ADAPTER)")) {
                variables.put(name, value);
            }
        });
        Redactor redactor = Redactor.of(
                caller.with(spec.command().env()).env(), repo.envFiles().secrets());
        spec.command().env().forEach((name, value) -> {
            if (redactor.redact(name + "=" + value).equals(name + "=" + value)) {
                variables.put(name, value);
            }
        });
        AgentCommand.Resumption resumption = spec.command().resumption();
        ToWorker.Run run = new ToWorker.Run(
                ToWorker.Run.Kind.AGENT,
                resumption == null ? program.argv() : resumption.argvWithout(),
                attempt.workspace().relativize(Path.of(program.cwd())).toString(),
                variables,
                "",
                resumption == null ? "" : resumption.sessionId(),
                program.argv());
        ToWorker.Job job = new ToWorker.Job(
                attempt.id(),
                attempt.workspaceRef(),
                attempt.branch(),
                attempt.baseRefName() == null ? Map.of() : Map.of(attempt.baseRefName(), attempt.baseRefOid()),
                spec.adapter().name(),
                spec.program());
        StandIn.Order order = new StandIn.Order(
                layout.commonDir().toString(),
                runId,
                caller.user().launcher(),
                new ProjectHooks(repo).plan(caller, HookContext.of(attempt), job, HostPolicy.asked(caller)),
                run,
                caller.user().terminal().stderr() && !spec.capture());
        Path file = layout.channels().resolve(runId).resolve("order.json");
        Disk.publish(file, Json.compact(order), "rw-------");
        Program standIn = JavaProgram.of(caller, MAIN_CLASS, List.of(file.toString()));
        Map<String, @Nullable String> env = new HashMap<>(standIn.env());
        program.env().forEach((name, value) -> {
            if (name.startsWith("AIT_")) {
                env.put(name, value);
            }
        });
        // A second try gets a context even if the first had none.
        env.put(
                AgentLaunch.CONTEXT_VARIABLE,
                AgentLaunch.contextFile(layout, attempt.id()).toString());
        return new Program(standIn.argv(), layout.root().toString(), env, program.output());
    }
}
