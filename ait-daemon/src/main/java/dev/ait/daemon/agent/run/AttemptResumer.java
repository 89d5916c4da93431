package dev.ait.daemon.agent.run;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.agent.adapter.AgentCommands;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.attempt.AttemptCreator;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.repo.store.SessionTable;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.TimelineEntry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Starts another run in an attempt. The agent resumes its session if it has one there, and otherwise gets a briefing.
 */
public final class AttemptResumer {
    /** Claude Code shows the model only a preview of a hook's output that is much longer. */
    private static final int MAX_BRIEFING = 8000;

    private static final int MAX_TURN = 1000;

    private final Repo repo;
    private final Adapters adapters;
    private final AgentCommands commands;
    private final RunStarter starter;

    /**
     * How to resume.
     *
     * @param agent an adapter's name or an agent id; by default the attempt's own
     */
    public record Options(@Nullable String agent, @Nullable String prompt, boolean interactive, boolean capture) {
        /** The attempt's own agent, on the user's terminal. */
        public static final Options INTERACTIVE = new Options(null, null, true, false);

        public static Options unattended(@Nullable String agent, String prompt) {
            return new Options(agent, prompt, false, false);
        }
    }

    public AttemptResumer(Repo repo, Adapters adapters, AgentCommands commands, RunStarter starter) {
        this.repo = repo;
        this.adapters = adapters;
        this.commands = commands;
        this.starter = starter;
    }

    public RunStarter.Started resume(Caller caller, Attempt attempt, Options options) {
        return resume(caller, attempt, options, List.of());
    }

    RunStarter.Started resume(Caller requester, Attempt attempt, Options options, List<String> allowed) {
        Caller caller = HostPolicy.in(repo, requester, attempt);
        Adapters known = adapters.with(Config.load(repo.layout(), caller));
        Optional<RunTable.Run> last = repo.store().read(tx -> tx.runs().latest(attempt.id()));
        String agent = options.agent();
        Adapter adapter = agent != null
                ? known.get(agent.split(":", 2)[0])
                : last.map(RunTable.Run::adapter)
                        .filter(name -> !name.equals(known.shell().name()))
                        .map(known::get)
                        .orElseThrow(() -> new AitException(
                                        ErrorCode.USAGE,
                                        "no agent that ait can start was the last to work in " + attempt.name())
                                .hint("choose one, as with: ait attempt resume %s --agent codex"
                                        .formatted(attempt.name())));
        Optional<RunTable.Run> own = last.filter(run -> run.adapter().equals(adapter.name()));
        String agentId = agent != null && agent.contains(":")
                ? AttemptCreator.requireAgentId(agent)
                : own.map(RunTable.Run::agentId).orElse(null);
        boolean cameHome = HostPolicy.isHosted(repo.layout(), attempt.id())
                && HostPolicy.asked(caller).isEmpty();
        Optional<SessionTable.Session> session =
                new ConversationFinder(repo).latest(adapter, attempt).filter(found -> !cameHome);
        AgentCommand command = commands.compose(
                caller,
                adapter,
                options.prompt(),
                session.map(SessionTable.Session::sessionId).orElse(null),
                options.interactive(),
                allowed);
        // The host that takes the run may not be the one that has the conversation.
        String context = session.isPresent() && own.isPresent() && !HostPolicy.isHosted(repo.layout(), attempt.id())
                ? null
                : briefing(attempt);
        RunSpec spec = RunSpec.continuing(adapter, command, context, agentId, options.capture());
        return starter.startIn(
                caller,
                attempt.id(),
                spec.withDefaults(caller),
                session.map(SessionTable.Session::directory).orElse(""));
    }

    /** Summarises the attempt from stored evidence, which is already redacted. Drops the oldest turns if too long. */
    private String briefing(Attempt attempt) {
        List<String> changed = repo.store()
                .read(tx -> tx.evidence().files(List.of(attempt.id())))
                .getOrDefault(FileKind.CHANGED.text(), List.of());
        String head = """
                You are taking over work that was begun in this directory.
                Task: %s
                Last worked on by: %s
                Files changed so far: %s
                """.formatted(
                        Texts.clip(attempt.intentTitle(), MAX_TURN),
                        attempt.agentId(),
                        changed.isEmpty() ? "none" : Texts.clip(Texts.some(changed), MAX_TURN));
        Map<String, String> speakers =
                Map.of(Observation.Kind.PROMPT.text(), "User", Observation.Kind.ANSWER.text(), "Agent");
        Deque<String> turns = new ArrayDeque<>();
        int length = head.length();
        for (TimelineEntry entry : repo.store().read(tx -> tx.evidence().timeline(attempt.id()))) {
            if (entry.text() != null && speakers.containsKey(entry.kind())) {
                turns.add("\n%s: %s\n".formatted(speakers.get(entry.kind()), Texts.clip(entry.text(), MAX_TURN)));
                length += turns.getLast().length();
                while (length > MAX_BRIEFING) {
                    length -= turns.remove().length();
                }
            }
        }
        return head + String.join("", turns);
    }
}
