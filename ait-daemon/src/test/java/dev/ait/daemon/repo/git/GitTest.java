package dev.ait.daemon.repo.git;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class GitTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void ignoresTheRepositoryThatTheCallersVariablesName() {
        Caller inHook = new Caller(
                repo.checkout.path(),
                Map.of(
                        "PATH",
                        repo.caller().variable("PATH").orElseThrow(),
                        "GIT_DIR",
                        repo.outside.path().toString()),
                repo.user);

        assertThat(Git.in(repo.checkout.path(), inHook).refs().resolve("HEAD")).contains(repo.checkout.head());
    }

    @Test
    void neverFallsBackToAnOuterRepository() {
        Git inner = Git.in(repo.checkout.path().resolve("sub"), repo.caller());

        assertRefused(ErrorCode.GIT_FAILED, () -> inner.refs().resolve("HEAD"), "not a git repository");
    }
}
