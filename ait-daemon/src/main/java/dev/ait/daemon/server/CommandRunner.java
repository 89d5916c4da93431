package dev.ait.daemon.server;

import dev.ait.schema.wire.Request;

/** Parses, runs and renders a command. The daemon is given an implementation, and knows no commands itself. */
@FunctionalInterface
public interface CommandRunner {
    /** Sends every reply after {@code accepted}, including the final one. */
    void run(Request.Command request, CommandExchange exchange, Daemon daemon);
}
