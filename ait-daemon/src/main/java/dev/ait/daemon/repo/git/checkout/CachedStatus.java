package dev.ait.daemon.repo.git.checkout;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitConfig;
import dev.ait.daemon.repo.git.GitProcess;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.WorkingTree;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A faster {@code git status} for large working trees. It reads a private copy of the index, which has git's untracked
 * cache and fresh file times, and is valid only while the real index is unchanged. Use it only for display,
 * warnings and copies, never to decide what is saved or removed.
 */
public final class CachedStatus {
    private static final int MIN_FILES = 1000;
    private static final int MAX_COPIES = 32;

    /**
     * git rereads every file that was written in the same second as the index, so the copy waits for the next second.
     */
    private static final Duration COPY_DELAY = Duration.ofMillis(1100);

    private static final List<String> CACHED = List.of(
            "-c", "core.untrackedCache=true", "-c", "status.showUntrackedFiles=all", "-c", "core.fsmonitor=false");

    private final Path directory;
    private final BackgroundGit backgroundGit;

    public CachedStatus(Path directory, BackgroundGit backgroundGit) {
        this.directory = directory;
        this.backgroundGit = backgroundGit;
    }

    public GitStatus of(Git git) {
        Optional<Path> copy = copyOf(git.files().location().gitDir());
        if (copy.filter(Files::exists).isPresent()) {
            GitProcess.Result result = git.with("GIT_INDEX_FILE", copy.get().toString())
                    .with("LANGUAGE", "en")
                    .tryRun(
                            "",
                            Stream.concat(CACHED.stream(), WorkingTree.STATUS.stream())
                                    .toList());
            // If the copy was deleted meanwhile, git has read it as an empty index.
            if (result.ok() && Files.exists(copy.get())) {
                return git.files().parse(result);
            }
            Disk.delete(copy.get());
        }
        if (copy.isPresent()) {
            prepareSoon(git.directory(), git.caller());
        }
        return git.files().status();
    }

    public void prepareSoon(Path checkout, Caller caller) {
        Git git = Git.in(checkout, new Caller(checkout, caller.env(), UserChannel.NONE));
        backgroundGit.schedule("copy the index of " + checkout, COPY_DELAY, () -> {
            if (Disk.exists(checkout.resolve(".git"))) {
                prepare(git);
            }
        });
    }

    /** How many files a git directory's index has, from its header. */
    public static int fileCount(Path gitDir) {
        try (InputStream in = Files.newInputStream(gitDir.resolve("index"))) {
            byte[] header = in.readNBytes(12);
            return header.length == 12 ? ByteBuffer.wrap(header).getInt(8) : 0;
        } catch (IOException absent) {
            return 0;
        }
    }

    private void prepare(Git git) {
        Path gitDir = git.files().location().gitDir();
        Path copy = copyOf(gitDir).filter(path -> !Files.exists(path)).orElse(null);
        if (copy == null) {
            return;
        }
        GitConfig config = new GitConfig(git);
        // The user has turned the untracked cache off, perhaps because it fails here, or has a faster file monitor.
        if ((config.value("core.untrackedcache").isPresent() && !config.isOn("core.untrackedcache"))
                || config.isOn("core.fsmonitor")) {
            return;
        }
        Path draft = directory.resolve("draft");
        try {
            Files.createDirectories(directory);
            makeRoom(prefix(gitDir));
            FileTime start = FileTime.fromMillis(SystemClock.millis() - 20);
            Files.copy(gitDir.resolve("index"), draft, StandardCopyOption.COPY_ATTRIBUTES);
            List<String> args = new ArrayList<>(CACHED);
            args.addAll(List.of(
                    "status", "--porcelain", "--no-renames", "--untracked-files=all", "--ignore-submodules=all"));
            FileTime original = Files.getLastModifiedTime(draft);
            backgroundGit.run(git.with("GIT_INDEX_FILE", draft.toString()).with("GIT_OPTIONAL_LOCKS", "1"), "", args);
            if (!Files.getLastModifiedTime(draft).equals(original)) {
                // Backdate the copy, so that git rereads files that changed during this status.
                Files.setLastModifiedTime(draft, start);
            }
            if (copyOf(gitDir).equals(Optional.of(copy))) {
                Disk.rename(draft, copy);
            }
        } catch (IOException e) {
            throw Disk.failure("write", draft, e);
        } finally {
            Disk.delete(draft);
        }
    }

    private void makeRoom(String prefix) {
        List<Path> copies = new ArrayList<>();
        for (Path file : Disk.list(directory)) {
            String name = String.valueOf(file.getFileName());
            if (name.startsWith(prefix) || name.startsWith("draft")) {
                Disk.delete(file);
            } else {
                copies.add(file);
            }
        }
        copies.sort(Comparator.comparingLong(file -> -file.toFile().lastModified()));
        copies.stream().skip(MAX_COPIES - 1).forEach(Disk::delete);
    }

    /** The path for a copy of the current index. Empty if the index is too small for a copy to help. */
    private Optional<Path> copyOf(Path gitDir) {
        if (fileCount(gitDir) < MIN_FILES) {
            return Optional.empty();
        }
        try {
            Map<String, Object> identity = Files.readAttributes(gitDir.resolve("index"), "unix:ino,size,ctime");
            return Optional.of(directory.resolve(prefix(gitDir)
                    + Ids.sha256(new TreeMap<>(identity).toString()).substring(0, 16)));
        } catch (IOException gone) {
            return Optional.empty();
        }
    }

    private static String prefix(Path gitDir) {
        return Ids.sha256(gitDir.toString()).substring(0, 16) + "-";
    }
}
