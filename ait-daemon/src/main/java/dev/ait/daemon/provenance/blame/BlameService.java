package dev.ait.daemon.provenance.blame;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.provenance.note.CommitNote;
import dev.ait.daemon.provenance.note.CommitNoteStore;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.GitAiFormat;
import dev.ait.daemon.provenance.note.GitAiNotes;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RefStamp;
import dev.ait.daemon.repo.git.content.GitBlame;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.daemon.repo.store.CheckpointTable;
import dev.ait.daemon.repo.store.CheckpointTable.Checkpoint;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Answers {@code ait blame}. git names each line's commit, and that commit's note says who wrote the line. The commit
 * alone is not enough, because an attempt's commit can also contain a person's edits.
 */
public final class BlameService {
    private static final int CACHED_LINES = 100_000;
    private static final int RESTING_LINES = 3000;

    private final Repo repo;
    private final Checkpoints checkpoints;
    private final CommitNoteWriter noteWriter;
    private final CommitNoteStore notes;
    private final GitAiNotes imported;
    private final CheckoutNotes checkouts;
    private final LruCache<List<String>, Answer> cache =
            new LruCache<>(CACHED_LINES, answer -> answer.lines().size() + 1);

    /** A file's blamed lines and their sources. {@code notesStamp} identifies the state of the notes that were used. */
    private record Answer(List<GitBlame.Line> lines, FileSources authors, String notesStamp) {}

    public BlameService(
            Repo repo,
            Checkpoints checkpoints,
            CommitNoteWriter noteWriter,
            CommitNoteStore notes,
            GitAiNotes imported,
            CheckoutNotes checkouts) {
        this.checkouts = checkouts;
        this.repo = repo;
        this.checkpoints = checkpoints;
        this.noteWriter = noteWriter;
        this.notes = notes;
        this.imported = imported;
    }

    /** Blames the file on disk, or as it is in a revision. {@code typed} is {@code PATH[:LINE[-LINE]]}. */
    public Blame blame(Caller caller, String typed, @Nullable String revision) {
        Optional<Path> checkout = repo.checkoutOf(caller);
        Git git = repo.gitAtCaller(caller);
        BlameTarget target;
        Answer answer;
        if (revision != null || checkout.isEmpty()) {
            String commit = commit(git, requireNonNullElse(revision, "HEAD"));
            String depth = RefStamp.ofDepth(repo.layout().commonDir());
            target = BlameTarget.inHistory(caller, checkout, typed);
            if (cache.get(key(commit, target.path(), depth)) == null) {
                target.requireTextIn(git, commit);
            }
            answer = answer(git, commit, target.path(), depth);
        } else {
            target = BlameTarget.onDisk(caller, checkout.get(), typed);
            Optional<Attempt> attempt = repo.store().read(tx -> tx.attempts().inWorkspace(checkout.get()));
            answer = attempt.isPresent() ? inAttempt(git, attempt.get(), target.path()) : inCheckout(git, target);
        }
        int[] wanted = target.within(answer.lines().size()).toArray();
        return repo.store()
                .read(tx -> new BlameEnricher(tx).enrich(target.path(), answer.lines(), answer.authors(), wanted));
    }

    /**
     * The sources of the lines committed since a time, for each of the given files of a commit. Files that are too
     * large are left out.
     */
    public Map<String, FileSources> authors(Caller caller, String commit, Collection<String> paths, Instant since) {
        Git git = repo.git(caller);
        ObjectReader objects = new ObjectReader(git);
        Map<String, FileSources> authors = new TreeMap<>();
        objects.describe(paths.stream()
                        .filter(ByteStrings::fitsFileName)
                        .map(path -> commit + ":" + path)
                        .toList())
                .forEach((name, blob) -> {
                    String path = name.substring(commit.length() + 1);
                    if (blob.type().equals("blob") && blob.size() <= BlameTarget.MAX_BYTES) {
                        Answer answer = answer(
                                git,
                                commit,
                                path,
                                RefStamp.ofDepth(repo.layout().commonDir()));
                        FileSources kept = new FileSources();
                        IntStream.range(0, answer.lines().size())
                                .filter(line ->
                                        answer.lines().get(line).origin().committed() >= since.getEpochSecond())
                                .forEach(line -> kept.set(line, answer.authors().get(line)));
                        authors.put(path, kept);
                    }
                });
        return authors;
    }

    /** Returns whether that freed any memory. */
    public boolean releaseIfUnused() {
        return cache.shrinkIfUnused(Duration.ofMinutes(1), RESTING_LINES);
    }

