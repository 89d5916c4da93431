package dev.ait.daemon.workspace.spare;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.checkout.BackgroundGit;
import dev.ait.daemon.repo.git.checkout.CheckoutRules;
import dev.ait.daemon.repo.git.checkout.UnlistedCheckout;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * One spare on disk. It has a record directory in the state directory, which is written first and deleted last, and a
 * home directory beside the worktrees, which holds the files. It is complete only while the record has a seal.
 */
final class SpareCheckout {
    static final String PREFIX = ".spare-";

    final Path record;
    private final RepoLayout layout;

    /**
     * Describes a complete spare.
     *
     * @param rules the digest of its {@link CheckoutRules}
     * @param whole false if files that go through a filter were left out
     * @param stamp a hash of ctimes, which changes whenever one of its files or directories does
     * @param unlisted the same hash of only its home and record, or 0 if {@link ListingDetector} does not work there
     */
    record Seal(String commit, String rules, boolean whole, long stamp, long unlisted) {}

    SpareCheckout(RepoLayout layout, Path record) {
        this.layout = layout;
        this.record = record;
    }

    static Path records(RepoLayout layout) {
        return layout.state().resolve("spares");
    }

    static List<SpareCheckout> all(RepoLayout layout) {
        return Disk.list(records(layout)).stream()
                .filter(record -> Files.isDirectory(record, NOFOLLOW_LINKS))
                .map(record -> new SpareCheckout(layout, record))
                .toList();
    }

    void create(Path directory) {
        Disk.publish(
                record.resolve("directory"), layout.root().relativize(directory).toString(), "rw-------");
        try {
            Files.createDirectory(home());
            Files.createDirectory(files());
        } catch (IOException e) {
            throw Disk.failure("create", home(), e);
        }
    }

    /** The last part of this path always has the spare prefix, even if the record is damaged. */
    Path home() {
        String directory = Disk.read(record.resolve("directory")).orElse("").replace("\0", "");
        return ByteStrings.resolve(layout.root(), directory).normalize().resolve(PREFIX + record.getFileName());
    }

    /** The checked-out files, which are the only directory in {@link #home}. */
    Path files() {
        return home().resolve(Disk.read(record.resolve("name"))
                .filter(name -> name.matches("[0-9a-f]+"))
                .orElse("new"));
    }

    void followHome(AttemptHome.Move move) {
        Path before = ByteStrings.resolve(
                        move.formerRoot(),
                        Disk.read(record.resolve("directory")).orElse("").replace("\0", ""))
                .normalize();
        if (before.startsWith(move.formerHome())) {
            Disk.publish(
                    record.resolve("directory"),
                    layout.root().relativize(AttemptHome.worktrees(move.home())).toString(),
                    "rw-------");
        }
    }

    Path index() {
        return record.resolve("index");
    }

    UnlistedCheckout checkout(Caller caller) {
        return new UnlistedCheckout(layout.commonDir(), record, files(), caller);
    }

    Optional<Seal> seal() {
        String[] words = Disk.read(record.resolve("seal")).orElse("").split(" ", -1);
        return words.length == 5
                        && words[0].matches("[0-9a-f]{40,64}")
                        && (words[3] + " " + words[4]).matches("[0-9a-f]{1,16} [0-9a-f]{1,16}")
                ? Optional.of(new Seal(
                        words[0],
                        words[1],
                        words[2].equals("whole"),
                        Long.parseUnsignedLong(words[3], 16),
                        Long.parseUnsignedLong(words[4], 16)))
                : Optional.empty();
    }

    /** Returns the seal, or empty unless the spare is complete and its home is in {@code directory}. */
    Optional<Seal> sealIn(Path directory) {
        try {
            Path home = home();
            return seal().filter(seal -> directory.equals(home.getParent()) && Files.isDirectory(home, NOFOLLOW_LINKS));
        } catch (AitException unreadable) {
            return Optional.empty();
        }
    }

    boolean isEdited() {
        return Files.isDirectory(home(), NOFOLLOW_LINKS)
                && seal().filter(seal -> !isUntouched(seal)).isPresent();
    }

    void unseal() {
        Disk.delete(record.resolve("seal"));
    }

