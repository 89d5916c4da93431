package dev.ait.sdk;

import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCreated;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.Conflicts;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentContext;
import dev.ait.schema.result.IntentCreated;
import dev.ait.schema.result.IntentDetail;
import dev.ait.schema.result.MemoryNote;
import dev.ait.schema.result.MemoryRecall;
import dev.ait.schema.wire.EventPayload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs ait's commands in one repository. It is thread-safe and holds no open resources.
 *
 * <p>An attempt is named as on the command line: by its id or its name. A null argument means the command's default.
 * Each method throws the command's {@link AitException} if it refuses or fails.
 */
public final class AitClient {
    private final Endpoint endpoint;
    private final CommandSender commands;
    private final AitOptions options;

    private AitClient(Path directory, Path socket, AitOptions options) {
        this.endpoint = new Endpoint(socket, new DaemonStarter(directory, options));
        this.commands = new CommandSender(endpoint, directory, options);
        this.options = options;
    }

    /** Opens a client whose commands run in the directory. A call that finds no daemon starts one. */
    public static AitClient open(Path directory) {
        return open(directory, AitOptions.defaults());
    }

    public static AitClient open(Path directory, AitOptions options) {
        try {
            RepoLocation repo = RepoLocation.find(directory)
                    .orElseThrow(() -> new AitException(
                            ErrorCode.NOT_A_REPOSITORY, "'%s' is not in a git repository".formatted(directory)));
            return new AitClient(ByteStrings.realPath(directory), repo.socket(), options);
        } catch (IOException e) {
            throw new AitException(
                    ErrorCode.NOT_A_REPOSITORY, "cannot read the directory '%s'".formatted(directory), e);
        }
    }

    public IntentCreated createIntent(String title) {
        return createIntent(title, null, null, List.of());
    }

    public IntentCreated createIntent(
            String title, @Nullable String description, @Nullable String kind, List<String> tags) {
        Argv argv = new Argv("intent", "new").option("description", description).option("kind", kind);
        tags.forEach(tag -> argv.option("tag", tag));
        return commands.run(argv.on(title), IntentCreated.class);
    }

    public IntentDetail showIntent(String intent) {
        return commands.run(new Argv("intent", "show").on(intent), IntentDetail.class);
    }

    /** Creates an attempt and its worktree. The agent's id has the form {@code harness:name}. */
    public AttemptCreated createAttempt(String intent, @Nullable String agentId) {
        return createAttempt(intent, agentId, null, null);
    }

    public AttemptCreated createAttempt(
            String intent, @Nullable String agentId, @Nullable String name, @Nullable String base) {
        Argv argv = new Argv("attempt", "new")
                .option("agent-id", agentId)
                .option("name", name)
                .option("base", base);
        return commands.run(argv.on(intent), AttemptCreated.class);
    }

    /** Starts the attempt, and returns the harness that reports on it. */
    public AitHarness harness(AttemptCreated attempt, EventPayload.Agent agent) {
        return AitHarness.open(endpoint, attempt.attemptId(), attempt.ownershipToken(), agent, options);
    }

    public AttemptDetail show(String attempt) {
        return detail(new Argv("attempt", "show"), attempt);
    }

    public AttemptDetail commit(String attempt, @Nullable String message) {
        return detail(new Argv("attempt", "commit").option("message", message), attempt);
    }

    public AttemptDetail rebase(String attempt, @Nullable String onto) {
        return detail(new Argv("attempt", "rebase").option("onto", onto), attempt);
    }

    /** Promotes the attempt to the branch that it started from, and removes its worktree. */
    public AttemptDetail promote(String attempt) {
        return promote(attempt, null, false);
    }

    public AttemptDetail promote(String attempt, @Nullable String branch, boolean keepWorktree) {
        return detail(new Argv("attempt", "promote").option("to", branch).flag("keep", keepWorktree), attempt);
    }

    public AttemptDetail discard(String attempt) {
        return detail(new Argv("attempt", "discard"), attempt);
    }

    public AttemptDetail verify(String attempt) {
        return detail(new Argv("attempt", "verify"), attempt);
    }

    /** Returns the newest 100 attempts that match. See docs/query.md, and {@link #quote} for text in a query. */
    public List<Attempt> queryAttempts(String query) {
        return List.of(commands.run(query("attempt").on(query), Attempt[].class));
    }

    public List<Attempt> queryAttempts(String query, int limit, int offset) {
        Argv argv = query("attempt").option("limit", limit).option("offset", offset);
        return List.of(commands.run(argv.on(query), Attempt[].class));
    }

    public List<Intent> queryIntents(String query) {
        return List.of(commands.run(query("intent").on(query), Intent[].class));
    }

    public List<Intent> queryIntents(String query, int limit, int offset) {
        Argv argv = query("intent").option("limit", limit).option("offset", offset);
        return List.of(commands.run(argv.on(query), Intent[].class));
    }

    /** Quotes the text as a string in the query language. */
    public static String quote(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    /** The path is relative to the client's directory. */
    public Blame blame(String path) {
        return commands.run(new Argv("blame").on(path), Blame.class);
    }

    public Blame blame(String path, int line) {
        return blame(path + ":" + line);
    }

    /** Returns the memory that is relevant to a task. See docs/memory.md. */
    public MemoryRecall recall(String task, @Nullable Integer limit) {
        return commands.run(new Argv("memory", "recall").option("limit", limit).on(task), MemoryRecall.class);
    }

    public MemoryNote remember(String text, @Nullable String topic, @Nullable String source) {
        return commands.run(
                new Argv("memory", "note", "add")
                        .option("topic", topic)
                        .option("source", source)
                        .on(text),
                MemoryNote.class);
    }

    public IntentContext context(@Nullable String intent) {
        return commands.run(
                intent == null ? List.of("context", "--json") : new Argv("context").on(intent), IntentContext.class);
    }

    public Conflicts conflicts() {
        return commands.run(List.of("conflicts", "--json"), Conflicts.class);
    }

    public Subscription subscribe() {
        return Subscription.open(endpoint, Deadline.after(options.patience()));
    }

    private AttemptDetail detail(Argv argv, String attempt) {
        return commands.run(argv.on(attempt), AttemptDetail.class);
    }

    private static Argv query(String subject) {
        return new Argv("query").option("on", subject);
    }
}
