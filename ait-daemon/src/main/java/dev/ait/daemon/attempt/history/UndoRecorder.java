package dev.ait.daemon.attempt.history;

import dev.ait.daemon.attempt.history.HistoryEffects.AttemptState;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.repo.store.HistoryTable.Row;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes operations undoable, by recording the attempts' states before and after and pinning both on a ref. */
public final class UndoRecorder {
    private final Repo repo;

    public UndoRecorder(Repo repo) {
        this.repo = repo;
    }

    public static String ref(String entryId) {
        return "refs/ait/history/" + entryId;
    }

    /** A history entry whose operation is under way. Closing it records what changed, or drops it if nothing did. */
    public interface OpenEntry extends AutoCloseable {
        @Override
        void close();
    }

    /** Records the attempts' current states, so that whatever is done until the entry is closed can be undone. */
    public OpenEntry begin(Caller caller, String kind, String summary, List<String> attemptIds) {
        Row entry = open(
                caller,
                kind,
                summary,
                null,
                HistoryEffects.from(
                        attemptIds.stream().map(id -> state(caller, id)).toList()));
        return () -> closeOrWarn(caller, entry);
    }

    /** Runs the work as one entry of the history. */
    public void record(Caller caller, String kind, String summary, List<String> attemptIds, Runnable work) {
        try (OpenEntry entry = begin(caller, kind, summary, attemptIds)) {
            work.run();
        }
    }

    /** Closes the entry. On failure it warns, and leaves the entry for the next daemon to close. */
    public void closeOrWarn(Caller caller, Row entry) {
        try {
            close(caller, entry.entry().id());
        } catch (AitException e) {
            caller.user().warn("'ait history' does not have this operation yet: " + e.getMessage());
        }
    }

    /** Adds an entry for a finished operation whose starting state was captured earlier. */
    public void add(Caller caller, String kind, String summary, HistoryEffects start) {
        close(caller, open(caller, kind, summary, null, start).entry().id());
    }

    /** Adds a change of another attempt to the closed entry that caused it, so that one undo reverses both. */
    public void extend(Caller caller, String entryId, AttemptState before) {
        repo.requireLock(before.id());
        HistoryEffects old = HistoryEffects.of(
                        repo.store().read(tx -> tx.history().get(entryId)))
                .orElseThrow();
        HistoryEffects effects = new HistoryEffects(
                Stream.concat(old.before().stream(), Stream.of(before)).toList(),
                Stream.concat(old.after().stream(), Stream.of(state(caller, before.id())))
                        .toList(),
                old.moves(),
                old.checkout(),
                old.applied());
        pin(caller, entryId, effects);
        repo.store().update(tx -> {
            tx.history().setEffects(entryId, effects);
            tx.history()
                    .setAttempts(
                            entryId,
                            effects.before().stream().map(AttemptState::id).toList());
        });
    }

    public Row open(Caller caller, String kind, String summary, @Nullable Long undoes, HistoryEffects start) {
        List<String> ids = start.applied() != null
                ? List.of(start.applied().attemptId())
                : start.before().stream().map(AttemptState::id).toList();
        ids.forEach(repo::requireLock);
        Row entry = repo.store().write(tx -> tx.history().open(kind, summary, ids, undoes, start));
        pin(caller, entry.entry().id(), start);
        return entry;
    }

    /** Records the attempts' final states and closes the entry. Drops the entry if nothing has changed. */
    public void close(Caller caller, String entryId) {
        HistoryEffects start = HistoryEffects.of(
                        repo.store().read(tx -> tx.history().get(entryId)))
                .orElseThrow();
        HistoryEffects effects = new HistoryEffects(
                start.before(),
                start.before().stream()
                        .map(before -> state(caller, before.id()))
                        .toList(),
                start.moves(),
                start.checkout(),
                start.applied());
        if (effects.changedNothing()) {
            drop(caller, entryId);
        } else {
            close(caller, entryId, effects);
        }
    }

    /** Deletes an entry that changed nothing, or whose effects a later one has taken over. */
    public void drop(Caller caller, String entryId) {
        unpin(caller, entryId);
        repo.store().update(tx -> tx.history().drop(entryId));
    }

