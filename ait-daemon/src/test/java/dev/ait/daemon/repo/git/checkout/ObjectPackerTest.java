package dev.ait.daemon.repo.git.checkout;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.support.TestRepo;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ObjectPackerTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void packsARefsObjectsAndLeavesTheUsersAlone() {
        repo.checkout.sh("""
                git switch -q --detach
                for i in 1 2 3; do echo $i > sub/a.txt; git add -A; git commit -qm $i; done
                git update-ref refs/ait/chain HEAD; git switch -q main
                echo dropped | git hash-object -w --stdin""");
        Git git = Git.repository(repo.checkout.path().resolve(".git"), repo.caller());

        try (BackgroundGit background = new BackgroundGit()) {
            Stream.of("refs/ait/chain", "refs/ait/chain", "refs/ait/deleted")
                    .forEach(ref -> new ObjectPacker(background).pack(git, ref));
        }

        assertThat(repo.checkout.git("count-objects", "-v").lines()).contains("count: 6", "in-pack: 12", "packs: 1");
        assertThat(repo.checkout.git("show", "refs/ait/chain~2:sub/a.txt")).isEqualTo("1");
        repo.checkout.git("fsck", "--strict");
    }
}
