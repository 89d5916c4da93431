package dev.ait.daemon.admin.setup;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RepoInfo;
import java.util.List;
import java.util.Optional;

/** Questions about the main checkout, which a bare repository does not have. */
final class MainCheckout {
    private MainCheckout() {}

    static boolean exists(RepoLayout layout, Caller caller) {
        return !layout.root().equals(layout.commonDir())
                && !Git.repository(layout.commonDir(), caller)
                        .config("core.bare")
                        .equals(Optional.of("true"));
    }

    static List<String> tracked(RepoLayout layout, Caller caller, String path) {
        return exists(layout, caller) ? new RepoInfo(Git.in(layout.root(), caller)).tracked(path) : List.of();
    }
}
