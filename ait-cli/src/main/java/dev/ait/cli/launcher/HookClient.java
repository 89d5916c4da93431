package dev.ait.cli.launcher;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.Json;
import dev.ait.schema.wire.Ack.HookAck;
import dev.ait.sdk.Connection;
import java.io.IOException;
import java.io.OutputStream;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/** {@code ait hook AGENT}: sends an agent hook's payload to the daemon, or writes it to the spool if that fails. */
public final class HookClient {
    private static final Duration REPLY_LIMIT = Duration.ofSeconds(10);

    /** How often to check whether the daemon is suspended. */
    private static final Duration POLL_INTERVAL = Duration.ofSeconds(1);

    /** The minimum time between daemon starts. Without it, every hook would launch a JVM if the daemon cannot start. */
    private static final Duration START_INTERVAL = Duration.ofSeconds(30);

    private final ProcessContext context;
    private final String agent;

    public HookClient(ProcessContext context, String agent) {
        this.context = context;
        this.agent = agent;
    }

    /** Returns the exit status that the daemon chose. Any failure returns 0, so that ait never breaks the agent. */
    public int run() {
        try {
            HookMessage message = readMessage();
            String named = context.env().getOrDefault("AIT_STATE_DIR", "");
            Optional<StateDirectory> state = named.isEmpty()
                    ? StateDirectory.find(context.cwd())
                    : Optional.of(new StateDirectory(ByteStrings.resolve(context.cwd(), named)));
            return state.isPresent() && state.get().isOurs() ? deliver(state.get(), message) : 0;
        } catch (IOException | RuntimeException neverFailTheAgent) {
            return 0;
        }
    }

    private HookMessage readMessage() throws IOException {
        long now = System.currentTimeMillis();
        String payload = ByteStrings.decode(System.in.readNBytes(Json.MAX_LINE_BYTES));
        // Drain stdin, so that the agent's write succeeds even if the payload is too long to keep.
        System.in.transferTo(OutputStream.nullOutputStream());
        HexFormat hex = HexFormat.of();
        String id = hex.toHexDigits(ThreadLocalRandom.current().nextLong())
                + hex.toHexDigits(ProcessHandle.current().pid());
        return new HookMessage(id, agent, now, ByteStrings.of(context.cwd()), context.env(), payload);
    }

    private int deliver(StateDirectory state, HookMessage message) throws IOException {
        Optional<HookAck> reply = sendToDaemon(state, message);
        if (reply.isEmpty()) {
            spool(state, message);
            startDaemonIfDue(state);
            return 0;
        }
        StandardStreams.tryPrint(StandardStreams.OUT, reply.get().stdout());
        StandardStreams.tryPrint(StandardStreams.ERR, reply.get().stderr());
        return reply.get().status();
    }

    private static Optional<HookAck> sendToDaemon(StateDirectory state, HookMessage message) {
        Optional<Connection> connected = state.connect();
        if (connected.isEmpty()) {
            return Optional.empty();
        }
        try (Connection connection = connected.get()) {
            LauncherDeadline deadline = LauncherDeadline.in(REPLY_LIMIT);
            connection.sendLine(message.line(), state.isDaemonSuspended() ? POLL_INTERVAL : REPLY_LIMIT);
            while (true) {
                try {
                    String line = connection.readLine(POLL_INTERVAL);
                    return line == null ? Optional.empty() : parse(line);
                } catch (SocketTimeoutException e) {
                    if (deadline.passed() || state.isDaemonSuspended()) {
                        return Optional.empty();
                    }
                }
            }
        } catch (IOException lost) {
            return Optional.empty();
        }
    }

    /** Parses the daemon's reply. Returns empty if it is a refusal. */
    private static Optional<HookAck> parse(String line) throws IOException {
        Map<String, String> fields = new HashMap<>();
        try (JsonParser parser = new JsonFactory().createParser(line)) {
            parser.nextToken();
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                if (parser.nextToken() != JsonToken.VALUE_NULL) {
                    fields.put(name, parser.getText());
                }
                parser.skipChildren();
            }
        }
        if (!"true".equals(fields.get("ok"))) {
            return Optional.empty();
        }
        int status = Integer.parseInt(fields.getOrDefault("status", "0"));
        return Optional.of(
                new HookAck(true, fields.getOrDefault("stdout", ""), fields.getOrDefault("stderr", ""), status));
    }

    private static void spool(StateDirectory state, HookMessage message) throws IOException {
        Path spool = Files.createDirectories(
                state.path().resolve("spool"),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        String name = message.atMs() + "-" + message.id();
        Path draft = spool.resolve("." + name + ".tmp");
        try {
            StateDirectory.openPrivate(draft).close();
            Files.write(draft, message.forSpool().line());
            Files.move(draft, spool.resolve(name + ".json"), ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private void startDaemonIfDue(StateDirectory state) throws IOException {
        Path path = state.path().resolve("start.stamp");
        try (FileChannel stamp = StateDirectory.openPrivate(path)) {
            if (stamp.tryLock() == null) {
                return;
            }
            // The stamp's mtime is the time of the last try. An empty stamp has just been created, so there was none.
            long age =
                    System.currentTimeMillis() - Files.getLastModifiedTime(path).toMillis();
            if (stamp.size() > 0 && Math.abs(age) < START_INTERVAL.toMillis()) {
                return;
            }
            stamp.write(ByteBuffer.wrap(new byte[] {'\n'}));
        }
        new DaemonSpawner(new JvmStarter(context), state).startWithoutWaiting();
    }
}
