package dev.ait.daemon.repo.git.checkout;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.SandboxedWorktree;
import dev.ait.schema.ByteStrings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The submodules that are checked out in one working tree. */
public final class Submodules {
    private final Git git;

    public Submodules(Git git) {
        this.git = git;
    }

    /**
     * Checks out the submodules that {@code source} has checked out, by cloning from there. It needs no network, and
     * does not change the repository's configuration. Returns the paths that stay empty.
     */
    public List<String> copyFrom(Path source) {
        List<String> empty = new ArrayList<>();
        declared().forEach((name, path) -> {
            Path original = source.resolve(path).normalize();
            boolean copied = original.startsWith(source)
                    && Disk.exists(original.resolve(".git"))
                    && git.with("GIT_LITERAL_PATHSPECS", "1")
                            .tryRun(
                                    "",
                                    List.of(
                                            "-c",
                                            "protocol.file.allow=always",
                                            "-c",
                                            "submodule." + name + ".url=" + original,
                                            "-c",
                                            "submodule." + name + ".active=true",
                                            "submodule",
                                            "--quiet",
                                            "update",
                                            "--checkout",
                                            "--",
                                            path))
                            .ok()
                    && Disk.exists(git.files().file(path).resolve(".git"));
            if (!copied) {
                empty.add(path);
                return;
            }
            Git.in(original, git.caller())
                    .config("remote.origin.url")
                    .ifPresent(url -> at(path).tryRun("", List.of("remote", "set-url", "origin", "--", url)));
            new Submodules(at(path)).copyFrom(original).forEach(inner -> empty.add(path + "/" + inner));
        });
        return empty;
    }

    /**
     * Whether any submodule has edits, or commits that the same submodule in {@code other} lacks. Returns true if that
     * cannot be determined.
     */
    public boolean holdOwnWork(Path other) {
        List<String> paths = checkedOut();
        for (String path : paths) {
            Path twin = ByteStrings.resolve(other, path);
            String own = at(path).run("rev-list", "HEAD", "--all", "--not", "--remotes");
            if (!Disk.exists(twin.resolve(".git"))
                    || !at(path).files().status().isClean()
                    || Git.in(twin, git.caller())
                            .feed(own + "\n", "cat-file", "--batch-check")
                            .lines()
                            .anyMatch(line -> line.endsWith(" missing") && !line.startsWith(" "))
                    || new Submodules(at(path)).holdOwnWork(twin)) {
                return true;
            }
        }
        // A submodule that is no longer checked out still has its repository, which may hold work.
        return paths.isEmpty() && git.files().keepsSubmoduleRepositories();
    }

    /**
     * Copies each submodule's HEAD to a ref of the same submodule in {@code other}. Returns the paths where that
     * failed.
     */
    public List<String> sendCommits(Path other, Collection<String> paths, String ref) {
        List<String> failed = new ArrayList<>();
        for (String path : checkedOut().stream().filter(paths::contains).toList()) {
            Path twin = ByteStrings.resolve(other, path);
            if (!Disk.exists(twin.resolve(".git"))
                    || SandboxedWorktree.around(git.directory())
                            .filter(sandboxed ->
                                    !sandboxed.ownsSubmodule(git.files().file(path)))
                            .isPresent()
                    || !Git.in(twin, git.caller())
                            .tryRun(
                                    "",
                                    List.of(
                                            "-c",
                                            "protocol.file.allow=always",
                                            "fetch",
                                            "--quiet",
                                            "--no-tags",
                                            "--no-recurse-submodules",
                                            at(path).directory().toString(),
                                            "+HEAD:" + ref))
                            .ok()) {
                failed.add(path);
            }
        }
        return failed;
    }

    /**
     * The changed submodules that have uncommitted changes inside them, which a commit in this repository cannot
     * include.
     */
    public List<String> edited(GitStatus status) {
        // The status of a sandboxed worktree does not look inside them.
        boolean unseen = git.files().keepsSubmoduleRepositories()
                && SandboxedWorktree.around(git.directory()).isPresent();
        Stream<String> changed = unseen
                ? checkedOut().stream()
                : status.entries().stream()
                        .filter(entry -> entry.gitlink() && !entry.isNew())
                        .map(GitStatus.Entry::path);
        return changed.filter(path -> Disk.exists(git.files().file(path).resolve(".git"))
                        && !at(path).files().status().isClean())
                .toList();
    }

    /** As {@link #edited}. It does not scan a worktree that has no submodules. */
    public boolean anyIsEdited() {
        return !checkedOut().isEmpty() && !edited(git.files().status()).isEmpty();
    }

    public List<String> checkedOut() {
        return Git.fields(git.run("ls-files", "--stage", "-z")).stream()
                .filter(entry -> entry.startsWith("160000 "))
                .map(entry -> entry.split("\t", 2)[1])
                .distinct()
                .filter(path -> Disk.exists(git.files().file(path).resolve(".git")))
                .toList();
    }

    /** The submodules' paths by name, from {@code .gitmodules}. */
    private Map<String, String> declared() {
        Map<String, String> declared = new TreeMap<>();
        if (Files.isRegularFile(git.files().file(".gitmodules"), NOFOLLOW_LINKS)) {
            for (String entry : Git.fields(
                    git.query("config", "-z", "--file", ".gitmodules", "--get-regexp", "^submodule\\.[^=]*\\.path$")
                            .orElse(""))) {
                String[] pair = entry.split("\n", 2);
                if (pair.length == 2) {
                    declared.put(
                            pair[0].substring("submodule.".length(), pair[0].length() - ".path".length()), pair[1]);
                }
            }
        }
        return declared;
    }

    private Git at(String path) {
        return Git.in(git.files().file(path), git.caller());
    }
}