    /** Checks out a commit and writes the seal. If this fails, the spare stays unsealed. */
    void fill(BackgroundGit backgroundGit, Caller caller, CheckoutRules rules, String commit) {
        unseal();
        Set<String> leftOut = checkout(caller).checkOut(backgroundGit, rules, commit);
        boolean detectsListing = randomizeName();
        listPaths();
        OptionalLong before = stampOfFiles();
        Pause.of(Duration.ofMillis(1050 - SystemClock.millis() % 1000));
        if (!checkout(caller).refreshIndex(backgroundGit, rules, leftOut)
                || before.isEmpty()
                || !before.equals(stampOfFiles())) {
            throw new AitException(ErrorCode.WRONG_STATE, "a new checkout does not stay as git wrote it");
        }
        long stamp = withRecord(before).orElseThrow();
        Disk.publish(
                record.resolve("seal"),
                String.join(
                        " ",
                        commit,
                        rules.digest(),
                        leftOut.isEmpty() ? "whole" : "partial",
                        Long.toHexString(stamp),
                        Long.toHexString(
                                detectsListing ? withRecord(stampOfHome()).orElseThrow() : 0)),
                "rw-------");
    }

    /**
     * Whether the spare is unchanged since it was sealed. Writing, adding, removing, linking and chmod all change an
     * inode's ctime, which no program can set back. Reading every ctime takes longer than the rest of starting an
     * attempt, so it is skipped while the home has not been listed and nobody can know the files' path.
     */
    boolean isUntouched(Seal seal) {
        return (ListingDetector.isClear(home()) && withRecord(stampOfHome()).equals(OptionalLong.of(seal.unlisted())))
                || withRecord(stampOfFiles()).equals(OptionalLong.of(seal.stamp()));
    }

    void delete() {
        unseal();
        Disk.delete(home());
        Disk.delete(record);
    }

    /** Gives the files' directory a random name. Returns whether a listing that reveals the name can be detected. */
    private boolean randomizeName() {
        String name = Ids.token().substring(0, 16);
        Disk.rename(files(), home().resolve(name));
        Disk.publish(record.resolve("name"), name, "rw-------");
        return ListingDetector.clear(home());
    }

    private OptionalLong stampOfHome() {
        try {
            return OptionalLong.of(mix(0, home()));
        } catch (IOException missing) {
            return OptionalLong.empty();
        }
    }

    private void listPaths() {
        Path list = record.resolve("paths");
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(list))) {
            Path top = files();
            listPaths(top, ByteStrings.of(top).length() + 1, out);
        } catch (IOException e) {
            throw Disk.failure("write", list, e);
        }
    }

    private static void listPaths(Path directory, int skip, OutputStream out) throws IOException {
        for (Path entry : Disk.list(directory)) {
            out.write(ByteStrings.encode(ByteStrings.of(entry).substring(skip)));
            out.write(0);
            if (Files.isDirectory(entry, NOFOLLOW_LINKS)) {
                listPaths(entry, skip, out);
            }
        }
    }

    /** Uses the stored list of paths, because reading the directories would cost twice as much as all the rest. */
    private OptionalLong stampOfFiles() {
        Path top = files();
        try {
            byte[] paths = Files.readAllBytes(record.resolve("paths"));
            long stamp = mix(mix(0, home()), top);
            int start = 0;
            boolean ascii = true;
            for (int end = 0; end < paths.length; end++) {
                if (paths[end] < 0) {
                    ascii = false;
                } else if (paths[end] == 0) {
                    Path path = ascii
                            ? top.resolve(new String(paths, start, end - start, StandardCharsets.ISO_8859_1))
                            : ByteStrings.resolve(top, ByteStrings.decode(Arrays.copyOfRange(paths, start, end)));
                    stamp = mix(stamp, path);
                    start = end + 1;
                    ascii = true;
                }
            }
            return OptionalLong.of(stamp);
        } catch (IOException missing) {
            return OptionalLong.empty();
        }
    }

    private OptionalLong withRecord(OptionalLong files) {
        try {
            return files.isEmpty()
                    ? files
                    : OptionalLong.of(mix(mix(files.getAsLong(), index()), record.resolve("paths")));
        } catch (IOException missing) {
            return OptionalLong.empty();
        }
    }

    private static long mix(long stamp, Path path) throws IOException {
        FileTime changed = (FileTime) Files.getAttribute(path, "unix:ctime", NOFOLLOW_LINKS);
        return Long.rotateLeft((stamp ^ changed.to(TimeUnit.NANOSECONDS)) * 0x9e3779b97f4a7c15L, 29);
    }
}
