package dev.ait.daemon.repo.git.content;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.jgit.diff.Edit;
import org.eclipse.jgit.diff.HistogramDiff;
import org.eclipse.jgit.diff.RawText;
import org.eclipse.jgit.diff.RawTextComparator;

/** Takes over some of the changes between two texts. */
public final class ChosenHunks {
    /** Each hunk costs a reading of the whole text. Those beyond this many are left out. */
    private static final int MAX_HUNKS = 200;

    private ChosenHunks() {}

    /** The text {@code target} with each change towards {@code own} that leaves it acceptable. */
    public static String keep(String target, String own, Predicate<String> acceptable) {
        if (acceptable.test(own)) {
            return own;
        }
        RawText before = new RawText(target.getBytes(UTF_8));
        RawText after = new RawText(own.getBytes(UTF_8));
        List<Edit> hunks = new HistogramDiff()
                .diff(RawTextComparator.DEFAULT, before, after).stream()
                        .flatMap(ChosenHunks::split)
                        .limit(MAX_HUNKS)
                        .toList();
        StringBuilder kept = new StringBuilder();
        int done = 0;
        for (Edit hunk : hunks) {
            String changed = before.getString(done, hunk.getBeginA(), false)
                    + after.getString(hunk.getBeginB(), hunk.getEndB(), false);
            if (acceptable.test(kept + changed + before.getString(hunk.getEndA(), before.size(), false))) {
                kept.append(changed);
                done = hunk.getEndA();
            }
        }
        return kept + before.getString(done, before.size(), false);
    }

    /** Neighbouring lines that were each changed in place are separate changes. */
    private static Stream<Edit> split(Edit hunk) {
        return hunk.getLengthA() == hunk.getLengthB()
                ? IntStream.range(0, hunk.getLengthA())
                        .mapToObj(i -> new Edit(
                                hunk.getBeginA() + i,
                                hunk.getBeginA() + i + 1,
                                hunk.getBeginB() + i,
                                hunk.getBeginB() + i + 1))
                : Stream.of(hunk);
    }
}
