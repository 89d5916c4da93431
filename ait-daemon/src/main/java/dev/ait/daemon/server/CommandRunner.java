package dev.ait.daemon.server;

import dev.ait.schema.wire.Request;

/** Parses, runs and renders a command. The daemon is given one, and knows no commands itself. */
@FunctionalInterface
public interface CommandRunner {
    /** Sends every reply but {@code accepted}, the last one included. */
    void run(Request.Command request, CommandExchange exchange, Daemon daemon);
}
