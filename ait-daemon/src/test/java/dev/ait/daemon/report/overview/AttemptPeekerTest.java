package dev.ait.daemon.report.overview;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AttemptPeekerTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void onlyFilesOfTheAttemptsTreeCanBeRead() {
        Attempt attempt = repo.attempt("peek", "rm hello.txt");
        repo.worktree(attempt).write(".env", "KEY=1\n");

        for (String path : List.of(".env", "hello.txt", "sub", "../../../hello.txt")) {
            assertRefused(
                    ErrorCode.NOT_FOUND,
                    () -> repo.services().peeker.file(repo.caller(), attempt, path),
                    "has no file");
        }
    }

    @Test
    void uncommittedFilesCanBeReadAfterADiscard() {
        Attempt attempt = repo.attempt("peek", "touch a");
        repo.worktree(attempt).write("sub/draft.txt", "not committed\n");
        repo.services().discarder.discard(repo.caller(), attempt.id());

        assertThat(repo.services()
                        .peeker
                        .file(repo.caller(), repo.reload(attempt), "./sub/draft.txt")
                        .bytes())
                .isEqualTo("not committed\n");
    }
}
