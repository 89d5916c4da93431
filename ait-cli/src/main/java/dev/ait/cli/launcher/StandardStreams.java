package dev.ait.cli.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.wire.Request.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The standard streams, as bytes and unbuffered. */
final class StandardStreams {
    static final InputStream IN = new FileInputStream(FileDescriptor.in);
    static final OutputStream OUT = new FileOutputStream(FileDescriptor.out);
    static final OutputStream ERR = new FileOutputStream(FileDescriptor.err);

    /**
     * Java 17 cannot test whether a single stream is a terminal. This script's exit status has one bit for each stream.
     */
    private static final String WHICH_ARE_TERMINALS =
            "n=0; [ -t 0 ] && n=1; [ -t 1 ] && n=$((n+2)); [ -t 2 ] && n=$((n+4)); exit $n";

    private StandardStreams() {}

    /** Writes text that may be lost, as when the terminal is gone. Returns whether it was written. */
    static boolean tryPrint(OutputStream stream, String text) {
        try {
            stream.write(ByteStrings.encode(text));
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    static void report(AitException error) {
        StringBuilder text = new StringBuilder("error: " + error.getMessage() + "\n");
        error.hints().forEach(hint -> text.append("hint: ").append(hint).append('\n'));
        tryPrint(ERR, text.toString());
    }

    /**
     * Reads one byte at a time, so that input after the line is left for the program. Returns null at the end of input.
     */
    static @Nullable String readLine() {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        try {
            for (int next = IN.read(); next != '\n'; next = IN.read()) {
                if (next < 0) {
                    return line.size() == 0 ? null : ByteStrings.decode(line.toByteArray());
                }
                line.write(next);
            }
        } catch (IOException unreadable) {
            return null;
        }
        return ByteStrings.decode(line.toByteArray());
    }

    static Terminal terminal() {
        try {
            Process shell = new ProcessBuilder("/bin/sh", "-c", WHICH_ARE_TERMINALS)
                    .inheritIO()
                    .start();
            int bits = shell.onExit().join().exitValue();
            return new Terminal(
                    (bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0, bits == 0 ? 0 : columns(), device(bits));
        } catch (IOException e) {
            return Terminal.NONE;
        }
    }

    static boolean outputsShareDestination() {
        try {
            return Files.isSameFile(Path.of("/dev/fd/1"), Path.of("/dev/fd/2"));
        } catch (IOException e) {
            return false;
        }
    }

    /** Only Linux has these links. */
    private static @Nullable String device(int terminals) throws IOException {
        Path link = Path.of("/proc/self/fd/" + Integer.numberOfTrailingZeros(terminals));
        return terminals != 0 && Files.isSymbolicLink(link)
                ? Files.readSymbolicLink(link).toString()
                : null;
    }

    private static int columns() throws IOException {
        Process stty = new ProcessBuilder("/bin/sh", "-c", "exec stty size </dev/tty")
                .redirectError(Redirect.DISCARD)
                .start();
        String size = new String(stty.getInputStream().readAllBytes(), UTF_8).strip();
        return size.matches("[0-9]+ [0-9]{1,5}") ? Integer.parseInt(size.substring(size.indexOf(' ') + 1)) : 0;
    }
}
