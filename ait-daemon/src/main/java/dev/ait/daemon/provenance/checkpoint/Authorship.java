package dev.ait.daemon.provenance.checkpoint;

import dev.ait.daemon.repo.git.CapturedFile;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeEdits;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.daemon.repo.git.content.TextLines;
import dev.ait.daemon.repo.store.CheckpointTable.Credit;
import dev.ait.schema.ByteStrings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Who changed one file. If a call's text has some of the new lines, those are credited to {@code shown} and the others to
 * {@code rest}. Otherwise the whole change goes to {@code whole}. A null credit leaves its part to a later checkpoint.
 *
 * @param sources paths whose committed text takes the place of the call's
 */
record Authorship(
        @Nullable Credit whole,
        CallText text,
        @Nullable Credit shown,
        @Nullable Credit rest,
        List<String> sources) {
    static final Authorship LATER = of(null);

    Authorship(@Nullable Credit whole, CallText text, @Nullable Credit shown, @Nullable Credit rest) {
        this(whole, text, shown, rest, List.of());
    }

    /** For a command that may have copied from other files. Lines that those have in HEAD are not its own. */
    static Authorship ofCopy(List<String> sources, Credit copied, Credit own) {
        return new Authorship(own, CallText.NONE, copied, own, sources);
    }

    static Authorship of(@Nullable Credit whole) {
        return new Authorship(whole, CallText.NONE, null, null);
    }

    /** A part of a file's change, and its author. */
    record Part(Trees.Change change, @Nullable Credit credit) {}

    /** Whether {@link #split} needs the file's content. */
    boolean dependsOnText(Trees.Change change) {
        return !(text.isEmpty() && sources.isEmpty())
                && change.newMode().startsWith("100")
                && (change.isAddition() || change.oldMode().startsWith("100"));
    }

    /** The parts, in the order in which to record them. {@code contents} has blobs by id. */
    List<Part> split(Git git, Trees.Change change, Map<String, byte[]> contents) {
        TextLines before = TextLines.of(contents.getOrDefault(change.oldOid(), new byte[0]))
                .orElse(null);
        TextLines after = TextLines.of(contents.getOrDefault(change.newOid(), new byte[0]))
                .orElse(null);
        if (!dependsOnText(change) || before == null || after == null) {
            return List.of(new Part(change, whole));
        }
        List<TextLines.Hunk> hunks = before.diff(after);
        BitSet own = (sources.isEmpty() ? text : committedText(git)).linesIn(before, after, hunks);
        if (own.isEmpty()
                || own.cardinality()
                        == hunks.stream()
                                .mapToInt(hunk -> hunk.end() - hunk.start())
                                .sum()) {
            return List.of(new Part(change, own.isEmpty() ? whole : shown));
        }
        String between = new TreeEdits(git).blob(withOnly(own, before, after, hunks));
        return List.of(
                new Part(
                        new Trees.Change(change.path(), change.oldMode(), change.newMode(), change.oldOid(), between),
                        shown),
                new Part(
                        new Trees.Change(change.path(), change.newMode(), change.newMode(), between, change.newOid()),
                        rest));
    }

    private CallText committedText(Git git) {
        ObjectReader objects = new ObjectReader(git);
        List<String> blobs = objects
                .describe(sources.stream().map(path -> "HEAD:" + path).toList())
                .values()
                .stream()
                .filter(found -> found.type().equals("blob") && found.size() <= CapturedFile.MAX_BYTES)
                .map(ObjectReader.Info::oid)
                .toList();
        return CallText.ofCommand(
                objects.read(blobs).values().stream().map(ByteStrings::decode).toList());
    }

    /** The file as it would be with only these of the added lines. Others that were just restyled keep their old form. */
    private static String withOnly(BitSet own, TextLines before, TextLines after, List<TextLines.Hunk> hunks) {
        List<String> lines = new ArrayList<>();
        int kept = 0;
        for (TextLines.Hunk hunk : hunks) {
            if (!own.get(hunk.start(), hunk.end()).isEmpty()) {
                IntStream.range(kept, hunk.formerStart()).mapToObj(before::line).forEach(lines::add);
                Map<String, Deque<String>> former = IntStream.range(hunk.formerStart(), hunk.formerEnd())
                        .mapToObj(before::line)
                        .collect(Collectors.groupingBy(TextLines::loose, Collectors.toCollection(ArrayDeque::new)));
                for (int index = hunk.start(); index < hunk.end(); index++) {
                    String line = after.line(index);
                    Optional<String> restyled = Optional.ofNullable(former.get(TextLines.loose(line)))
                            .map(Deque::poll);
                    (own.get(index) ? Optional.of(line) : restyled).ifPresent(lines::add);
                }
                kept = hunk.formerEnd();
            }
        }
        IntStream.range(kept, before.size()).mapToObj(before::line).forEach(lines::add);
        return new TextLines(lines).text(0, lines.size());
    }
}