    /** Closes the entry with these effects. */
    public void close(Caller caller, String entryId, HistoryEffects effects) {
        pin(caller, entryId, effects);
        repo.store().update(tx -> {
            tx.history().setEffects(entryId, effects);
            tx.history().close(entryId);
        });
    }

    /** Adds a branch move to the open entry that includes the attempt. */
    public static void recordMove(Transaction tx, String attemptId, HistoryEffects.BranchMove move) {
        tx.history().unfinished().stream()
                .filter(row -> row.entry().attemptIds().contains(attemptId))
                .findFirst()
                .ifPresent(row -> {
                    HistoryEffects effects = HistoryEffects.of(row).orElseThrow();
                    List<HistoryEffects.BranchMove> moves = Stream.concat(effects.moves().stream(), Stream.of(move))
                            .toList();
                    tx.history()
                            .setEffects(
                                    row.entry().id(),
                                    new HistoryEffects(
                                            effects.before(),
                                            effects.after(),
                                            moves,
                                            effects.checkout(),
                                            effects.applied()));
                });
    }

    public AttemptState state(Caller caller, String attemptId) {
        Attempt attempt = repo.attempt(attemptId);
        String head = attempt.headOid();
        WorkingTreeState files = null;
        if (attempt.workspacePresent()) {
            // During a rebase the files are an intermediate state, so the branch's tip is used instead.
            boolean readable = Files.isDirectory(attempt.workspace())
                    && Git.in(attempt.workspace(), caller)
                            .files()
                            .operationInProgress()
                            .isEmpty();
            AttemptFiles found = readable ? AttemptFiles.of(repo, caller, attempt) : null;
            if (found != null && found.status().head() != null) {
                head = found.status().head();
                files = found.state();
            } else {
                head = repo.git(caller).refs().branchTip(attempt.branch()).orElse(head);
                String tree = repo.git(caller).trees().of(head);
                files = new WorkingTreeState(
                        tree,
                        AttemptFiles.ofDeletedWorktree(repo, caller, attempt, head)
                                .orElse(tree));
            }
        }
        return new AttemptState(
                attemptId,
                head,
                files,
                attempt.baseRefOid(),
                attempt.baseRefName(),
                attempt.reportedStatus(),
                attempt.verifiedStatus(),
                attempt.resultPromotionRef(),
                attempt.resultPromotionOid());
    }

    public void unpin(Caller caller, String entryId) {
        Refs refs = repo.git(caller).refs();
        refs.resolve(ref(entryId)).ifPresent(tip -> refs.delete(ref(entryId), tip));
    }

    private void pin(Caller caller, String entryId, HistoryEffects effects) {
        Git git = repo.git(caller);
        Set<String> commits = new LinkedHashSet<>();
        List<WorkingTreeState> states = new ArrayList<>();
        for (AttemptState state : Stream.concat(effects.before().stream(), effects.after().stream())
                .toList()) {
            commits.add(state.head());
            Optional.ofNullable(state.files()).ifPresent(states::add);
        }
        effects.moves().stream()
                .flatMap(move -> Stream.of(move.from(), move.to()))
                .filter(Objects::nonNull)
                .forEach(commits::add);
        Optional.ofNullable(effects.checkout())
                .ifPresent(change -> states.addAll(List.of(change.before(), change.after())));
        effects.moves().stream()
                .map(HistoryEffects.BranchMove::files)
                .filter(Objects::nonNull)
                .forEach(move -> states.addAll(List.of(move.before(), move.after())));
        Optional.ofNullable(effects.applied())
                .ifPresent(work -> states.add(new WorkingTreeState(work.start(), work.tree())));
        String tree = git.trees()
                .treeContaining(states.stream()
                        .flatMap(state -> Stream.of(state.index(), state.files()))
                        .collect(Collectors.toSet()));
        git.refs()
                .move(
                        ref(entryId),
                        git.refs().resolve(ref(entryId)).orElse(null),
                        git.trees().hiddenCommit(tree, commits, "For ait undo"),
                        "ait: history");
    }
}
