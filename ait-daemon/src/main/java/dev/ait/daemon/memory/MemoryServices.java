package dev.ait.daemon.memory;

import dev.ait.daemon.attempt.AttemptFinder;
import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.memory.index.AttemptMemoryWriter;
import dev.ait.daemon.memory.index.InstructionImporter;
import dev.ait.daemon.memory.index.MemoryIndexer;
import dev.ait.daemon.memory.index.MemoryRules;
import dev.ait.daemon.memory.search.MemorySearch;
import dev.ait.daemon.memory.search.StalenessChecker;
import dev.ait.daemon.repo.Repo;
import dev.ait.schema.AitException;
import dev.ait.schema.result.MemoryImport;
import dev.ait.schema.result.MemoryPolicyInit;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The services of a repository's memory, wired together. */
public final class MemoryServices {
    public final MemorySearch search;
    public final InstructionImporter imports;
    public final MemoryNotes notes;
    public final RecallService recall;
    public final MemorySummarizer summaries;
    public final MemoryLinter linter;
    public final MemoryGraphService graphs;
    public final MemoryInjector injector;
    private final Repo repo;
    private final MemoryIndexer indexer;

    public MemoryServices(Repo repo, AttemptReader reader, AttemptFinder finder, Executor background) {
        this.repo = repo;
        imports = new InstructionImporter(repo);
        indexer = new MemoryIndexer(repo, new AttemptMemoryWriter(repo, reader), imports, background);
        StalenessChecker staleness = new StalenessChecker(repo);
        search = new MemorySearch(repo, indexer, staleness);
        notes = new MemoryNotes(repo, indexer, finder);
        recall = new RecallService(repo, indexer, search);
        summaries = new MemorySummarizer(repo, indexer, recall);
        linter = new MemoryLinter(repo, indexer, staleness);
        graphs = new MemoryGraphService(repo, indexer, search);
        injector = new MemoryInjector(repo, indexer, recall, summaries);
        indexer.afterChanges(
                () -> graphs.refresh(Caller.background(repo.layout().root())));
        repo.store().onChange(change -> indexer.catchUpSoon());
    }

    /** What {@link #setUp} did. The policy is null if it failed. */
    public record SetUp(@Nullable MemoryPolicyInit policy, MemoryImport imported) {}

    /** Writes the default policy if there is none, and imports the agents' instruction files. */
    public SetUp setUp(Caller caller) {
        try {
            MemoryPolicyInit policy = MemoryRules.init(repo.layout(), false);
            return new SetUp(policy, imports.refresh(caller, MemoryRules.load(repo.layout())));
        } catch (AitException e) {
            caller.user().warn("memory is not set up: " + e.getMessage());
            return new SetUp(null, new MemoryImport(List.of(), List.of()));
        }
    }

    /** Brings the notes, and the files that are made from them, up to date now. */
    public void catchUp(Caller caller) {
        indexer.catchUp(caller);
        graphs.refresh(caller);
    }

    /** Starts indexing, in the background, whatever the last daemon left unindexed. */
    public void start() {
        indexer.catchUpSoon();
    }

    public void close() {
        indexer.close();
    }
}
