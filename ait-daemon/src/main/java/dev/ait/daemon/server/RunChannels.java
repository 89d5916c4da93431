package dev.ait.daemon.server;

import dev.ait.daemon.Services;
import dev.ait.daemon.agent.run.ChannelGate;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Listens on a socket of its own for each run that has a channel, behind a {@link ChannelGate}. */
final class RunChannels {
    private final RepoLayout layout;
    private final Path socket;
    private final BiConsumer<ClientConnection, ChannelGate> serve;
    private final Map<String, SocketListener> open = new HashMap<>();
    private boolean closed;

    /** {@code socket} is the daemon's own, as it was given to listen on. */
    RunChannels(RepoLayout layout, Path socket, BiConsumer<ClientConnection, ChannelGate> serve) {
        this.layout = layout;
        this.socket = socket;
        this.serve = serve;
    }

    /** Call it before a launcher is told to start a run. Does nothing for a run without a channel. */
    synchronized void open(Services services, Reply.Run run, Request.Command request) {
        Map<String, String> env = new HashMap<>(request.env());
        run.program().env().forEach((name, value) -> {
            if (name.startsWith("AIT_") && !name.equals("AIT_DISABLE")) {
                env.compute(name, (key, old) -> value);
            }
        });
        Path directory = layout.channels().resolve(Path.of(run.lock()).getFileName());
        if (Files.isDirectory(directory)) {
            listen(services, directory, new Caller(layout.root(), env, UserChannel.NONE));
        }
    }

    /** Reopens the channels of runs that an earlier daemon started, and removes those of runs that have ended. */
    synchronized void tend(Services services, Caller daemon) {
        for (Path directory : Disk.list(layout.channels())) {
            String runId = String.valueOf(directory.getFileName());
            if (!new ChannelGate(services.repo, services.adapters, runId, daemon).isOpen()) {
                Optional.ofNullable(open.remove(runId)).ifPresent(SocketListener::dispose);
                Disk.delete(directory);
            } else if (!open.containsKey(runId)) {
                listen(services, directory, daemon);
            }
        }
    }

    synchronized void close() {
        closed = true;
        open.values().forEach(SocketListener::close);
        open.clear();
    }

    private void listen(Services services, Path directory, Caller owner) {
        if (closed) {
            return;
        }
        String runId = String.valueOf(directory.getFileName());
        Optional.ofNullable(open.remove(runId)).ifPresent(SocketListener::dispose);
        ChannelGate gate = new ChannelGate(services.repo, services.adapters, runId, owner);
        Path address =
                socket.resolveSibling(layout.state().relativize(directory).resolve(RepoLocation.SOCKET));
        open.put(runId, new SocketListener(address, connection -> serve.accept(connection, gate)));
    }
}
