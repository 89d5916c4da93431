package dev.ait.daemon.repo.git;

import static java.util.Objects.requireNonNull;

import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The ranges of lines that one version of a file has changed, as git's merge finds them. */
final class LineEdits {
    /** What git's merge makes of two versions' edits. */
    enum Verdict {
        MERGES,
        CONFLICTS,
        /** Only git can tell. */
        UNSURE
    }

    /** Two versions of a file. {@code from} is null if the file is new. */
    record Versions(@Nullable String from, String to) {}

    /**
     * The replacement of the old lines from {@code start} to just before {@code end}.
     *
     * @param text a hash of the new lines, in their order
     * @param balance the sum of the new lines' hashes, less that of the old ones'
     */
    private record Edit(int start, int end, long text, long balance) {}

    private final List<Edit> edits = new ArrayList<>();
    private boolean binary;

    /** Reads any number of them with three git processes. */
    static Map<Versions, LineEdits> read(Git git, List<Versions> files) {
        if (files.isEmpty()) {
            return Map.of();
        }
        // git compares blobs in bulk only as the files of two trees.
        String from = treeOf(git, files, Versions::from);
        String to = treeOf(git, files, Versions::to);
        Parser parser = new Parser(files);
        // Without context, git would take a short cut that its merge does not take.
        git.with("GIT_DIFF_OPTS", "")
                .start(List.of(
                        "diff-tree",
                        "--patch",
                        "--unified=1",
                        "--histogram",
                        "--no-indent-heuristic",
                        "--no-renames",
                        from,
                        to))
                .finish("", parser)
                .orThrow();
        parser.endEdit();
        return parser.found;
    }

    boolean isBinary() {
        return binary;
    }

    /** git takes edits that overlap or touch for a conflict, unless both sides have come to the same text there. */
    Verdict against(LineEdits other) {
        Verdict verdict = binary || other.binary ? Verdict.UNSURE : Verdict.MERGES;
        List<Edit> theirs = other.edits;
        int i = 0;
        int j = 0;
        while (i < edits.size() && j < theirs.size()) {
            if (edits.get(i).end() < theirs.get(j).start()) {
                i++;
            } else if (theirs.get(j).end() < edits.get(i).start()) {
                j++;
            } else if (edits.get(i).equals(theirs.get(j))) {
                i++;
                j++;
            } else {
                long difference = 0;
                int end = Math.max(edits.get(i).start(), theirs.get(j).start());
                while (true) {
                    if (i < edits.size() && edits.get(i).start() <= end) {
                        end = Math.max(end, edits.get(i).end());
                        difference += edits.get(i++).balance();
                    } else if (j < theirs.size() && theirs.get(j).start() <= end) {
                        end = Math.max(end, theirs.get(j).end());
                        difference -= theirs.get(j++).balance();
                    } else {
                        break;
                    }
                }
                if (difference != 0) {
                    return Verdict.CONFLICTS;
                }
                verdict = Verdict.UNSURE;
            }
        }
        return verdict;
    }

    private static String treeOf(Git git, List<Versions> files, Function<Versions, @Nullable String> side) {
        return git.feed(
                IntStream.range(0, files.size())
                        .filter(i -> side.apply(files.get(i)) != null)
                        .mapToObj(i -> "100644 blob " + side.apply(files.get(i)) + "\t" + i + "\n")
                        .collect(Collectors.joining()),
                "mktree");
    }

    /** Reads the patch as it comes, and keeps none of its text. */
    private static final class Parser extends OutputStream {
        private static final String FILE = "diff --git a/";
        private static final long PRIME = 0x9e3779b97f4a7c15L;

        final Map<Versions, LineEdits> found = new HashMap<>();
        private final List<Versions> files;
        private final StringBuilder line = new StringBuilder();
        private LineEdits file = new LineEdits();
        private boolean inHunk;
        private int position;
        private @Nullable Edit open;
        private char lastSign;
        private long lastHash;

        Parser(List<Versions> files) {
            this.files = files;
            files.forEach(versions -> found.put(versions, new LineEdits()));
        }

        @Override
        public void write(int value) {
            if (value == '\n') {
                take(line.toString());
                line.setLength(0);
            } else {
                line.append((char) (value & 0xff));
            }
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            for (int i = offset; i < offset + length; i++) {
                write(bytes[i]);
            }
        }

        private void take(String text) {
            char sign = text.isEmpty() ? ' ' : text.charAt(0);
            if (text.startsWith(FILE)) {
                endEdit();
                inHunk = false;
                file = requireNonNull(
                        found.get(files.get(Integer.parseInt(text.substring(FILE.length(), text.lastIndexOf(' '))))));
            } else if (sign == '@') {
                endEdit();
                inHunk = true;
                String[] range =
                        text.substring("@@ -".length(), text.indexOf(" +")).split(",", -1);
                position = Integer.parseInt(range[0]) - (range.length > 1 && range[1].equals("0") ? 0 : 1);
            } else if (!inHunk) {
                file.binary |= text.startsWith("Binary files ");
            } else if (sign == ' ') {
                endEdit();
                position++;
            } else if (sign != '\\') {
                lastSign = sign;
                lastHash = hash(text);
                add(sign == '-' ? 1 : 0, lastHash);
            } else if (open != null) {
                // The line above lacks its line feed, which makes it another line.
                add(0, Long.rotateLeft(lastHash, 17) * PRIME);
            }
        }

        private void add(int oldLines, long hash) {
            Edit edit = open != null ? open : new Edit(position, position, 0, 0);
            position += oldLines;
            open = lastSign == '-'
                    ? new Edit(edit.start(), position, edit.text(), edit.balance() - hash)
                    : new Edit(edit.start(), position, edit.text() * PRIME + hash, edit.balance() + hash);
        }

        void endEdit() {
            if (open != null) {
                file.edits.add(open);
                open = null;
            }
        }

        /** Of the line without its sign. */
        private static long hash(String text) {
            long hash = PRIME;
            for (int i = 1; i < text.length(); i++) {
                hash = Long.rotateLeft((hash ^ text.charAt(i)) * PRIME, 29);
            }
            return hash;
        }
    }
}
