package dev.ait.daemon.memory;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.MemoryHit;
import dev.ait.schema.result.MemoryNote;
import dev.ait.schema.result.MemoryRecall;
import java.util.List;

/** A test repository's memory, as its user calls it. */
public record TestMemory(TestRepo repo) {
    public MemoryNote add(String text) {
        return repo.services().memory.notes.add(repo.caller(), text, null, "manual");
    }

    public List<MemoryNote> list() {
        return repo.services().memory.notes.list(repo.caller(), null, 100);
    }

    public List<MemoryHit> search(String query) {
        return repo.services().memory.search.search(repo.caller(), query, 10);
    }

    public MemoryRecall recall(String query) {
        return repo.services().memory.recall.recall(repo.caller(), List.of(query), RecallService.Limits.DEFAULT);
    }
}
