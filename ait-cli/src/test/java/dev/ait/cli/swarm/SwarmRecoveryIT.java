package dev.ait.cli.swarm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.ReviewRound;
import dev.ait.schema.result.Swarm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SwarmRecoveryIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();
    private final ScriptedAgents agents = new ScriptedAgents(box);

    @Test
    void aRateLimitIsRetriedAndAFailingCheckGoesBackWithItsOutput() {
        agents.add("flaky", """
                echo run >> $BOX/runs
                case $1 in
                *'> no answer yet'*) touch answer ;;
                *'cut short'*) touch draft ;;
                *) echo 'API Error: 429 rate limit' >&2; exit 1 ;;
                esac""").configure("[swarm]\nretry_seconds = 2");

        CommandResult run = repo.ait(
                        "swarm",
                        "run",
                        "Answer",
                        "--best-of",
                        "1",
                        "--agent",
                        "flaky",
                        "--auto-merge",
                        "--check",
                        "test -e answer || { echo no answer yet; false; }")
                .ok();

        assertThat(run.err()).contains("retry 1 of 5 after 2 s: flaky exited with status 1: API Error: 429 rate limit");
        assertThat(box.outside().read("runs").lines()).hasSize(3);
        assertThat(repo.git("ls-files").lines()).contains("answer", "draft");
    }

    @Test
    void resumeRunsWhatFailedOrWasBlockedAndCountsWhatTheUserFinished() {
        String plan = agents.plan(
                "good: echo good >> $BOX/runs; touch good",
                "flaky: echo half >> half; test -e $BOX/go",
                "mine: echo mine >> $BOX/runs; echo Error: I cannot; exit 2",
                "last<flaky,mine: cat half mine > last");
        Swarm failed = repo.ait("swarm", "run", "--tasks", plan, "--agent", "sh", "--json")
                .exits(1)
                .as(Swarm.class);
        assertThat(ScriptedAgents.subtask(failed, "mine").reason())
                .isEqualTo("sh exited with status 2: Error: I cannot");

        assertThat(repo.ait(
                                "attempt",
                                "resume",
                                ScriptedAgents.subtask(failed, "mine").attemptName(),
                                "--",
                                "echo mine > mine")
                        .ok()
                        .err())
                .contains("that finishes mine; to go on with the rest: ait swarm resume");
        assertThat(ScriptedAgents.states(agents.status()))
                .containsExactly("good done", "flaky failed", "mine done", "last blocked");
        box.outside().write("go", "");
        repo.ait("swarm", "resume").ok();
        repo.ait("swarm", "merge").ok();

        assertThat(repo.read("last")).isEqualTo("half\nhalf\nmine\n");
        assertThat(box.outside().read("runs").lines()).containsExactlyInAnyOrder("good", "mine");
        repo.ait("swarm", "resume").refused("nothing to go on with");
    }

    @Test
    void aReviewGoesOnAfterItsCheckerFailedAndAfterTheUserAnsweredARejection() {
        agents.add(
                "checker",
                "test -e $BOX/go || exit 1; if test -e polite; then echo '[APPROVED]'; else echo '[REVISE] be polite'; fi");
        assertThat(repo.ait("review", "touch work", "--maker", "sh", "--checker", "checker", "--max-rounds", "1")
                        .exits(1)
                        .out())
                .contains("no verdict");

        box.outside().write("go", "");
        assertThat(repo.ait("swarm", "resume").exits(1).out()).contains("not approved after 1 round: be polite");
        assertThat(repo.ait("list").text()).contains("revise");
        repo.ait("attempt", "resume", "touch-work", "--", "touch polite").ok();

        assertThat(repo.ait("swarm", "resume", "--json")
                        .ok()
                        .as(Swarm.class)
                        .subtasks()
                        .get(0)
                        .rounds())
                .extracting(ReviewRound::verdict)
                .containsExactly(ReviewRound.Verdict.REVISE, ReviewRound.Verdict.APPROVED);
    }

    @Test
    void aRunThatDiesWithItsLauncherIsTriedAgain() {
        agents.add("doomed", "case $1 in *'cut short'*) touch rest ;; *) touch half; kill -9 $PPID $$ ;; esac");

        repo.ait("swarm", "run", "Survive", "--best-of", "1", "--agent", "doomed", "--auto-merge")
                .ok();

        assertThat(repo.git("ls-files").lines()).contains("half", "rest");
        assertThat(repo.ait("attempt", "log", "survive").text())
                .contains("trying again, as doomed ended without a report");
    }

    @Test
    void inARunningSwarmWhatTheUserFinishesFreesItsDependantsAtOnce() {
        String plan = agents.plan("mine: false", "next<mine: cp mine next; touch $BOX/go", "slow: await go");
        repo.ait("swarm", "run", "--tasks", plan, "--agent", "sh", "--auto-merge", "--detach")
                .ok();
        Await.until(
                "a blocked subtask",
                () -> ScriptedAgents.states(agents.status()).contains("next blocked"));

        repo.ait("attempt", "resume", "false", "echo mine > mine").ok();

        repo.ait("swarm", "status", "--watch").ok();
        assertThat(repo.read("next")).isEqualTo("mine\n");
    }

    @Test
    void inASwarmThatHasEndedItStartsThemTooButNoOtherFailureAgain() {
        String plan = agents.plan("mine: false", "next<mine: cp mine next", "other: echo ran >> $BOX/runs; exit 1");
        repo.ait("swarm", "run", "--tasks", plan, "--agent", "sh").exits(1);

        assertThat(repo.ait("attempt", "resume", "false", "echo mine > mine")
                        .ok()
                        .err())
                .contains("the swarm goes on with next");

        repo.ait("swarm", "status", "--watch").exits(1);
        assertThat(ScriptedAgents.states(agents.status())).containsExactly("mine done", "next done", "other failed");
        assertThat(box.outside().read("runs")).isEqualTo("ran\n");
    }
}
