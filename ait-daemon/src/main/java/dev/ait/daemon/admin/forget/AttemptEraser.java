package dev.ait.daemon.admin.forget;

import dev.ait.daemon.attempt.AttemptRenamer;
import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.memory.MemoryInjector;
import dev.ait.daemon.memory.MemoryServices;
import dev.ait.daemon.provenance.blame.CommitNoteWriter;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.provenance.note.CommitNoteStore;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.content.AbandonedObjects;
import dev.ait.daemon.swarm.work.ReviewLoop;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.daemon.workspace.removal.Trash;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Forgotten;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Erases what ait has stored of an attempt's words. An open attempt keeps its work, and the checkpoints that back it up.
 * Every step is safe to repeat, and the records that the others need go last, so running it again finishes it.
 */
public final class AttemptEraser {
    private static final String NEW_NAME = "forgotten-";
    private static final int ID_IN_NAME = 8;

    private final Repo repo;
    private final RunLiveness runs;
    private final AttemptRenamer renamer;
    private final Checkpoints checkpoints;
    private final CommitNoteStore notes;
    private final CommitNoteWriter noteWriter;
    private final MemoryServices memory;

    public AttemptEraser(
            Repo repo,
            RunLiveness runs,
            AttemptRenamer renamer,
            Checkpoints checkpoints,
            CommitNoteStore notes,
            CommitNoteWriter noteWriter,
            MemoryServices memory) {
        this.repo = repo;
        this.runs = runs;
        this.renamer = renamer;
        this.checkpoints = checkpoints;
        this.notes = notes;
        this.noteWriter = noteWriter;
        this.memory = memory;
    }

    /** Asks the user first. */
    public Forgotten forget(Caller caller, String attemptId) {
        Attempt asked = repo.withAttempt(caller, attemptId, found -> requireIdle(caller, found));
        if (!caller.user().confirm(question(asked))) {
            throw new AitException(ErrorCode.NOT_APPROVED, "nothing of %s has been erased".formatted(asked.name()))
                    .hint("to erase it for good without a question: ait attempt forget --yes " + asked.name());
        }
        List<String> deletedRefs = new ArrayList<>();
        List<String> remains = new ArrayList<>();
        repo.withAttempt(caller, attemptId, found -> {
            Attempt attempt = requireIdle(caller, found);
            if (attempt.workspacePresent() != asked.workspacePresent()) {
                throw new AitException(
                                ErrorCode.BUSY,
                                attempt.name() + " has changed since the question, so nothing has been erased")
                        .hint("run the command again");
            }
            erase(caller, attempt, deletedRefs, remains);
            return true;
        });
        Log.failures("bring memory up to date", () -> memory.catchUp(caller));
        if (!repo.store().purgeDeleted()) {
            remains.add(
                    "another program is reading the database, whose log so keeps the old text: end it, and run this command again");
        }
        return new Forgotten(attemptId, repo.attempt(attemptId).name(), deletedRefs, remains);
    }

    private Attempt requireIdle(Caller caller, Attempt attempt) {
        repo.store()
                .read(tx -> tx.subtasks()
                        .ofAttempt(attempt.id())
                        .map(subtask -> tx.swarms().get(subtask.swarmId())))
                .filter(swarm -> !swarm.state().hasEnded())
                .ifPresent(swarm -> {
                    throw new AitException(
                                    ErrorCode.BUSY,
                                    "%s belongs to the swarm %s, which has not ended"
                                            .formatted(attempt.name(), swarm.name()))
                            .hint("ait swarm stop " + swarm.name());
                });
        return runs.requireIdle(caller, attempt);
    }

    private static String question(Attempt attempt) {
        return attempt.workspacePresent()
                ? "Erase the prompts, output and memory of %s for good? Its work stays.".formatted(attempt.name())
                : "Erase the prompts, output, memory, backups and trash of %s for good? What has not landed is lost, and 'ait undo' cannot bring it back."
                        .formatted(attempt.name());
    }

