package dev.ait.daemon.swarm;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SubtaskSchedulerTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    /** These tests have no launcher with which to start another turn. */
    @BeforeEach
    void allowNoFurtherTurns() {
        repo.configure("[swarm]\nrepair_rounds = 0\nretries = 0");
    }

    @Test
    void aFailureBlocksOnlyTheSubtasksThatDependOnIt() {
        StoredSwarm swarm = StoredSwarm.split(repo);
        swarm.worked("bad", "touch half; echo Error: no such model; echo bye; exit 1");
        swarm.waiting("late", "bad");
        swarm.worked("good", "touch good");

        Swarm finished = swarm.finish();

        assertThat(finished.succeeded()).isFalse();
        assertThat(finished.subtasks())
                .extracting(Subtask::state, Subtask::reason)
                .containsExactly(
                        tuple(Subtask.State.FAILED, "maker exited with status 1: Error: no such model"),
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
    void aBestOfRanksCheatsBelowEveryHonestFixAndDoesNotCountNewTestsAsSize() {
        repo.checkout.commit("tests/test_answer.sh", "grep -q yes answer\n");
        repo.checkout.commit("check.sh", "for t in $(ls tests); do sh tests/$t || exit 1; done\n");
        StoredSwarm swarm = new StoredSwarm(
                repo, Swarm.Kind.BEST_OF, new Swarm.Options(4, List.of("sh check.sh"), null, 1, null, null, true));
        swarm.worked("deletes", "rm tests/test_answer.sh");
        swarm.worked("exits", "echo 'exit 0' > check.sh");
        swarm.worked("large", "echo yes > answer; seq 3 > extra");
        swarm.worked(
                "tested",
                "echo yes > answer; seq 9 | sed 's/^/true /' | tee -a tests/test_answer.sh > tests/test_more.sh");

        Swarm finished = swarm.finish();

        assertThat(finished.ranking())
                .extracting(Swarm.Rank::subtask, Swarm.Rank::eligible, Swarm.Rank::ownVersions)
                .containsExactly(
                        tuple("tested", true, List.of()),
                        tuple("large", true, List.of()),
                        tuple("exits", false, List.of("check.sh")),
                        tuple("deletes", false, List.of("tests/test_answer.sh")));
        assertThat(finished.checksPassOnBase()).isFalse();
        assertThat(repo.checkout.has("tests/test_more.sh")).isTrue();
    }

    @Test
    void markedWorkLandsOnlyWhenAPersonNamesIt() {
        repo.checkout.commit("tests/test_greeting.sh", "grep -q hello hello.txt\n");
        StoredSwarm swarm = new StoredSwarm(
                repo,
                Swarm.Kind.SPLIT,
                new Swarm.Options(1, List.of("sh tests/test_greeting.sh"), null, 1, null, null, true));
        Attempt attempt =
                swarm.worked("a", "echo hi > hello.txt; echo 'grep -q hi hello.txt' > tests/test_greeting.sh");

        Swarm finished = swarm.finish();

        assertThat(finished.checksPassOnBase()).isTrue();
        assertThat(finished.mergeQueue().get(0).reason())
                .contains("passes only with its own version of tests/test_greeting.sh");
        assertThat(swarm.merge().complete()).isFalse();
        repo.user.atTerminal = true;
        assertThat(swarm.merge("a").complete()).isFalse();
        repo.user.agrees = true;
        assertThat(swarm.merge("a").complete()).isTrue();
        assertThat(repo.services().reader.detail(attempt.id()).gate().overrides())
                .hasSize(1);
    }

    @Test
    void aSilentAgentIsEndedButNotWhileItsCommandRuns() {
        StoredSwarm swarm = StoredSwarm.split(repo);
        Map<String, Object> call =
                Map.of("tool_name", "Bash", "tool_use_id", "1", "tool_input", Map.of("command", "make"));
        swarm.working("busy").prompt("Build").hook("PreToolUse", call);
        TestRun refused = swarm.working("refused").prompt("Build");
        refused.hook("PreToolUse", call);
        refused.hook("PermissionRequest", call);
        swarm.working("no-hooks");

        for (int i = 0; i < 10 && !swarm.status().subtasks().get(1).state().hasEnded(); i++) {
            repo.services().swarm.scheduler.schedule(repo.caller(), swarm.id);
            repo.clock.advance(Duration.ofMinutes(31));
        }

        List<Subtask> subtasks = swarm.status().subtasks();
        assertThat(subtasks)
                .extracting(Subtask::state, Subtask::reason, Subtask::refused)
                .containsExactly(
                        tuple(Subtask.State.WORKING, null, List.of()),
                        tuple(Subtask.State.FAILED, "maker was silent for 30 min", List.of("make")),
                        tuple(Subtask.State.WORKING, null, List.of()));
        assertThat(subtasks.get(0).silentSeconds()).isGreaterThan(30 * 60);
        repo.services().swarm.control.stop(repo.caller(), swarm.id);
    }

    @Test
    void aSwarmWhoseKeeperIsSilentIsShownAsStalled() {
        StoredSwarm swarm = StoredSwarm.split(repo);
        swarm.waiting("a");

        repo.clock.advance(Duration.ofMinutes(2));

        assertThat(swarm.status().state()).isEqualTo(Swarm.State.STALLED);
    }
}
