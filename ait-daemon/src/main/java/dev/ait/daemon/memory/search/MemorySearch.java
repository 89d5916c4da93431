package dev.ait.daemon.memory.search;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.memory.index.MemoryIndexer;
import dev.ait.daemon.memory.search.RankedQuery.Scored;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.MemoryNoteTable;
import dev.ait.daemon.repo.store.MemoryNoteTable.Entry;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.MemoryHit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Searches notes, intents, prompts, files, commits and transcripts. A query is plain text, with no operators. */
public final class MemorySearch {
    public static final int MAX_LIMIT = 1000;
    private static final int MAX_QUERY_CHARS = 8 * 1024;
    private static final double STALE = 0.5;

    private final Repo repo;
    private final MemoryIndexer indexer;
    private final StalenessChecker staleness;

    public MemorySearch(Repo repo, MemoryIndexer indexer, StalenessChecker staleness) {
        this.repo = repo;
        this.indexer = indexer;
        this.staleness = staleness;
    }

    public List<MemoryHit> search(Caller caller, String query, int limit) {
        return search(caller, query, limit, SearchOrder.VECTOR);
    }

    public List<MemoryHit> search(Caller caller, String query, int limit, SearchOrder ranker) {
        requireLimit(limit);
        indexer.catchUp(caller);
        Iterator<MemoryHit> hits = hits(caller, rank(query, ranker, limit, true), limit, ranker == SearchOrder.VECTOR);
        List<MemoryHit> best = new ArrayList<>();
        while (best.size() < limit && hits.hasNext()) {
            best.add(hits.next());
        }
        return best;
    }

    public static void requireLimit(int limit) {
        if (limit < 1 || limit > MAX_LIMIT) {
            throw new AitException(ErrorCode.USAGE, "--limit must be from 1 to " + MAX_LIMIT);
        }
    }

    public List<Scored> rank(String query, SearchOrder ranker, int limit, boolean inTranscripts) {
        return repo.store()
                .read(tx ->
                        new RankedQuery(tx, Texts.clip(query, MAX_QUERY_CHARS), inTranscripts).rank(ranker, 2 * limit));
    }

    /**
     * Iterates over the hits, best first. Checking for stale notes can start git, so notes are checked lazily,
     * {@code batch} at a time.
     */
    public Iterator<MemoryHit> hits(Caller caller, List<Scored> ranked, int batch, boolean demoteStale) {
        return new Iterator<>() {
            private final List<MemoryHit> checked = new ArrayList<>();
            private int next;

            @Override
            public boolean hasNext() {
                return next < ranked.size() || !checked.isEmpty();
            }

            @Override
            public MemoryHit next() {
                while (next < ranked.size()
                        && (checked.isEmpty()
                                || checked.get(0).score()
                                        < rounded(ranked.get(next).score()))) {
                    List<Scored> due = ranked.subList(next, Math.min(ranked.size(), next + batch));
                    Map<String, List<String>> stale = staleness.among(
                            caller, due.stream().map(Scored::entry).toList());
                    for (Scored scored : due) {
                        boolean demoted =
                                demoteStale && stale.containsKey(scored.entry().id());
                        checked.add(hit(scored.entry(), scored.score() * (demoted ? STALE : 1), stale));
                    }
                    checked.sort(Comparator.comparingDouble(MemoryHit::score).reversed());
                    next += due.size();
                }
                return checked.remove(0);
            }
        };
    }

    private static double rounded(double score) {
        return Math.round(score * 1e4) / 1e4;
    }

    public static MemoryHit hit(Entry entry, double score, Map<String, List<String>> stale) {
        MemoryNoteTable.Note note = entry.note();
        return new MemoryHit(
                entry.kind().text(),
                note.id(),
                rounded(score),
                entry.title(),
                note.body(),
                note.source(),
                note.topic(),
                new MemoryHit.Metadata(
                        entry.standing(),
                        stale.containsKey(note.id()),
                        stale.getOrDefault(note.id(), List.of()),
                        entry.attemptId(),
                        entry.anchor().files(),
                        note.body().contains(Redactor.MARK),
                        note.updatedAt()));
    }
}
