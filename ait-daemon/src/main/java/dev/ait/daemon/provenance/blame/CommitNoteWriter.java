package dev.ait.daemon.provenance.blame;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.provenance.match.CheckpointReplay;
import dev.ait.daemon.provenance.note.CommitNote;
import dev.ait.daemon.provenance.note.CommitNoteStore;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.content.CommitDiffs;
import dev.ait.daemon.repo.git.content.FileDiff;
import dev.ait.daemon.repo.git.content.FileFingerprints;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.daemon.repo.store.CheckpointTable.Checkpoint;
import dev.ait.daemon.repo.store.CheckpointTable.Credit;
import dev.ait.daemon.repo.store.EventLookup;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns an attempt's checkpoints into notes on its commits. The notes remain after the checkpoints have expired. */
public final class CommitNoteWriter {
    private final Repo repo;
    private final CommitNoteStore notes;

    public CommitNoteWriter(Repo repo, CommitNoteStore notes) {
        this.repo = repo;
        this.notes = notes;
    }

    /**
     * Writes the notes of the attempt's commits, replacing a note only with a better one. Does not lock the attempt.
     */
    public synchronized void annotate(Caller caller, String attemptId) {
        List<String> commits = repo.store().read(tx -> tx.checkpoints().commitsToAnnotate(attemptId));
        List<Checkpoint> chain = repo.store().read(tx -> tx.checkpoints().of(attemptId));
        if (!commits.isEmpty() && !chain.isEmpty()) {
            Git git = repo.git(caller);
            notes.save(caller, notes(git, repo.attempt(attemptId), replay(git, chain), commits), null);
        }
        repo.store().update(tx -> tx.checkpoints().annotated(attemptId, commits.size(), chain.size()));
    }

    /**
     * Annotates every attempt that has changed since it was last annotated. A failure in one does not stop the others.
     */
    public void catchUp(Caller caller) {
        repo.store()
                .read(tx -> tx.checkpoints().awaitingNotes())
                .forEach(attemptId -> annotateOrWarn(caller, attemptId));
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

    /** Replays those of the checkpoints that git still has. */
    CheckpointReplay replay(Git git, List<Checkpoint> chain) {
        ObjectReader objects = new ObjectReader(git);
        Set<String> present =
                objects.describe(chain.stream().map(Checkpoint::oid).toList()).keySet();
        List<Checkpoint> steps =
                chain.stream().filter(step -> present.contains(step.oid())).toList();
        Map<Credit, LineSource> sources = repo.store().read(tx -> sources(tx, steps));
        List<CommitDiffs.Change> changes = new CommitDiffs(git)
                .of(
                        steps.stream()
                                .map(step -> step.oid() + " " + step.parentOid())
                                .toList(),
                        List.of());
        CheckpointReplay replay = new CheckpointReplay(objects);
        for (int i = 0; i < steps.size(); i++) {
            replay.play(changes.get(i).files(), sources.get(steps.get(i).credit()));
        }
        return replay;
    }

    List<CommitNote> notes(Git git, Attempt attempt, CheckpointReplay replay, List<String> commits) {
        ObjectReader objects = new ObjectReader(git);
        List<CommitNote> made = new ArrayList<>();
        for (CommitDiffs.Change change :
                new CommitDiffs(git).of(objects.describe(commits).keySet(), List.of())) {
            if (isCherryPicked(change, attempt)) {
                continue;
            }
            List<FileDiff> changed = change.files().stream()
                    .filter(file -> file.blob() != null && !file.hunks().isEmpty())
                    .toList();
            Map<String, FileFingerprints> contents = objects.lines(changed.stream()
                    .flatMap(file -> Stream.of(file.blob(), file.formerBlob()))
                    .filter(Objects::nonNull)
                    .toList());
            made.add(CommitNote.of(
                    change,
                    attempt.id(),
                    changed.stream().map(file -> replay.note(file, contents)).toList()));
        }
        return ownWork(made);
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

    private static Map<Credit, LineSource> sources(Transaction tx, List<Checkpoint> chain) {
        Map<Credit, LineSource> sources = new HashMap<>();
        Map<String, List<Credit>> byAttempt = chain.stream()
                .map(Checkpoint::credit)
                .filter(credit -> credit.author() != Blame.Origin.UNKNOWN)
                .collect(Collectors.groupingBy(Credit::attemptId));
        byAttempt.forEach((attemptId, credits) -> {
            Attempt attempt = tx.attempts().get(attemptId);
            boolean untitled = tx.intents().isUntitled(attempt.intentId());
            Map<String, EventLookup.Event> calls = tx.eventLookup()
                    .find(
                            attemptId,
                            credits.stream()
                                    .map(Credit::callId)
                                    .filter(Objects::nonNull)
                                    .toList());
            credits.forEach(
                    credit -> sources.put(credit, source(attempt, untitled, credit, calls.get(credit.callId()))));
        });
        return sources;
    }

    /** The credit's model, or else the attempt's, because some agents name their model only after their first call. */
    static @Nullable String model(Attempt attempt, Credit credit) {
        return credit.model() == null && attempt.agentId().equals(credit.agentId())
                ? attempt.agentModel()
                : credit.model();
    }

    private static LineSource source(
            Attempt attempt, boolean untitled, Credit credit, EventLookup.@Nullable Event call) {
        return new LineSource(
                credit.author(),
                credit.imported()
                        ? Blame.Evidence.IMPORTED
                        : call == null || credit.inferred() ? Blame.Evidence.ATTEMPT : Blame.Evidence.TOOL,
                attempt.id(),
                attempt.name(),
                attempt.intentId(),
                attempt.intentTitle(),
                untitled ? Boolean.TRUE : null,
                credit.agentId(),
                model(attempt, credit),
                call == null ? null : call.tool(),
                credit.promptId(),
                credit.callId(),
                null,
                null);
    }
}
