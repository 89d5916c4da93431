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

/** A commit's files and their index, in no worktree that git knows of. Its git directory is a private one. */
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

    /** Takes over what a worktree that is added from there would: its sparse patterns and its own settings. */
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
     * Makes the files those of the commit, and returns the paths that it leaves out: those that go through a filter.
     * A filter may need the network, a key or the worktree's name, so it runs only for a real attempt.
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
     * Writes the index again, and returns whether the files are as it says. git reads every file that is as new as its
     * index at each status, so this is for a later second than the checkout.
     */
    public boolean settle(BackgroundGit backgroundGit, CheckoutRules rules, Set<String> leftOut) {
        Set<String> filters = rules.filters();
        run(backgroundGit, filters, "", "update-index", "-q", "--ignore-missing", "--refresh", "--force-write-index");
        return leftOut.containsAll(
                Git.fields(run(backgroundGit, filters, "", "ls-files", "-z", "--modified", "--others")));
    }

    /** Whether git can take these files from one commit to the other. It rewrites none whose attributes alone change. */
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
