package dev.ait.daemon.admin.setup;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.TextFiles;
import dev.ait.schema.ByteStrings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The block of ait's lines in a user's shell or git file. Every other byte is preserved, whatever the encoding, and
 * removing the block restores the original file.
 */
final class ManagedBlock {
    static final String BEGIN = "# >>> ait >>>";

    private static final String END = "# <<< ait <<<";
    private static final String OWN_FILE = " (ait made this file)";
    private static final Pattern BLOCK = Pattern.compile("(?ms)^" + BEGIN + "(?:(?!" + BEGIN + ").)*?^" + END);

    private final Path file;

    ManagedBlock(Path file) {
        this.file = file;
    }

    Path file() {
        return file;
    }

    boolean isPresent() {
        return Files.isRegularFile(file) && Disk.read(file).orElse("").contains(BEGIN);
    }

    /** Whether the file holds this block and nothing else. */
    boolean isAlone(String body) {
        return text().equals(block(body, true) + "\n");
    }

    /** Returns whether the file changed. */
    boolean put(String body) {
        String text = text();
        Matcher found = BLOCK.matcher(text);
        if (found.find()) {
            return write(
                    text,
                    text.substring(0, found.start())
                            + block(body, found.group().contains(OWN_FILE))
                            + text.substring(found.end()));
        }
        String block = block(body, !Disk.exists(file));
        return write(text, text.isEmpty() || text.endsWith("\n") ? text + block + "\n" : text + "\n" + block);
    }

    /** Returns whether the file changed. A file that ait created is deleted if nothing else is in it. */
    boolean remove() {
        if (!isPresent()) {
            return false;
        }
        String text = text();
        Matcher found = BLOCK.matcher(text);
        if (!found.find()) {
            return false;
        }
        String before = text.substring(0, found.start());
        String after = text.substring(found.end());
        String rest = after.isEmpty() ? before.replaceFirst("\n\\z", "") : before + after.replaceFirst("^\r?\n", "");
        if (rest.isEmpty() && found.group().contains(OWN_FILE) && !Files.isSymbolicLink(file)) {
            Disk.delete(file);
            return true;
        }
        return write(text, rest);
    }

    private static String block(String body, boolean ownFile) {
        return BEGIN + (ownFile ? OWN_FILE : "") + "\n" + body.strip() + "\n" + END;
    }

    private String text() {
        String text = Disk.read(file).orElse("");
        if (text.indexOf('\0') >= 0) {
            throw TextFiles.problem(file, 1, "no shell can read this file, which is UTF-16 or binary")
                    .hint("save it as UTF-8");
        }
        String outside = BLOCK.matcher(text).replaceAll(block -> block.group().replaceAll("[^\n]", ""));
        int stray = outside.indexOf(BEGIN);
        if (stray >= 0) {
            throw TextFiles.problem(
                            file,
                            outside.substring(0, stray).split("\n", -1).length,
                            "ait's block has no '%s' line".formatted(END))
                    .hint("remove what is left of the block, then try again");
        }
        return text;
    }

    private boolean write(String old, String text) {
        if (!text.equals(old)) {
            TextFiles.replace(file, ByteStrings.encode(text));
        }
        return !text.equals(old);
    }
}
