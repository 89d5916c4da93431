package dev.ait.daemon.memory.index;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.MemoryBacklogTable.Due;
import dev.ait.daemon.repo.store.MemoryNoteTable;
import dev.ait.daemon.repo.store.MemoryNoteTable.Anchor;
import dev.ait.daemon.repo.store.MemoryNoteTable.Kind;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.IntentStatus;
import dev.ait.schema.result.Standing;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Keeps the memory notes and their search index up to date with the database. It works in the background, and readers
 * first finish whatever is left, so results do not depend on the background's progress.
 */
public final class MemoryIndexer {
    private static final int BATCH = 64;
    private static final String EXCLUSIONS = "memory.exclusions";
    /**
     * The delay before background indexing. It lets a run's last writes arrive, and leaves the processor to the command
     * that the user is waiting for.
     */
    private static final long DELAY_MS = 300;

    private final Repo repo;
    private final AttemptMemoryWriter attempts;
    private final InstructionImporter imports;
    private final Executor later;
    private final ReentrantLock lock = new ReentrantLock(true);
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private final AtomicBoolean changed = new AtomicBoolean();
    private volatile Runnable afterChanges = () -> {};
    private volatile boolean closed;

    public MemoryIndexer(Repo repo, AttemptMemoryWriter attempts, InstructionImporter imports, Executor background) {
        this.repo = repo;
        this.attempts = attempts;
        this.imports = imports;
        this.later = CompletableFuture.delayedExecutor(DELAY_MS, TimeUnit.MILLISECONDS, background);
    }

    /** Sets a task to run in the background after indexing, if any note has changed. */
    public void afterChanges(Runnable work) {
        afterChanges = work;
    }

    public void catchUpSoon() {
        if (scheduled.compareAndSet(false, true)) {
            later.execute(() -> {
                scheduled.set(false);
                Log.failures("bring memory up to date", () -> {
                    if (!closed
                            && !repo.store()
                                    .read(tx -> tx.notes().backlog().next(1))
                                    .isEmpty()) {
                        work(MemoryRules.load(repo.layout()), TimeLimit.NONE);
                    }
                    if (!closed && changed.getAndSet(false)) {
                        afterChanges.run();
                    }
                });
            });
        }
    }

    /** Imports and indexes everything that is pending, and returns the current policy. */
    public MemoryRules catchUp(Caller caller) {
        return catchUp(caller, TimeLimit.NONE);
    }

    /** Like {@link #catchUp(Caller)}, but leaves to the background whatever is not done by the deadline. */
    public MemoryRules catchUp(Caller caller, TimeLimit deadline) {
        MemoryRules policy = MemoryRules.load(repo.layout());
        imports.refresh(caller, policy);
        work(policy, deadline);
        return policy;
    }

    /** As above, for an attempt's own agent. It is never given its own note, so it does not wait for that one. */
    public MemoryRules catchUpFor(Caller caller, Attempt attempt, TimeLimit deadline) {
        MemoryRules policy = MemoryRules.load(repo.layout());
        imports.refresh(caller, policy);
        if (repo.store().read(tx -> tx.notes().backlog().hasOtherThan(attempt) || !isIndexedWith(tx, policy))) {
            work(policy, deadline);
        }
        return policy;
    }

    /** Stops indexing, after waiting for the current batch. */
    public void close() {
        lock.lock();
        try {
            closed = true;
        } finally {
            lock.unlock();
        }
    }

    private void work(MemoryRules policy, TimeLimit deadline) {
        while (indexBatch(policy)) {
            if (deadline.hasPassed()) {
                catchUpSoon();
                return;
            }
        }
    }

