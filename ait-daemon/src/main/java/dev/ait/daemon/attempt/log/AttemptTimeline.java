package dev.ait.daemon.attempt.log;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.git.content.CommitDiffs;
import dev.ait.daemon.repo.store.CheckpointTable.Checkpoint;
import dev.ait.daemon.repo.store.EvidenceTable;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.TimelineEntry;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Lists an attempt's events in order of time. A checkpoint is attached to the tool call that caused it, or else is an
 * entry of its own.
 */
public final class AttemptTimeline {
    private static final int MAX_PATCH_BYTES = 1 << 20;

    private final Repo repo;
    private final Checkpoints checkpoints;

    private record TimedEntry(long atMs, TimelineEntry entry) {}

    public AttemptTimeline(Repo repo, Checkpoints checkpoints) {
        this.repo = repo;
        this.checkpoints = checkpoints;
    }

    public List<TimelineEntry> of(Caller caller, String attemptId, boolean patches) {
        List<Checkpoint> chain = checkpoints.of(attemptId);
        List<EvidenceTable.Timed> events = repo.store().read(tx -> tx.evidence().events(attemptId));
        Set<String> eventIds = events.stream().map(EvidenceTable.Timed::id).collect(Collectors.toSet());
        Trees trees = repo.git(caller).trees();
        Map<String, List<AttemptDiff.FileChange>> stats = new CommitDiffs(repo.git(caller))
                .stats(chain.stream()
                        .map(checkpoint -> checkpoint.oid() + " " + checkpoint.parentOid())
                        .toList());
        Map<String, TimelineEntry.Change> byCall = new HashMap<>();
        List<TimedEntry> entries = new ArrayList<>();
        for (int i = 0; i < chain.size(); i++) {
            Checkpoint checkpoint = chain.get(i);
            List<AttemptDiff.FileChange> files = stats.getOrDefault(checkpoint.oid(), List.of());
            TimelineEntry.Change change = new TimelineEntry.Change(
                    i + 1,
                    checkpoint.oid(),
                    checkpoint.credit().author(),
                    files,
                    patches && !files.isEmpty() ? patch(trees, checkpoint) : null);
            if (eventIds.contains(checkpoint.credit().callId())
                    && !byCall.containsKey(checkpoint.credit().callId())) {
                byCall.put(checkpoint.credit().callId(), change);
            } else {
                String at = Times.text(Instant.ofEpochMilli(checkpoint.atMs()));
                entries.add(new TimedEntry(
                        checkpoint.atMs(),
                        new TimelineEntry(
                                at, "checkpoint", checkpoint.cause(), null, null, null, null, List.of(), change)));
            }
        }
        events.forEach(event ->
                entries.add(new TimedEntry(event.atMs(), event.entry().with(byCall.get(event.id())))));
        return entries.stream()
                .sorted(Comparator.comparingLong(TimedEntry::atMs))
                .map(TimedEntry::entry)
                .toList();
    }

    private static String patch(Trees trees, Checkpoint checkpoint) {
        ByteArrayOutputStream patch = new ByteArrayOutputStream() {
            @Override
            public synchronized void write(byte[] bytes, int offset, int length) {
                super.write(bytes, offset, Math.min(length, MAX_PATCH_BYTES - size()));
            }
        };
        trees.writePatch(checkpoint.parentOid(), checkpoint.oid(), List.of(), patch);
        return ByteStrings.decode(patch.toByteArray()) + (patch.size() == MAX_PATCH_BYTES ? "\n… cut at 1 MiB\n" : "");
    }
}
