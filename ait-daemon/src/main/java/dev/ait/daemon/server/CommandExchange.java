package dev.ait.daemon.server;

import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.util.List;
import java.util.Optional;

/** The messages between one running command and its client. */
public interface CommandExchange {
    /** Waits while the client is slow to read. Does nothing once the client has gone. */
    void send(List<Reply> replies);

    /** Whether the client has closed the connection. */
    default boolean hasLeft() {
        return false;
    }

    /** Waits for the client's answer to a question or a call. Returns empty if the client has disconnected. */
    Optional<Request> receive();
}
