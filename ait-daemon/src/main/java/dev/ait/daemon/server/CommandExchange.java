package dev.ait.daemon.server;

import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.util.List;
import java.util.Optional;

/** One command's conversation with its client. */
public interface CommandExchange {
    /** Waits while the client is slow to read. Does nothing once the client has gone. */
    void send(List<Reply> replies);

    /** Whether the client has closed the connection. */
    default boolean hasLeft() {
        return false;
    }

    /** The client's answer to a prompt or a call, or nothing if it has gone. */
    Optional<Request> receive();
}
