package dev.ait.daemon.agent.run;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.agent.adapter.AgentCommands;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.schema.result.Attempt;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives an attempt's agent a prompt to work on without a terminal. */
public final class UnattendedRunStarter {
    private static final int MAX_SUBJECT = 72;

    private final Repo repo;
    private final Adapters adapters;
    private final AgentCommands commands;
    private final RunStarter starter;
    private final AttemptResumer resumer;

    public UnattendedRunStarter(
            Repo repo, Adapters adapters, AgentCommands commands, RunStarter starter, AttemptResumer resumer) {
        this.repo = repo;
        this.adapters = adapters;
        this.commands = commands;
        this.starter = starter;
        this.resumer = resumer;
    }

    /** Resumes the agent's session if the attempt has had a run. The prompt's first line is the commit message. The agent may run the {@code allowed} shell lines unasked. */
    public RunStarter.Started assign(
            Caller requester, Attempt attempt, String agent, String prompt, List<String> allowed) {
        Map<String, String> env = new HashMap<>(requester.env());
        env.put("AIT_COMMIT_MESSAGE", Texts.clip(Texts.firstLine(prompt), MAX_SUBJECT));
        Caller caller = HostPolicy.in(repo, new Caller(requester.cwd(), env, requester.user()), attempt);
        if (repo.store().read(tx -> tx.runs().latest(attempt.id())).isPresent()) {
            return resumer.resume(caller, attempt, AttemptResumer.Options.unattended(agent, prompt), allowed);
        }
        Adapter adapter = adapters.with(Config.load(repo.layout(), caller)).get(agent);
        AgentCommand command = commands.compose(caller, adapter, prompt, null, false, allowed);
        RunSpec spec = RunSpec.of(adapter, command);
        return starter.startIn(caller, attempt.id(), spec.withDefaults(caller), "");
    }
}
