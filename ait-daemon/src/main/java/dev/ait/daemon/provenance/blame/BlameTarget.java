package dev.ait.daemon.provenance.blame;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The text file and the lines to blame.
 *
 * @param path relative to the repository's root
 * @param first counted from 1, or 0 for all lines
 * @param version for a file on disk, a text that changes whenever its content does
 */
record BlameTarget(String path, int first, int last, String version) {
    static final long MAX_BYTES = 16L << 20;
    private static final int BINARY_PROBE_BYTES = 8000;
    private static final Pattern LINES = Pattern.compile("(.+):([0-9]{1,9})(?:-([0-9]{1,9}))?", Pattern.DOTALL);

    /** A target in the checkout. {@code typed} is {@code PATH}, {@code PATH:LINE} or {@code PATH:FIRST-LAST}. */
    static BlameTarget onDisk(Caller caller, Path checkout, String typed) {
        BlameTarget asked = parse(caller, typed);
        Path given = ByteStrings.resolve(caller.cwd(), asked.path());
        try {
            boolean link = Files.isSymbolicLink(given);
            Path file = link
                    ? ByteStrings.realPath(Disk.parent(given)).resolve(given.getFileName())
                    : ByteStrings.realPath(given);
            String path = inside(checkout, file);
            if (link) {
                return asked.at(path, Files.readSymbolicLink(file).toString());
            }
            if (!Files.isRegularFile(file)) {
                throw notAFile(given.toString());
            }
            requireSmall(path, Files.size(file));
            byte[] content = Files.readAllBytes(file);
            requireText(path, content);
            return asked.at(
                    path,
                    HexFormat.of().formatHex(MessageDigest.getInstance("SHA-1").digest(content)));
        } catch (NoSuchFileException e) {
            throw new AitException(ErrorCode.NOT_FOUND, "there is no file " + given.normalize(), e)
                    .hint("for a file that was deleted, name a commit that has it with --rev");
        } catch (IOException e) {
            throw Disk.failure("read", given, e);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A target in a commit. If there is no checkout, the path is relative to the repository's root. */
    static BlameTarget inHistory(Caller caller, Optional<Path> checkout, String typed) {
        BlameTarget asked = parse(caller, typed);
        String path = inside(
                checkout.orElse(caller.cwd()),
                ByteStrings.resolve(caller.cwd(), asked.path()).normalize());
        return asked.at(path, "");
    }

    void requireTextIn(Git git, String commit) {
        ObjectReader objects = new ObjectReader(git);
        ObjectReader.Info blob = objects.describe(List.of(commit + ":" + path)).get(commit + ":" + path);
        if (blob == null) {
            throw new AitException(ErrorCode.NOT_FOUND, "there is no file %s in commit %s".formatted(path, commit));
        }
        if (!blob.type().equals("blob")) {
            throw notAFile(path);
        }
        requireSmall(path, blob.size());
        objects.read(List.of(blob.oid())).values().forEach(content -> requireText(path, content));
    }

    private static boolean isBinary(byte[] content) {
        return IntStream.range(0, Math.min(content.length, BINARY_PROBE_BYTES)).anyMatch(i -> content[i] == 0);
    }

    /** The requested lines, counted from 0, in a file of {@code size} lines. */
    IntStream within(int size) {
        if (first > size) {
            throw new AitException(ErrorCode.NOT_FOUND, "%s has only %s".formatted(path, Texts.count(size, "line")));
        }
        return first == 0 ? IntStream.range(0, size) : IntStream.range(first - 1, Math.min(last, size));
    }

    private BlameTarget at(String fullPath, String content) {
        return new BlameTarget(fullPath, first, last, content);
    }

    private static BlameTarget parse(Caller caller, String typed) {
        Matcher range = LINES.matcher(typed);
        if (!range.matches() || Disk.exists(ByteStrings.resolve(caller.cwd(), typed))) {
            return new BlameTarget(typed, 0, 0, "");
        }
        int first = Integer.parseInt(range.group(2));
        int last = range.group(3) == null ? first : Integer.parseInt(range.group(3));
        if (first < 1 || last < first) {
            throw new AitException(
                    ErrorCode.USAGE, "'%s' names no lines: they count from 1, lowest first".formatted(typed));
        }
        return new BlameTarget(range.group(1), first, last, "");
    }

    private static String inside(Path top, Path file) {
        if (!file.startsWith(top)) {
            throw new AitException(ErrorCode.INVALID_INPUT, "%s is outside %s".formatted(file, top));
        }
        return top.relativize(file).toString();
    }

    private static AitException notAFile(String name) {
        return new AitException(ErrorCode.INVALID_INPUT, name + " is not a file");
    }

    private static void requireSmall(String path, long size) {
        if (size > MAX_BYTES) {
            throw new AitException(
                    ErrorCode.INVALID_INPUT,
                    "%s is larger than %d MiB, the limit for blame".formatted(path, MAX_BYTES >> 20));
        }
    }

    private static void requireText(String path, byte[] content) {
        if (isBinary(content)) {
            throw new AitException(ErrorCode.INVALID_INPUT, path + " is a binary file to git, so it has no lines");
        }
    }
}
