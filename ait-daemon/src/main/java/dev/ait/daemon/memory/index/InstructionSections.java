package dev.ait.daemon.memory.index;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.TextFiles;
import dev.ait.schema.AitException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads an instruction file, and splits it into sections that can be recalled one at a time. */
public final class InstructionSections {
    private static final Pattern HEADING = Pattern.compile("#{1,6} .*");
    private static final int UTF_32_MARK = 0xfeff;

    /** A word in a Western language hardly ever has this many non-ASCII letters in a row. */
    private static final int RUN = 3;

    private InstructionSections() {}

    /**
     * Reads the file. Text that is not Unicode is read as Windows-1252, since a few wrong letters are better than no
     * memory.
     */
    public static String read(Path file) {
        try {
            return TextFiles.require(file).text().replace('\r', '\n');
        } catch (AitException refusal) {
            try {
                if (Files.size(file) > TextFiles.MAX_BYTES) {
                    throw refusal;
                }
                byte[] bytes = Files.readAllBytes(file);
                int mark = bytes.length < Integer.BYTES
                        ? 0
                        : ByteBuffer.wrap(bytes).getInt();
                boolean wide = mark == UTF_32_MARK || Integer.reverseBytes(mark) == UTF_32_MARK;
                String text = wide
                        ? new String(bytes, Charset.forName("UTF-32"))
                        : decodeMixed(bytes).orElseThrow(() -> refusal);
                if (text.indexOf('\0') >= 0) {
                    throw refusal;
                }
                return text.replaceAll("\r\n?", "\n");
            } catch (IOException e) {
                throw Disk.failure("read", file, e);
            }
        }
    }

    /**
     * Splits text before each heading, and wherever a section would exceed the limit. Only repeated sections are left
     * out.
     */
    public static List<String> of(String text, int limit) {
        List<String> sections = new ArrayList<>();
        StringBuilder section = new StringBuilder();
        boolean fenced = false;
        boolean hasText = false;
        for (String line : text.lines().toList()) {
            fenced ^= line.startsWith("```");
            boolean heading = !fenced && HEADING.matcher(line).matches();
            if (hasText && (heading || section.length() + line.length() > limit)) {
                sections.add(section.toString());
                section.setLength(0);
                hasText = false;
            }
            section.append(line).append('\n');
            hasText |= !heading && !line.isBlank();
            while (section.length() > limit + 1) {
                int space = section.lastIndexOf(" ", limit);
                int cut = space > limit / 2 ? space : limit - (Character.isLowSurrogate(section.charAt(limit)) ? 1 : 0);
                sections.add(section.substring(0, cut));
                section.delete(0, cut);
            }
        }
        sections.add(section.toString());
        return sections.stream()
                .map(String::strip)
                .filter(part -> !part.isEmpty())
                .distinct()
                .toList();
    }

    /**
     * Decodes UTF-8 where it is valid and Windows-1252 elsewhere, so that one stray byte spoils no other character.
     * Returns empty if the invalid bytes come mostly in runs, as they do in the code pages of other scripts.
     */
    private static Optional<String> decodeMixed(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
        Charset legacy = Charset.forName("windows-1252");
        int strays = 0;
        int inRuns = 0;

        while (utf8.decode(in, out, true).isError()) {
            strays++;
            inRuns += isInRun(bytes, in.position()) ? 1 : 0;
            out.put(new String(new byte[] {in.get()}, legacy));
        }
        return inRuns > RUN && 2 * inRuns > strays
                ? Optional.empty()
                : Optional.of(out.flip().toString());
    }

    private static boolean isInRun(byte[] bytes, int at) {
        return IntStream.rangeClosed(Math.max(0, at - RUN + 1), Math.min(at, bytes.length - RUN))
                .anyMatch(start -> IntStream.range(start, start + RUN).allMatch(i -> bytes[i] < 0));
    }
}
