package dev.ait.cli.launcher;

import static dev.ait.schema.wire.ProgramResult.Recording.PART_BYTES;

import dev.ait.schema.ByteStrings;
import dev.ait.schema.wire.ProgramResult.Recording;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.BooleanSupplier;

/** Copies one of a program's output streams as it arrives, and records its start and its end. */
final class StreamRelay {
    /**
     * How many polling intervals to wait for the stream to close after the program exits. A background child of the
     * program can keep it open for longer.
     */
    private static final int MAX_POLLS = 30;

    private final ByteArrayOutputStream head = new ByteArrayOutputStream();
    private final byte[] ring = new byte[PART_BYTES];
    private long afterHead;
    private volatile boolean writing;
    private volatile boolean ended;

    private StreamRelay() {}

    static StreamRelay start(InputStream from, OutputStream to) {
        StreamRelay relay = new StreamRelay();
        Thread thread = new Thread(() -> relay.copy(from, to), "relay");
        thread.setDaemon(true);
        thread.start();
        return relay;
    }

    /**
     * Waits for the remaining output after the program exits, and returns the recording. Time spent blocked on a write
     * counts towards the limit only while {@code inHurry} is true.
     */
    Recording finish(BooleanSupplier inHurry) {
        for (int waited = 0; !ended && waited < MAX_POLLS; LauncherDeadline.pauseBriefly()) {
            if (!writing || inHurry.getAsBoolean()) {
                waited++;
            }
        }
        return recording();
    }

    private void copy(InputStream from, OutputStream to) {
        byte[] chunk = new byte[64 * 1024];
        try (from) {
            for (int count = from.read(chunk); count >= 0; count = from.read(chunk)) {
                record(chunk, count);
                writing = true;
                to.write(chunk, 0, count);
                writing = false;
            }
        } catch (IOException readerGone) {
            // The pipe is now closed, so the program's next write fails too.
        } finally {
            ended = true;
        }
    }

    private synchronized void record(byte[] chunk, int count) {
        int toHead = Math.min(count, PART_BYTES - head.size());
        head.write(chunk, 0, toHead);
        for (int i = toHead; i < count; i++) {
            ring[(int) (afterHead++ % PART_BYTES)] = chunk[i];
        }
    }

    private synchronized Recording recording() {
        byte[] tail = new byte[(int) Math.min(afterHead, PART_BYTES)];
        long omitted = afterHead - tail.length;
        for (int i = 0; i < tail.length; i++) {
            tail[i] = ring[(int) ((omitted + i) % PART_BYTES)];
        }
        return new Recording(ByteStrings.decode(head.toByteArray()), omitted, ByteStrings.decode(tail));
    }
}
