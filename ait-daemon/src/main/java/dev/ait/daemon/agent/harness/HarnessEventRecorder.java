package dev.ait.daemon.agent.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.agent.hook.ObservationSanitizer;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.provenance.checkpoint.ToolCheckpoints;
import dev.ait.daemon.provenance.checkpoint.ToolInput;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.store.AttemptTable;
import dev.ait.daemon.repo.store.AttemptUpdate;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import dev.ait.schema.wire.Ack;
import dev.ait.schema.wire.Event;
import dev.ait.schema.wire.EventPayload;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Applies events of protocol version 1. Only events that may have changed files, or that end an attempt, run git, and
 * never inside a transaction.
 */
public final class HarnessEventRecorder {
    private static final int MAX_OWNERS = 1000;

    private final Repo repo;
    private final AttemptRefresher refresher;
    private final ToolCheckpoints checkpoints;
    private final Caller daemon;
    private final Redactor redactor;
    private final LruCache<String, Owner> owners = new LruCache<>(MAX_OWNERS);

    /** The token and worktree that an earlier event was verified against, cached to save later ones a database read. */
    private record Owner(String token, Path workspace) {
        boolean admits(Event event) {
            String inside = workspace + "/";
            return MessageDigest.isEqual(
                            token.getBytes(UTF_8), event.ownershipToken().getBytes(UTF_8))
                    && (!(event.payload() instanceof EventPayload.Tool tool)
                            || tool.files().stream()
                                    .allMatch(file -> !file.path().contains("..")
                                            && (!file.path().startsWith("/")
                                                    || file.path().startsWith(inside))));
        }
    }

    public HarnessEventRecorder(Repo repo, AttemptRefresher refresher, ToolCheckpoints checkpoints, Caller daemon) {
        this.checkpoints = checkpoints;
        this.repo = repo;
        this.refresher = refresher;
        this.daemon = daemon;
        this.redactor = repo.redactor(daemon);
    }

    /** The event has been committed to the database when this returns. */
    public Ack.EventAck accept(Event event) {
        Path workspace = ownedWorkspace(event);
        ObservationSanitizer sanitizer = new ObservationSanitizer(redactor, workspace);
        EventPayload payload = event.payload();
        if (payload instanceof EventPayload.Tool tool) {
            Observation.ToolCall call = toCall(tool);
            Ack.EventAck ack =
                    apply(event, sanitizer.clean(observation(event, Kind.TOOL, tool.payloadRef(), call)), tx -> true);
            if (!ack.duplicate() && ToolCheckpoints.mayHaveWritten(call)) {
                Attempt attempt = repo.attempt(event.attemptId());
                if (attempt.resultExitCode() == null) {
                    checkpoints.callEnds(
                            daemon,
                            attempt,
                            new ToolCheckpoints.Report(call, null, null, attempt.workspace(), ToolInput.NONE),
                            event.eventId());
                }
            }
            return ack;
        }
        if (payload instanceof EventPayload.Started started) {
            EventPayload.Agent given = started.agent();
            EventPayload.Agent agent = new EventPayload.Agent(
                    sanitizer.label(given.agentId()),
                    sanitizer.label(given.harness()),
                    sanitizer.label(given.harnessVersion()),
                    given.model() == null ? null : sanitizer.label(given.model()));
            return apply(
                    event,
                    observation(event, Kind.STARTED, agent.agentId(), null),
                    tx -> start(tx, event.attemptId(), agent));
        }
        if (payload instanceof EventPayload.Finished finished) {
            return afterCheckpoint(
                    event,
                    () -> apply(
                            event,
                            observation(event, Kind.FINISHED, "exit status " + finished.exitCode(), null),
                            tx -> finish(tx, event, finished, sanitizer)));
        }
        if (payload instanceof EventPayload.Promoted promoted) {
            return afterCheckpoint(event, () -> promote(event, promoted, sanitizer));
        }
        if (payload instanceof EventPayload.Discarded discarded) {
            return apply(
                    event,
                    sanitizer.clean(observation(event, Kind.DISCARDED, discarded.reason(), null)),
                    tx -> discard(tx, event.attemptId()));
        }
        return apply(event, observation(event, Kind.HEARTBEAT, null, null), tx -> true);
    }

    private static Observation.ToolCall toCall(EventPayload.Tool tool) {
        return new Observation.ToolCall(
                tool.toolName(), null, tool.category(), tool.durationMs(), tool.success(), tool.files());
    }

    /**
     * Verifies the token, and returns the worktree. A cached token stays valid. A cached path goes stale after a
     * rename, so it is read again when an event has paths outside it.
     */
    private Path ownedWorkspace(Event event) {
        Owner known = owners.get(event.attemptId());
        if (known != null && known.admits(event)) {
            return known.workspace();
        }
        Path workspace = repo.store().read(tx -> ownedWorkspace(tx, event));
        owners.put(event.attemptId(), new Owner(event.ownershipToken(), workspace));
        return workspace;
    }

