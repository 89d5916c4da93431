package dev.ait.daemon.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AttemptFinderTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private String find(String selector) {
        return repo.services().finder.find(repo.caller(), selector).name();
    }

    @Test
    void latestIsTheNewestAttempt() {
        TestRepo.assertRefused(ErrorCode.NOT_FOUND, () -> find("latest"), "no attempt yet");
        repo.attempt("first", "echo 1 > a");
        repo.attempt("second", "echo 2 > b");

        assertThat(find("latest")).isEqualTo("second");
    }

    @Test
    void anAttemptThatTheUserNamedLatestIsStillFound() {
        repo.attempt("latest", "echo 1 > a");
        repo.attempt("newer", "echo 2 > b");

        assertThat(find("latest")).isEqualTo("latest");
    }
}
