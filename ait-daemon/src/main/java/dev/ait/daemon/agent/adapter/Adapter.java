package dev.ait.daemon.agent.adapter;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Describes one agent to ait: how to start it, read its command line and interpret what it reports. */
public interface Adapter {
    /** The name that is given to {@code --adapter}. */
    String name();

    default String defaultAgentId() {
        return name() + ":main";
    }

    /** The agent's command names, the usual one first. Each gets a wrapper. */
    default List<String> binaries() {
        return List.of();
    }

    /** For an agent that only {@code [agents.NAME]} defines, and that is to be wrapped: its command. */
    default List<String> configuredCommand() {
        return List.of();
    }

    /** Whether a program with one of those names is this agent, as another tool may have the same name. */
    default boolean recognises(Path program) {
        return true;
    }

    /** Whether the agent reports its tool calls through hooks. If not, its output is the evidence. */
    default boolean hasHooks() {
        return false;
    }

    /** What the hooks need in the user's own settings, for an agent that cannot be given hooks for a single run. */
    default Optional<GlobalSetup> globalSetup() {
        return Optional.empty();
    }

    /** Support for recording the agent where no wrapper starts it, as in an editor. */
    default Optional<UnwrappedSupport> unwrappedSupport() {
        return Optional.empty();
    }

    /** For an agent that can go on in an attempt with a conversation that began outside ait. */
    default Optional<SessionStore> sessionStore() {
        return Optional.empty();
    }

    /** Whether a hook says that the user has ended the turn, as with Esc. */
    default boolean reportsInterruption(JsonNode payload) {
        return false;
    }

    /** Empty if ait cannot run the agent in a sandbox. */
    Optional<AgentHome> sandboxHome(Caller caller);

    /** Whether a hook that ends a turn reports an error, such as a rate limit. */
    default boolean reportsFailure(JsonNode payload) {
        return false;
    }

    /** Whether a hook that reports waiting only repeats that the last turn has ended. */
    default boolean isReminder(JsonNode payload) {
        return false;
    }

    default AgentArguments.Grammar grammar() {
        return AgentArguments.Grammar.NONE;
    }

    /** Reads what a command line asks for. */
    default ParsedCommandLine read(AgentArguments arguments) {
        return new ParsedCommandLine(arguments);
    }

    /** The command line that starts the agent on a task, or empty if ait does not know one. */
    default Optional<List<String>> command(AgentTask task) {
        return Optional.empty();
    }

    /** The arguments that let the agent run exactly these shell lines unasked. None if it may already, or if it has no rule that is so narrow. */
    default List<String> allow(List<String> lines) {
        return List.of();
    }

    /** The reply that approves a call, if a hook asks about one of these commands. For lines that no argument can allow. */
    default Optional<String> approve(JsonNode payload, AllowedCommands allowed) {
        return Optional.empty();
    }

    /** What the agent asks permission for, if a hook that reports waiting is the only one to say so. */
    default Optional<String> readRequest(JsonNode payload) {
        return Optional.empty();
    }

    /** Reads from the agent's own files what a finished run was refused, if its hooks do not report that. */
    default List<TranscriptSource.Entry> readRefusals(TranscriptSource records) throws IOException {
        return List.of();
    }

    /** The arguments that let the agent run any shell command unasked. None if it may already. */
    default List<String> allowAnyCommand() {
        return List.of();
    }

    /** Adjusts one launch so that the agent stays in the worktree, reports to ait and receives its context. */
    default void prepare(AgentLaunch launch) {}

    /** Whether a payload is this agent's, although it came through a hook that was set up for another agent. */
    default boolean claims(JsonNode payload) {
        return false;
    }

    /** What a hook prints if ait has nothing to say, or is not running. Empty if the agent accepts silence. */
    default Optional<String> emptyReply() {
        return Optional.empty();
    }

    /** Reads a hook's payload. Its text has not been redacted yet. */
    default HookReport readHook(JsonNode payload) {
        return HookReport.EMPTY;
    }

    /** Reads the answer that ended a turn from the agent's files, if the hook's payload does not hold it. */
    default @Nullable String readAnswer(JsonNode payload) {
        return null;
    }

    /** Whether this is a model-driven agent, which is given memory by default, and not a plain command. */
    default boolean isAgent() {
        return true;
    }

    /** Formats context for the model as the output of a prompt hook. Empty if the agent accepts none there. */
    default Optional<UnaryOperator<String>> promptReply() {
        return Optional.of(UnaryOperator.identity());
    }

    /** Formats context for the model as the output of a session-start hook. */
    default String contextReply(String context) {
        return context;
    }

    /** Formats a notice for the model as the output of the hook after a tool call. */
    default String toolReply(String notice) {
        return notice;
    }

    /** Reads a finished run's events from the agent's own files, for when its hooks reported no prompt. */
    default List<TranscriptSource.Entry> readEvents(TranscriptSource records) throws IOException {
        return List.of();
    }

    /** Reads the token usage of each model reply in a session's transcript. */
    default List<ReplyUsage> readUsage(Path transcript) throws IOException {
        return List.of();
    }
}
