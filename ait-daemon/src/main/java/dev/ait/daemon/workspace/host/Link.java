package dev.ait.daemon.workspace.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.util.ByteBufferBackedInputStream;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Threads;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One end of the connection between home and a worker: frames on a pair of streams, with heartbeats. Threads of its own do the
 * reading and writing, so no caller stays blocked once the other end is lost. Any thread may send, and one receives.
 */
public final class Link<I, O> implements AutoCloseable {
    /** The worker's first line, followed by its version. The number changes with the protocol. */
    public static final String GREETING = "ait worker 1 ";

    public static final int MAX_FRAME_BYTES = 16 << 20;

    static final byte MESSAGE = 'M';
    static final byte PACK = 'P';
    static final byte HEARTBEAT = 'H';

    private static final int PACK_FRAME_BYTES = 64 * 1024;
    private static final int QUEUED_FRAMES = 8;
    private static final int HEARTBEATS_IN_SILENCE = 6;
    private static final long POLL_MS = 50;

    private record Frame(byte kind, ByteBuffer bytes) {}

    private final ObjectReader parser;
    private final Path packFile;
    private final long maxBytes;
    private final BlockingQueue<Frame> received = new ArrayBlockingQueue<>(QUEUED_FRAMES);
    private final BlockingQueue<Frame> unsent = new ArrayBlockingQueue<>(QUEUED_FRAMES);
    private final Thread writer;
    private volatile Duration silence;
    private volatile @Nullable TimeLimit awaitingInput;
    private volatile @Nullable LinkLostException lost;
    private volatile boolean closed;
    private boolean packBegun;

    /** {@code packFile} is where a pack that arrives is put, and {@code maxBytes} the most that may arrive in all. */
    public Link(Class<I> incoming, InputStream in, OutputStream out, Path packFile, Duration silence, long maxBytes) {
        this.parser = Json.mapper().readerFor(incoming).with(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);
        this.packFile = packFile;
        this.silence = silence;
        this.maxBytes = maxBytes;
        Threads.start("link-in", () -> read(in));
        writer = Threads.start("link-out", () -> write(out));
    }

    public void setSilence(Duration limit) {
        silence = limit;
    }

    public Duration heartbeatInterval() {
        return silence.dividedBy(HEARTBEATS_IN_SILENCE);
    }

    public void send(O message) {
        enqueue(MESSAGE, Json.compact(message).getBytes(UTF_8));
    }

    /** Sends what the writer writes as a pack. The message that it belongs to must follow before any other pack. */
    public <T> T sendPack(Function<OutputStream, T> packWriter) {
        try (OutputStream frames = new BufferedOutputStream(new PackFrames(), PACK_FRAME_BYTES)) {
            return packWriter.apply(frames);
        } catch (IOException | AitException e) {
            requireAlive();
            throw e instanceof AitException known ? known : new IllegalStateException(e);
        }
    }

    /** The pack that came before the message that has just been received. */
    public Path takePack() {
        if (!packBegun) {
            throw new LinkLostException("sent a state without its objects", true);
        }
        packBegun = false;
        return packFile;
    }

    /** Waits briefly for the next message. All that arrived before the other end was lost is returned first. */
    public Optional<I> poll() {
        boolean wasLost = lost != null;
        Frame frame = interruptibly(() -> received.poll(wasLost ? 0 : POLL_MS, TimeUnit.MILLISECONDS));
        if (frame == null) {
            if (wasLost || lost == null) {
                requireAlive();
            }
            return Optional.empty();
        }
        if (frame.kind() == PACK) {
            store(frame.bytes());
            return Optional.empty();
        }
        try {
            return Optional.of(parser.<I>readValue(new ByteBufferBackedInputStream(frame.bytes())));
        } catch (IOException | RuntimeException e) {
            throw new LinkLostException("sent a message that ait cannot read", true);
        }
    }

    /** Throws if the other end is lost. */
    public void requireAlive() {
        TimeLimit waiting = awaitingInput;
        if (lost == null && waiting != null && waiting.elapsed().compareTo(silence) > 0) {
            lost = new LinkLostException("was silent for %d s".formatted(silence.toSeconds()), false);
        }
        LinkLostException failure = lost;
        if (failure != null) {
            throw failure;
        }
    }

