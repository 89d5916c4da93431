package dev.ait.daemon.base;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;

/** Reads and writes files that users edit: UTF-8 or UTF-16, with or without a byte-order mark, with any line ends. */
public final class TextFiles {
    public static final int MAX_BYTES = 4 * 1024 * 1024;

    private static final String MARK = "\ufeff";

    private TextFiles() {}

    /** A file's text, normalized to line feeds and no byte-order mark, and the encoding that it had on disk. */
    public record TextFile(Path path, String text, Charset charset, boolean marked, String lineEnd) {
        /** A file that is yet to be written. */
        public static TextFile empty(Path path) {
            return new TextFile(path, "", UTF_8, false, "\n");
        }

        /** Replaces the content, keeping the file's encoding and line ends. Returns false if the text is unchanged. */
        public boolean write(String newText) {
            if (Files.exists(path) && newText.equals(text)) {
                return false;
            }
            replace(path, ((marked ? MARK : "") + newText.replace("\n", lineEnd)).getBytes(charset));
            return true;
        }
    }

    /**
     * Replaces a user's file atomically. Keeps its permissions, and writes through a symbolic link, because dotfile
     * managers use those.
     */
    public static void replace(Path file, byte[] bytes) {
        try {
            if (!Files.exists(file)) {
                Files.createDirectories(Disk.parent(file));
                Files.write(file, bytes);
                return;
            }
            Path real = ByteStrings.realPath(file);
            if (!Files.isWritable(real)) {
                throw new AccessDeniedException(real.toString());
            }
            Disk.publish(
                    real,
                    ByteStrings.decode(bytes),
                    PosixFilePermissions.toString(Files.getPosixFilePermissions(real)));
        } catch (IOException e) {
            throw Disk.failure("write", file, e);
        }
    }

    /** Reads the file, or returns empty if it does not exist. */
    public static Optional<TextFile> read(Path file) {
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        if (!Files.isRegularFile(file)) {
            throw new AitException(ErrorCode.INVALID_INPUT, file + " is not a regular file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new AitException(
                        ErrorCode.INVALID_INPUT,
                        "%s is larger than %d MiB, the most that ait reads".formatted(file, MAX_BYTES >> 20));
            }
            return Optional.of(decode(file, bytes));
        } catch (IOException e) {
            throw Disk.failure("read", file, e);
        }
    }

    public static TextFile require(Path file) {
        return read(file).orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, "there is no file " + file));
    }

    public static TextFile readOrEmpty(Path file) {
        return read(file).orElseGet(() -> TextFile.empty(file));
    }

    /** The error for something wrong on a line of a user's file. */
    public static AitException problem(Path file, int line, String message) {
        return new AitException(ErrorCode.INVALID_INPUT, "%s:%d: %s".formatted(file, line, message));
    }

    private static TextFile decode(Path file, byte[] bytes) {
        Charset charset = charsetOf(bytes);
        CharBuffer chars = CharBuffer.allocate(bytes.length);
        CoderResult result = charset.newDecoder().decode(ByteBuffer.wrap(bytes), chars, true);
        String raw = chars.flip().toString();
        int nul = raw.indexOf('\0');
        if (result.isError() || nul >= 0) {
            long breaks = (nul >= 0 ? raw.substring(0, nul) : raw)
                    .chars()
                    .filter(c -> c == '\n')
                    .count();
            throw problem(file, (int) breaks + 1, "this is not UTF-8 or UTF-16 text")
                    .hint("save the file as UTF-8");
        }
        boolean marked = raw.startsWith(MARK);
        String lineEnd = lineEndOf(raw);
        String text = raw.substring(marked ? 1 : 0);
        return new TextFile(file, text.replace(lineEnd.equals("\r") ? "\r" : "\r\n", "\n"), charset, marked, lineEnd);
    }

    /**
     * Without a byte-order mark, UTF-16 is recognized by the zero bytes of its ASCII characters, which are all at even
     * or all at odd offsets.
     */
    private static Charset charsetOf(byte[] bytes) {
        int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
        if (mark == 0xfeff || mark == 0xfffe) {
            return mark == 0xfeff ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        int[] zeros = new int[2];
        for (int i = 0; i < bytes.length; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) * 16 <= bytes.length) {
            return UTF_8;
        }
        return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    /** The line end that most lines have. */
    private static String lineEndOf(String text) {
        long feeds = text.chars().filter(c -> c == '\n').count();
        if (feeds == 0) {
            return text.contains("\r") ? "\r" : "\n";
        }
        return 2L * (text.length() - text.replace("\r\n", "\n").length()) > feeds ? "\r\n" : "\n";
    }
}
