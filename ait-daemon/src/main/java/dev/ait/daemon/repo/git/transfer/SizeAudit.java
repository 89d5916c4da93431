package dev.ait.daemon.repo.git.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.git.Git;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** Finds out how much a worker's objects come to before git expands them. A few bytes of deltas or nested trees can stand for terabytes. */
final class SizeAudit {
    private static final int HEADER_BYTES = 12;
    private static final int LAST_WHOLE_TYPE = 4;

    /** What a file costs on a disk besides its content. */
    private static final int FILE_BYTES = 4096;

    private static final int MAX_LISTING_BYTES = 32 << 20;
    private static final Pattern NEW_BLOB = Pattern.compile("(?m)^:\\d+ 1[02]\\d+ \\S+ (\\S+) ");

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

    /** The most that going from one state to the other writes, to the files or in a later checkout of its new commits. */
    static long ofCheckout(Git git, WorkState from, WorkState to) {
        String commits = from.head().equals(to.head()) ? "" : git.run("rev-list", to.head(), "^" + from.head());
        ByteArrayOutputStream listing = new ByteArrayOutputStream();
        try {
            git.start(List.of("diff-tree", "--stdin", "-r", "-t", "-m", "--root", "--no-renames"))
                    .finish(
                            "%s %s\n%s %s\n%s\n".formatted(from.files(), to.files(), to.files(), to.index(), commits),
                            new FilterOutputStream(listing) {
                                @Override
                                public void write(byte[] bytes, int offset, int length) throws IOException {
                                    listing.write(bytes, offset, length);
                                    if (listing.size() > MAX_LISTING_BYTES) {
                                        throw new IOException("too long");
                                    }
                                }
                            })
                    .orThrow();
        } catch (AitException e) {
            if (listing.size() > MAX_LISTING_BYTES) {
                return Long.MAX_VALUE;
            }
            throw e;
        }
        String blobs = NEW_BLOB.matcher(listing.toString(ISO_8859_1))
                .results()
                .map(found -> found.group(1) + "\n")
                .collect(Collectors.joining());
        return blobs.isEmpty()
                ? 0
                : git.feed(blobs, "cat-file", "--batch-check=%(objectsize)")
                        .lines()
                        .mapToLong(size -> FILE_BYTES + Long.parseLong(size))
                        .sum();
    }
}
