package dev.ait.daemon.agent.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.Threads;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.provenance.checkpoint.ToolCheckpoints;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.host.FromWorker;
import dev.ait.daemon.workspace.host.Link;
import dev.ait.daemon.workspace.host.LinkLostException;
import dev.ait.daemon.workspace.host.ToWorker;
import dev.ait.schema.AitException;
import dev.ait.schema.Json;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.wire.Ack;
import dev.ait.schema.wire.Request;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;

/** Stands in for the daemon on a worker. It takes an agent's hooks, and sends each home after the files that it speaks of. */
final class HookRelay implements AutoCloseable {
    /** A hook gives up after ten seconds. Home still gets the report, in its order. */
    private static final Duration REPLY_LIMIT = Duration.ofSeconds(8);

    private static final int MAX_PAYLOAD_CHARS = Link.MAX_FRAME_BYTES / 8;

    private final Link<ToWorker, FromWorker> link;
    private final WorkerCheckout checkout;
    private final Adapter adapter;
    private final String homeWorktree;
    private final Redactor redactor;
    private final TranscriptSender transcripts;
    private final ServerSocketChannel server;
    private final Map<Long, CompletableFuture<Ack.HookAck>> waiting = new ConcurrentHashMap<>();
    private long sent;

    /** Listens in {@code state}, which the agent gets as its state directory. */
    HookRelay(
            Link<ToWorker, FromWorker> link,
            WorkerCheckout checkout,
            Adapter adapter,
            String homeWorktree,
            Redactor redactor,
            TranscriptSender transcripts,
            Path state) {
        this.link = link;
        this.checkout = checkout;
        this.adapter = adapter;
        this.homeWorktree = homeWorktree;
        this.redactor = redactor;
        this.transcripts = transcripts;
        // A hook that gets no reply would start a daemon here, if it could write this file.
        Disk.createDirectories(state.resolve("start.stamp"));
        try {
            server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)
                    .bind(UnixDomainSocketAddress.of(state.resolve(RepoLocation.SOCKET)));
        } catch (IOException e) {
            throw Disk.failure("listen in", state, e);
        }
        Threads.start("hooks", this::accept);
    }

    void replied(ToWorker.HookReply reply) {
        Optional.ofNullable(waiting.remove(reply.number())).ifPresent(hook -> hook.complete(reply.reply()));
    }

    @Override
    public void close() {
        try {
            server.close();
        } catch (IOException e) {
            Log.error("cannot close the socket for hooks", e);
        }
    }

    private void accept() {
        try {
            while (true) {
                SocketChannel client = server.accept();
                Threads.start("hook", () -> answer(client));
            }
        } catch (IOException closed) {
            // The run has ended.
        }
    }

    private void answer(SocketChannel client) {
        TimeLimit time = TimeLimit.of(REPLY_LIMIT);
        try (client) {
            String line = new BufferedReader(Channels.newReader(client, UTF_8)).readLine();
            Ack.HookAck reply = line != null
                            && Json.read(line, Request.class) instanceof Request.Hook hook
                            && hook.agent().equals(adapter.name())
                    ? relay(hook)
                            .completeOnTimeout(
                                    Ack.HookAck.SILENT, time.remaining().toMillis(), TimeUnit.MILLISECONDS)
                            .join()
                    : Ack.HookAck.SILENT;
            Channels.newOutputStream(client).write(Json.line(reply));
        } catch (IOException | LinkLostException gone) {
            // The hook has given up, or the agent is about to be ended.
        }
    }

    private synchronized CompletableFuture<Ack.HookAck> relay(Request.Hook hook) {
        JsonNode given = AgentPayloads.parse(hook.payload());
        HookReport report = adapter.readHook(given);
        if (report.sessionId() != null && report.kind() == Observation.Kind.PROMPT) {
            Disk.delete(checkout.conversationMark(report.sessionId()));
            Disk.publish(checkout.conversationMark(report.sessionId()), "", "rw-------");
        }
        Observation.ToolCall call = report.call();
        if (call != null
                ? ToolCheckpoints.mayHaveWritten(call)
                : report.kind() == Observation.Kind.PROMPT || report.kind() == Observation.Kind.ANSWER) {
            try {
                checkout.sendSnapshot(link);
            } catch (AitException e) {
                Log.error("cannot take a snapshot", e);
            }
        }
        Redactor own = Redactor.of(hook.env(), List.of());
        UnaryOperator<String> forHome = text -> own.redactKnown(redactor.redactKnown(text))
                .replace(checkout.top().toString(), homeWorktree);
        ObjectNode payload = (ObjectNode) TranscriptSender.mapTexts(given, forHome);
        AgentPayloads.directory(given, hook.cwd()).ifPresent(cwd -> payload.put("cwd", forHome.apply(cwd.toString())));
        for (String key : AgentPayloads.TRANSCRIPT_KEYS) {
            Optional.ofNullable(AgentPayloads.text(given, key))
                    .ifPresent(path -> payload.put(key, "/" + transcripts.follow(Path.of(path))));
        }
        transcripts.sendNew();
        String text = Json.compact(payload);
        CompletableFuture<Ack.HookAck> reply = new CompletableFuture<>();
        waiting.put(++sent, reply);
        link.send(new FromWorker.Hook(
                sent, Texts.clip(text, MAX_PAYLOAD_CHARS), hook.truncated() || text.length() > MAX_PAYLOAD_CHARS));
        return reply;
    }
}
