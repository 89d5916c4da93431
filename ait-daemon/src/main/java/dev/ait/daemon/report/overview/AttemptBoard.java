package dev.ait.daemon.report.overview;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.store.BoardTable;
import dev.ait.daemon.repo.store.CheckpointTable;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.schema.Named;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Check;
import dev.ait.schema.result.ListRow;
import dev.ait.schema.result.VerifiedStatus;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lists attempts grouped by intent, from the database alone. It runs no git command, so its cost does not grow with the
 * number of worktrees.
 */
public final class AttemptBoard {
    public static final int PAGE_SIZE = 60;

    private static final int MAX_WORDS = 12;
    private static final int MAX_WORD = 200;

    private final Store store;
    private final RepoLayout layout;

    /** {@code size} counts all of the intent's attempts, listed or not. */
    public record Group(
            String intentId,
            String title,
            int size,
            @Nullable String swarm,
            List<ListRow> rows) {}

    /** {@code counts} has the number of matches in each scope. */
    public record Page(List<Group> groups, Map<String, Integer> counts, int pageSize) {}

    public AttemptBoard(Repo repo) {
        this.store = repo.store();
        this.layout = repo.layout();
    }

    /** One page of the attempts whose name, agent or intent contains every word of the search. */
    public Page page(BoardTable.Scope scope, String search, int offset) {
        List<String> words = Stream.of(search.split("\\s+", -1))
                .filter(word -> !word.isEmpty())
                .map(word -> Texts.clip(word, MAX_WORD))
                .limit(MAX_WORDS)
                .toList();
        return store.read(tx -> {
            Map<String, List<Attempt>> byIntent =
                    tx.board().page(scope, words, new PageRequest(PAGE_SIZE, offset)).stream()
                            .collect(Collectors.groupingBy(Attempt::intentId, LinkedHashMap::new, Collectors.toList()));
            Map<String, Integer> sizes = tx.board().sizes(byIntent.keySet());
            Map<String, String> swarms = tx.board().swarms(byIntent.keySet());
            List<Group> groups = new ArrayList<>();
            byIntent.forEach((intent, attempts) -> groups.add(new Group(
                    intent,
                    attempts.get(0).intentTitle(),
                    sizes.getOrDefault(intent, 0),
                    swarms.get(intent),
                    attempts.stream().map(attempt -> row(tx, attempt)).toList())));
            Map<String, Integer> counts = Stream.of(BoardTable.Scope.values())
                    .collect(Collectors.toMap(Named::text, each -> tx.board().count(each, words)));
            return new Page(groups, counts, PAGE_SIZE);
        });
    }

    /** The attempts whose agents are working or waiting for input. */
    public List<ListRow> running() {
        return store.read(tx -> tx.attempts().running().stream()
                .filter(attempt -> !attempt.isCheckers())
                .map(attempt -> AttemptRows.row(tx, layout, attempt, false))
                .toList());
    }

    public ListRow row(Attempt attempt) {
        return store.read(tx -> row(tx, attempt));
    }

    /**
     * The row shows the checks of the latest checkpoint's tree. If the checkpoints have expired or the attempt is
     * promoted, it shows those of the last tree that was checked.
     */
    private ListRow row(Transaction tx, Attempt attempt) {
        ListRow row = AttemptRows.row(tx, layout, attempt, false);
        List<Check> checks = tx.checks().of(attempt.id());
        if (checks.isEmpty()) {
            return row;
        }
        String tree = tx.checkpoints()
                .latest(attempt.id())
                .filter(checkpoint -> attempt.verifiedStatus() != VerifiedStatus.PROMOTED)
                .map(CheckpointTable.Checkpoint::treeOid)
                .orElse(checks.get(checks.size() - 1).treeOid());
        return row.withWork(null, AttemptRows.checks(tx, attempt.id(), tree).orElse(null), null);
    }
}
