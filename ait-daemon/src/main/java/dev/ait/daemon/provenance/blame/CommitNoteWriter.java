package dev.ait.daemon.provenance.blame;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.provenance.match.CheckpointReplay;
import dev.ait.daemon.provenance.note.CommitNote;
import dev.ait.daemon.provenance.note.CommitNoteStore;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitHooks;
import dev.ait.daemon.repo.git.content.CommitDiffs;
import dev.ait.daemon.repo.git.content.FileDiff;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.daemon.repo.store.CheckpointTable.Checkpoint;
import dev.ait.daemon.repo.store.CheckpointTable.Credit;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns an attempt's checkpoints into notes on its commits. The notes remain after the checkpoints have expired. */
public final class CommitNoteWriter {
    private final Repo repo;
    private final CommitNoteStore notes;
    private final CheckoutNotes checkouts;

    public CommitNoteWriter(Repo repo, CommitNoteStore notes, CheckoutNotes checkouts) {
        this.checkouts = checkouts;
        this.repo = repo;
        this.notes = notes;
    }

    /**
     * Writes the notes of the attempt's commits, replacing a note only with a better one. Does not lock the attempt.
     */
    public synchronized void annotate(Caller caller, String attemptId) {
        // Text that git brought in is matched against the notes of others, so those come first.
        if (imports(repo.store().read(tx -> tx.checkpoints().of(attemptId)))) {
            repo.store().read(tx -> tx.checkpoints().awaitingNotes()).stream()
                    .filter(other -> !other.equals(attemptId))
                    .forEach(other -> Log.failures("annotate " + other, () -> write(caller, other)));
            checkouts.catchUp(caller);
        }
        write(caller, attemptId);
    }

    /** Whether git or a person may have brought in text that another attempt's agent wrote. */
    private static boolean imports(List<Checkpoint> chain) {
        return chain.stream().anyMatch(step -> step.credit().author() != Blame.Origin.AGENT && step.cause() == null);
    }

    private void write(Caller caller, String attemptId) {
        List<String> commits = repo.store().read(tx -> tx.checkpoints().commitsToAnnotate(attemptId));
        List<Checkpoint> chain = repo.store().read(tx -> tx.checkpoints().of(attemptId));
        if (!commits.isEmpty() && !chain.isEmpty()) {
            Git git = repo.git(caller);
            notes.save(caller, notes(git, repo.attempt(attemptId), chain, commits), null);
        }
        repo.store().update(tx -> tx.checkpoints().annotated(attemptId, commits.size(), chain.size()));
    }

    /**
     * Annotates every attempt and checkout that has changed since it was last annotated. A failure in one does not stop the others.
     */
    public void catchUp(Caller caller) {
        repo.store()
                .read(tx -> tx.checkpoints().awaitingNotes())
                .forEach(attemptId -> annotateOrWarn(caller, attemptId));
        checkouts.catchUp(caller);
    }

    /** Like {@link #annotate}, but only warns of a failure. The next {@link #catchUp} tries again. */
    public void annotateOrWarn(Caller caller, String attemptId) {
        try {
            annotate(caller, attemptId);
        } catch (AitException e) {
            Log.error("cannot annotate " + attemptId, e);
            caller.user().warn("cannot write the notes of %s: %s".formatted(attemptId, e.getMessage()));
        }
    }

