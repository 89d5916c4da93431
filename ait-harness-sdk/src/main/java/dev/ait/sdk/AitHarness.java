package dev.ait.sdk;

import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.EventPayload;
import dev.ait.schema.wire.EventPayload.Agent;
import dev.ait.schema.wire.EventPayload.Category;
import dev.ait.schema.wire.EventPayload.FileAccess;
import dev.ait.schema.wire.EventPayload.Verification;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Reports an agent's work in one attempt, and keeps the attempt alive with heartbeats. It is thread-safe.
 *
 * <p>A call returns once the daemon has stored its event. It throws an {@link AitException} if the daemon refuses the
 * event, or with {@link ErrorCode#DAEMON_UNAVAILABLE} if no daemon answered in time. In that case do not repeat the
 * call: the event stays queued, and is sent with the next heartbeat, call or {@link #close}.
 */
public final class AitHarness implements AutoCloseable {
    /** The exit code of an attempt that was closed without being finished. */
    public static final int UNFINISHED = 1;

    private final EventSender sender;
    private final Thread heart;
    private final AtomicBoolean ended = new AtomicBoolean();
    private final AtomicBoolean closed = new AtomicBoolean();

    private AitHarness(EventSender sender, Duration heartbeatInterval) {
        this.sender = sender;
        this.heart = new Thread(() -> beat(heartbeatInterval), "ait-heartbeat");
        heart.setDaemon(true);
    }

    /** Starts the attempt. The first three arguments are from {@code ait attempt new}. */
    public static AitHarness open(Path socketPath, String attemptId, String token, Agent agent) {
        return open(socketPath, attemptId, token, agent, AitOptions.defaults());
    }

    public static AitHarness open(Path socketPath, String attemptId, String token, Agent agent, AitOptions options) {
        Endpoint endpoint = new Endpoint(socketPath, new DaemonStarter(DaemonStarter.directoryOf(socketPath), options));
        return open(endpoint, attemptId, token, agent, options);
    }

    static AitHarness open(Endpoint endpoint, String attemptId, String token, Agent agent, AitOptions options) {
        EventSender sender = new EventSender(endpoint, attemptId, token, options.patience());
        try {
            sender.send(new EventPayload.Started(agent));
        } catch (AitException e) {
            sender.close();
            throw e;
        }
        AitHarness harness = new AitHarness(sender, options.heartbeatInterval());
        harness.heart.start();
        return harness;
    }

    /** Reports a tool call that has ended. Paths are relative to the attempt's worktree. */
    public void recordTool(String name, Category category, Duration duration, boolean success, FileAccess... files) {
        recordTool(new EventPayload.Tool(name, category, duration.toMillis(), success, List.of(files), null));
    }

    public void recordTool(EventPayload.Tool call) {
        send(call);
    }

    /** Ends the attempt. An exit code of 0 claims success, which the daemon checks against git. */
    public void finish(int exitCode) {
        finish(new EventPayload.Finished(exitCode, null, null, null));
    }

    public void finish(int exitCode, Verification checks) {
        finish(new EventPayload.Finished(exitCode, null, null, checks));
    }

    public void finish(EventPayload.Finished result) {
        end(result);
    }

    /**
     * Reports that the agent has itself landed the work on a branch, named as {@code refs/heads/NAME}.
     *
     * @throws AitException with {@link ErrorCode#WRONG_STATE} if git does not show the work there
     */
    public void promoted(String ref, List<String> commitOids) {
        Optional<String> warning = end(new EventPayload.Promoted(ref, List.copyOf(commitOids)));
        if (warning.isPresent()) {
            throw new AitException(ErrorCode.WRONG_STATE, warning.get());
        }
    }

    /** Reports the attempt as discarded. Its worktree stays until {@link AitClient#discard}. */
    public void discarded(String reason) {
        end(new EventPayload.Discarded(reason));
    }

    /**
     * Closes the harness. An attempt that has not been ended fails with {@link #UNFINISHED}, since an exception may be
     * the reason for closing.
     */
    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        heart.interrupt();
        boolean interrupted = Thread.interrupted();
        try (sender) {
            heart.join();
            if (ended.get()) {
                sender.flush();
            } else {
                sender.send(new EventPayload.Finished(UNFINISHED, null, null, null));
            }
        } catch (InterruptedException e) {
            interrupted = true;
            throw new AitException(ErrorCode.DAEMON_UNAVAILABLE, "interrupted while closing the attempt", e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /**
     * Sends a final event. The attempt counts as ended even if the event is only queued, so that {@link #close} does
     * not contradict it. It does not count as ended if the daemon could not confirm a promotion.
     */
    private Optional<String> end(EventPayload ending) {
        boolean endedBefore = ended.getAndSet(true);
        try {
            Optional<String> warning = send(ending);
            if (warning.isPresent() && ending instanceof EventPayload.Promoted) {
                ended.set(endedBefore);
            }
            return warning;
        } catch (AitException e) {
            ended.set(endedBefore || e.code() == ErrorCode.DAEMON_UNAVAILABLE);
            throw e;
        }
    }

    private Optional<String> send(EventPayload payload) {
        if (closed.get()) {
            throw new IllegalStateException("the harness is closed");
        }
        return sender.send(payload);
    }

    private void beat(Duration interval) {
        while (!closed.get()) {
            try {
                Thread.sleep(interval.toMillis());
                if (ended.get()) {
                    sender.flush();
                } else {
                    sender.send(new EventPayload.Heartbeat());
                }
            } catch (InterruptedException e) {
                return;
            } catch (AitException e) {
                System.getLogger(AitHarness.class.getName())
                        .log(System.Logger.Level.DEBUG, "a heartbeat did not get through", e);
            }
        }
    }
}
