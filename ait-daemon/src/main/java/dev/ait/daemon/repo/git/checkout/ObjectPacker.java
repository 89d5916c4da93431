package dev.ait.daemon.repo.git.checkout;

import dev.ait.daemon.repo.git.Git;
import java.time.Duration;
import java.util.List;

/**
 * Packs the loose objects of one hidden ref. It only adds a pack and then removes loose copies of what is packed, as
 * {@code git repack -d} does, so it needs no lock and is safe beside any other git.
 */
public final class ObjectPacker {
    private final BackgroundGit backgroundGit;

    public ObjectPacker(BackgroundGit backgroundGit) {
        this.backgroundGit = backgroundGit;
    }

    /** {@code git} must be that of the repository, as a worktree may be gone by then. */
    public void packSoon(Git git, String ref) {
        backgroundGit.schedule("pack the objects of " + ref, Duration.ZERO, () -> pack(git, ref));
    }

    void pack(Git git, String ref) {
        String objects = backgroundGit.run(
                git,
                "",
                List.of(
                        "rev-list",
                        "--objects",
                        "--unpacked",
                        "--missing=allow-any",
                        "--ignore-missing",
                        ref,
                        "--not",
                        "--branches",
                        "--remotes",
                        "--"));
        if (!objects.isEmpty()) {
            backgroundGit.run(
                    git,
                    objects + "\n",
                    List.of(
                            "pack-objects",
                            "--quiet",
                            "--incremental",
                            "--local",
                            "--non-empty",
                            "--delta-base-offset",
                            "--threads=1",
                            git.directory().resolve("objects/pack/pack").toString()));
            backgroundGit.run(git, "", List.of("prune-packed", "--quiet"));
        }
    }
}