    /** Replays those of the checkpoints that git still has. {@code hooked} are the blobs that a git hook may have made. */
    private CheckpointReplay replay(Git git, List<Checkpoint> chain, Set<String> hooked) {
        ObjectReader objects = new ObjectReader(git);
        Set<String> present =
                objects.describe(chain.stream().map(Checkpoint::oid).toList()).keySet();
        List<Checkpoint> steps =
                chain.stream().filter(step -> present.contains(step.oid())).toList();
        Map<Credit, LineSource> sources = repo.store().read(tx -> CreditSources.of(tx, steps));
        List<String> pairs = new ArrayList<>();
        List<@Nullable Checkpoint> played = new ArrayList<>();
        for (int i = 0; i < steps.size(); i++) {
            Checkpoint step = steps.get(i);
            // A fork of an attempt in a checkout has only the agent's checkpoints. What lies between them is nobody's.
            if (i > 0 && !step.parentOid().equals(steps.get(i - 1).oid())) {
                pairs.add(step.parentOid() + " " + steps.get(i - 1).oid());
                played.add(null);
            }
            pairs.add(step.oid() + " " + step.parentOid());
            played.add(step);
        }
        List<CommitDiffs.Change> changes = new CommitDiffs(git).of(pairs, List.of());
        CheckpointReplay replay = new CheckpointReplay(objects);
        for (int i = 0; i < played.size(); i++) {
            Checkpoint step = played.get(i);
            replay.play(
                    changes.get(i).files(),
                    step == null ? null : sources.get(step.credit()),
                    step != null && Checkpoints.COMMIT_HOOKS.equals(step.cause()));
            if (step != null && step.credit().author() == Blame.Origin.HUMAN) {
                changes.get(i).files().stream()
                        .filter(file -> file.blob() != null && hooked.contains(file.blob()))
                        .forEach(replay::doubtReplacements);
            }
        }
        return replay;
    }

    List<CommitNote> notes(Git git, Attempt attempt, List<Checkpoint> chain, List<String> commits) {
        List<NoteDraft> drafts = NoteDraft.of(git, commits);
        CheckpointReplay replay = replay(git, chain, mayComeFromHooks(git, attempt, chain, drafts));
        List<CommitNote> others = !imports(chain)
                ? List.of()
                : notes.all(git.caller()).values().stream()
                        .filter(note -> !attempt.id().equals(note.attemptId()))
                        .toList();
        return ownWork(drafts.stream()
                .filter(draft -> !isCherryPicked(draft.change(), attempt))
                .map(draft ->
                        draft.complete(draft.note(attempt.id(), file -> replay.note(file, draft.contents())), others))
                .toList());
    }

    /** If there is a pre-commit hook, the blobs of the commits that ait did not make, and so did not see before the hook. */
    private static Set<String> mayComeFromHooks(
            Git git, Attempt attempt, List<Checkpoint> chain, List<NoteDraft> drafts) {
        Set<String> checkpoints = chain.stream().map(Checkpoint::oid).collect(Collectors.toSet());
        Set<String> blobs = drafts.stream()
                .filter(draft -> !draft.change().message().contains(attempt.id())
                        && !checkpoints.contains(draft.change().commit()))
                .flatMap(draft -> draft.files().stream())
                .map(FileDiff::blob)
                .collect(Collectors.toSet());
        boolean personWrote = chain.stream().anyMatch(step -> step.credit().author() == Blame.Origin.HUMAN);
        return personWrote && !blobs.isEmpty() && new GitHooks(git).mayHave("pre-commit") ? blobs : Set.of();
    }

    /**
     * Drops the sources that added no line to any commit. Such a call only brought in others' work, as {@code git pull}
     * does.
     */
    private static List<CommitNote> ownWork(List<CommitNote> notes) {
        Set<LineSource> writers = notes.stream()
                .flatMap(note -> note.files().stream())
                .flatMap(file -> file.authors().ranges().stream())
                .flatMap(range -> Stream.of(range.source(), range.source().withoutToolEvidence()))
                .collect(Collectors.toSet());
        return notes.stream()
                .map(note -> note.keep(source -> !source.isKnown() || writers.contains(source)))
                .toList();
    }

    /** Whether the commit was cherry-picked into the attempt. Whoever ran that command did not write its lines. */
    private static boolean isCherryPicked(CommitDiffs.Change change, Attempt attempt) {
        long started = Instant.parse(attempt.startedAt()).getEpochSecond();
        return !change.message().contains(attempt.id())
                && (change.message().contains(CommitGraph.ATTEMPT_TRAILER + ": ")
                        || (change.authored() < started && change.committed() >= started));
    }
}
