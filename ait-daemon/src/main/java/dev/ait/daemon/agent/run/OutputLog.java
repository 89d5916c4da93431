package dev.ait.daemon.agent.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.wire.ProgramResult;
import dev.ait.schema.wire.ProgramResult.Recording;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Stores programs' output as plain text. */
public final class OutputLog {
    static final int MAX_CHARS = 2 * 1024 * 1024;

    private static final Pattern ESCAPE_SEQUENCE =
            Pattern.compile("\\e(?:\\[[0-?]*+[ -/]*+[@-~]|\\][^\\a\\e\\n]*+(?:\\a|\\e\\\\)?|[ -/]*+[0-~])");

    private OutputLog() {}

    /** Returns the whole stream or, if it was too long, its start and end with a marker between them. */
    public static String readable(@Nullable Recording recording) {
        if (recording == null) {
            return "";
        }
        // The launcher may have split a character between the two parts.
        return recording.omitted() == 0
                ? validText(recording.head() + recording.tail())
                : validText(withoutLastWord(recording.head()) + "\n[about " + recording.omitted() + " bytes omitted]\n"
                        + withoutFirstWord(recording.tail()));
    }

    /** As {@link #readable}, without a terminal's escape sequences and line ends. */
    public static String plain(@Nullable Recording recording) {
        return ESCAPE_SEQUENCE.matcher(readable(recording)).replaceAll("").replace("\r\n", "\n");
    }

    private static String validText(String bytes) {
        return new String(ByteStrings.encode(bytes), UTF_8);
    }

    /** Appends a run's redacted output. Beyond the size limit, the oldest output is dropped. */
    static void append(Path file, ProgramResult result, Redactor redactor) {
        String plain = plain(result.stdout()) + plain(result.stderr());
        String all = Disk.read(file).orElse("") + redactor.redact(plain);
        Disk.publish(
                file,
                all.length() > MAX_CHARS ? "[earlier output omitted]\n" + all.substring(all.length() - MAX_CHARS) : all,
                "rw-------");
    }

    /** Drops the word at the cut, which could be part of a secret that redaction would no longer recognise. */
    private static String withoutLastWord(String text) {
        int end = text.length();
        while (end > Math.max(0, text.length() - 4096) && !Character.isWhitespace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(0, end);
    }

    private static String withoutFirstWord(String text) {
        int start = 0;
        while (start < Math.min(text.length(), 4096) && !Character.isWhitespace(text.charAt(start))) {
            start++;
        }
        return text.substring(start);
    }
}
