package dev.ait.cli.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.schema.Json;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import dev.ait.sdk.Connection;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The process that runs a command: the repository's daemon, or a one-off JVM. */
sealed interface CommandServer extends Closeable {
    Duration NO_LIMIT = Duration.ofNanos(Long.MAX_VALUE);

    void send(Request request, Duration limit) throws IOException;

    /** Returns null once the server has closed its end. */
    @Nullable
    String readLine(Duration limit) throws IOException;

    /** Returns the next reply. Skips lines that are not JSON, such as the JVM's own warnings. */
    default Reply receive(Duration limit) throws IOException {
        for (String line = readLine(limit); line != null; line = readLine(limit)) {
            if (line.startsWith("{")) {
                return Json.mapper().readValue(line, Reply.class);
            }
        }
        throw new EOFException();
    }

    record Daemon(Connection connection) implements CommandServer {
        @Override
        public void send(Request request, Duration limit) throws IOException {
            connection.send(request, limit);
        }

        @Override
        public @Nullable String readLine(Duration limit) throws IOException {
            return connection.readLine(limit);
        }

        @Override
        public void close() throws IOException {
            connection.close();
        }
    }

    /** A JVM started for one command. It ignores time limits, because a slow answer only means that it is starting. */
    record OneOff(Process jvm) implements CommandServer {
        @Override
        public void send(Request request, Duration limit) throws IOException {
            jvm.getOutputStream().write(Json.line(request));
            jvm.getOutputStream().flush();
        }

        @Override
        public @Nullable String readLine(Duration limit) throws IOException {
            BufferedReader replies = jvm.inputReader(UTF_8);
            return replies.readLine();
        }

        @Override
        public void close() throws IOException {
            jvm.getInputStream().close();
            jvm.getOutputStream().close();
            jvm.onExit().completeOnTimeout(jvm, 2, TimeUnit.SECONDS).join();
        }
    }
}
