package dev.ait.daemon.repo.git.checkout;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitHooks;
import dev.ait.schema.RepoLocation;
import java.nio.file.Path;

/** {@code git worktree add} in two halves, so that the files can come from elsewhere. git itself does the first. */
public final class EmptyWorktree {
    private final Git git;
    private final Path gitDir;
    private final String commit;
    private final AsyncResult<GitHooks> hooks;
    private final CheckoutRules rules;

    /** Adds it on a new branch. A failure, here or later, can leave the branch and the worktree behind. */
    public EmptyWorktree(Git from, Path path, String branch, String commit) {
        this.commit = commit;
        hooks = AsyncResult.start(() -> new GitHooks(from));
        from.run("worktree", "add", "--quiet", "--no-checkout", "--no-track", "-b", branch, path.toString(), commit);
        Git inside = Git.in(path, from.caller());
        RepoLocation location = inside.files().location();
        gitDir = location.gitDir();
        git = inside.with("GIT_DIR", path.resolve(".git").toString()).with("GIT_WORK_TREE", path.toString());
        rules = new CheckoutRules(git, gitDir, location.commonDir());
    }

    public CheckoutRules rules() {
        return rules;
    }

    /** Ends as git would. */
    public void checkOut() {
        reset("--hard");
        hooks.get().postCheckout(git, commit);
    }

    /** Moves files and their index in. Unless they are {@code exact}, git then writes what is different or missing. */
    public void fillFrom(Path files, Path index, boolean exact) {
        boolean done = exact && !hooks.get().mayHave("post-index-change");
        if (done) {
            // For ORIG_HEAD and the reflog. It is quick while there is no index to read.
            reset("--soft");
        }
        // A directory moves whole, as to rename a file changes a time that the index has.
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
