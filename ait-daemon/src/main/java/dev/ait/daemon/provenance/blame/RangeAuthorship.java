package dev.ait.daemon.provenance.blame;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.match.RewriteMatcher;
import dev.ait.daemon.provenance.note.CommitNote;
import dev.ait.daemon.provenance.note.CommitNoteFormat;
import dev.ait.daemon.provenance.note.CommitNoteStore;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.GitAiNotes;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.content.CommitDiffs;
import dev.ait.daemon.repo.git.content.CommitList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** Finds who wrote the lines that a range of commits added, for sharing, export and statistics. */
public final class RangeAuthorship {
    private static final int BATCH = 200;

    private final Repo repo;
    private final CommitNoteWriter noteWriter;
    private final CommitNoteStore notes;
    private final GitAiNotes imported;

    /** One commit, and the authors of the lines that it added, by path. */
    public record Commit(CommitList.Entry entry, SortedMap<String, FileSources> files) {}

    public RangeAuthorship(Repo repo, CommitNoteWriter noteWriter, CommitNoteStore notes, GitAiNotes imported) {
        this.repo = repo;
        this.noteWriter = noteWriter;
        this.notes = notes;
        this.imported = imported;
    }

    /** The commits that have any attributed lines, in the order given. */
    public List<Commit> of(Caller caller, List<CommitList.Entry> commits) {
        Map<String, CommitNote> own = notes(caller, commits);
        Map<String, Map<String, FileSources>> others =
                imported.of(caller, commits.stream().map(CommitList.Entry::oid).toList());
        List<Commit> known = new ArrayList<>();
        for (CommitList.Entry commit : commits) {
            SortedMap<String, FileSources> files = new TreeMap<>(others.getOrDefault(commit.oid(), Map.of()));
            Optional.ofNullable(own.get(commit.oid()))
                    .ifPresent(note -> note.files()
                            .forEach(file -> files.computeIfAbsent(file.path(), path -> new FileSources())
                                    .putAll(file.written())));
            files.values().removeIf(FileSources::isEmpty);
            if (!files.isEmpty()) {
                known.add(new Commit(commit, files));
            }
        }
        return known;
    }

    /** ait's notes on the commits, by commit, including notes recovered by matching. */
    public Map<String, CommitNote> notes(Caller caller, List<CommitList.Entry> commits) {
        noteWriter.catchUp(caller);
        Map<String, CommitNote> all = notes.all(caller);
        long earliest =
                all.values().stream().mapToLong(CommitNote::authored).min().orElse(Long.MAX_VALUE);
        Map<String, CommitNote> found = new HashMap<>();
        List<String> unnoted = new ArrayList<>();
        for (CommitList.Entry commit : commits) {
            if (all.containsKey(commit.oid())) {
                found.put(commit.oid(), all.get(commit.oid()));
            } else if (commit.committed() >= earliest) {
                unnoted.add(commit.oid());
            }
        }
        Git git = repo.git(caller);
        RewriteMatcher matcher = new RewriteMatcher(git, all.values());
        for (int from = 0; from < unnoted.size(); from += BATCH) {
            matcher.recover(new CommitDiffs(git)
                            .of(unnoted.subList(from, Math.min(unnoted.size(), from + BATCH)), List.of()))
                    .forEach(note -> found.put(note.commit(), note));
        }
        return found;
    }

    /**
     * Returns a function that adds a source's prompt if this machine or the note has it, cut to the length that a note
     * allows.
     */
    public UnaryOperator<LineSource> withPrompts() {
        Map<LineSource, LineSource> known = new HashMap<>();
        return source -> known.computeIfAbsent(
                source,
                key -> key.withPrompt(repo.store()
                        .read(tx -> new BlameEnricher(tx).prompt(key))
                        .map(prompt -> Texts.clip(prompt, CommitNoteFormat.MAX_PROMPT))
                        .orElse(null)));
    }
}
