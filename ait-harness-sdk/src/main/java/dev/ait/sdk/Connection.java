package dev.ait.sdk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.schema.Json;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A line-based connection to a daemon's socket. One thread may send while another reads. Any thread may close it, which
 * makes blocked calls throw an {@link IOException}.
 */
public final class Connection implements Closeable {
    /** Below the size of {@code sun_path} everywhere: 104 bytes on macOS, 108 on Linux. */
    private static final int MAX_ADDRESS_BYTES = 100;

    private static final Duration FOREVER = Duration.ofNanos(Long.MAX_VALUE);

    private final SocketChannel channel;
    private final Selector readable;
    private final Selector writable;
    private final ByteBuffer received = ByteBuffer.allocate(64 * 1024).flip();
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    private Connection(SocketChannel channel, Selector readable, Selector writable) {
        this.channel = channel;
        this.readable = readable;
        this.writable = writable;
    }

    /** Connects to the socket, however long its path. Fails at once if nothing listens or the backlog is full. */
    public static Connection open(Path socket) throws IOException {
        List<Closeable> opened = new ArrayList<>();
        try {
            SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
            opened.add(channel);
            Selector readable = Selector.open();
            opened.add(readable);
            Selector writable = Selector.open();
            opened.add(writable);
            channel.configureBlocking(false);
            connect(channel, socket.toAbsolutePath());
            channel.register(readable, SelectionKey.OP_READ);
            channel.register(writable, SelectionKey.OP_WRITE);
            return new Connection(channel, readable, writable);
        } catch (IOException | RuntimeException e) {
            for (Closeable part : opened) {
                part.close();
            }
            throw e;
        }
    }

    /** Sends the message as one line of JSON. */
    public void send(Object message) throws IOException {
        send(message, FOREVER);
    }

    /**
     * Sends the message as one line of JSON.
     *
     * @throws SocketTimeoutException if the peer did not read it all in time; the connection is then unusable
     */
    public void send(Object message, Duration timeout) throws IOException {
        sendLine(Json.line(message), timeout);
    }

    /** As {@link #send(Object, Duration)}, for JSON that is already encoded and ends in a line feed. */
    public void sendLine(byte[] json, Duration timeout) throws IOException {
        long start = System.nanoTime();
        ByteBuffer bytes = ByteBuffer.wrap(json);
        while (bytes.hasRemaining()) {
            if (channel.write(bytes) == 0) {
                await(writable, start, timeout);
            }
        }
    }

    /** The next line without its line feed, or null once the peer has closed. An unfinished last line is dropped. */
    public @Nullable String readLine() throws IOException {
        return readLine(FOREVER);
    }

    /**
     * As {@link #readLine()}, with a deadline.
     *
     * @throws SocketTimeoutException if no whole line arrived in time; the partial line is kept for the next call
     */
    public @Nullable String readLine(Duration timeout) throws IOException {
        long start = System.nanoTime();
        while (!gatherLine()) {
            int count;
            try {
                count = channel.read(received.clear());
            } finally {
                received.flip();
            }
            if (count < 0) {
                return null;
            }
            if (count == 0) {
                await(readable, start, timeout);
            }
        }
        String text = line.toString(UTF_8);
        line.reset();
        return text;
    }

    @Override
    public void close() throws IOException {
        try (readable;
                writable) {
            channel.close();
        }
    }

    /** Moves received bytes into the current line, and returns whether the line is complete. */
    private boolean gatherLine() {
        int from = received.position();
        while (received.hasRemaining()) {
            if (received.get() == '\n') {
                line.write(received.array(), from, received.position() - 1 - from);
                return true;
            }
        }
        line.write(received.array(), from, received.position() - from);
        return false;
    }

    private static void await(Selector selector, long startNanos, Duration timeout) throws IOException {
        Duration left = timeout.minusNanos(System.nanoTime() - startNanos);
        if (left.isNegative()) {
            throw new SocketTimeoutException("no answer within " + timeout.toMillis() + " ms");
        }
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException("interrupted while waiting for the daemon");
        }
        try {
            selector.select(key -> {}, left.toMillis() + 1);
        } catch (ClosedSelectorException e) {
            throw new AsynchronousCloseException();
        }
    }

    private static void connect(SocketChannel channel, Path socket) throws IOException {
        if (fitsAddress(socket)) {
            connectDirectly(channel, socket);
            return;
        }
        // Connect through a short symlink. Its directory has mode 0700, so no other user can replace the link.
        Path temp = Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();
        Path directory = Files.createTempDirectory(
                fitsAddress(temp.resolve("ait" + Long.MIN_VALUE + "/s")) ? temp : Path.of("/tmp"), "ait");
        Path link = directory.resolve("s");
        try {
            connectDirectly(channel, Files.createSymbolicLink(link, socket));
        } finally {
            Files.deleteIfExists(link);
            Files.delete(directory);
        }
    }

    private static void connectDirectly(SocketChannel channel, Path socket) throws IOException {
        if (!channel.connect(UnixDomainSocketAddress.of(socket)) && !channel.finishConnect()) {
            throw new IOException("the daemon does not take connections");
        }
    }

    private static boolean fitsAddress(Path path) {
        return path.toString().getBytes(UTF_8).length <= MAX_ADDRESS_BYTES;
    }
}
