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
 * Keeps the notes and their index up with the store. It works in the background, and every reader first does what is
 * left, so no answer depends on how far the background has come.
 */
public final class MemoryIndexer {
    private static final int BATCH = 64;
    private static final String EXCLUSIONS = "memory.exclusions";
    /** Lets a run's last writes arrive, and keeps this work off the processor while its caller waits. */
    private static final long SETTLE_MS = 300;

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
        this.later = CompletableFuture.delayedExecutor(SETTLE_MS, TimeUnit.MILLISECONDS, background);
    }

    /** Sets what the background does once it has caught up, if any note has changed. */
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

    /** Returns the policy that now holds. */
    public MemoryRules catchUp(Caller caller) {
        return catchUp(caller, TimeLimit.NONE);
    }

    /** For those who cannot wait: what is not done by the deadline is left to the background. */
    public MemoryRules catchUp(Caller caller, TimeLimit deadline) {
        MemoryRules policy = MemoryRules.load(repo.layout());
        imports.refresh(caller, policy);
        work(policy, deadline);
        return policy;
    }

    /** Waits for the batch under way. */
    public void close() {
        lock.lock();
        try {
            closed = true;
        } finally {
            lock.unlock();
        }
    }

    private void work(MemoryRules policy, TimeLimit deadline) {
        while (step(policy)) {
            if (deadline.hasPassed()) {
                catchUpSoon();
                return;
            }
        }
    }

    /** Does one batch, and says whether there may be more. */
    private boolean step(MemoryRules policy) {
        lock.lock();
        try {
            if (closed) {
                return false;
            }
            followPolicy(policy);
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

    private void followPolicy(MemoryRules policy) {
        if (!repo.store().read(tx -> tx.setting(EXCLUSIONS)).equals(Optional.of(policy.exclusions()))) {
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
            case NOTE -> tx -> Optional.ofNullable(notes.get(item.id())).ifPresent(note -> inherited(tx, note));
        };
    }

    private Consumer<Transaction> attempt(String id, MemoryRules policy) {
        Optional<Attempt> attempt = repo.store().read(tx -> tx.attempts().find(id));
        if (attempt.isEmpty() || attempt.get().isCheckers()) {
            return tx -> tx.notes().withdraw(id);
        }
        MemoryDraft draft = attempts.compose(id, policy);
        return tx -> {
            draft.save(tx);
            tx.notes().setStanding(id, draft.entry().standing());
            tx.notes().withdraw(attempt.get().intentId());
        };
    }

    /** An intent has a note of its own only until its attempts speak for it. */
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

    /** A note from the Python ait, whose source ends in the id of the attempt that it came from, if any. */
    private static void inherited(Transaction tx, MemoryNoteTable.Note note) {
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
