package dev.ait.daemon.workspace.host;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.config.Host;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.transfer.CloneSettings;
import dev.ait.daemon.repo.git.transfer.Mirror;
import dev.ait.daemon.repo.git.transfer.WorkState;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Ack;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs programs, one after another, in a copy of a worktree on a host, and keeps the worktree in step with it. If the host is
 * lost, the session begins again from the worktree's state, on another host if there is one.
 */
public final class HostSession implements AutoCloseable {
    /** Separates the reasons of several hosts in an error's message. */
    public static final String NEXT_REASON = "; and ";

    private static final String SCRATCH_PREFIX = ".host-";
    private static final Duration SLOT_POLL = Duration.ofMillis(200);
    private static final Duration STOP_GRACE = Duration.ofSeconds(8);
    private static final int MAX_PAUSE_DOUBLINGS = 5;
    private static final int MAX_CACHED = 1000;

    /**
     * What a session is for.
     *
     * @param preferred the host to take if it has a free slot, or empty
     * @param setUp the shell lines that prepare a new copy, and {@code variables} theirs
     */
    public record Plan(
            ToWorker.Job job,
            List<Host> hosts,
            String preferred,
            List<String> setUp,
            Map<String, String> variables,
            long retries) {}

    /** Hears what happens, on the session's thread. */
    public interface Listener {
        void output(FromWorker.Output output, ToWorker.Run.Kind kind);

        /** {@code host} is empty while the session waits for a slot. */
        void waiting(String host, String remark);

        /** The host has been lost, and the program will be started again. */
        void lost(String message);

        default void working(String host) {}

        default Ack.HookAck hook(FromWorker.Hook hook) {
            return Ack.HookAck.SILENT;
        }

        default void transcript(FromWorker.Transcript part) {}
    }

    private final Caller caller;
    private final Plan plan;
    private final Listener listener;
    private final Git git;
    private final Path scratch;
    private final HostSlots slots;
    private final List<ToWorker.Run> finished = new ArrayList<>();

    /** The hosts that could not take the job, with their reasons. */
    private final Map<Host, AitException> unusable = new LinkedHashMap<>();

    private HostSlots.@Nullable Slot slot;
    private @Nullable HostConnection connection;
    private @Nullable Mirror mirror;
    private int losses;
    private int pauses;

    /** The session ends its program when the caller leaves. It makes a directory of its own in {@code scratch}. */
    public HostSession(Caller caller, Plan plan, Path scratch, Listener listener) {
        this.caller = caller;
        this.plan = plan;
        this.listener = listener;
        this.git = Git.in(Path.of(plan.job().worktree()), caller);
        this.scratch = scratch.resolve(SCRATCH_PREFIX + Ids.next());
        this.slots = new HostSlots(caller);
    }

    /** Deletes what the sessions of a process that has died left in their {@code scratch}. */
    public static void deleteLeftovers(Path scratch) {
        Disk.list(scratch).stream()
                .filter(entry -> String.valueOf(entry.getFileName()).startsWith(SCRATCH_PREFIX))
                .forEach(Disk::delete);
    }

    /** Returns the program's exit status, once the worktree has what it wrote. {@code order} is asked again for each try. */
    public int run(Supplier<ToWorker.Run> order) {
        while (true) {
            boolean fresh = connection == null;
            try {
                if (fresh && !connect()) {
                    continue;
                }
                if (fresh) {
                    prepare();
                }
                ToWorker.Run run = order.get();
                int status = execute(run, true);
                finished.add(run);
                return status;
            } catch (LinkLostException e) {
                recoverFrom(e);
            } catch (RuntimeException e) {
                disconnect();
                throw e;
            }
        }
    }

    @Override
    public void close() {
        try {
            if (connection != null) {
                connection.link().send(new ToWorker.Done());
            }
        } catch (LinkLostException e) {
            // The work is home already.
        } finally {
            disconnect();
        }
    }

