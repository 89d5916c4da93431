package dev.ait.daemon.report.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LocalPathsTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void pathsInTheRepositoryBecomeRelative() {
        assertThat(clean("Edit %1$s/sub/a.txt and %1$s/.ait/worktrees/try/b.txt".formatted(repo.checkout.path())))
                .isEqualTo("Edit sub/a.txt and b.txt");
    }

    @Test
    void otherLocalPathsLoseTheirDirectoriesAndUserNames() {
        assertThat(clean("See /home/ada/notes/b.txt, /home/ada and GET /api/users"))
                .isEqualTo("See …/b.txt, … and GET /api/users");
    }

    private String clean(String text) {
        return new LocalPaths(repo.services().repo.layout(), repo.caller()).removeFrom(text);
    }
}
