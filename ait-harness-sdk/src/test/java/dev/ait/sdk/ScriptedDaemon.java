package dev.ait.sdk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.schema.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;

/** A socket that records each request and answers as a test tells it to. */
final class ScriptedDaemon implements AutoCloseable {
    /** In place of a reply: close the connection. */
    static final String HANG_UP = "";

    static final String OK = "{\"ok\":true}";

    final BlockingQueue<JsonNode> requests = new LinkedBlockingQueue<>();

    private final Queue<List<String>> script = new ConcurrentLinkedQueue<>();
    private final List<SocketChannel> peers = new CopyOnWriteArrayList<>();
    private final ServerSocketChannel server;
    private final Path socket;

    ScriptedDaemon(Path socket) throws IOException {
        this.socket = socket;
        server = ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(UnixDomainSocketAddress.of(socket));
        untilClosed(() -> {
            while (true) {
                SocketChannel peer = server.accept();
                peers.add(peer);
                untilClosed(() -> serve(peer));
            }
        });
    }

    /** Queues the replies to one request. When the queue is empty, a request gets {@link #OK}. */
    ScriptedDaemon then(Object... replies) {
        script.add(Arrays.stream(replies)
                .map(reply -> reply instanceof String line ? line : Json.compact(reply))
                .toList());
        return this;
    }

    /** One field of every request so far. */
    List<String> seen(String pointer) {
        return requests.stream().map(request -> request.at(pointer).asText()).toList();
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (SocketChannel peer : peers) {
            peer.close();
        }
        Files.deleteIfExists(socket);
    }

    private Void serve(SocketChannel peer) throws IOException {
        try (BufferedReader in = new BufferedReader(Channels.newReader(peer, UTF_8))) {
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                requests.add(Json.read(line, JsonNode.class));
                for (String reply : requireNonNullElse(script.poll(), List.of(OK))) {
                    if (reply.equals(HANG_UP)) {
                        return null;
                    }
                    peer.write(UTF_8.encode(reply + "\n"));
                }
            }
        }
        return null;
    }

    /** The task ends with an exception when its channel is closed, and the future swallows that. */
    private static void untilClosed(Callable<Void> task) {
        Thread thread = new Thread(new FutureTask<>(task));
        thread.setDaemon(true);
        thread.start();
    }
}
