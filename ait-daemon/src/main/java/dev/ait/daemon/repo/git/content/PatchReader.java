package dev.ait.daemon.repo.git.content;

import static java.util.Objects.requireNonNull;

import dev.ait.schema.ByteStrings;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses the output of {@code git diff-tree --raw --patch --unified=0} as a stream, keeping only the lines'
 * fingerprints.
 */
final class PatchReader extends OutputStream {
    /** The message is indented, so that none of its lines can be mistaken for part of a patch. */
    static final String FORMAT = "commit %H %at %ct %P%n%w(0,1,1)%B";

    private static final Pattern HUNK = Pattern.compile("@@ -(\\d+)(,\\d+)? \\+(\\d+)(,\\d+)? @@");
    private static final String GITLINK = "160000";

    private final List<CommitDiffs.Change> changes = new ArrayList<>();
    private final ByteArrayOutputStream partial = new ByteArrayOutputStream();
    private final StringBuilder message = new StringBuilder();
    private final List<FileDiff> files = new ArrayList<>();
    private final Map<String, List<FileDiff.Hunk>> hunksByBlobs = new HashMap<>();
    private List<String> header = List.of();
    private List<FileDiff.Hunk> hunks = new ArrayList<>();
    private @Nullable HunkBuilder hunk;

    List<CommitDiffs.Change> changes() {
        endCommit();
        return changes;
    }

    @Override
    public void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        int start = offset;
        for (int i = offset; i < offset + length; i++) {
            if (bytes[i] == '\n') {
                partial.write(bytes, start, i - start);
                line(partial.toByteArray());
                partial.reset();
                start = i + 1;
            }
        }
        partial.write(bytes, start, offset + length - start);
    }

    private void line(byte[] line) {
        if (line.length == 0 || line[0] == '\\') {
            return;
        }
        if (hunk != null && line[0] == '+') {
            hunk.add(line, 1, line.length);
            return;
        }
        if (hunk != null && line[0] == '-') {
            hunk.remove(line, 1, line.length);
            return;
        }
        endHunk();
        String text = ByteStrings.decode(line);
        Matcher range = HUNK.matcher(text);
        if (range.lookingAt()) {
            hunk = new HunkBuilder(start(range, 1), start(range, 3));
        } else if (text.startsWith(" ")) {
            message.append(text, 1, text.length()).append('\n');
        } else if (text.startsWith(":")) {
            file(text.substring(1).split("\t", -1));
        } else if (text.startsWith("index ")) {
            hunks = new ArrayList<>();
            hunksByBlobs.put(text.split(" ", -1)[1], hunks);
        } else if (text.startsWith("commit ")) {
            endCommit();
            header = List.of((text + " ").split(" ", -1));
        }
    }

    /** Converts a hunk's start to count from 0. For an empty side, git gives the number of the line before it. */
    private static int start(Matcher range, int group) {
        return Integer.parseInt(range.group(group)) - (",0".equals(range.group(group + 1)) ? 0 : 1);
    }

    private void file(String[] fields) {
        String[] sides = fields[0].split(" ", -1);
        if (!sides[0].equals(GITLINK) && !sides[1].equals(GITLINK)) {
            files.add(new FileDiff(
                    GitBlame.unquote(fields[1]),
                    GitBlame.unquote(fields[fields.length - 1]),
                    sides[2],
                    sides[3],
                    List.of()));
        }
    }

    private void endCommit() {
        endHunk();
        if (!header.isEmpty()) {
            List<FileDiff> complete = files.stream()
                    .map(file -> new FileDiff(
                            file.formerPath(),
                            file.path(),
                            GitBlame.unlessZero(requireNonNull(file.formerBlob())),
                            GitBlame.unlessZero(requireNonNull(file.blob())),
                            hunksByBlobs.getOrDefault(file.formerBlob() + ".." + file.blob(), List.of())))
                    .toList();
            changes.add(new CommitDiffs.Change(
                    header.get(1),
                    header.stream().skip(4).filter(oid -> !oid.isEmpty()).toList(),
                    GitBlame.seconds(header.get(2)),
                    GitBlame.seconds(header.get(3)),
                    message.toString(),
                    complete));
        }
        header = List.of();
        message.setLength(0);
        files.clear();
        hunksByBlobs.clear();
    }

    private void endHunk() {
        if (hunk != null) {
            hunks.add(hunk.build());
        }
        hunk = null;
    }
}
