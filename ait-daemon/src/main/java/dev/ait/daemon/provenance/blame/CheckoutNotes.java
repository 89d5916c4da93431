package dev.ait.daemon.provenance.blame;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.provenance.match.CheckoutReplay;
import dev.ait.daemon.provenance.match.CheckpointReplay;
import dev.ait.daemon.provenance.note.CommitNote;
import dev.ait.daemon.provenance.note.CommitNoteStore;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RefStamp;
import dev.ait.daemon.repo.git.content.CommitDiffs;
import dev.ait.daemon.repo.git.content.CommitList;
import dev.ait.daemon.repo.git.content.FileDiff;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.schema.AitException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the lines that agents have put into the user's checkouts, and writes notes on the commits that plain git has made
 * of them. No git hook tells ait of such a commit, so it looks for new ones whenever it needs the notes.
 */
public final class CheckoutNotes {
    /** A commit is examined again for this long, as the command that made it may not have had its checkpoint yet. */
    private static final Duration UNSETTLED = Duration.ofMinutes(15);

    private static final int MAX_CHECKOUTS = 1000;

    private final Repo repo;
    private final CommitNoteStore notes;
    private final CheckoutTrails trails;

    /** The state in which each checkout was last examined. */
    private final LruCache<Path, String> examined = new LruCache<>(MAX_CHECKOUTS);

    public CheckoutNotes(Repo repo, Checkpoints checkpoints, CommitNoteStore notes) {
        this.repo = repo;
        this.notes = notes;
        this.trails = new CheckoutTrails(repo, checkpoints);
    }

    /** Annotates the new commits of every checkout that agents have worked in. It only warns of a failure. */
    public synchronized void catchUp(Caller caller) {
        for (Path checkout : trails.checkouts()) {
            try {
                boolean present = Disk.exists(checkout.resolve(".git"));
                String state =
                        stamp(checkout) + (present ? RefStamp.ofHead(checkout) + RefStamp.ofReflog(checkout) : "");
                if (!state.equals(examined.get(checkout))) {
                    annotate(present ? Git.in(checkout, caller) : repo.git(caller), checkout);
                    examined.put(checkout, state);
                }
            } catch (AitException e) {
                Log.error("cannot annotate the commits of " + checkout, e);
                caller.user()
                        .warn("cannot write the notes of the commits in %s: %s".formatted(checkout, e.getMessage()));
            }
        }
    }

    /** A text that changes whenever an agent has changed the checkout. It is empty if none ever has. */
    String stamp(Path checkout) {
        return trails.stamp(checkout);
    }

    /** Starts to look for the agents' lines in a file as it is on disk. */
    UncommittedLines uncommitted(Git checkout, String path) {
        return new UncommittedLines(checkout, path, () -> trails.of(checkout, checkout.directory()));
    }

    private void annotate(Git git, Path checkout) {
        String key = "annotated-through:" + repo.layout().root().relativize(checkout);
        Instant now = repo.clock().instant();
        Instant since = repo.store()
                .read(tx -> tx.setting(key))
                .map(Instant::parse)
                .orElseGet(() -> trails.of(git, checkout).stream()
                        .flatMap(List::stream)
                        .map(step -> Instant.ofEpochSecond(step.since()))
                        .min(Comparator.naturalOrder())
                        .orElse(now));
        CommitList list = new CommitList(git);
        AsyncResult<Set<String>> madeHere = AsyncResult.start(() -> list.madeHere(since));
        Set<String> commits = new LinkedHashSet<>(list.byUser(since, AttemptNames.BRANCH_PREFIX));
        commits.addAll(madeHere.get());
        commits.removeAll(repo.store().read(tx -> tx.commits().owners(commits)).keySet());
        List<List<CheckoutTrails.Step>> all = commits.isEmpty() ? List.of() : trails.of(git, checkout);
        if (!all.isEmpty()) {
            annotate(git, all, NoteDraft.of(git, commits), madeHere.get());
        }
        repo.store().update(tx -> tx.setSetting(key, now.minus(UNSETTLED).toString()));
    }

