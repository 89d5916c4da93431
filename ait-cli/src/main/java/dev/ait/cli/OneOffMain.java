package dev.ait.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.server.CommandExchange;
import dev.ait.schema.Json;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;
import java.util.Optional;

/** Runs one command when there is no daemon. It speaks the socket protocol on stdin and stdout. */
public final class OneOffMain implements CommandExchange {
    private final BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));

    private OneOffMain() {}

    public static void main(String[] args) {
        OneOffMain exchange = new OneOffMain();
        if (exchange.receive().orElse(null) instanceof Request.Command command) {
            exchange.send(List.of(new Reply.Accepted()));
            CommandTree.runAlone(command, exchange);
        }
        Runtime.getRuntime().halt(0);
    }

    @Override
    public void send(List<Reply> replies) {
        replies.forEach(reply -> System.out.writeBytes(Json.line(reply)));
        System.out.flush();
    }

    @Override
    public Optional<Request> receive() {
        try {
            return Optional.ofNullable(in.readLine()).map(line -> Json.read(line, Request.class));
        } catch (IOException gone) {
            return Optional.empty();
        }
    }
}
