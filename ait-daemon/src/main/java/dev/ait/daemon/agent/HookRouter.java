package dev.ait.daemon.agent;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.agent.hook.UnwrappedHook;
import dev.ait.daemon.agent.unwrapped.SideAttempts;
import dev.ait.daemon.agent.unwrapped.UnwrappedSessions;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.wire.Ack;
import dev.ait.schema.wire.Request;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Receives every agent hook, from the socket or from the spool. A hook from a run that ait started goes to
 * {@link SideAttempts}, which records it in that attempt or one that it opened. Any other goes to {@link UnwrappedSessions}, which first finds or creates an attempt for it.
 */
public final class HookRouter {
    private final Repo repo;
    private final Adapters adapters;
    private final SideAttempts wrapped;
    private final UnwrappedSessions unwrapped;

    public HookRouter(Repo repo, Adapters adapters, SideAttempts wrapped, UnwrappedSessions unwrapped) {
        this.repo = repo;
        this.adapters = adapters;
        this.wrapped = wrapped;
        this.unwrapped = unwrapped;
    }

    /** A hook from an agent that ait does not know is ignored. */
    public Ack.HookAck accept(Request.Hook hook) {
        return accept(hook, true);
    }

    /** {@code awaited} is false for a spooled hook, whose reply nobody reads. */
    private Ack.HookAck accept(Request.Hook hook, boolean awaited) {
        return adapters.find(hook.agent())
                .flatMap(addressed -> senderOf(hook, addressed))
                .flatMap(adapter -> attemptOf(hook)
                        .map(attempt -> wrapped.record(hook, adapter, attempt, awaited))
                        .or(() -> toUnwrapped(hook, adapter, awaited)))
                .orElse(Ack.HookAck.SILENT);
    }

    /**
     * Finds the agent that really ran a hook, as some run the hooks in another's settings. Returns empty if ait started
     * that agent, because the hooks that it was given then report the same event.
     */
    private Optional<Adapter> senderOf(Request.Hook hook, Adapter addressed) {
        if (addressed.unwrappedSupport().isEmpty()) {
            return Optional.of(addressed);
        }
        JsonNode payload = AgentPayloads.parse(hook.payload());
        Adapter sender = adapters.all().stream()
                .filter(adapter -> adapter.claims(payload))
                .findFirst()
                .orElse(addressed);
        return Optional.of(sender)
                .filter(found -> found.name().equals(addressed.name())
                        || !found.name().equals(hook.env().get("AIT_ADAPTER")));
    }

    private Optional<Ack.HookAck> toUnwrapped(Request.Hook hook, Adapter adapter, boolean awaited) {
        JsonNode payload = AgentPayloads.parse(hook.payload());
        return adapter.unwrappedSupport()
                .flatMap(agent -> AgentPayloads.directory(payload, hook.cwd()))
                .map(directory -> unwrapped.accept(
                        new UnwrappedHook(hook, adapter, payload, adapter.readHook(payload), directory, awaited)));
    }

    /** Parses a payload with every adapter, to warm up the JIT compiler. Nothing is recorded. */
    public void warmUp(String payload) {
        JsonNode fields = AgentPayloads.parse(payload);
        adapters.all().forEach(adapter -> adapter.readHook(fields));
    }

    /** Processes the hooks that were spooled because no daemon answered, oldest first. */
    public synchronized void drainSpool() {
        for (Path file : Disk.list(repo.layout().spool())) {
            if (file.toString().endsWith(".json")
                    && !repo.layout().spool().relativize(file).toString().startsWith(".")) {
                try {
                    Disk.read(file).ifPresent(line -> accept((Request.Hook) Json.read(line, Request.class), false));
                } catch (RuntimeException e) {
                    if (e instanceof AitException refusal
                            && refusal.code() == ErrorCode.STORAGE
                            && Files.isRegularFile(file)
                            && Files.isReadable(file)) {
                        // The hook is sound and the database is not, so it waits for the next try.
                        throw e;
                    }
                    Log.info("dropped the damaged spool file %s: %s"
                            .formatted(file.getFileName(), e.getClass().getSimpleName()));
                }
                Disk.delete(file);
            }
        }
    }

    /**
     * Finds the attempt from the hook's environment. If that attempt has had a background run, the hook's directory
     * decides instead, because the agent's server keeps the environment of whichever run started it.
     */
    private Optional<Attempt> attemptOf(Request.Hook hook) {
        String id = hook.env().get(Caller.ATTEMPT_VARIABLE);
        return id == null
                ? Optional.empty()
                : repo.store()
                        .read(tx -> tx.runs().of(id).stream().noneMatch(RunTable.Run::detached)
                                ? tx.attempts().find(id)
                                : tx.attempts().present().stream()
                                        .filter(attempt -> (hook.cwd() + "/").startsWith(attempt.workspaceRef() + "/"))
                                        .findFirst());
    }
}
