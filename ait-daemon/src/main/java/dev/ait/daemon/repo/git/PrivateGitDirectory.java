package dev.ait.daemon.repo.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.FileCopier;
import dev.ait.daemon.base.RealPaths;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a sandbox sees in place of the repository's git directory: copies of the configuration, the hooks, the refs and the
 * index, with the real objects borrowed read-only. The program may change all of it, so git outside never opens it.
 */
record PrivateGitDirectory(SandboxedWorktree worktree, Path path) {
    /** git-lfs looks for borrowed files beside the borrowed objects. */
    private static final Path BORROWED = Path.of("/run/ait");

    private static final String LFS_OBJECTS = "lfs/objects";
    private static final String ALTERNATES = "info/alternates";

    /** git follows no longer chain of alternates. */
    private static final int MAX_ALTERNATES_DEPTH = 5;

    private static final Pattern OF_THE_WORKTREE = Pattern.compile(
            "HEAD|commondir|gitdir|index|sharedindex\\..*|config\\.worktree|ait-exclude|ait-config|ait-.*-trust\\.json"
                    + "|.*_HEAD|MERGE_MSG");

    /** The private twin of the worktree's own git directory. */
    Path own() {
        return path.resolve(worktree.commonDir().relativize(worktree.gitDir()));
    }

    /** Copies everything but the refs. */
    void fill() {
        Path common = worktree.commonDir();
        Disk.createDirectories(path.resolve("refs"));
        Disk.publish(path.resolve("objects").resolve(ALTERNATES), BORROWED.resolve("objects") + "\n", "rw-------");
        Stream.of("HEAD", "config", "shallow", "info/exclude", "info/attributes")
                .forEach(name -> copy(RealPaths.of(common.resolve(name)), path.resolve(name)));
        Path hooks = common.resolve("hooks");
        (Files.isDirectory(hooks, NOFOLLOW_LINKS) ? Disk.list(hooks).stream() : Stream.of(hooks))
                .filter(hook -> Disk.exists(hook) && !hook.toString().endsWith(".sample"))
                .forEach(hook -> FileCopier.copy(hook, path.resolve(common.relativize(hook))));
        Path real = worktree.gitDir();
        Stream.of(
                        Disk.list(real).stream()
                                .filter(file -> OF_THE_WORKTREE
                                        .matcher(String.valueOf(file.getFileName()))
                                        .matches()),
                        Stream.of(real.resolve("info/sparse-checkout")),
                        Disk.list(real.resolve(GitCryptKeys.KEYS)).stream())
                .flatMap(files -> files)
                .forEach(file -> copy(RealPaths.of(file), own().resolve(real.relativize(file))));
    }

    /** Stores the refs as files, also where the repository has a reftable. {@code refs} is in packed-refs' format. */
    void setRefs(Git git, String refs, String head) {
        Disk.publish(path.resolve("packed-refs"), refs, "rw-------");
        if (Refs.isReftable(worktree.commonDir())) {
            Path config = path.resolve("config");
            Disk.publish(config, Disk.read(config).orElse("") + "\n[extensions]\nrefStorage = files\n", "rw-------");
            Disk.publish(path.resolve("HEAD"), head + "\n", "rw-------");
            Disk.publish(
                    own().resolve("HEAD"),
                    git.refs()
                                    .currentBranch()
                                    .map(name -> "ref: " + Refs.HEADS + name)
                                    .orElse(head) + "\n",
                    "rw-------");
        }
    }

    List<Mount> mounts() {
        Path common = worktree.commonDir();
        List<Mount> mounts = new ArrayList<>(List.of(new Mount(Mount.Access.WRITE, path, common)));
        Stream.of("objects", LFS_OBJECTS)
                .forEach(
                        name -> mounts.add(new Mount(Mount.Access.READ, common.resolve(name), BORROWED.resolve(name))));
        alternates(common.resolve("objects"), MAX_ALTERNATES_DEPTH)
                .map(Mount::read)
                .forEach(mounts::add);
        Path modules = worktree.gitDir().resolve("modules");
        if (Disk.exists(modules)) {
            mounts.add(Mount.read(modules));
        }
        return mounts;
    }

    /** Throws if the program has put a link where something is to be mounted, since the mount would follow it. */
    void requireNoLinkAt(Path target) {
        if (target.startsWith(worktree.commonDir())
                && !Disk.hasNoLinksBetween(
                        path, path.resolve(worktree.commonDir().relativize(target)))) {
            throw new AitException(ErrorCode.WRONG_STATE, "the git directory in the sandbox has been replaced")
                    .hint("the files are in the worktree, and 'ait attempt commit' commits them");
        }
    }

    /** After the program has ended: copies a file of the worktree's private git directory to the real one. */
    void bringBack(String name) {
        if (Disk.hasNoLinksBetween(path, own())) {
            copy(own().resolve(name), worktree.gitDir().resolve(name));
        }
    }

    /** After the program has ended: adds its new files of Git LFS to the repository's, each under its true hash. */
    void bringBackLargeFiles() {
        Path from = path.resolve(LFS_OBJECTS);
        if (!Disk.exists(from) || !Disk.hasNoLinksBetween(path, from)) {
            return;
        }
        try (Stream<Path> files = Files.find(from, 3, (file, facts) -> facts.isRegularFile())) {
            for (Path file : files.toList()) {
                String hash = sha256(file);
                Path to = worktree.commonDir()
                        .resolve(LFS_OBJECTS)
                        .resolve(Path.of(hash.substring(0, 2), hash.substring(2, 4), hash));
                if (!Disk.exists(to)) {
                    Disk.rename(file, to);
                }
            }
        } catch (IOException e) {
            throw Disk.failure("read", from, e);
        }
    }

    /** Copies nothing but a regular file. git compares an index's time with those of the files, so the time is kept. */
    static void copy(Path from, Path to) {
        if (Files.isRegularFile(from, NOFOLLOW_LINKS)) {
            Disk.createDirectories(Disk.parent(to));
            try {
                Files.copy(from, to, StandardCopyOption.COPY_ATTRIBUTES, StandardCopyOption.REPLACE_EXISTING);
            } catch (IOException e) {
                throw Disk.failure("copy", from, e);
            }
        }
    }

    private static Stream<Path> alternates(Path objects, int depth) {
        return Disk.read(objects.resolve(ALTERNATES))
                .orElse("")
                .lines()
                .filter(line -> depth > 0 && line.startsWith("/"))
                .map(Path::of)
                .flatMap(other -> Stream.concat(Stream.of(other), alternates(other, depth - 1)));
    }

    private static String sha256(Path file) throws IOException {
        try (DigestInputStream in =
                new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
            in.transferTo(OutputStream.nullOutputStream());
            return HexFormat.of().formatHex(in.getMessageDigest().digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
