package dev.ait.daemon.server;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.harness.HarnessEventParser;
import dev.ait.daemon.agent.run.ChannelGate;
import dev.ait.daemon.base.Log;
import dev.ait.schema.AitException;
import dev.ait.schema.Build;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Ack;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Answers one connection's requests, in order. */
final class ConnectionHandler implements CommandExchange {
    private final ClientConnection connection;
    private final Daemon daemon;
    private final CommandRunner commands;
    private final Set<ClientConnection> subscribers;
    private final @Nullable ChannelGate gate;
    private Request.@Nullable Command running;
    private boolean harness;

    /** With a {@code gate}, the connection has come through a run's own channel. */
    ConnectionHandler(
            ClientConnection connection,
            Daemon daemon,
            CommandRunner commands,
            Set<ClientConnection> subscribers,
            @Nullable ChannelGate gate) {
        this.gate = gate;
        this.connection = connection;
        this.daemon = daemon;
        this.commands = commands;
        this.subscribers = subscribers;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    void serve() {
        daemon.activity().connected();
        try {
            boolean open = true;
            while (open) {
                open = answerNext();
            }
        } finally {
            subscribers.remove(connection);
            daemon.activity().disconnected(harness);
            connection.close();
        }
    }

    @Override
    public void send(List<Reply> replies) {
        for (Reply reply : replies) {
            if (reply instanceof Reply.Run run && running != null) {
                daemon.openChannel(run, running);
            }
        }
        connection.send(replies);
    }

    @Override
    public boolean hasLeft() {
        // A client that has only half-closed the connection still reads, so only a failed write shows that it has gone.
        return connection.hasEnded() && !connection.reaches(new Reply.Err(""));
    }

    @Override
    public Optional<Request> receive() {
        return connection.read().map(RequestParser::parse).map(RequestParser::read);
    }

    /**
     * A daemon that is stopping closes the connection without answering, so that the client retries with the next
     * daemon.
     */
    private boolean answerNext() {
        try {
            Optional<JsonNode> message = connection.read().map(RequestParser::parse);
            if (message.isEmpty() || !daemon.activity().begin()) {
                return false;
            }
            try {
                answer(message.get());
            } finally {
                daemon.activity().end();
            }
        } catch (RuntimeException e) {
            connection.send(List.of(refusal(e)));
        }
        return true;
    }

    private Ack.Refusal refusal(RuntimeException failure) {
        if (failure instanceof AitException known) {
            return Ack.Refusal.of(known.getMessage());
        }
        Log.error("cannot answer a request", failure);
        return Ack.Refusal.of("internal error; see " + daemon.layout().log());
    }

    private void answer(JsonNode message) {
        if (!message.has("type")) {
            if (gate != null) {
                throw ChannelGate.refusal();
            }
            if (!harness) {
                harness = true;
                daemon.activity().harnessConnected();
            }
            connection.send(List.of(daemon.services().events.accept(HarnessEventParser.parse(message))));
            return;
        }
        Request request = gate == null ? RequestParser.read(message) : gate.admit(RequestParser.read(message));
        if (request instanceof Request.Command command) {
            run(command);
        } else if (request instanceof Request.Hook hook) {
            connection.send(List.of(daemon.services().hooks.accept(hook)));
        } else if (request instanceof Request.Ping) {
            connection.send(List.of(new Ack.Pong(
                    true, ProcessHandle.current().pid(), Build.current().text())));
        } else if (request instanceof Request.Subscribe) {
            synchronized (subscribers) {
                subscribers.add(connection);
                connection.push(new Ack.Subscribed(true));
            }
        } else {
            throw new AitException(ErrorCode.INVALID_INPUT, "nothing was asked");
        }
    }

    private void run(Request.Command command) {
        running = command;
        send(List.of(new Reply.Accepted()));
        if (command.client() != null
                && daemon.stepDownFor(new Build(command.client().build()))) {
            send(List.of(new Reply.Retry(null)));
        } else {
            commands.run(command, this, daemon);
        }
    }
}
