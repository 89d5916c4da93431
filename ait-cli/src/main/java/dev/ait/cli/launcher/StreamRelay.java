package dev.ait.cli.launcher;

import static dev.ait.schema.wire.ProgramResult.Recording.PART_BYTES;

import dev.ait.schema.ByteStrings;
import dev.ait.schema.wire.ProgramResult.Recording;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.BooleanSupplier;

/** Copies one of a program's streams as it arrives, and keeps its start and its end. */
final class StreamRelay {
    /** In pauses. Once the program has ended, a read that waits is waiting for one of its background children. */
    private static final int PATIENCE = 30;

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

    /** After the program's end: waits until what it wrote is delivered, though only briefly if in a hurry. */
    Recording finish(BooleanSupplier inHurry) {
        for (int waited = 0; !ended && waited < PATIENCE; LauncherDeadline.pauseBriefly()) {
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
                keep(chunk, count);
                writing = true;
                to.write(chunk, 0, count);
                writing = false;
            }
        } catch (IOException readerGone) {
            // Closing the pipe has passed the news on: the program's next write fails.
        } finally {
            ended = true;
        }
    }

    private synchronized void keep(byte[] chunk, int count) {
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
