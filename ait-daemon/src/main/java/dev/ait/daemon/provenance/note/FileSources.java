package dev.ait.daemon.provenance.note;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Maps the lines of one version of a file to their sources, where those are known. Lines count from 0. */
public final class FileSources {
    /** Limits the memory that an untrusted note can make ait allocate. */
    public static final int MAX_LINES = 16 << 20;

    /** Ranges that do not overlap, keyed by their first line. */
    private final TreeMap<Integer, Range> ranges = new TreeMap<>();

    /** Consecutive lines with one source. {@code to} is exclusive. */
    public record Range(int from, int to, LineSource source) {}

    public @Nullable LineSource get(int line) {
        Map.Entry<Integer, Range> entry = ranges.floorEntry(line);
        return entry != null && line < entry.getValue().to() ? entry.getValue().source() : null;
    }

    /** The ranges in line order. */
    public Collection<Range> ranges() {
        return Collections.unmodifiableCollection(ranges.values());
    }

    public boolean isEmpty() {
        return ranges.isEmpty();
    }

    public long count(Predicate<LineSource> wanted) {
        return ranges.values().stream()
                .filter(range -> wanted.test(range.source()))
                .mapToLong(range -> range.to() - range.from())
                .sum();
    }

    public void set(int line, @Nullable LineSource source) {
        set(line, line + 1, source);
    }

    public void set(int from, int to, @Nullable LineSource source) {
        if (from >= to) {
            return;
        }
        split(from);
        split(to);
        ranges.subMap(from, to).clear();
        if (source != null) {
            int start = source.equals(get(from - 1)) ? ranges.floorKey(from - 1) : from;
            int end = source.equals(get(to)) ? requireNonNull(ranges.remove(to)).to() : to;
            ranges.put(start, new Range(start, end, source));
        }
    }

    /** Copies the sources of another version's lines {@code [from, to)} to the lines that start at {@code at}. */
    public void copy(FileSources other, int from, int to, int at) {
        int first = requireNonNullElse(other.ranges.floorKey(from), from);
        for (Range range : other.ranges.subMap(first, Math.max(from, to)).values()) {
            set(Math.max(range.from(), from) - from + at, Math.min(range.to(), to) - from + at, range.source());
        }
    }

    /** What the sources of the lines {@code [from, to)} have in common, for a line that was made by joining them. */
    public @Nullable LineSource common(int from, int to) {
        LineSource source = from < to ? get(from) : null;
        for (int line = from + 1; line < to; line++) {
            source = LineSource.either(source, get(line));
        }
        return source;
    }

    /** Returns a copy with each source replaced. Lines for which the function returns null lose their source. */
    public FileSources map(Function<LineSource, @Nullable LineSource> change) {
        FileSources changed = new FileSources();
        ranges.values().forEach(range -> changed.set(range.from(), range.to(), change.apply(range.source())));
        return changed;
    }

    public void putAll(FileSources other) {
        copy(other, 0, MAX_LINES, 0);
    }

    public long size() {
        return count(source -> true);
    }

    public BitSet lines() {
        BitSet lines = new BitSet();
        ranges.values().forEach(range -> lines.set(range.from(), range.to()));
        return lines;
    }

    public FileSources only(BitSet lines) {
        FileSources kept = new FileSources();
        for (int from = lines.nextSetBit(0); from >= 0; from = lines.nextSetBit(lines.nextClearBit(from))) {
            kept.copy(this, from, lines.nextClearBit(from), from);
        }
        return kept;
    }

    public FileSources without(BitSet lines) {
        BitSet others = lines();
        others.andNot(lines);
        return only(others);
    }

    private void split(int line) {
        Map.Entry<Integer, Range> entry = ranges.lowerEntry(line);
        if (entry != null && line < entry.getValue().to()) {
            Range range = entry.getValue();
            ranges.put(range.from(), new Range(range.from(), line, range.source()));
            ranges.put(line, new Range(line, range.to(), range.source()));
        }
    }
}
