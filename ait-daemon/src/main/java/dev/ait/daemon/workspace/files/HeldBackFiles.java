package dev.ait.daemon.workspace.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.WorkingTree;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds the new files that ait does not commit unasked: likely secrets, very large files and nested repositories. It also finds what cannot be read. */
public final class HeldBackFiles {
    public static final long MAX_BYTES = 50L << 20;

    public static final String UNREADABLE = "cannot be read";
    private static final Pattern SECRET_NAME = Pattern.compile(
            "\\.env(\\..+|-.+)?|.+\\.env|[._]netrc|\\.pgpass|\\.pypirc|\\.htpasswd|\\.git-credentials|credentials"
                    + "|(credentials|secrets?)\\.(json|ya?ml|toml)|service[-_]?account.*\\.json|id_(rsa|dsa|ecdsa|ed25519)(_sk)?"
                    + "|.+\\.(pem|key|p12|pfx|jks|keystore|ppk|kdbx|tfstate)",
            Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
    private static final Pattern SAMPLE_NAME =
            Pattern.compile("(^|[._-])(example|sample|template|dist|defaults)([._-]|$)", Pattern.CASE_INSENSITIVE);
    private static final Pattern SECRET_START =
            Pattern.compile("\\A\\s*-----BEGIN [A-Z ]*PRIVATE KEY|(?m:^//\\S+:_authToken=[^$])");
    private static final int START_BYTES = 512;

    private HeldBackFiles() {}

    /** Returns the paths to hold back, each with its reason. A staged file is not held back. */
    public static SortedMap<String, String> find(WorkingTree files, GitStatus status) {
        return find(files, status, true);
    }

    /** For an agent's work, where staging a file does not show that a person wants it committed. */
    public static SortedMap<String, String> findEvenIfStaged(WorkingTree files, GitStatus status) {
        return find(files, status, false);
    }

    /** The changed files, tracked or not, and the directories that ait has no permission to read. */
    public static Set<String> unreadable(WorkingTree files, GitStatus status) {
        return status.entries().stream()
                .filter(entry -> entry.worktree() != '.' && entry.worktree() != 'D' && !files.isReadable(entry.path()))
                .map(GitStatus.Entry::path)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Throws if a tracked file cannot be read: git cannot rewrite the commits under it, and its edit would not land. */
    public static void requireTrackedReadable(WorkingTree files, GitStatus status) {
        Set<String> unreadable = unreadable(files, status);
        List<String> tracked = status.entries().stream()
                .filter(entry -> !entry.isNew())
                .map(GitStatus.Entry::path)
                .filter(unreadable::contains)
                .toList();
        if (!tracked.isEmpty()) {
            throw new AitException(ErrorCode.STORAGE, "cannot read " + Texts.some(tracked) + ": permission denied")
                    .hint("chmod u+r "
                            + Texts.shellWord(files.file(tracked.get(0)).toString()));
        }
    }

    private static SortedMap<String, String> find(WorkingTree files, GitStatus status, boolean trustStaged) {
        SortedMap<String, String> held = new TreeMap<>();
        Set<String> tracked = status.entries().stream()
                .filter(entry -> !entry.isNew())
                .map(GitStatus.Entry::path)
                .collect(Collectors.toSet());
        Set<String> deletedBlobs = status.entries().stream()
                .filter(GitStatus.Entry::isDeleted)
                .map(GitStatus.Entry::headOid)
                .collect(Collectors.toSet());
        Set<String> unreadable = unreadable(files, status);
        unreadable.forEach(path -> held.put(path, UNREADABLE));
        for (GitStatus.Entry entry : status.entries()) {
            if (!entry.isNew()
                    || unreadable.contains(entry.path())
                    || tracked.contains(entry.path())
                    || (trustStaged && entry.isStaged())) {
                continue;
            }
            // A new submodule is deliberate, and comes with a change to .gitmodules.
            if (entry.gitlink() && !(entry.isStaged() && status.paths().contains(".gitmodules"))) {
                held.put(entry.path(), "a git repository");
            } else if (!entry.gitlink()) {
                reason(files, entry.path())
                        // A file that was only renamed has been committed before.
                        .filter(reason -> deletedBlobs.isEmpty() || !deletedBlobs.contains(files.blobId(entry.path())))
                        .ifPresent(reason -> held.put(entry.path(), reason));
            }
        }
        return held;
    }

    /** Lists paths with their reasons, for a message. */
    public static String describe(SortedMap<String, String> reasons) {
        return Texts.some(reasons.entrySet().stream()
                .map(held -> "%s (%s)".formatted(held.getKey(), held.getValue()))
                .toList());
    }

    /** Decides from the file's name and the start of its content. */
    public static boolean looksSecret(String path, String content) {
        String name = path.substring(path.lastIndexOf('/') + 1);
        return (SECRET_NAME.matcher(name).matches()
                        && !SAMPLE_NAME.matcher(name).find())
                || SECRET_START
                        .matcher(content)
                        .region(0, Math.min(content.length(), START_BYTES))
                        .find();
    }

    private static Optional<String> reason(WorkingTree files, String path) {
        Path file = files.file(path);
        if (!Files.isRegularFile(file, NOFOLLOW_LINKS)) {
            return Optional.empty();
        }
        try (InputStream in = Files.newInputStream(file)) {
            if (looksSecret(path, new String(in.readNBytes(START_BYTES), UTF_8))) {
                return Optional.of("looks secret");
            }
            long size = Files.size(file);
            return size > MAX_BYTES && !files.isStoredInLfs(path)
                    ? Optional.of((size >> 20) + " MiB")
                    : Optional.empty();
        } catch (NoSuchFileException vanished) {
            return Optional.empty();
        } catch (IOException e) {
            throw Disk.failure("read", file, e);
        }
    }
}
