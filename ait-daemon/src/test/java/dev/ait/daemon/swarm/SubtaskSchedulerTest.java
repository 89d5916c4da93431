package dev.ait.daemon.swarm;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SubtaskSchedulerTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void aFailureBlocksOnlyTheSubtasksThatDependOnIt() {
        StoredSwarm swarm = StoredSwarm.split(repo);
        swarm.worked("bad", "touch half; exit 1");
        swarm.waiting("late", "bad");
        swarm.worked("good", "touch good");

        Swarm finished = swarm.finish();

        assertThat(finished.succeeded()).isFalse();
        assertThat(finished.subtasks())
                .extracting(Subtask::state, Subtask::reason)
                .containsExactly(
                        tuple(Subtask.State.FAILED, "maker exited with status 1"),
                        tuple(Subtask.State.BLOCKED, "it needs the result of bad"),
                        tuple(Subtask.State.DONE, null));
    }

    @Test
    void prerequisitesThatConflictBlockTheSubtask() {
        StoredSwarm swarm = StoredSwarm.split(repo);
        swarm.done("a", "echo one > hello.txt");
        swarm.done("b", "echo two > hello.txt");
        swarm.waiting("both", "a", "b");

        assertThat(swarm.finish().subtasks().get(2))
                .extracting(Subtask::state, Subtask::reason)
                .containsExactly(Subtask.State.BLOCKED, "its prerequisites conflict in: hello.txt");
    }

    @Test
    void aCheckThatRewritesTheFilesDoesNotPass() {
        List<String> checks = List.of("echo good > a.txt", "grep -q good a.txt");
        StoredSwarm swarm =
                new StoredSwarm(repo, Swarm.Kind.SPLIT, new Swarm.Options(1, checks, null, 1, null, null, true));
        Attempt attempt = swarm.worked("a", "echo bad > a.txt");
        String tip = repo.checkout.head();

        assertThat(swarm.finish().succeeded()).isFalse();

        assertThat(repo.checkout.head()).isEqualTo(tip);
        assertThat(repo.services().reader.detail(attempt.id()).checks())
                .isNotEmpty()
                .allSatisfy(check -> assertThat(check.output()).contains("changed files", "a.txt"));
    }

    @Test
    void aBestOfLandsOnlyTheSmallestChangeThatPasses() {
        StoredSwarm swarm = new StoredSwarm(
                repo, Swarm.Kind.BEST_OF, new Swarm.Options(3, List.of("grep yes answer"), null, 1, null, null, true));
        swarm.worked("wrong", "echo no > answer");
        swarm.worked("large", "echo yes > answer; seq 9 > extra");
        swarm.worked("small", "echo yes > answer; seq 2 > extra");

        assertThat(swarm.finish().ranking())
                .extracting(Swarm.Rank::subtask, Swarm.Rank::eligible)
                .containsExactly(tuple("small", true), tuple("large", true), tuple("wrong", false));

        assertRefused(ErrorCode.WRONG_STATE, () -> swarm.merge("large"), "only one attempt");
        assertThat(repo.checkout.read("extra")).isEqualTo("1\n2\n");
    }

    @Test
    void aSwarmWhoseKeeperIsSilentIsShownAsStalled() {
        StoredSwarm swarm = StoredSwarm.split(repo);
        swarm.waiting("a");

        repo.clock.advance(Duration.ofMinutes(2));

        assertThat(swarm.status().state()).isEqualTo(Swarm.State.STALLED);
    }
}
