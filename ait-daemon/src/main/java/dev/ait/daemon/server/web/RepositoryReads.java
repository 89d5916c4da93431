package dev.ait.daemon.server.web;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.Services;
import dev.ait.daemon.memory.index.AttemptMemoryWriter;
import dev.ait.daemon.repo.store.BoardTable;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.repo.store.model.SortOrder;
import dev.ait.daemon.report.overview.AttemptBoard;
import dev.ait.daemon.report.overview.OverviewService;
import dev.ait.daemon.report.overview.Rivals;
import dev.ait.daemon.report.query.QueryParser;
import dev.ait.daemon.report.query.RelativeTimes;
import dev.ait.daemon.report.stats.StatsService;
import dev.ait.daemon.swarm.AttemptComparison;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Named;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.ListRow;
import dev.ait.schema.result.MemoryHit;
import dev.ait.schema.result.MemoryNote;
import dev.ait.schema.result.Stats;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The review page's calls that read the repository as a whole. */
final class RepositoryReads {
    private static final int MAX_COMPARED = 12;
    private static final int MAX_SWARMS = 50;
    private static final int MAX_WATCHED_SWARMS = 5;
    private static final int MAX_MEMORIES = 50;

    private final Services services;
    private final Store store;
    private final AttemptBoard board;

    /** {@code swarms} are the newest, whether or not they have ended. */
    record Summary(String repository, List<ListRow> running, List<SwarmSummary> swarms) {}

    record SwarmSummary(String name, boolean ended, boolean succeeded, List<String> attemptIds) {}

    /** {@code size} counts the intent's attempts, of which the newest are compared. */
    record Compared(
            Intent intent,
            int size,
            @Nullable String swarm,
            boolean judged,
            List<ListRow> rows,
            List<Swarm.Rank> ranking) {}

    /** {@code more} says whether another page follows. */
    record Rows(List<?> rows, boolean more, int pageSize) {
        static Rows of(PageCall call, Function<PageRequest, List<?>> source) {
            List<?> found = source.apply(new PageRequest(AttemptBoard.PAGE_SIZE + 1, call.number("offset", 0)));
            return new Rows(
                    found.stream().limit(AttemptBoard.PAGE_SIZE).toList(),
                    found.size() > AttemptBoard.PAGE_SIZE,
                    AttemptBoard.PAGE_SIZE);
        }
    }

    record Memories(List<MemoryHit> hits, List<MemoryNote> notes) {}

    record Figures(Stats stats, List<BoardTable.Day> days) {}

    private enum Subject implements Named {
        ATTEMPT,
        INTENT,
        EVENT
    }

    RepositoryReads(Services services) {
        this.services = services;
        this.store = services.repo.store();
        this.board = new AttemptBoard(services.repo);
    }

    Summary summary(PageCall call) {
        return new Summary(
                String.valueOf(services.repo.layout().root().getFileName()),
                board.running(),
                services.swarms.newest(MAX_WATCHED_SWARMS).stream()
                        .map(swarm -> new SwarmSummary(
                                swarm.name(),
                                swarm.state().hasEnded(),
                                swarm.succeeded(),
                                swarm.subtasks().stream()
                                        .map(Subtask::attemptId)
                                        .filter(Objects::nonNull)
                                        .toList()))
                        .toList());
    }

    AttemptBoard.Page board(PageCall call) {
        return board.page(
                call.choice("scope", BoardTable.Scope.class).orElse(BoardTable.Scope.OPEN),
                call.optional("search").orElse(""),
                call.number("offset", 0));
    }

    /** The open attempts' rows with the columns that need git, which makes this slower than {@link #board}. */
    List<ListRow> work(PageCall call) {
        return services.overview.list(call.caller(), OverviewService.Options.DEFAULT, rows -> {}).rows().stream()
                .filter(row -> row.attempt() != null)
                .toList();
    }

    Map<String, Rivals> conflicts(PageCall call) {
        return Rivals.of(services.conflicts.find(call.caller(), null).pairs());
    }

    /**
     * A best-of swarm shows the stored ranking that chose its winner. The subtasks of a split swarm do not compete, so
     * they are not ranked.
     */
    Compared compare(PageCall call) {
        String id = call.text("intent");
        Intent intent = store.read(tx -> tx.intents().find(id))
                .orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, "there is no intent '%s'".formatted(id)));
        List<Attempt> attempts = store.read(tx -> tx.attempts().ofIntent(id)).stream()
                .filter(attempt -> !attempt.isCheckers())
                .toList();
        List<ListRow> rows = attempts.stream()
                .limit(MAX_COMPARED)
                .sorted(Comparator.comparingInt(Attempt::ordinal))
                .map(board::row)
                .toList();
        Optional<Swarm> swarm = Optional.ofNullable(
                        store.read(tx -> tx.board().swarms(List.of(id))).get(id))
                .map(services.swarms::find);
        List<Swarm.Rank> judged = swarm.map(Swarm::ranking).orElse(List.of());
        boolean rivals = swarm.map(found -> found.kind() == Swarm.Kind.BEST_OF).orElse(true);
        return new Compared(
                intent,
                attempts.size(),
                swarm.map(Swarm::name).orElse(null),
                !judged.isEmpty(),
                rows,
                judged.isEmpty() && rivals ? AttemptComparison.rank(services.repo, call.caller(), rows) : judged);
    }

    List<Swarm> swarms(PageCall call) {
        return services.swarms.newest(MAX_SWARMS);
    }

    Swarm swarm(PageCall call) {
        return services.swarms.find(call.text("swarm"));
    }

    /** Searches the memory notes, or lists the newest if the search is blank. */
    Memories memory(PageCall call) {
        return call.optional("search")
                .filter(words -> !words.isBlank())
                .map(words ->
                        new Memories(services.memory.search.search(call.caller(), words, MAX_MEMORIES), List.of()))
                .orElseGet(() -> new Memories(List.of(), newestNotes(call)));
    }

    /** The user's own memory notes come before those that runs recorded. */
    private List<MemoryNote> newestNotes(PageCall call) {
        return Stream.concat(
                        services.memory.notes.list(call.caller(), null, MAX_MEMORIES).stream(),
                        services.memory.notes.list(call.caller(), AttemptMemoryWriter.TOPIC, MAX_MEMORIES).stream())
                .distinct()
                .limit(MAX_MEMORIES)
                .toList();
    }

    Rows query(PageCall call) {
        Filter filter = QueryParser.parse(
                call.optional("expression").orElse(""), services.repo.clock().instant());
        List<SortOrder> order = QueryParser.order(call.optional("sort").orElse(""));
        return Rows.of(call, page -> switch (call.choice("on", Subject.class).orElse(Subject.ATTEMPT)) {
            case ATTEMPT ->
                services.queries.attempts(filter, order, page).stream()
                        .map(board::row)
                        .toList();
            case INTENT -> services.queries.intents(filter, order, page);
            case EVENT -> services.queries.events(filter, order, page);
        });
    }

    Figures stats(PageCall call) {
        Instant since = call.optional("since")
                .map(text -> RelativeTimes.require(text, services.repo.clock().instant()))
                .orElse(null);
        StatsService.Grouping by =
                call.choice("by", StatsService.Grouping.class).orElse(StatsService.Grouping.AGENT);
        return new Figures(
                services.stats.stats(call.caller(), by, since),
                store.read(tx -> tx.board().days(requireNonNullElse(since, Instant.EPOCH))));
    }

    Rows history(PageCall call) {
        return Rows.of(call, services.undoer::history);
    }
}