    /** Takes a slot, and has its worker check the state out. Returns false if that host cannot take the job. */
    private boolean connect() {
        HostSlots.Slot taken = awaitSlot();
        slot = taken;
        Host host = taken.host();
        Disk.createDirectories(scratch);
        listener.waiting(host.name(), "");
        Queue<String> said = new ArrayBlockingQueue<>(100);
        HostConnection opened = new HostConnection(caller, host, said::offer);
        connection = opened;
        AsyncResult<CloneSettings> settings = AsyncResult.start(() -> CloneSettings.of(git));
        AttemptFiles files = AttemptFiles.ofCheckout(git);
        Mirror current = new Mirror(
                git,
                WorkState.of(requireNonNull(files.status().head()), files.state()),
                scratch.resolve("index"),
                host.maxBytes());
        mirror = current;
        List<String> cached;
        try {
            opened.awaitWorker(scratch.resolve("pack"), () -> {
                Stream.generate(said::poll)
                        .takeWhile(Objects::nonNull)
                        .forEach(line -> listener.waiting(host.name(), line));
                return caller.user().hasLeft();
            });
            caller.requirePresent();
            opened.link()
                    .send(new ToWorker.Open(plan.job(), settings.get(), host.silenceSeconds(), SystemClock.millis()));
            cached = awaitCached(opened);
        } catch (AitException e) {
            caller.requirePresent();
            unusable.put(host, e);
            if (e.code() == ErrorCode.DAEMON_UNAVAILABLE) {
                slots.setDown(host, true);
            }
            disconnect();
            return false;
        }
        slots.setDown(host, false);
        unusable.values().forEach(reason -> listener.waiting(host.name(), reason.getMessage()));
        listener.working(host.name());
        String tip;
        try {
            tip = opened.link().sendPack(out -> current.writePack(cached, out));
        } catch (AitException e) {
            throw new AitException(
                            e.code(),
                            "the history cannot be sent to the host %s: %s".formatted(host.name(), e.getMessage()),
                            e)
                    .hint("this looks for damage in the repository: git fsck");
        }
        opened.link().send(new ToWorker.CheckOut(tip, current.state()));
        return true;
    }

    private List<String> awaitCached(HostConnection opened) {
        while (true) {
            caller.requirePresent();
            FromWorker answer = opened.link().poll().orElse(null);
            if (answer instanceof FromWorker.Cached cached) {
                return cached.commits().stream().limit(MAX_CACHED).toList();
            } else if (answer instanceof FromWorker.Refusal refusal) {
                throw opened.refused(refusal);
            } else if (answer != null) {
                throw outOfTurn();
            }
        }
    }

    private HostSlots.Slot awaitSlot() {
        if (unusable.keySet().containsAll(plan.hosts())) {
            giveUpOrPause();
        }
        List<Host> hosts = plan.hosts().stream()
                .filter(host -> !unusable.containsKey(host))
                .toList();
        for (boolean first = true; ; first = false) {
            Optional<HostSlots.Slot> free = slots.tryTake(hosts, losses == 0 ? plan.preferred() : "");
            if (free.isPresent()) {
                return free.get();
            }
            if (first) {
                listener.waiting(
                        "",
                        "waiting for a free slot on "
                                + Texts.some(hosts.stream().map(Host::name).toList()));
            }
            caller.requirePresent();
            Pause.of(SLOT_POLL);
        }
    }

    /** A host that was never reached gets one more try, as a busy sshd turns some connections away. One that was lost gets more. */
    private void giveUpOrPause() {
        List<AitException> reasons = List.copyOf(unusable.values());
        if (!unusable.values().removeIf(reason -> reason.code() == ErrorCode.DAEMON_UNAVAILABLE)
                || pauses >= Math.min(plan.retries(), losses == 0 ? 1 : Long.MAX_VALUE)) {
            AitException all = new AitException(
                    reasons.get(0).code(),
                    reasons.stream().map(AitException::getMessage).collect(Collectors.joining(NEXT_REASON)));
            reasons.stream()
                    .flatMap(reason -> reason.hints().stream())
                    .distinct()
                    .forEach(all::hint);
            throw all;
        }
        Pause.until(caller.user()::hasLeft, Duration.ofSeconds(1L << Math.min(pauses++, MAX_PAUSE_DOUBLINGS)));
    }

