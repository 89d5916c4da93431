package dev.ait.daemon.memory;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.memory.index.MemoryIndexer;
import dev.ait.daemon.memory.index.MemoryRules;
import dev.ait.daemon.memory.search.MemorySearch;
import dev.ait.daemon.memory.search.RankedQuery.Scored;
import dev.ait.daemon.memory.search.SearchOrder;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.MemoryNoteTable;
import dev.ait.daemon.repo.store.MemoryNoteTable.Entry;
import dev.ait.schema.result.MemoryHit;
import dev.ait.schema.result.MemoryRecall;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses the notes to give an agent: those that are relevant, allowed by the policy, pass lint and fit the budget. */
public final class RecallService {
    public static final int LIMIT = 6;
    public static final int BUDGET_CHARS = 4000;
    private static final int MAX_ITEM_CHARS = 1500;
    private static final String HEADING = "## AIT Relevant Memory\n" + BudgetedText.CAUTION + "\n\n";

    private final Repo repo;
    private final MemoryIndexer indexer;
    private final MemorySearch search;

    public record Limits(int count, int budgetChars, boolean includeUnhealthy) {
        static final Limits DEFAULT = new Limits(LIMIT, BUDGET_CHARS, false);
    }

    RecallService(Repo repo, MemoryIndexer indexer, MemorySearch search) {
        this.repo = repo;
        this.indexer = indexer;
        this.search = search;
    }

    /**
     * Recalls notes for a query. Each part is searched separately, so that a long one does not outweigh the rest.
     * Earlier parts count for more.
     */
    public MemoryRecall recall(Caller caller, List<String> parts, Limits limits) {
        MemorySearch.requireLimit(limits.count());
        MemoryRules policy = indexer.catchUp(caller);
        Map<String, Scored> found = new LinkedHashMap<>();
        for (int i = 0; i < parts.size(); i++) {
            double weight = 1.0 / (i + 1);
            search.rank(parts.get(i), SearchOrder.VECTOR, limits.count(), true).stream()
                    .filter(Scored::relevant)
                    .forEach(scored -> found.merge(
                            scored.entry().id(),
                            new Scored(scored.entry(), weight * scored.score(), true),
                            (one, other) -> new Scored(one.entry(), one.score() + other.score(), true)));
        }
        return select(
                caller,
                policy,
                String.join(" ", parts),
                found.values().stream()
                        .sorted(Comparator.comparingDouble(Scored::score).reversed())
                        .toList(),
                limits);
    }

    /**
     * Recalls notes for an agent that did not ask for them. Words that occur only in a transcript do not make a note
     * relevant here.
     *
     * @param known matches the notes to leave out
     * @param first notes to put first, whatever their words
     */
    MemoryRecall recallUnasked(
            Caller caller, MemoryRules policy, String query, Predicate<Entry> known, List<Entry> first) {
        Set<String> ids = first.stream().map(Entry::id).collect(Collectors.toSet());
        List<Scored> ranked = search.rank(query, SearchOrder.VECTOR, LIMIT, false);
        double top = 1 + (ranked.isEmpty() ? 0 : ranked.get(0).score());
        List<Scored> unknown = Stream.concat(
                        first.stream().map(entry -> new Scored(entry, top, true)),
                        ranked.stream()
                                .filter(scored -> !ids.contains(scored.entry().id())))
                .filter(scored -> scored.relevant() && !known.test(scored.entry()))
                .toList();
        return select(caller, policy, query, unknown, Limits.DEFAULT);
    }

    /** Why the policy keeps a note from agents, or empty if it does not. */
    static Optional<String> blockReason(MemoryHit hit, MemoryRules policy, Redactor redactor) {
        return policy.allowsSource(hit.source())
                ? MemoryLinter.check(hit, redactor, MemoryLinter.MAX_CHARS).stream()
                        .filter(policy::blocks)
                        .findFirst()
                        .map(issue -> "lint " + issue.severity() + ": " + issue.code())
                : Optional.of("source blocked by memory policy");
    }

    private MemoryRecall select(Caller caller, MemoryRules policy, String query, List<Scored> ranked, Limits limits) {
        BudgetedText budgeted = new BudgetedText(limits.budgetChars());
        List<MemoryRecall.Skipped> skipped = new ArrayList<>();
        List<Scored> allowed = new ArrayList<>();
        for (Scored scored : ranked) {
            MemoryNoteTable.Note note = scored.entry().note();
            if (scored.relevant() && scored.entry().kind() != MemoryNoteTable.Kind.INTENT) {
                if (policy.allowsSource(note.source())) {
                    allowed.add(scored);
                } else {
                    skipped.add(new MemoryRecall.Skipped(note.id(), note.source(), "source blocked by memory policy"));
                }
            }
        }
        Redactor redactor = repo.redactor(caller);
        Set<String> seenTexts = new HashSet<>();
        List<MemoryHit> selected = new ArrayList<>();

        Iterator<MemoryHit> hits = search.hits(caller, allowed, limits.count(), true);
        for (int seen = 0; seen < 2 * limits.count() && selected.size() < limits.count() && hits.hasNext(); seen++) {
            MemoryHit hit = hits.next();
            Optional<String> reason = limits.includeUnhealthy()
                    ? Optional.empty()
                    : blockReason(hit, policy, redactor)
                            .or(() -> seenTexts.add(MemoryLinter.normalized(hit.text()))
                                    ? Optional.empty()
                                    : Optional.of("duplicate"));
            if (reason.isEmpty()
                    && budgeted.excerpt((selected.isEmpty() ? HEADING : "")
                            + BudgetedText.item(Texts.clip(BudgetedText.describe(hit), MAX_ITEM_CHARS)))) {
                selected.add(hit);
            } else {
                skipped.add(new MemoryRecall.Skipped(hit.id(), hit.source(), reason.orElse("over the budget")));
            }
        }
        return new MemoryRecall(
                query,
                selected,
                skipped,
                limits.budgetChars(),
                budgeted.text().length(),
                budgeted.isCompacted(),
                budgeted.text());
    }
}
