package dev.ait.daemon.repo.git;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Attempt;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RecentReadsTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Git git = Git.in(repo.checkout.path(), repo.caller());

    @Test
    void aStatusIsSharedUntilGitMayHaveWritten() {
        try (RecentReads reads = new RecentReads(git.directory(), Duration.ofDays(1))) {
            GitStatus first = git.files().status();
            git.refs().move("refs/ait/pin", null, requireNonNull(first.head()), "test");
            git.files().indexTree();
            repo.checkout.write("new.txt", "new\n");
            assertThat(git.files().status()).isSameAs(first);

            git.files().add(List.of("new.txt"));

            assertThat(git.files().status().paths()).containsExactly("new.txt");
        }
    }

    @Test
    void anOldStatusIsNotShared() {
        try (RecentReads reads = new RecentReads(git.directory(), Duration.ZERO)) {
            git.files().status();
            repo.checkout.write("new.txt", "new\n");

            assertThat(git.files().status().paths()).containsExactly("new.txt");
        }
    }

    @Test
    void aRemovalPinsWhatWasWrittenAfterTheSharedStatus() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        // The history is pinned after the first scan, by commands that write no file.
        repo.outside.script(
                "bin/git",
                "[ $1 != mktree ] || [ ! -d %1$s ] || echo late > %1$s/late; PATH=${PATH#*:} exec git \"$@\""
                        .formatted(attempt.workspace()));

        repo.services().discarder.discard(repo.caller(), attempt.id());

        assertThat(repo.checkout.git("show", repo.reload(attempt).backupRef() + ":late"))
                .isEqualTo("late");
    }
}