    private static Path ownedWorkspace(Transaction tx, Event event) {
        AttemptTable.Ownership owner = tx.attempts()
                .ownership(event.attemptId())
                .orElseThrow(() -> new AitException(
                        ErrorCode.NOT_FOUND, "there is no attempt " + Texts.clip(event.attemptId(), 120)));
        if (!MessageDigest.isEqual(
                owner.tokenHash().getBytes(UTF_8),
                Ids.sha256(event.ownershipToken()).getBytes(UTF_8))) {
            throw new AitException(ErrorCode.INVALID_INPUT, "wrong ownership token for attempt " + event.attemptId());
        }
        return owner.workspace();
    }

    private static Observation observation(
            Event event, Kind kind, @Nullable String text, Observation.@Nullable ToolCall call) {
        return new Observation(event.eventId(), kind, Times.parse(event.sentAt()), text, call);
    }

    /**
     * Stores the observation and, unless it is a duplicate, applies {@code change}, which returns whether it had an
     * effect.
     */
    private Ack.EventAck apply(Event event, Observation seen, Predicate<Transaction> change) {
        return repo.store().write(tx -> {
            boolean fresh = tx.evidence().add(event.attemptId(), seen);
            String warning = fresh && seen.kind() == Kind.WARNING ? seen.text() : null;
            return new Ack.EventAck(
                    true,
                    event.eventId(),
                    event.eventType(),
                    event.attemptId(),
                    !fresh,
                    fresh && change.test(tx),
                    warning);
        });
    }

    /**
     * Checkpoints before applying the event, so that the agent gets the credit and a crash in between loses nothing.
     */
    private Ack.EventAck afterCheckpoint(Event event, Supplier<Ack.EventAck> work) {
        return repo.withAttempt(event.attemptId(), attempt -> {
            if (!repo.store().read(tx -> tx.evidence().has(attempt.id(), event.eventId()))) {
                Log.failures("verify " + attempt.id(), () -> refresher.checkpointAndRefresh(daemon, attempt));
            }
            return work.get();
        });
    }

    /** A start event that arrives after the end still identifies the agent, but does not restart the attempt. */
    private static boolean start(Transaction tx, String attemptId, EventPayload.Agent agent) {
        Attempt attempt = tx.attempts().get(attemptId);
        boolean ended = attempt.endedAt() != null;
        if (!ended) {
            tx.attempt(attemptId).agent(agent).running().save();
        } else if (attempt.agentHarnessVersion() == null) {
            tx.attempt(attemptId).agent(agent).save();
        }
        return !ended || attempt.agentHarnessVersion() == null;
    }

    private static boolean finish(
            Transaction tx, Event event, EventPayload.Finished finished, ObservationSanitizer sanitizer) {
        if (tx.attempts().get(event.attemptId()).resultExitCode() != null) {
            return false;
        }
        AttemptUpdate update = tx.attempt(event.attemptId())
                .ended(ReportedStatus.FINISHED, finished.exitCode(), Times.parse(event.sentAt()))
                .traces(
                        finished.rawTraceRef() == null ? null : sanitizer.reference(finished.rawTraceRef()),
                        finished.logsRef() == null ? null : sanitizer.reference(finished.logsRef()));
        if (finished.verification() != null) {
            update.checks(finished.verification());
        }
        update.save();
        AttemptRefresher.updateStatus(tx, event.attemptId());
        return true;
    }

    private Ack.EventAck promote(Event event, EventPayload.Promoted claim, ObservationSanitizer sanitizer) {
        Attempt attempt = repo.attempt(event.attemptId());
        if (attempt.verifiedStatus() == VerifiedStatus.DISCARDED) {
            throw new AitException(ErrorCode.WRONG_STATE, "attempt %s has been discarded".formatted(attempt.id()));
        }
        Git git = repo.git(daemon);
        String branch = Refs.shortName(claim.promotionRef());
        Optional<String> tip = git.refs()
                .branchTip(branch)
                .filter(oid ->
                        !branch.equals(attempt.branch()) && !attempt.headOid().equals(attempt.baseRefOid()))
                .filter(oid -> claim.commitOids().stream()
                        .allMatch(claimed -> git.refs().resolve(claimed).isPresent()))
                .filter(oid -> git.commits().hasContentOf(oid, attempt.headOid()));
        if (tip.isEmpty()) {
            return apply(
                    event,
                    sanitizer.clean(observation(
                            event,
                            Kind.WARNING,
                            "not believed: git does not show the attempt's work on " + branch,
                            null)),
                    tx -> false);
        }
        return apply(event, observation(event, Kind.PROMOTED, "to " + branch, null), tx -> {
            tx.attempt(attempt.id()).promoted(claim.promotionRef(), tip.get()).save();
            return true;
        });
    }

    private static boolean discard(Transaction tx, String attemptId) {
        boolean open = !tx.attempts().get(attemptId).verifiedStatus().isDecided();
        if (open) {
            tx.attempt(attemptId).verified(VerifiedStatus.DISCARDED).save();
        }
        return open;
    }
}
