package dev.ait.daemon.repo.git;

import java.io.OutputStream;
import java.util.List;

/** Simple queries about a repository, for set-up and for previews. */
public final class RepoInfo {
    private final Git git;

    public RepoInfo(Git git) {
        this.git = git;
    }

    /** git's version, such as {@code 2.39.5}. */
    public String version() {
        return git.run("version").replaceFirst("^git version ", "");
    }

    /** The tracked files at or below a path. */
    public List<String> tracked(String path) {
        return Git.fields(git.run("ls-files", "-z", "--", ":(literal)" + path));
    }

    /** Writes how the tracked files differ from HEAD. */
    public void writeUncommitted(OutputStream out) {
        git.start(List.of("diff-index", "-M", "--stat", "--patch", "HEAD", "--"))
                .finish("", out)
                .orThrow();
    }

    /** The newest commits, a line each. */
    public String recentCommits(int limit) {
        return git.run(
                "log", "--max-count=" + limit, "--no-show-signature", "--encoding=UTF-8", "--format=%h %s (%an, %ar)");
    }
}
