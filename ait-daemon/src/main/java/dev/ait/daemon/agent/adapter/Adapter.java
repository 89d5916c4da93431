package dev.ait.daemon.agent.adapter;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** All that ait knows of one agent. */
public interface Adapter {
    /** As given to {@code --adapter}. */
    String name();

    default String defaultAgentId() {
        return name() + ":main";
    }

    /** The names that users type to start it, the usual one first. Each gets a wrapper. */
    default List<String> binaries() {
        return List.of();
    }

    /** Whether a program with one of those names is this agent, as another tool may have the same name. */
    default boolean recognises(Path program) {
        return true;
    }

    /** Whether the agent tells ait of its tool calls. If not, its output is the evidence. */
    default boolean hasHooks() {
        return false;
    }

    /** What the hooks need in the user's own settings, if the agent takes none for a single run. */
    default Optional<GlobalSetup> globalSetup() {
        return Optional.empty();
    }

    /** How it reports where no wrapper can start it. */
    default Optional<UnwrappedSupport> standalone() {
        return Optional.empty();
    }

    default AgentArguments.Grammar grammar() {
        return AgentArguments.Grammar.NONE;
    }

    /** Reads what a command line asks for. */
    default ParsedCommandLine read(AgentArguments arguments) {
        return new ParsedCommandLine(arguments);
    }

    /** The command line that starts the agent on a task, or nothing if ait does not know one. */
    default Optional<List<String>> command(AgentTask task) {
        return Optional.empty();
    }

    /** Keeps the agent in the worktree, makes it report to ait and hands it the context, for this run only. */
    default void prepare(AgentLaunch launch) {}

    /** Reads a hook's payload. Its text has not been redacted yet. */
    default HookReport readHook(JsonNode payload) {
        return HookReport.EMPTY;
    }

    /** Whether it is a model's agent, which is given memory unasked. */
    default boolean isAgent() {
        return true;
    }

    /** What the hook of a prompt prints to give the model more context; nothing if the agent takes none there. */
    default Optional<UnaryOperator<String>> promptReply() {
        return Optional.of(UnaryOperator.identity());
    }

    /** What the hook that starts a session prints to give the model this context. */
    default String contextReply(String context) {
        return context;
    }

    /** What the hook after a tool call prints to tell the model this. */
    default String toolReply(String notice) {
        return notice;
    }

    /** What the agent's own files say of a run that has ended without a word from its hooks. */
    default List<TranscriptSource.Entry> readRecords(TranscriptSource records) throws IOException {
        return List.of();
    }

    /** The model's replies in a conversation's transcript. */
    default List<ReplyUsage> charges(Path transcript) throws IOException {
        return List.of();
    }
}
