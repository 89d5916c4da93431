package dev.ait.daemon.attempt.rewind;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.AttemptTestCase;
import dev.ait.daemon.support.Dir;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Rewound;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RewinderTest extends AttemptTestCase {
    private Attempt attempt;
    private Dir worktree;

    /** Checkpoint 1 has the first version, and checkpoint 2 the second. */
    @BeforeEach
    void writeTwoVersions() {
        attempt = repo.attempt("work", "echo first > a");
        worktree = repo.worktree(attempt);
        worktree.write("a", "second\n");
        repo.services().reader.verify(repo.caller(), attempt.id());
    }

    @Test
    void restoresTheFilesAndCanBeUndone() {
        assertThat(rewind("1").changedFiles()).containsExactly("a");
        assertThat(worktree.read("a")).isEqualTo("first\n");

        undo();
        assertThat(worktree.read("a")).isEqualTo("second\n");
    }

    @Test
    void rewindingToTheStartKeepsTheCommits() {
        rewind("0");

        assertThat(worktree.has("a")).isFalse();
        assertThat(worktree.head()).isEqualTo(attempt.headOid());
    }

    @Test
    void keepsWhatARebaseBroughtIn() {
        checkout.commit("later", "later\n");
        rebase(attempt);

        rewind("1");

        assertThat(worktree.read("a") + worktree.read("later")).isEqualTo("first\nlater\n");
    }

    @Test
    void aForkStartsAtTheCheckpointAndLeavesItsSourceAlone() {
        Attempt fork = repo.services()
                .rewinder
                .fork(repo.caller(), attempt, "1", "other")
                .attempt();

        assertThat(repo.worktree(fork).read("a")).isEqualTo("first\n");
        assertThat(fork.intentId()).isEqualTo(attempt.intentId());
        assertThat(worktree.read("a")).isEqualTo("second\n");
    }

    @Test
    void anUnknownCheckpointIsRefused() {
        assertRefused(ErrorCode.NOT_FOUND, () -> rewind("3"), "names no checkpoint of work, which has 2");

        assertThat(worktree.read("a")).isEqualTo("second\n");
    }

    private Rewound rewind(String checkpoint) {
        return repo.services().rewinder.rewind(repo.caller(), attempt.id(), checkpoint);
    }
}