    public static String commit(Git git, String revision) {
        return git.refs()
                .resolve(revision)
                .orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, "'%s' names no commit".formatted(revision)));
    }

    /**
     * Blames a file, using the cache. {@code state} must change whenever git's answer could for the same commit and
     * path.
     */
    private Answer answer(Git git, @Nullable String commit, String path, String state) {
        List<String> key = key(commit, path, state);
        Answer known = cache.get(key);
        Supplier<List<GitBlame.Line>> blamed = known != null ? known::lines : GitBlame.start(git, commit, path);
        LineAttributor attributor;
        String notesStamp;
        List<GitBlame.Line> lines;
        try {
            noteWriter.catchUp(git.caller());
            notesStamp = RefStamp.of(repo.layout().commonDir(), CommitNoteStore.REF) + " "
                    + RefStamp.of(repo.layout().commonDir(), GitAiFormat.REF);
            attributor = attributor(git.caller(), notes.all(git.caller()));
            if (known == null) {
                attributor.prepare(git, requireNonNullElse(commit, "HEAD"), path);
            }
        } finally {
            lines = blamed.get();
        }
        if (known != null && known.notesStamp().equals(notesStamp)) {
            return known;
        }
        Answer answer = new Answer(lines, attributor.authors(lines), notesStamp);
        cache.put(key, answer);
        return answer;
    }

    /** Blames a file on disk. An uncommitted line is an agent's if the checkout's checkpoints say so. */
    private Answer inCheckout(Git git, BlameTarget target) {
        String state = RefStamp.ofHead(git.directory()) + target.version();
        String stamp = checkouts.stamp(git.directory());
        boolean likelyNeeded = !stamp.isEmpty()
                && cache.get(key(null, target.path(), state)) == null
                && RefStamp.isNewerThanHead(git.directory(), git.files().file(target.path()));
        Optional<UncommittedLines> early =
                likelyNeeded ? Optional.of(checkouts.uncommitted(git, target.path())) : Optional.empty();
        Answer committed;
        AitException untracked = null;
        try {
            committed = answer(git, null, target.path(), state);
        } catch (AitException e) {
            if (!GitBlame.isUntracked(e)) {
                throw e;
            }
            untracked = e;
            committed = new Answer(
                    GitBlame.ofNewFile(
                            target.path(), CheckoutNotes.contentOf(git.files().file(target.path()))),
                    new FileSources(),
                    "");
        }
        Answer answer =
                stamp.isEmpty() ? committed : withUncommitted(git, target.path(), committed, state + stamp, early);
        if (untracked != null && answer.authors().isEmpty()) {
            throw untracked;
        }
        return answer;
    }

    private Answer withUncommitted(
            Git git, String path, Answer committed, String state, Optional<UncommittedLines> early) {
        BitSet open = new BitSet();
        IntStream.range(0, committed.lines().size())
                .filter(line -> committed.lines().get(line).origin().commit() == null)
                .forEach(open::set);
        if (open.isEmpty()) {
            return committed;
        }
        return cache.get(List.of(git.directory().toString(), path, state, committed.notesStamp()), () -> {
            FileSources authors = new FileSources();
            authors.putAll(committed.authors());
            authors.putAll(early.orElseGet(() -> checkouts.uncommitted(git, path))
                    .sources(open, committed.lines().size()));
            return new Answer(committed.lines(), authors, committed.notesStamp());
        });
    }

    private static List<String> key(@Nullable String commit, String path, String state) {
        return List.of(String.valueOf(commit), path, state);
    }

    /**
     * Blames a file in an attempt's worktree, where the checkpoints are more current than the notes. Changes since the
     * last checkpoint are credited to whoever is working in the attempt.
     */
    private Answer inAttempt(Git git, Attempt attempt, String path) {
        Caller caller = git.caller();
        List<Checkpoint> chain = new ArrayList<>(checkpoints.of(attempt.id()));
        AttemptFiles files = AttemptFiles.of(repo, caller, attempt);
        String head = commit(git, "HEAD");
        String now = git.trees().hiddenCommit(files.snapshot(), List.of(head), "Uncommitted changes");
        if (new ObjectReader(git).describe(List.of(now + ":" + path)).isEmpty()) {
            throw new AitException(
                    ErrorCode.NOT_FOUND, path + " is ignored or held back, so ait keeps no record of it");
        }
        CheckpointTable.Credit holder = git.files().operationInProgress().isPresent()
                ? CheckpointTable.Credit.of(attempt.id(), Blame.Origin.UNKNOWN)
                : checkpoints.creditAt(attempt, Long.MAX_VALUE);
        String last = chain.isEmpty()
                ? attempt.baseRefOid()
                : chain.get(chain.size() - 1).oid();
        chain.add(new Checkpoint(now, last, files.snapshot(), repo.clock().millis(), holder, null));
        Set<String> own = new HashSet<>(git.commits().onlyOn(List.of(attempt.branch()), attempt.baseRefOid(), head));
        own.add(now);
        noteWriter.catchUp(caller);
        Map<String, CommitNote> all = new HashMap<>(notes.all(caller));
        noteWriter
                .notes(repo.git(caller), attempt, chain, List.copyOf(own))
                .forEach(note -> all.merge(
                        note.commit(),
                        note,
                        (old, fresh) -> CommitNote.BY_QUALITY.compare(old, fresh) > 0 ? old : fresh));
        List<GitBlame.Line> lines = GitBlame.of(git, now, path);
        FileSources authors = attributor(caller, all).authors(lines);
        GitBlame.Origin uncommitted = new GitBlame.Origin(null, path, path, "Not Committed Yet", 0);
        return new Answer(
                lines.stream()
                        .map(line -> now.equals(line.origin().commit())
                                ? new GitBlame.Line(uncommitted, line.index(), line.hash(), line.text())
                                : line)
                        .toList(),
                authors,
                "");
    }

    private LineAttributor attributor(Caller caller, Map<String, CommitNote> all) {
        return new LineAttributor(repo.git(caller), all, commits -> imported.of(caller, commits));
    }
}
