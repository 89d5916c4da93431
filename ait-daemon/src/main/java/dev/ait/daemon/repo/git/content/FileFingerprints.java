package dev.ait.daemon.repo.git.content;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.schema.ByteStrings;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Lines of text as fingerprints, which ignore all white space. Indexes start at 0. */
public final class FileFingerprints {
    /**
     * Prefixes of imports and similar lines. They recur in many files, so they get a low weight however long they are.
     */
    private static final List<byte[]> DECLARATIONS = Stream.of(
                    "import ", "from ", "#include", "using ", "use ", "package ", "require ", "@")
            .map(word -> word.getBytes(UTF_8))
            .toList();

    private static final int DECLARATION_WEIGHT = 2;

    private int[] hashes = new int[4];
    private int[] letters = new int[4];
    private final BitSet declarations = new BitSet();
    private int size;

    public static FileFingerprints of(byte[] content) {
        FileFingerprints lines = new FileFingerprints();
        for (int start = 0; start < content.length; ) {
            int end = start;
            while (end < content.length && content[end] != '\n') {
                end++;
            }
            lines.add(content, start, end);
            start = end + 1;
        }
        return lines;
    }

    /** The CRC-32 of the text without its white space. */
    public static int fingerprint(String text) {
        byte[] bytes = ByteStrings.encode(text);
        return crc(withoutSpace(bytes, 0, bytes.length));
    }

    public int size() {
        return size;
    }

    public int hash(int index) {
        return hashes[index];
    }

    public int[] hashes() {
        return Arrays.copyOf(hashes, size);
    }

    /** How many lines have each fingerprint. */
    public Map<Integer, Integer> copies() {
        Map<Integer, Integer> copies = new HashMap<>();
        for (int i = 0; i < size; i++) {
            copies.merge(hashes[i], 1, Integer::sum);
        }
        return copies;
    }

    /** How distinctive the line is: roughly its number of letters and digits. */
    public int weight(int index) {
        return declarations.get(index) ? Math.min(letters[index], DECLARATION_WEIGHT) : letters[index];
    }

    public int weight(int from, int count) {
        return IntStream.range(from, from + count).map(this::weight).sum();
    }

    /** The number of letters and digits in some lines. */
    public int letters(int from, int count) {
        return Arrays.stream(letters, from, from + count).sum();
    }

    /** Adds a line, and returns it without its white space. */
    byte[] add(byte[] bytes, int from, int to) {
        if (size == hashes.length) {
            hashes = Arrays.copyOf(hashes, size * 2);
            letters = Arrays.copyOf(letters, size * 2);
        }
        byte[] squeezed = withoutSpace(bytes, from, to);
        int weight = 0;
        for (byte b : squeezed) {
            weight += b < 0 || Character.isLetterOrDigit(b) ? 1 : 0;
        }
        hashes[size] = crc(squeezed);
        declarations.set(size, isDeclaration(bytes, from, to));
        letters[size++] = weight;
        return squeezed;
    }

    private static boolean isDeclaration(byte[] bytes, int from, int to) {
        int start = from;
        while (start < to && isSpace(bytes[start])) {
            start++;
        }
        for (byte[] word : DECLARATIONS) {
            if (start + word.length <= to && Arrays.equals(bytes, start, start + word.length, word, 0, word.length)) {
                return true;
            }
        }
        return false;
    }

    private static byte[] withoutSpace(byte[] bytes, int from, int to) {
        byte[] kept = new byte[to - from];
        int count = 0;
        for (int i = from; i < to; i++) {
            if (!isSpace(bytes[i])) {
                kept[count++] = bytes[i];
            }
        }
        return Arrays.copyOf(kept, count);
    }

    private static boolean isSpace(byte b) {
        return b == ' ' || b == '\t' || b == '\r' || b == '\n';
    }

    private static int crc(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes);
        return (int) crc.getValue();
    }
}