    /** Indexes one batch, and returns whether there may be more. */
    private boolean indexBatch(MemoryRules policy) {
        lock.lock();
        try {
            if (closed) {
                return false;
            }
            reindexIfExclusionsChanged(policy);
            List<Due> due = repo.store().read(tx -> tx.notes().backlog().next(BATCH));
            if (due.isEmpty()) {
                return false;
            }
            List<String> ids = due.stream()
                    .filter(item -> item.kind() == Kind.NOTE)
                    .map(Due::id)
                    .toList();
            Map<String, MemoryNoteTable.Note> notes = ids.isEmpty()
                    ? Map.of()
                    : repo.store().read(tx -> tx.notes().withIds(ids)).stream()
                            .collect(Collectors.toMap(MemoryNoteTable.Entry::id, MemoryNoteTable.Entry::note));
            Map<String, Consumer<Transaction>> writes = new LinkedHashMap<>();
            for (Due item : due) {
                Log.failures(
                        "remember " + item.id(),
                        () -> writes.computeIfAbsent(item.id(), id -> prepare(item, policy, notes)));
            }
            repo.store().update(tx -> {
                writes.values().forEach(write -> write.accept(tx));
                tx.notes().backlog().doneThrough(due.get(due.size() - 1).number());
            });
            changed.set(true);
            return due.size() == BATCH;
        } finally {
            lock.unlock();
        }
    }

    private static boolean isIndexedWith(Transaction tx, MemoryRules policy) {
        return tx.setting(EXCLUSIONS).equals(Optional.of(policy.exclusions()));
    }

    private void reindexIfExclusionsChanged(MemoryRules policy) {
        if (!repo.store().read(tx -> isIndexedWith(tx, policy))) {
            repo.store().update(tx -> {
                if (tx.setting(EXCLUSIONS).isPresent()) {
                    tx.notes().backlog().addEveryAttempt();
                }
                tx.setSetting(EXCLUSIONS, policy.exclusions());
            });
        }
    }

    private Consumer<Transaction> prepare(Due item, MemoryRules policy, Map<String, MemoryNoteTable.Note> notes) {
        return switch (item.kind()) {
            case ATTEMPT -> attempt(item.id(), policy);
            case INTENT -> tx -> intent(tx, item.id());
            case NOTE -> tx -> Optional.ofNullable(notes.get(item.id())).ifPresent(note -> indexLegacyNote(tx, note));
        };
    }

    private Consumer<Transaction> attempt(String id, MemoryRules policy) {
        Optional<Attempt> attempt = repo.store().read(tx -> tx.attempts().find(id));
        if (attempt.isEmpty()
                || attempt.get().isCheckers()
                || repo.store()
                        .read(tx -> tx.attempts().isQuestion(id) || tx.erasure().isForgotten(id))) {
            return tx -> tx.notes().withdraw(id);
        }
        MemoryDraft draft = attempts.compose(id, policy);
        return tx -> {
            draft.save(tx);
            tx.notes().setStanding(id, draft.entry().standing());
            tx.notes().withdraw(attempt.get().intentId());
        };
    }

    /** Saves an intent's note. An intent has one only until it has attempts, whose notes replace it. */
    private static void intent(Transaction tx, String id) {
        tx.intents()
                .find(id)
                .filter(intent -> tx.attempts().ofIntent(id).isEmpty())
                .ifPresent(intent -> {
                    String body = (intent.title() + "\n" + requireNonNullElse(intent.description(), "")).strip();
                    boolean dropped =
                            intent.status() == IntentStatus.ABANDONED || intent.status() == IntentStatus.SUPERSEDED;
                    MemoryDraft.of(
                                    new MemoryNoteTable.Note(
                                            id,
                                            null,
                                            body,
                                            "intent:" + id,
                                            intent.createdAt(),
                                            intent.createdAt(),
                                            true),
                                    Kind.INTENT,
                                    dropped ? Standing.DROPPED : Standing.OPEN,
                                    null,
                                    Anchor.NONE)
                            .save(tx);
                });
    }

    /** Indexes a note from the Python ait. If the note came from an attempt, its source ends in that attempt's id. */
    private static void indexLegacyNote(Transaction tx, MemoryNoteTable.Note note) {
        int colon = note.source().lastIndexOf(':');
        Optional<Attempt> attempt =
                colon < 0 ? Optional.empty() : tx.attempts().find(note.source().substring(colon + 1));
        MemoryDraft.of(
                        note,
                        Kind.NOTE,
                        attempt.map(found -> AttemptMemoryWriter.standing(tx, found))
                                .orElse(Standing.SETTLED),
                        attempt.map(Attempt::id).orElse(null),
                        Anchor.NONE)
                .save(tx);
    }
}
