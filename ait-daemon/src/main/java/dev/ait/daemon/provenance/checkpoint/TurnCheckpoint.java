package dev.ait.daemon.provenance.checkpoint;

import dev.ait.daemon.repo.store.CheckpointTable.Credit;
import dev.ait.daemon.repo.store.EventLookup;
import dev.ait.daemon.repo.store.Store;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/**
 * The checkpoint at a prompt or at the end of a turn. A prompt never waits for it, as the agent can wait at its first write
 * instead. The end of a turn waits until all that the agent wrote is on disk, because nothing would stop the person from
 * editing. Usually that is so already.
 *
 * @param late whether the report is being replayed because no daemon was running when it was made
 */
record TurnCheckpoint(WorktreeCheckpointer checkpointer, EventLookup.Boundary boundary, boolean late) {
    /** Returns the start of the check for changes that the watch cannot see. */
    Runnable record() {
        Workplace place = place();
        CheckpointQueue queue = place.queue();
        OpenToolCalls open = place.calls(checkpointer.attempt());
        boolean waits = boundary.endsTurn() && !late;
        // A turn ends only when the checkpoint of its last call has been made.
        boolean accounted = waits && queue.awaitIdle() && open.accountsForAll();
        open.missed();
        List<OpenToolCalls.Running> rivals = place.running();
        Optional<FileCopies> changed = late
                ? Optional.empty()
                : FileCopies.ofAllChanged(place, checkpointer.checkpoints().last(checkpointer.attempt()));
        AtomicReference<ScanRule> used = new AtomicReference<>();
        Runnable work = () -> {
            Attempt attempt = checkpointer.attempt();
            boolean first = !boundary.endsTurn()
                    && !attempt.isInPlace()
                    && store().read(tx -> Checkpoints.isSilent(tx, attempt.id(), boundary.atMs()));
            ScanRule before = new ScanRule(credit(first, accounted), null, rivals, place.background());
            used.set(before);
            if (changed.isPresent()) {
                checkpointer.recordCopies(changed.get(), before, true);
            } else if (waits) {
                checkpointer.recordAll(before);
            } else if (!late || !attempt.isInPlace()) {
                // In a checkout, the late calls that follow have yet to claim their lines.
                scanAfterwards(before, first || (!late && !open.startsAreReported()));
            }
            store().update(tx -> tx.eventLookup().setBoundary(attempt.id(), boundary));
            if (!late) {
                open.caughtUpAtTurn();
            }
        };
        if (changed.filter(copies -> copies.files().isEmpty()).isPresent() && queue.isIdle()) {
            work.run();
        } else {
            queue.readWorktree(work);
            if (waits) {
                queue.awaitWorktreeReads();
            }
        }
        return changed.isEmpty()
                ? () -> {}
                : () -> queue.check(() -> Optional.ofNullable(used.get())
                        .ifPresent(rule -> checkpointer.recordUnreported(upToBoundary(rule))));
    }

    /** After a crash that may have cut the check short: what is older than the end of the turn is not the person's. */
    void repeatCheck() {
        place().queue()
                .readWorktree(() -> checkpointer.recordAll(
                        (path, time) -> time.isBefore(at()) ? Authorship.of(nobody()) : Authorship.LATER));
    }

    /**
     * Scans while the files may be changing. Those that have changed since the report may be the agent's or the person's,
     * and get no author, unless they are to be left to the call that may yet report them.
     */
    private void scanAfterwards(ScanRule before, boolean leaveNewer) {
        ScanRule since = new ScanRule(nobody(), null, before.rivals(), before.background());
        if (late && leaveNewer) {
            // The agent had only just started, so what it has deleted or moved since is its own.
            checkpointer.recordAll((path, time) -> time.isBefore(at()) ? before.decide(path, time) : Authorship.LATER);
        } else {
            (late ? checkpointer : checkpointer.watching())
                    .recordAll(
                            leaveNewer
                                    ? upToBoundary(before)
                                    : (path, time) -> (time.isAfter(at()) ? since : before).decide(path, time));
        }
    }

    private WorktreeCheckpointer.CreditRule upToBoundary(ScanRule rule) {
        return (path, time) -> time.isAfter(at()) ? Authorship.LATER : rule.decide(path, time);
    }

    private Credit credit(boolean firstPrompt, boolean accounted) {
        Attempt attempt = checkpointer.attempt();
        if (attempt.isInPlace()) {
            return nobody();
        }
        Credit credit = firstPrompt
                ? Credit.of(attempt.id(), Blame.Origin.HUMAN)
                : checkpointer.checkpoints().creditAt(attempt, boundary.atMs() - 1, accounted);
        // If the previous turn never reported its end, the changes may be the agent's or the person's.
        return !boundary.endsTurn() && credit.author() == Blame.Origin.AGENT ? nobody() : credit;
    }

    private Credit nobody() {
        return Credit.of(checkpointer.attempt().id(), Blame.Origin.UNKNOWN);
    }

    private Instant at() {
        return Instant.ofEpochMilli(boundary.atMs() + 1);
    }

    private Store store() {
        return checkpointer.repo().store();
    }

    private Workplace place() {
        return checkpointer.checkpoints().workplace(checkpointer.attempt());
    }
}
