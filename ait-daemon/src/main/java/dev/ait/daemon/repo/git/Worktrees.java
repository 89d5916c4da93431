package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.RealPaths;
import dev.ait.schema.ByteStrings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The repository's linked worktrees. */
public final class Worktrees {
    private final Git git;

    /** {@code branch} is null if HEAD is detached, and {@code head} if there is no commit. */
    public record Worktree(
            Path path, @Nullable String head, @Nullable String branch, boolean bare, boolean locked) {}

    Worktrees(Git git) {
        this.git = git;
    }

    /** The main one comes first. */
    public List<Worktree> list() {
        return Arrays.stream(git.run("worktree", "list", "--porcelain", "-z").split("\0\0"))
                .map(Worktrees::parse)
                .toList();
    }

    /** The HEAD that git has on record for a worktree, which may have been deleted. */
    public Optional<String> headOf(Path path) {
        return list().stream()
                .filter(worktree -> worktree.path().equals(path))
                .findFirst()
                .map(Worktree::head);
    }

    /** Checks out a new branch. A failure can leave the branch and the worktree behind. */
    public void addOnNewBranch(Path path, String branch, String commit) {
        checkOut(path, commit, "--no-track", "-b", branch);
    }

    public void add(Path path, String branch) {
        checkOut(path, branch);
    }

    public void addDetached(Path path, String commit) {
        checkOut(path, commit, "--detach");
    }

    /**
     * Links a moved worktree to the repository again. In a copied repository, {@code git worktree repair} would take
     * over the original's worktree instead.
     */
    public static void relink(Path commonDir, Path worktree) {
        String link = Disk.read(worktree.resolve(".git")).orElse("").strip();
        Path admin = commonDir.resolve("worktrees").resolve(link.substring(link.lastIndexOf('/') + 1));
        if (Files.isRegularFile(admin.resolve("gitdir")) && !belongsToAnother(commonDir, worktree)) {
            // Replacing the file would lift the mount that keeps a running sandbox from changing it.
            if (!namedGitDirectory(worktree).equals(Optional.of(admin))
                    || (!link.startsWith("gitdir: /")
                            && SandboxedWorktree.around(worktree).isEmpty())) {
                Disk.publish(worktree.resolve(".git"), "gitdir: " + admin + "\n", "rw-r--r--");
            }
            Disk.publish(admin.resolve("gitdir"), worktree.resolve(".git") + "\n", "rw-r--r--");
        }
    }

    /** Makes a directory a worktree again. If git has pruned its record, the new one is on {@code branch}, with nothing staged. */
    public void reconnect(Path commonDir, Path worktree, String branch) {
        Path admin = adminDirectory(commonDir, worktree).orElseGet(() -> {
            Path made = commonDir.resolve("worktrees").resolve("ait-" + Ids.next());
            Disk.publish(made.resolve("commondir"), "../..\n", "rw-r--r--");
            Disk.publish(made.resolve("HEAD"), "ref: " + Refs.HEADS + branch + "\n", "rw-r--r--");
            if (Refs.isReftable(commonDir)) {
                Disk.publish(made.resolve("reftable/tables.list"), "", "rw-r--r--");
                git.with("GIT_DIR", made.toString()).run("symbolic-ref", "HEAD", Refs.HEADS + branch);
            }
            git.with("GIT_INDEX_FILE", made.resolve("index").toString()).run("read-tree", Refs.HEADS + branch);
            // Until this file exists, git counts the record as one to prune.
            Disk.publish(made.resolve("gitdir"), worktree.resolve(".git") + "\n", "rw-r--r--");
            return made;
        });
        Disk.publish(worktree.resolve(".git"), "gitdir: " + admin + "\n", "rw-r--r--");
        GitCryptKeys.share(commonDir, admin);
    }

    /** git's own directory for the worktree at a path, whether or not the worktree is still there. */
    public static Optional<Path> adminDirectory(Path commonDir, Path worktree) {
        return Disk.list(commonDir.resolve("worktrees")).stream()
                .filter(admin -> pointsAt(admin, worktree))
                .findFirst();
    }

    /** Whether this repository and the worktree each name the other. */
    public static boolean isLinked(Path commonDir, Path worktree) {
        return namedGitDirectory(worktree)
                .filter(admin -> admin.startsWith(commonDir) && pointsAt(admin, worktree))
                .isPresent();
    }

    /** Whether some other repository and the worktree each name the other, as the original of a copied repository does. */
    public static boolean belongsToAnother(Path commonDir, Path worktree) {
        return namedGitDirectory(worktree)
                .filter(admin -> !admin.startsWith(commonDir) && pointsAt(admin, worktree))
                .isPresent();
    }

    /** Has the repository expect a worktree at another path. It changes nothing at either path. */
    public static void repoint(Path commonDir, Path from, Path to) {
        adminDirectory(commonDir, from)
                .ifPresent(admin -> Disk.publish(admin.resolve("gitdir"), to.resolve(".git") + "\n", "rw-r--r--"));
    }

    private void checkOut(Path path, String revision, String... options) {
        boolean needsKeys = GitCryptKeys.exist(git.commonDir());
        List<String> args = new ArrayList<>(List.of("worktree", "add", "--quiet"));
        args.addAll(needsKeys ? List.of("--no-checkout") : List.of());
        args.addAll(List.of(options));
        args.addAll(List.of(path.toString(), revision));
        git.run(args.toArray(String[]::new));
        if (needsKeys) {
            Git worktree = Git.in(path, git.caller());
            GitCryptKeys.share(git.commonDir(), worktree.files().location().gitDir());
            worktree.run("reset", "--hard", "--no-recurse-submodules", "--quiet");
            new GitHooks(git)
                    .postCheckout(worktree, worktree.refs().resolve("HEAD").orElseThrow());
        }
    }

    private static Optional<Path> namedGitDirectory(Path worktree) {
        return Optional.of(worktree.resolve(".git"))
                .filter(Files::isRegularFile)
                .flatMap(Disk::read)
                .map(link -> RealPaths.of(ByteStrings.resolve(
                        worktree, link.replaceFirst("^gitdir:", "").strip())));
    }

    private static boolean pointsAt(Path admin, Path worktree) {
        return Files.isDirectory(admin)
                && Disk.read(admin.resolve("gitdir"))
                        .filter(link -> admin.resolve(link.strip()).normalize().equals(worktree.resolve(".git")))
                        .isPresent();
    }

    private static Worktree parse(String entry) {
        Map<String, String> facts = new HashMap<>();
        for (String field : Git.fields(entry)) {
            String[] pair = field.split(" ", 2);
            facts.put(pair[0], pair.length > 1 ? pair[1] : "");
        }
        String head = facts.getOrDefault("HEAD", "0");
        String branch = facts.get("branch");
        return new Worktree(
                ByteStrings.resolve(Path.of("/"), facts.getOrDefault("worktree", "/")),
                head.chars().allMatch(digit -> digit == '0') ? null : head,
                branch == null ? null : Refs.shortName(branch),
                facts.containsKey("bare"),
                facts.containsKey("locked"));
    }
}
