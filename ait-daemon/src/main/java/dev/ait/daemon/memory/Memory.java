package dev.ait.daemon.memory;

import dev.ait.daemon.attempt.AttemptFinder;
import dev.ait.daemon.attempt.Review;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.memory.index.AttemptNotes;
import dev.ait.daemon.memory.index.Imports;
import dev.ait.daemon.memory.index.Indexer;
import dev.ait.daemon.memory.index.Policy;
import dev.ait.daemon.memory.search.MemorySearch;
import dev.ait.daemon.memory.search.Staleness;
import dev.ait.daemon.repo.Repo;
import dev.ait.schema.AitException;
import java.util.concurrent.Executor;

/** The services of a repository's memory, wired together. */
public final class Memory {
    public final MemorySearch search;
    public final Imports imports;
    public final Notes notes;
    public final Recall recall;
    public final Summaries summaries;
    public final Linter linter;
    public final Brain brain;
    public final Handover handover;
    private final Repo repo;
    private final Indexer indexer;

    public Memory(Repo repo, Review review, AttemptFinder finder, Executor background) {
        this.repo = repo;
        imports = new Imports(repo);
        indexer = new Indexer(repo, new AttemptNotes(repo, review), imports, background);
        Staleness staleness = new Staleness(repo);
        search = new MemorySearch(repo, indexer, staleness);
        notes = new Notes(repo, indexer, finder);
        recall = new Recall(indexer, search);
        summaries = new Summaries(repo, indexer, recall);
        linter = new Linter(repo, indexer, staleness);
        brain = new Brain(repo, indexer, search);
        handover = new Handover(repo, indexer, recall, summaries);
        indexer.afterChanges(() -> brain.refresh(Caller.background(repo.layout().root())));
        repo.store().onChange(change -> indexer.catchUpSoon());
    }

    /** Writes the default policy if there is none, and imports the agents' instruction files. */
    public void setUp(Caller caller) {
        try {
            imports.refresh(caller, Policy.ensure(repo.layout()));
        } catch (AitException e) {
            caller.frontend().warn("memory is not set up: " + e.getMessage());
        }
    }

    /** Takes up, in the background, what the last daemon left undone. */
    public void start() {
        indexer.catchUpSoon();
    }

    public void close() {
        indexer.close();
    }
}