    private void erase(Caller caller, Attempt attempt, List<String> deletedRefs, List<String> remains) {
        String id = attempt.id();
        AbandonedObjects objects =
                new AbandonedObjects(repo.git(caller), repo.layout().commonDir());
        List<String> commits = repo.store().read(tx -> tx.erasure().commits(id));
        Set<String> names = new HashSet<>(repo.store().read(tx -> tx.erasure().formerNames(id)));
        names.add(attempt.name());
        // With notes on its commits, blame goes on crediting the attempt once its checkpoints are gone.
        checkpoints.of(id);
        noteWriter.annotate(caller, id);
        Set<String> gone = Set.of();
        if (!attempt.workspacePresent()) {
            repo.store().update(tx -> tx.checkpoints().deleteAll(id));
            checkpoints.awaitPending(attempt.workspace());
            Map<String, String> refs = hiddenRefs(caller, attempt, names);
            refs.forEach(repo.git(caller).refs()::delete);
            deletedRefs.addAll(refs.keySet());
            gone = objects.commits(
                    Stream.concat(refs.values().stream(), commits.stream()).toList(), attempt.baseRefOid());
            Set<String> dropped = gone;
            repo.store().update(tx -> tx.erasure().dropWork(attempt, dropped));
            Trash.erase(repo.layout(), names)
                    .forEach(kept -> remains.add(kept + " holds a git repository, so it stays: delete it yourself"));
        }
        boolean packed = objects.deleteLoose(
                Stream.concat(gone.stream(), notes.forget(caller, id).stream()).toList());
        if (packed || !deletedRefs.isEmpty()) {
            remains.add(
                    "git keeps %s until it collects garbage: to do so now, while no agent runs, use 'git gc --prune=now'"
                            .formatted(
                                    packed
                                            ? "packed copies of its commits, notes and files"
                                            : "the content of its files"));
        }
        remains.addAll(new Leftovers(repo, caller, attempt).describe());
        deleteFiles(attempt);
        rename(caller, attempt);
        repo.store().update(tx -> tx.erasure().eraseText(tx.attempts().get(id)));
    }

    /** The refs and their tips. Those that keep what the agent dropped of the user's own are not among them. */
    private Map<String, String> hiddenRefs(Caller caller, Attempt attempt, Set<String> names) {
        Set<String> wanted = new HashSet<>(List.of(Checkpoints.ref(attempt.id()), ReviewLoop.ANCHORS + attempt.id()));
        names.forEach(name -> wanted.add(RemovalGuard.BACKUPS + name));
        Optional.ofNullable(attempt.backupRef()).ifPresent(wanted::add);
        repo.store()
                .read(tx -> tx.erasure().historyEntries(attempt.id()))
                .forEach(entry -> wanted.add(UndoRecorder.ref(entry)));
        Map<String, String> refs = new TreeMap<>();
        wanted.forEach(ref -> repo.git(caller).refs().resolve(ref).ifPresent(tip -> refs.put(ref, tip)));
        return refs;
    }

    /** Deletes the files that are named after the attempt, and the context of each attempt that was told of it. */
    private void deleteFiles(Attempt attempt) {
        RepoLayout layout = repo.layout();
        Path context = layout.agentFiles("context");
        Stream.concat(Stream.of(Disk.parent(layout.trace(""))), Disk.list(Disk.parent(context)).stream())
                .forEach(directory -> deleteNamedAfter(attempt.id(), directory));
        Disk.list(layout.sandbox(attempt.id())).forEach(Disk::delete);
        Disk.delete(layout.hostedTranscripts(attempt.id()));
        Disk.delete(layout.ait().resolve("report/graph.html"));
        List<String> told = repo.store().read(tx -> tx.erasure().toldOf(attempt.id()));
        for (Attempt reader : Stream.concat(
                        Stream.of(attempt),
                        told.stream()
                                .flatMap(id ->
                                        repo.store().read(tx -> tx.attempts().find(id)).stream()))
                .toList()) {
            deleteNamedAfter(reader.id(), context);
            MemoryInjector.deleteContextIn(reader.workspace());
            Optional.ofNullable(reader.trashPath())
                    .map(layout.root()::resolve)
                    .ifPresent(MemoryInjector::deleteContextIn);
        }
    }

    private static void deleteNamedAfter(String attemptId, Path directory) {
        if (Files.isDirectory(directory)) {
            Disk.list(directory).stream()
                    .filter(file -> String.valueOf(file.getFileName()).startsWith(attemptId))
                    .forEach(Disk::delete);
        }
    }

    /** Replaces a name that may have been made from a prompt or a title. */
    private void rename(Caller caller, Attempt attempt) {
        String name = NEW_NAME
                + attempt.id().substring(attempt.id().length() - ID_IN_NAME).toLowerCase(Locale.ROOT);
        boolean derived = repo.store().read(tx -> tx.intents().isUntitled(attempt.intentId()))
                || attempt.name().startsWith(AttemptNames.slug(attempt.intentTitle()));
        if (!derived || attempt.name().equals(name)) {
            return;
        }
        if (attempt.workspacePresent()) {
            renamer.rename(caller, attempt.id(), name);
        } else {
            Path place = attempt.isInPlace()
                    ? attempt.workspace()
                    : attempt.workspace().resolveSibling(name);
            repo.store()
                    .update(tx -> tx.attempt(attempt.id())
                            .renamed(name, AttemptNames.BRANCH_PREFIX + name, place)
                            .save());
        }
    }
}
