package dev.ait.daemon.repo;

import static dev.ait.daemon.support.TestRepo.assertRefused;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClonedLinksTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @ParameterizedTest
    @ValueSource(strings = {"report", "set-aside", "bin", "trash", "worktrees"})
    void aLinkWhereAitWritesIsRefused(String name) {
        RepoLayout layout = repo.services().repo.layout();
        repo.outside.sh("mkdir elsewhere; ln -s ../../elsewhere repo/.ait/" + name);

        assertRefused(ErrorCode.WRONG_STATE, () -> AitDirectory.ensure(layout), name + " is a symbolic link");
    }
}