    /** A commit that was not made in the checkout, such as a host's squash, has only the same text as the agent's. */
    private void annotate(Git git, List<List<CheckoutTrails.Step>> all, List<NoteDraft> drafts, Set<String> madeHere) {
        List<FileDiff> files =
                drafts.stream().flatMap(draft -> draft.files().stream()).toList();
        Set<String> paths = files.stream()
                .flatMap(file -> Stream.of(file.formerPath(), file.path()))
                .collect(Collectors.toSet());
        Set<Integer> hashes = files.stream()
                .flatMap(file -> file.hunks().stream())
                .flatMap(
                        hunk -> TrailReader.distinctive(
                                hunk.added(), IntStream.range(0, hunk.added().size()))
                                .stream())
                .collect(Collectors.toSet());
        List<TrailReader> readers = all.stream()
                .map(trail -> new TrailReader(git, trail, paths, hashes))
                .toList();
        Map<String, CommitNote> known = new HashMap<>(notes.all(git.caller()));
        List<CommitNote> made = new ArrayList<>();
        Map<String, List<String>> parents = drafts.stream()
                .map(NoteDraft::change)
                .collect(Collectors.toMap(CommitDiffs.Change::commit, CommitDiffs.Change::parents));
        Map<String, Set<String>> earlier = new HashMap<>();
        drafts.stream()
                .sorted(Comparator.comparingLong(draft -> draft.change().committed()))
                .forEach(draft -> {
                    CommitNote found = draft.note(null, file -> entry(git, readers, draft, file));
                    CommitNote note = found.without(source -> earlier.computeIfAbsent(
                                    requireNonNull(source.attemptId()), id -> commitsBefore(id, parents))
                            .contains(found.commit()));
                    Set<String> writers = attempts(note).collect(Collectors.toSet());
                    attempts(note).findFirst().ifPresent(attemptId -> {
                        known.remove(note.commit());
                        CommitNote whole = draft.complete(
                                        madeHere.contains(note.commit()) ? note : note.map(LineSource::matched),
                                        known.values())
                                .madeBy(attemptId)
                                .keep(source -> writers.contains(source.attemptId()));
                        known.put(whole.commit(), whole);
                        made.add(whole);
                    });
                });
        notes.save(git.caller(), made, null);
    }

    /** The commits that an attempt started from. Their times, in whole seconds, may not show that they came first. */
    private Set<String> commitsBefore(String attemptId, Map<String, List<String>> parents) {
        Set<String> before = new HashSet<>();
        Deque<String> open = new ArrayDeque<>(List.of(repo.attempt(attemptId).baseRefOid()));
        while (!open.isEmpty()) {
            String commit = open.remove();
            if (before.add(commit)) {
                open.addAll(parents.getOrDefault(commit, List.of()));
            }
        }
        return before;
    }

    private static Stream<String> attempts(CommitNote note) {
        return note.files().stream()
                .flatMap(file -> file.authors().ranges().stream())
                .map(range -> range.source().attemptId())
                .filter(Objects::nonNull);
    }

    private static CommitNote.File entry(Git git, List<TrailReader> readers, NoteDraft draft, FileDiff file) {
        String blob = requireNonNull(file.blob());
        String formerBlob = file.formerBlob();
        FileSources before = new FileSources();
        FileSources now = new FileSources();
        boolean seen = readers.size() == 1;
        for (TrailReader reader : readers) {
            CheckoutReplay replay = reader.at(draft.change().committed());
            Stream.of(file.path(), file.formerPath()).distinct().forEach(path -> fill(now, replay.sources(path, blob)));
            if (formerBlob != null) {
                fill(before, replay.sources(file.formerPath(), formerBlob));
            }
            seen &= replay.hasSeen(file.path(), blob) && replay.hasSeen(file.formerPath(), formerBlob);
            BitSet open = without(file.addedLines(), now);
            if (!replay.pathsWith(TrailReader.distinctive(draft.lines(file), open.stream()), file.path())
                    .isEmpty()) {
                fill(
                        now,
                        reader.moved(
                                file.path(),
                                replay.content(blob),
                                open,
                                other -> git.trees()
                                        .read(draft.change().commit(), other)
                                        .orElse(new byte[0])));
            }
        }
        return CheckpointReplay.note(file, draft.lines(file), before, now, seen);
    }

    static void fill(FileSources found, FileSources more) {
        found.putAll(more.without(found.lines()));
    }

    static BitSet without(BitSet lines, FileSources known) {
        BitSet open = (BitSet) lines.clone();
        open.andNot(known.lines());
        return open;
    }

    static byte[] contentOf(Path file) {
        try {
            return Files.isRegularFile(file, NOFOLLOW_LINKS) ? Files.readAllBytes(file) : new byte[0];
        } catch (IOException e) {
            throw Disk.failure("read", file, e);
        }
    }
}
