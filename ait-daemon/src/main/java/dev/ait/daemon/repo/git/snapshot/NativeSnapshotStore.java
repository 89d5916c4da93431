package dev.ait.daemon.repo.git.snapshot;

import dev.ait.daemon.repo.git.FastImport;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeEdits;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.git.content.ObjectReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Has git do all the work, which is right in any repository and takes a process for each step. */
record NativeSnapshotStore(Git git) implements SnapshotStore {
    @Override
    public Map<String, TreeEdits.Entry> entries(String commit, Collection<String> paths) {
        List<String> listing =
                new ArrayList<>(List.of("--literal-pathspecs", "ls-tree", "-z", "--full-tree", commit, "--"));
        listing.addAll(paths);
        return PartialSnapshots.parseEntries(git.tryRun("", listing).orThrow().text(), 2);
    }

    @Override
    public String blob(String path, String content, @Nullable String known) {
        return git.feed(content, "hash-object", "-w", "--stdin", "--path=" + path);
    }

    @Override
    public Map<String, byte[]> read(Collection<String> oids) {
        return new ObjectReader(git).read(oids);
    }

    @Override
    public PartialSnapshots.NewCommit commit(Draft draft) {
        FastImport commit = new FastImport(draft.ref(), draft.parents(), draft.message(), draft.time());
        draft.changes().stream().filter(Trees.Change::isDeletion).forEach(change -> commit.delete(change.path()));
        draft.changes().stream()
                .filter(change -> !change.isDeletion())
                .forEach(change -> commit.put(change.path(), change.newMode(), change.newOid()));
        String[] words = commit.run(git).orThrow().text().split("\\s", -1);
        return new PartialSnapshots.NewCommit(words[0], words[3]);
    }
}
