package dev.ait.daemon.repo.git.checkout;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitCryptKeys;
import dev.ait.daemon.repo.git.GitHooks;
import dev.ait.schema.RepoLocation;
import java.nio.file.Path;

/**
 * Splits {@code git worktree add} in two, so that the files can come from a spare: git registers an empty worktree, and
 * this class fills it.
 */
public final class EmptyWorktree {
    private final Git git;
    private final Path gitDir;
    private final String commit;
    private final AsyncResult<GitHooks> hooks;
    private final CheckoutRules rules;

    /** Adds the worktree on a new branch. A failure, here or later, can leave the branch and the worktree behind. */
    public EmptyWorktree(Git from, Path path, String branch, String commit) {
        this.commit = commit;
        hooks = AsyncResult.start(() -> new GitHooks(from));
        from.run("worktree", "add", "--quiet", "--no-checkout", "--no-track", "-b", branch, path.toString(), commit);
        Git inside = Git.in(path, from.caller());
        RepoLocation location = inside.files().location();
        gitDir = location.gitDir();
        GitCryptKeys.share(location.commonDir(), gitDir);
        git = inside.with("GIT_DIR", path.resolve(".git").toString()).with("GIT_WORK_TREE", path.toString());
        rules = new CheckoutRules(git, gitDir, location.commonDir());
    }

    public CheckoutRules rules() {
        return rules;
    }

    /** Checks the files out and runs the post-checkout hook, as git would. */
    public void checkOut() {
        reset("--hard");
        hooks.get().postCheckout(git, commit);
    }

    /**
     * Moves ready files and their index into the worktree. Unless they are {@code exact}, git then writes those that
     * differ or are missing.
     */
    public void fillFrom(Path files, Path index, boolean exact) {
        boolean done = exact && !hooks.get().mayHave("post-index-change");
        if (done) {
            // Write ORIG_HEAD and the reflog as git would. This is fast while there is no index to read.
            reset("--soft");
        }
        // Move the directory as a whole: renaming a file would change its ctime, which the index records.
        Disk.rename(git.directory().resolve(".git"), files.resolve(".git"));
        Disk.rename(files, git.directory());
        Disk.rename(index, gitDir.resolve("index"));
        if (!done) {
            reset("--hard");
        }
        hooks.get().postCheckout(git, commit);
    }

    private void reset(String mode) {
        git.run("reset", mode, "--no-recurse-submodules", "--quiet");
    }
}
