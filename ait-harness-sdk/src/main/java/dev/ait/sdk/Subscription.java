package dev.ait.sdk;

import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Optional;

/** A stream of the changes committed after subscribing. One thread may read it, and any thread may close it. */
public final class Subscription implements AutoCloseable {
    private final Connection connection;

    private Subscription(Connection connection) {
        this.connection = connection;
    }

    static Subscription open(Endpoint endpoint, Deadline deadline) {
        return endpoint.persist(deadline, Endpoint.WithoutDaemon.FAIL, () -> {
            Connection connection = endpoint.connect();
            try {
                connection.send(new Request.Subscribe(), deadline.left());
                Endpoint.acknowledgement(connection.readLine(deadline.left()));
                return new Subscription(connection);
            } catch (IOException | AitException e) {
                Endpoint.drop(connection);
                throw e;
            }
        });
    }

    /**
     * Returns the next change, or empty if none arrives in time.
     *
     * @throws AitException once the connection has ended. It does not reconnect, because changes may have been missed
     */
    public Optional<Reply.Change> next(Duration timeout) {
        Deadline deadline = Deadline.after(timeout);
        try {
            while (true) {
                if (Endpoint.parse(connection.readLine(deadline.left()), Reply.class) instanceof Reply.Change change) {
                    return Optional.of(change);
                }
            }
        } catch (SocketTimeoutException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw new AitException(ErrorCode.DAEMON_UNAVAILABLE, "the subscription has ended", e)
                    .hint("subscribe again, then query for what you missed");
        }
    }

    @Override
    public void close() {
        Endpoint.drop(connection);
    }
}
