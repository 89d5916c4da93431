package dev.ait.daemon.repo.git.content;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.SystemClock;
import dev.ait.schema.AitException;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * Reads and writes the objects that git keeps as files of their own. JGit's object database is not used for this: it loads
 * the index of every pack into the heap, and probes the file system for seconds.
 */
public final class LooseObjects {
    private static final Pattern ID = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");
    private static final Pattern HEADER = Pattern.compile("(blob|tree|commit|tag) ([0-9]{1,8})");
    private static final int MAX_HEADER = 32;

    private final Path directory;

    public LooseObjects(Path directory) {
        this.directory = directory;
    }

    /** The SHA-1 id of an object with this content. */
    public static String idOf(String type, byte[] content) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-1");
            digest.update(header(type, content));
            return HexFormat.of().formatHex(digest.digest(content));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Empty if the name is no id, or if the object is packed, huge, damaged or absent. git can tell which. */
    Optional<ObjectReader.Info> describe(String name) {
        try (InputStream in = open(name)) {
            return Optional.of(readHeader(name, in));
        } catch (IOException notHere) {
            return Optional.empty();
        }
    }

    /** Empty as for {@link #describe}. */
    public Optional<byte[]> read(String name) {
        try (InputStream in = open(name)) {
            int size = (int) readHeader(name, in).size();
            byte[] content = in.readNBytes(size);
            // Reading to the end verifies the checksum.
            return content.length == size && in.read() < 0 ? Optional.of(content) : Optional.empty();
        } catch (IOException notHere) {
            return Optional.empty();
        }
    }

    /** Stores an object as git does: it is on the disk before it has its name. Returns its SHA-1 id. */
    public String write(String type, byte[] content) {
        String oid = idOf(type, content);
        File file = fileOf(oid).toFile();
        // A fresh time keeps git's garbage collection from an object that is about to be referred to.
        if (file.length() > 0 && file.setLastModified(SystemClock.millis())) {
            return oid;
        }
        // git removes a file with this prefix that a crash has left.
        Path draft = directory.resolve("tmp_obj_" + Ids.next());
        try {
            compress(header(type, content), content, draft);
            publish(draft, file.toPath());
            return oid;
        } catch (IOException e) {
            AitException failure = Disk.failure("write", file.toPath(), e);
            Disk.delete(draft);
            throw failure;
        }
    }

    private static void compress(byte[] header, byte[] content, Path file) throws IOException {
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try (OutputStream out = new DeflaterOutputStream(compressed, deflater)) {
            out.write(header);
            out.write(content);
        } finally {
            deflater.end();
        }
        try (FileOutputStream out = new FileOutputStream(file.toFile())) {
            compressed.writeTo(out);
            if (!file.toFile().setReadOnly()) {
                throw new IOException("cannot make it read-only");
            }
            // Not FileChannel.force, which on macOS also empties the disk's cache. git does not do that either.
            out.getFD().sync();
        }
    }

    private static void publish(Path draft, Path file) throws IOException {
        for (int tries = 0; ; tries++) {
            try {
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
                return;
            } catch (NoSuchFileException noDirectory) {
                // git removes the directories that it has emptied, perhaps just now.
                if (tries == 2) {
                    throw noDirectory;
                }
                Files.createDirectories(Disk.parent(file));
            }
        }
    }

    private InputStream open(String name) throws IOException {
        if (!ID.matcher(name).matches()) {
            throw new NoSuchFileException(name);
        }
        return new InflaterInputStream(
                new BufferedInputStream(new FileInputStream(fileOf(name).toFile())));
    }

    private static ObjectReader.Info readHeader(String oid, InputStream in) throws IOException {
        StringBuilder header = new StringBuilder();
        for (int next = in.read(); next > 0 && header.length() < MAX_HEADER; next = in.read()) {
            header.append((char) next);
        }
        Matcher fields = HEADER.matcher(header);
        if (!fields.matches()) {
            throw new IOException("not an object's header");
        }
        return new ObjectReader.Info(oid, fields.group(1), Long.parseLong(fields.group(2)));
    }

    private static byte[] header(String type, byte[] content) {
        return (type + " " + content.length + "\0").getBytes(UTF_8);
    }

    Path fileOf(String oid) {
        return directory.resolve(oid.substring(0, 2)).resolve(oid.substring(2));
    }
}
