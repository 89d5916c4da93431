package dev.ait.schema;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * Converts between bytes and strings without loss. Bytes are read as UTF-8, and each invalid byte becomes a lone
 * surrogate.
 */
public final class ByteStrings {
    private static final int ESCAPE = 0xdc00;
    private static final boolean UTF8_FILE_NAMES = "UTF-8".equals(System.getProperty("sun.jnu.encoding"));

    private static final boolean DECOMPOSES_ACCENTS =
            System.getProperty("os.name", "").startsWith("Mac")
                    && Runtime.version().feature() < 20;

    private ByteStrings() {}

    public static String decode(byte[] bytes) {
        String plain = new String(bytes, UTF_8);
        if (plain.indexOf(0xfffd) < 0) {
            return plain;
        }
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (decoder.decode(in, out, true).isError()) {
            out.put((char) (ESCAPE | (in.get() & 0xff)));
        }
        return out.flip().toString();
    }

    public static byte[] encode(String text) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(text.length());
        int copied = 0;
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            int c = text.codePointAt(i);
            if (isRawByte(c)) {
                out.writeBytes(text.substring(copied, i).getBytes(UTF_8));
                out.write(c & 0xff);
                copied = i + 1;
            }
        }
        out.writeBytes(text.substring(copied).getBytes(UTF_8));
        return out.toByteArray();
    }

    /** Whether the code point represents a byte that was not UTF-8. */
    public static boolean isRawByte(int codePoint) {
        return codePoint >= ESCAPE + 0x80 && codePoint <= ESCAPE + 0xff;
    }

    /** Whether Java, in the current locale, encodes the text as the right bytes for a file name. */
    public static boolean fitsFileName(String text) {
        return text.codePoints().allMatch(c -> c < 0x80 || (UTF8_FILE_NAMES && !isRawByte(c)));
    }

    /** As {@link Path#toRealPath}, with a result that can be compared with other paths: see {@link #comparable}. */
    public static Path realPath(Path path) throws IOException {
        return comparable(path.toRealPath());
    }

    /**
     * Spells a path that came from the disk as {@code Path.of} would. On macOS before Java 20, that decomposes accents
     * while the disk keeps them as they were typed, and two paths are equal only if their bytes are.
     */
    public static Path comparable(Path fromDisk) {
        return DECOMPOSES_ACCENTS ? Path.of(fromDisk.toString()) : fromDisk;
    }

    /** As {@link Path#resolve(String)}, whatever bytes the path holds and whatever the locale. */
    public static Path resolve(Path directory, String path) {
        if (fitsFileName(path)) {
            return directory.resolve(path);
        }
        // A file URI is the one way to hand Java a name that is not in its own encoding.
        StringBuilder escaped =
                new StringBuilder(path.startsWith("/") ? "" : directory.toUri().getRawPath()).append('/');
        for (byte b : encode(path)) {
            escaped.append(b == '/' ? "/" : "%" + HexFormat.of().toHexDigits(b));
        }
        return Path.of(URI.create("file://" + escaped.toString().replaceAll("/+", "/")));
    }

    /** Returns an absolute path as a byte string, in any locale. */
    public static String of(Path path) {
        String text = path.toString();
        if (text.indexOf(0xfffd) < 0 && fitsFileName(text)) {
            return text;
        }
        String escaped = path.toUri().getRawPath().replaceFirst("/$", "").replace("+", "%2B");
        return decode(URLDecoder.decode(escaped, ISO_8859_1).getBytes(ISO_8859_1));
    }
}