    /** Sends what is queued, if that is quick, and closes the output. */
    @Override
    public void close() {
        closed = true;
        interruptibly(() -> {
            writer.join(lost == null ? 2000 : 2 * POLL_MS);
            return null;
        });
    }

    private void enqueue(byte kind, byte[] bytes) {
        Frame frame = new Frame(kind, ByteBuffer.wrap(bytes));
        do {
            requireAlive();
        } while (!closed
                && !Boolean.TRUE.equals(interruptibly(() -> unsent.offer(frame, POLL_MS, TimeUnit.MILLISECONDS))));
    }

    private void store(ByteBuffer bytes) {
        try (FileChannel file = FileChannel.open(
                packFile,
                StandardOpenOption.CREATE,
                StandardOpenOption.WRITE,
                packBegun ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING)) {
            while (bytes.hasRemaining()) {
                file.write(bytes);
            }
            packBegun = true;
        } catch (IOException e) {
            throw Disk.failure("write", packFile, e);
        }
    }

    private void read(InputStream source) {
        DataInputStream in = new DataInputStream(new FilterInputStream(source) {
            /** Silence counts only while this end is ready to read, and a large frame on a slow line is not silence. */
            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                awaitingInput = TimeLimit.of(Duration.ZERO);
                int count = super.read(bytes, offset, length);
                awaitingInput = null;
                return count;
            }
        });
        try {
            byte[] header = new byte[1 + Integer.BYTES];
            for (long total = 0; !closed; ) {
                in.readFully(header);
                int length = ByteBuffer.wrap(header).getInt(1);
                if (!List.of(MESSAGE, PACK, HEARTBEAT).contains(header[0]) || length < 0 || length > MAX_FRAME_BYTES) {
                    throw new LinkLostException("sent something that is not ait's protocol", true);
                }
                total += length;
                if (total > maxBytes) {
                    throw new LinkLostException("sent more than %d MiB".formatted(maxBytes >> 20), true);
                }
                byte[] bytes = new byte[length];
                in.readFully(bytes);
                Frame frame = new Frame(header[0], ByteBuffer.wrap(bytes));
                boolean passedOn = frame.kind() == HEARTBEAT;
                while (!passedOn && !closed) {
                    passedOn = received.offer(frame, POLL_MS, TimeUnit.MILLISECONDS);
                }
            }
        } catch (LinkLostException e) {
            lost = e;
        } catch (IOException | InterruptedException e) {
            if (lost == null) {
                lost = new LinkLostException("closed the connection", false);
            }
        }
    }

    private void write(OutputStream sink) {
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(sink))) {
            TimeLimit idle = TimeLimit.of(Duration.ZERO);
            while (!closed || !unsent.isEmpty()) {
                Frame frame = unsent.poll(POLL_MS, TimeUnit.MILLISECONDS);
                if (frame == null && idle.elapsed().compareTo(heartbeatInterval()) >= 0) {
                    frame = new Frame(HEARTBEAT, ByteBuffer.allocate(0));
                }
                if (frame != null) {
                    out.writeByte(frame.kind());
                    out.writeInt(frame.bytes().remaining());
                    Channels.newChannel(out).write(frame.bytes());
                    out.flush();
                    idle = TimeLimit.of(Duration.ZERO);
                }
            }
        } catch (IOException | InterruptedException gone) {
            // The reader finds that out too, after the other end's last words.
        }
    }

    private static <T> @Nullable T interruptibly(Wait<T> wait) {
        try {
            return wait.run();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AitException(ErrorCode.BUSY, "interrupted", e);
        }
    }

    private interface Wait<T> {
        @Nullable
        T run() throws InterruptedException;
    }

    private final class PackFrames extends OutputStream {
        @Override
        public void write(int one) throws IOException {
            write(new byte[] {(byte) one}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            try {
                enqueue(PACK, Arrays.copyOfRange(bytes, offset, offset + length));
            } catch (LinkLostException e) {
                // This ends the git that writes.
                throw new IOException(e);
            }
        }
    }
}
