package dev.ait.daemon.repo;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AitDirectoryTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void refusesALinkInPlaceOfItsDirectory() {
        repo.outside.sh("mkdir elsewhere; ln -s ../elsewhere repo/.ait");
        RepoLayout layout = new RepoLayout(repo.checkout.path().resolve(".git"), repo.checkout.path());

        assertRefused(ErrorCode.WRONG_STATE, () -> AitDirectory.ensure(layout), "is a symbolic link");

        assertThat(repo.outside.path().resolve("elsewhere")).isEmptyDirectory();
    }
}
