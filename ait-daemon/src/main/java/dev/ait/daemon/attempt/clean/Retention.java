package dev.ait.daemon.attempt.clean;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.store.HistoryTable;
import dev.ait.daemon.workspace.removal.Sweep;
import dev.ait.daemon.workspace.removal.Trash;
import dev.ait.schema.result.Attempt;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/**
 * Limits the age and size of what ait keeps for closed attempts: those that are promoted, discarded or empty, and have
 * no worktree. Open attempts and backup refs never expire.
 */
public final class Retention {
    static final Duration MAX_AGE = Duration.ofDays(90);
    static final Duration UPGRADE_COPY_AGE = Duration.ofDays(7);
    static final long MAX_TRACE_BYTES = 256L << 20;
    static final int MAX_CHECKPOINTED_ATTEMPTS = 2000;

    private final Repo repo;
    private final Trash trash;
    private final UndoRecorder recorder;
    private final BiConsumer<Caller, String> annotate;

    /** {@code annotate} writes an attempt's commit notes, so that blame still works after its checkpoints expire. */
    public Retention(Repo repo, Trash trash, UndoRecorder recorder, BiConsumer<Caller, String> annotate) {
        this.repo = repo;
        this.trash = trash;
        this.recorder = recorder;
        this.annotate = annotate;
    }

    /** Deletes what is past its limit, and returns the bytes freed outside git. */
    public synchronized long sweep(Caller caller, Sweep sweep) {
        Instant cutoff = repo.clock().instant().minus(MAX_AGE);
        if (!sweep.dryRun()) {
            expireCheckpoints(caller, cutoff);
            expireAgentFiles(cutoff);
            repo.store().expireCopy(repo.clock().instant().minus(UPGRADE_COPY_AGE));
            for (HistoryTable.Row old : repo.store().read(tx -> tx.history().before(cutoff))) {
                repo.store().update(tx -> tx.history().setEffects(old.entry().id(), null));
                recorder.unpin(caller, old.entry().id());
            }
        }
        return trash.sweep(sweep) + expireTraces(cutoff, sweep.dryRun());
    }

    private long expireTraces(Instant cutoff, boolean dryRun) {
        Set<String> open = repo.store().read(tx -> tx.attempts().present()).stream()
                .map(Attempt::id)
                .collect(Collectors.toSet());
        List<File> newestFirst = Disk.list(Disk.parent(repo.layout().trace(""))).stream()
                .map(Path::toFile)
                .filter(file -> !open.contains(file.getName().split("\\.", 2)[0]))
                .sorted(Comparator.comparing(File::getName).reversed())
                .toList();
        long seen = 0;
        long freed = 0;
        for (File file : newestFirst) {
            seen += file.length();
            if (seen > MAX_TRACE_BYTES || file.lastModified() < cutoff.toEpochMilli()) {
                freed += file.length();
                if (!dryRun) {
                    Disk.delete(file.toPath());
                }
            }
        }
        return freed;
    }

    /** Deletes what agents were handed, and the conversations of sandboxed and hosted ones. An empty directory still marks the sandbox. */
    private void expireAgentFiles(Instant cutoff) {
        RepoLayout layout = repo.layout();
        Disk.list(Disk.parent(layout.agentFiles("context"))).stream()
                .filter(Files::isDirectory)
                .flatMap(directory -> Disk.list(directory).stream())
                .filter(file -> isOfExpiredAttempt(file, cutoff))
                .forEach(Disk::delete);
        Disk.list(Disk.parent(layout.hosted("any"))).stream()
                .filter(directory -> isOfExpiredAttempt(directory, cutoff))
                .flatMap(directory -> Disk.list(directory).stream().filter(Files::isDirectory))
                .forEach(Disk::delete);
        Disk.list(Disk.parent(layout.sandbox("any"))).stream()
                .filter(directory -> isOfExpiredAttempt(directory, cutoff))
                .flatMap(directory -> Disk.list(directory).stream())
                .forEach(Disk::delete);
    }

    private boolean isOfExpiredAttempt(Path file, Instant cutoff) {
        String id = String.valueOf(file.getFileName()).split("[.-]", 2)[0];
        return repo.store()
                .read(tx -> tx.attempts().find(id))
                .filter(attempt ->
                        !attempt.workspacePresent() && attempt.endedAt() != null && endedBefore(attempt, cutoff))
                .isPresent();
    }

    private static boolean endedBefore(Attempt attempt, Instant cutoff) {
        return Instant.parse(requireNonNullElse(attempt.endedAt(), attempt.startedAt()))
                .isBefore(cutoff);
    }

    private void expireCheckpoints(Caller caller, Instant cutoff) {
        Refs refs = repo.git(caller).refs();
        List<String> ids = refs.namesUnder(Checkpoints.ref(""));
        List<Attempt> closed = repo.store()
                .read(tx -> ids.stream()
                        .flatMap(id -> tx.attempts().find(id).stream())
                        .filter(attempt -> !attempt.workspacePresent())
                        .toList());
        for (int i = 0; i < closed.size(); i++) {
            Attempt attempt = closed.get(i);
            if (closed.size() - i > MAX_CHECKPOINTED_ATTEMPTS || endedBefore(attempt, cutoff)) {
                Log.failures(
                        "expire the checkpoints of " + attempt.id(),
                        () -> repo.ifAttemptIdle(attempt.id(), idle -> expire(caller, refs, idle)));
            }
        }
    }

    private void expire(Caller caller, Refs refs, Attempt attempt) {
        if (!attempt.workspacePresent()) {
            annotate.accept(caller, attempt.id());
            repo.store().update(tx -> {
                tx.checkpoints().deleteAll(attempt.id());
                tx.carried().deleteAll(attempt.id());
            });
            refs.resolve(Checkpoints.ref(attempt.id()))
                    .ifPresent(tip -> refs.delete(Checkpoints.ref(attempt.id()), tip));
        }
    }
}
