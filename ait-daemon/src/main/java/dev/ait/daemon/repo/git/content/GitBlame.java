package dev.ait.daemon.repo.git.content;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitProcess;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@code git blame}, ignoring white space. For each line it gives the commit that added it and its position there.
 */
public final class GitBlame {
    private static final String UNTRACKED = " is untracked, so it has no history to blame";
    private static final Map<Character, Character> ESCAPES =
            Map.of('a', '\007', 'b', '\b', 't', '\t', 'n', '\n', 'v', '\013', 'f', '\f', 'r', '\r');

    /**
     * The commit that added some of a file's lines, and the file's path there. Times are seconds since the epoch.
     *
     * @param commit null for uncommitted lines
     * @param formerPath the file's path in the commit's parent
     */
    public record Origin(@Nullable String commit, String path, String formerPath, String author, long committed) {}

    /** A blamed line. {@code index} is its position in its origin, from 0. */
    public record Line(Origin origin, int index, int hash, String text) {}

    private GitBlame() {}

    /** Blames the file on disk, or as it is in a commit. */
    public static List<Line> of(Git git, @Nullable String commit, String path) {
        return start(git, commit, path).get();
    }

    /**
     * Like {@link #of}, but returns while git is running. The result must be fetched, so that the process is waited
     * for.
     */
    public static Supplier<List<Line>> start(Git git, @Nullable String commit, String path) {
        // Ignore no revisions: across an ignored one, git only guesses which lines correspond.
        List<String> args = new ArrayList<>(
                List.of("blame", "--porcelain", "-w", "--no-textconv", "--no-ignore-revs-file", "--encoding=UTF-8"));
        if (commit != null) {
            args.add(commit);
        }
        args.addAll(List.of("--", path));
        GitProcess process = git.start(args);
        return () -> finish(process.finish(""), commit, path);
    }

    /** Whether blame failed because git does not track the file. */
    public static boolean isUntracked(AitException failure) {
        return String.valueOf(failure.getMessage()).endsWith(UNTRACKED);
    }

    /** What blame would give for an untracked file once it is added. */
    public static List<Line> ofNewFile(String path, byte[] content) {
        Origin origin = new Origin(null, path, path, "Not Committed Yet", 0);
        TextLines lines = TextLines.of(content).orElseGet(() -> new TextLines(List.of()));
        return IntStream.range(0, lines.size())
                .mapToObj(i -> new Line(
                        origin,
                        i,
                        FileFingerprints.fingerprint(lines.line(i)),
                        lines.line(i).replaceFirst("\r?\n\\z", "")))
                .toList();
    }

    private static List<Line> finish(GitProcess.Result result, @Nullable String commit, String path) {
        if (!result.ok()) {
            String message = result.errorMessage().replaceFirst("^fatal: ", "");
            throw message.startsWith("no such path") && commit == null
                    ? new AitException(ErrorCode.NOT_FOUND, path + UNTRACKED).hint("'git add' it first")
                    : new AitException(ErrorCode.NOT_FOUND, "cannot blame %s: %s".formatted(path, message));
        }
        return parse(result.text());
    }

    private static List<Line> parse(String porcelain) {
        List<Line> lines = new ArrayList<>();
        Map<String, Origin> origins = new HashMap<>();
        Map<String, String> facts = new HashMap<>();
        String[] header = null;
        for (String row : porcelain.split("\n", -1)) {
            if (header == null) {
                header = row.split(" ", 3);
            } else if (row.startsWith("\t")) {
                if (!facts.isEmpty()) {
                    origins.put(header[0], origin(header[0], facts, origins.get(header[0])));
                    facts.clear();
                }
                String text = row.substring(1, row.length() - (row.endsWith("\r") ? 1 : 0));
                lines.add(new Line(
                        requireNonNull(origins.get(header[0])),
                        Integer.parseInt(header[1]) - 1,
                        FileFingerprints.fingerprint(text),
                        text));
                header = null;
            } else if (row.indexOf(' ') > 0) {
                facts.put(row.substring(0, row.indexOf(' ')), row.substring(row.indexOf(' ') + 1));
            }
        }
        return lines;
    }

    /** git prints a commit's details only once. Later entries for it have only a changed path. */
    private static Origin origin(String commit, Map<String, String> facts, @Nullable Origin known) {
        String path = unquote(facts.getOrDefault("filename", ""));
        String previous = facts.get("previous");
        return new Origin(
                unlessZero(commit),
                path,
                previous == null ? path : unquote(previous.split(" ", 2)[1]),
                known != null ? known.author() : facts.getOrDefault("author", ""),
                known != null ? known.committed() : seconds(facts.getOrDefault("committer-time", "")));
    }

    static @Nullable String unlessZero(String oid) {
        return oid.chars().allMatch(digit -> digit == '0') ? null : oid;
    }

    /** Returns 0 for a malformed time, which old and imported commits can have. */
    static long seconds(String time) {
        try {
            return Long.parseLong(time);
        } catch (NumberFormatException malformed) {
            return 0;
        }
    }

    /** Undoes git's C-style quoting, keeping bytes that are not UTF-8. */
    static String unquote(String name) {
        if (!name.startsWith("\"")) {
            return name;
        }
        byte[] quoted = ByteStrings.encode(name);
        ByteArrayOutputStream plain = new ByteArrayOutputStream();
        for (int i = 1; i < quoted.length - 1; i++) {
            if (quoted[i] != '\\') {
                plain.write(quoted[i]);
            } else if (Character.isDigit(quoted[++i])) {
                plain.write(Integer.parseInt(new String(quoted, i, 3, UTF_8), 8));
                i += 2;
            } else {
                plain.write(ESCAPES.getOrDefault((char) quoted[i], (char) quoted[i]));
            }
        }
        return ByteStrings.decode(plain.toByteArray());
    }
}
