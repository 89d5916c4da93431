package dev.ait.daemon.repo.git.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** Finds out how much a worker's objects come to before git expands them. A few bytes of deltas or nested trees can stand for terabytes. */
final class SizeAudit {
    private static final int HEADER_BYTES = 12;
    private static final int LAST_WHOLE_TYPE = 4;

    /** What a file costs on a disk besides its content. */
    private static final int FILE_BYTES = 4096;

    private static final int MAX_DEPTH = 200;

    private record Entry(String name, boolean isTree, String oid) {}

    /** Two trees at one path. {@code before} is empty if there was none. */
    private record Change(String before, String after) {}

    private SizeAudit() {}

    /** The size of a pack's objects, or more than {@code limit}. Throws if the pack has a delta or is damaged. */
    static long ofPack(Path pack, long limit) {
        Inflater inflater = new Inflater();
        try (FileChannel channel = FileChannel.open(pack)) {
            ByteBuffer bytes = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
            long count = Integer.toUnsignedLong(bytes.getInt(HEADER_BYTES - Integer.BYTES));
            bytes.position(HEADER_BYTES);
            byte[] discarded = new byte[64 * 1024];
            long total = 0;
            for (long i = 0; i < count && total <= limit; i++) {
                byte first = bytes.get();
                if ((first >> 4 & 7) > LAST_WHOLE_TYPE) {
                    throw new DataFormatException("a delta");
                }
                long declared = first & 15;
                for (int shift = 4, more = first; more < 0; shift += 7) {
                    more = bytes.get();
                    declared |= (long) (more & 127) << shift;
                }
                inflater.reset();
                inflater.setInput(bytes);
                while (!inflater.finished() && total + inflater.getBytesWritten() <= limit) {
                    if (inflater.inflate(discarded) == 0 && !inflater.finished()) {
                        throw new DataFormatException("cut short");
                    }
                }
                if (inflater.finished() && declared != inflater.getBytesWritten()) {
                    throw new DataFormatException("a wrong size");
                }
                total += FILE_BYTES + inflater.getBytesWritten();
            }
            return total;
        } catch (DataFormatException
                | BufferUnderflowException
                | IndexOutOfBoundsException
                | IllegalArgumentException e) {
            throw new AitException(ErrorCode.INVALID_INPUT, "a pack that is damaged, or has deltas", e);
        } catch (IOException e) {
            throw Disk.failure("read", pack, e);
        } finally {
            inflater.end();
        }
    }

    /**
     * What the new state and its new commits would write over the old files, or more than {@code limit}. It goes level by level
     * and reads a repeated tree once, because git's own diff would hold every path in memory.
     */
    static long ofCheckout(Git git, WorkState from, WorkState to, long limit) {
        Set<String> roots = new HashSet<>(List.of(to.files(), to.index()));
        if (!from.head().equals(to.head())) {
            git.run("rev-list", "--no-commit-header", "--format=%T", to.head(), "^" + from.head())
                    .lines()
                    .forEach(roots::add);
        }
        roots.removeAll(from.objects());
        Map<Change, Long> trees = new HashMap<>();
        roots.forEach(root -> trees.put(new Change(from.files(), root), 1L));
        Map<String, Long> blobs = new HashMap<>();
        ObjectReader objects = new ObjectReader(git);
        long total = 0;
        for (int depth = 0; !trees.isEmpty(); depth++) {
            Map<Change, Long> level = Map.copyOf(trees);
            trees.clear();
            Map<String, byte[]> contents = objects.read(level.keySet().stream()
                    .flatMap(change -> Stream.of(change.before(), change.after()))
                    .filter(oid -> !oid.isEmpty())
                    .collect(Collectors.toSet()));
            for (Map.Entry<Change, Long> tree : level.entrySet()) {
                Map<String, Entry> before =
                        entries(contents.get(tree.getKey().before()), to.head().length() / 2);
                for (Entry entry : entries(
                                contents.get(tree.getKey().after()), to.head().length() / 2)
                        .values()) {
                    Entry old = before.get(entry.name());
                    if (entry.equals(old)) {
                        continue;
                    }
                    total += tree.getValue() * FILE_BYTES;
                    if (total > limit || depth > MAX_DEPTH) {
                        return Long.MAX_VALUE;
                    }
                    if (entry.isTree()) {
                        trees.merge(
                                new Change(old != null && old.isTree() ? old.oid() : "", entry.oid()),
                                tree.getValue(),
                                Long::sum);
                    } else {
                        blobs.merge(entry.oid(), tree.getValue(), Long::sum);
                    }
                }
            }
        }
        return (long) (total
                + objects.describe(blobs.keySet()).values().stream()
                        .mapToDouble(blob -> (double) blob.size() * blobs.getOrDefault(blob.oid(), 0L))
                        .sum());
    }

    /** Parses a tree that git has checked. Null is an empty one. */
    private static Map<String, Entry> entries(byte @Nullable [] tree, int oidBytes) {
        Map<String, Entry> entries = new HashMap<>();
        if (tree == null) {
            return entries;
        }
        String text = new String(tree, ISO_8859_1);
        for (int at = 0; at < tree.length; ) {
            int space = text.indexOf(' ', at);
            int oid = text.indexOf('\0', space) + 1;
            Entry entry = new Entry(
                    text.substring(space + 1, oid - 1),
                    (Integer.parseInt(text, at, space, 8) & 0170000) == 0040000,
                    HexFormat.of().formatHex(tree, oid, oid + oidBytes));
            entries.put(entry.name(), entry);
            at = oid + oidBytes;
        }
        return entries;
    }
}
