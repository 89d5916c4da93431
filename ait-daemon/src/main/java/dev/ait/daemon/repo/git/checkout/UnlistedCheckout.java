package dev.ait.daemon.repo.git.checkout;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitProcess;
import dev.ait.schema.ByteStrings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** The files and index of a spare. It has a private git directory, so git does not list it as a worktree. */
public final class UnlistedCheckout {
    private final Path commonDir;
    private final Path gitDir;
    private final Path files;
    private final Git git;

    public UnlistedCheckout(Path commonDir, Path gitDir, Path files, Caller caller) {
        this.commonDir = commonDir;
        this.gitDir = gitDir;
        this.files = files;
        this.git = Git.in(files, caller).with("GIT_DIR", gitDir.toString()).with("GIT_WORK_TREE", files.toString());
    }

    /**
     * Copies what {@code git worktree add} would inherit from the caller's working tree: sparse patterns and
     * per-worktree settings.
     */
    public CheckoutRules inherit(Path callersGitDir, String commit) {
        if (!Disk.exists(gitDir.resolve("HEAD"))) {
            Disk.publish(gitDir.resolve("commondir"), gitDir.relativize(commonDir) + "\n", "rw-------");
            Disk.publish(gitDir.resolve("HEAD"), commit + "\n", "rw-------");
        }
        for (String name : List.of("info/sparse-checkout", "config.worktree")) {
            Disk.read(callersGitDir.resolve(name))
                    .ifPresentOrElse(
                            text -> Disk.publish(gitDir.resolve(name), text, "rw-------"),
                            () -> Disk.delete(gitDir.resolve(name)));
        }
        return new CheckoutRules(git, gitDir, commonDir);
    }

    /**
     * Checks out the commit, except for files that go through a filter, and returns the paths of those. A filter may
     * need the network, a key or the worktree's name, so it runs only for a real attempt.
     */
    public Set<String> checkOut(BackgroundGit backgroundGit, CheckoutRules rules, String commit) {
        Set<String> filters = rules.filters();
        run(backgroundGit, filters, "", "read-tree", "--reset", "-u", "--no-recurse-submodules", commit);
        Set<String> leftOut = new HashSet<>();
        if (!filters.isEmpty()) {
            String paths = run(backgroundGit, filters, "", "ls-files", "-z");
            String[] fields = run(backgroundGit, filters, paths, "check-attr", "--cached", "-z", "--stdin", "filter")
                    .split("\0", -1);
            for (int i = 0; i + 2 < fields.length; i += 3) {
                Path file = ByteStrings.resolve(files, fields[i]);
                if (filters.contains(fields[i + 2]) && Files.isRegularFile(file, NOFOLLOW_LINKS)) {
                    Disk.delete(file);
                    leftOut.add(fields[i]);
                }
            }
        }
        return leftOut;
    }

    /**
     * Rewrites the index, and returns whether the files match it. Call it at least a second after the checkout: at each
     * status, git rereads every file that is as new as the index.
     */
    public boolean refreshIndex(BackgroundGit backgroundGit, CheckoutRules rules, Set<String> leftOut) {
        Set<String> filters = rules.filters();
        run(backgroundGit, filters, "", "update-index", "-q", "--ignore-missing", "--refresh", "--force-write-index");
        return leftOut.containsAll(
                Git.fields(run(backgroundGit, filters, "", "ls-files", "-z", "--modified", "--others")));
    }

    /**
     * Whether git can correctly update a spare from one commit to the other. It cannot if {@code .gitattributes}
     * changes, because git does not rewrite a file when only its attributes change.
     */
    public static boolean canMove(Git git, String from, String to) {
        if (from.equals(to)) {
            return true;
        }
        GitProcess.Result changes =
                git.tryRun("", List.of("diff-tree", "-r", "-z", "--name-only", "--no-renames", from, to));
        return changes.ok()
                && Git.fields(changes.text()).stream()
                        .noneMatch(path -> ("/" + path).toLowerCase(Locale.ROOT).endsWith("/.gitattributes"));
    }

    private String run(BackgroundGit backgroundGit, Set<String> filters, String input, String... command) {
        List<String> args = new ArrayList<>(List.of("-c", "core.untrackedCache=false"));
        for (String filter : filters) {
            Stream.of("smudge=", "clean=", "process=", "required=false")
                    .forEach(off -> args.addAll(List.of("-c", "filter." + filter + "." + off)));
        }
        args.addAll(List.of(command));
        return backgroundGit.run(git, input, args);
    }
}
