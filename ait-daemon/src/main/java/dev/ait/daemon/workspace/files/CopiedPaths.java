package dev.ait.daemon.workspace.files;

import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.FileKind;
import java.util.Set;
import java.util.stream.Collectors;

/** The paths in a worktree that ait put there and that git does not ignore. One that ends in a slash covers a directory. */
public record CopiedPaths(Set<String> paths) {
    public static final CopiedPaths NONE = new CopiedPaths(Set.of());

    public static CopiedPaths of(Repo repo, Attempt attempt) {
        return new CopiedPaths(repo.store().read(tx -> tx.evidence().files(attempt.id(), FileKind.COPIED)));
    }

    public boolean contains(String path) {
        for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
            if (paths.contains(path.substring(0, slash + 1))) {
                return true;
            }
        }
        return paths.contains(path);
    }

    public CopiedPaths directories() {
        return new CopiedPaths(paths.stream().filter(path -> path.endsWith("/")).collect(Collectors.toSet()));
    }

    /** The status without those of them that are untracked. */
    public GitStatus removeFrom(GitStatus status) {
        return new GitStatus(
                status.head(),
                status.branch(),
                status.entries().stream()
                        .filter(entry -> entry.index() != '?' || !contains(entry.path()))
                        .toList());
    }
}