    /** A later program may need what the earlier ones built, so they run again in a new copy. */
    private void prepare() {
        for (String line : plan.setUp()) {
            int status = execute(
                    ToWorker.Run.of(ToWorker.Run.Kind.SET_UP, List.of("/bin/sh", "-c", line), plan.variables()), true);
            caller.requirePresent();
            if (status != 0) {
                AitException failure = new AitException(
                                ErrorCode.CHECK_FAILED,
                                "on the host %s, the post_create hook failed with status %d: %s"
                                        .formatted(host().name(), status, line))
                        .hint("--no-verify skips the hooks");
                close();
                throw failure;
            }
        }
        finished.forEach(run -> execute(run, false));
    }

    private int execute(ToWorker.Run run, boolean shown) {
        caller.requirePresent();
        Link<FromWorker, ToWorker> link = requireNonNull(connection).link();
        link.send(run);
        TimeLimit stopping = null;
        while (true) {
            if (stopping == null && caller.user().hasLeft()) {
                stopping = TimeLimit.of(STOP_GRACE);
                link.send(new ToWorker.Stop());
            } else if (stopping != null && stopping.hasPassed()) {
                caller.requirePresent();
            }
            FromWorker message = link.poll().orElse(null);
            if (message instanceof FromWorker.Exit exit) {
                return exit.status() == (exit.status() & 255) ? exit.status() : 1;
            } else if (message instanceof FromWorker.Output output) {
                if (shown) {
                    listener.output(output, run.kind());
                }
            } else if (message instanceof FromWorker.Snapshot snapshot) {
                follow(link.takePack(), snapshot.state());
            } else if (message instanceof FromWorker.Hook hook) {
                reply(link, new ToWorker.HookReply(hook.number(), listener.hook(hook)));
            } else if (message instanceof FromWorker.Transcript part) {
                listener.transcript(part);
            } else if (message instanceof FromWorker.Refusal refusal) {
                throw requireNonNull(connection).refused(refusal);
            } else if (message != null) {
                throw outOfTurn();
            }
        }
    }

    private static void reply(Link<FromWorker, ToWorker> link, ToWorker.HookReply reply) {
        try {
            link.send(reply);
        } catch (LinkLostException e) {
            // What has arrived meanwhile is still taken in, and then the loss shows again.
        }
    }

    private void follow(Path pack, WorkState state) {
        Mirror current = requireNonNull(mirror);
        try {
            current.receive(pack, state);
        } catch (AitException e) {
            throw e.code() == ErrorCode.INVALID_INPUT ? new LinkLostException("sent " + e.getMessage(), true) : e;
        }
        current.moveTo(state);
    }

    private void recoverFrom(LinkLostException loss) {
        Host host = host();
        HostConnection ended = requireNonNull(connection);
        if (!loss.isMalformed()) {
            slots.setDown(host, true);
        }
        disconnect();
        caller.requirePresent();
        String what = "the host %s %s%s".formatted(host.name(), loss.getMessage(), ended.lastWords());
        if (loss.isMalformed()) {
            throw new AitException(ErrorCode.INVALID_INPUT, what, loss)
                    .hint(
                            what.contains(" MiB")
                                    ? "hosts.%s.max_megabytes raises the limit".formatted(host.name())
                                    : "nothing but the worker may write to the output of the host's command");
        }
        if (++losses > plan.retries()) {
            throw new AitException(ErrorCode.DAEMON_UNAVAILABLE, what, loss).hint("'ait doctor' tries each host");
        }
        listener.lost("%s; retry %d of %d, from the last checkpoint".formatted(what, losses, plan.retries()));
    }

    private static LinkLostException outOfTurn() {
        return new LinkLostException("sent a message out of turn", true);
    }

    private Host host() {
        return requireNonNull(slot).host();
    }

    private void disconnect() {
        Optional.ofNullable(connection).ifPresent(HostConnection::close);
        Optional.ofNullable(slot).ifPresent(held -> held.lock().close());
        connection = null;
        slot = null;
        Disk.delete(scratch);
    }
}
