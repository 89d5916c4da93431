package dev.ait.cli.swarm;

import static dev.ait.cli.support.ScriptedAgents.states;
import static dev.ait.cli.support.ScriptedAgents.subtask;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.LauncherKind;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.RunResult;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmCleanup;
import dev.ait.schema.result.VerifiedStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SwarmIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();
    private final ScriptedAgents agents = new ScriptedAgents(box);

    @Test
    void dependantsStartFromResultsAFailureBlocksOnlyItsOwnAndOneUndoTakesTheMergeBack() {
        String start = repo.head();
        String plan = agents.plan(
                "both<a,b: cat a b > both",
                "a: echo A > a",
                "b: echo B > b",
                "bad: echo kept > half; exit 3",
                "late<bad: touch never");

        Swarm swarm = repo.ait("swarm", "run", "--tasks", plan, "--agent", "sh", "--agents", "2", "--json")
                .exits(1)
                .as(Swarm.class);

        assertThat(states(swarm)).containsExactly("a done", "b done", "both done", "bad failed", "late blocked");
        assertThat(subtask(swarm, "bad").reason()).isEqualTo("sh exited with status 3");
        assertThat(repo.show(subtask(swarm, "bad").attemptId())
                        .attempt()
                        .workspace()
                        .resolve("half"))
                .hasContent("kept");
        assertThat(repo.ait("swarm", "merge", "--dry-run").exits(1).out()).contains("3 of 5 would land");
        assertThat(repo.head()).isEqualTo(start);

        assertThat(repo.ait("swarm", "merge").exits(1).out()).contains("3 of 5 landed on main");

        assertThat(repo.read("both")).isEqualTo("A\nB\n");
        assertThat(repo.git("log", "--format=%s").lines())
                .containsExactly("cat a b > both", "echo B > b", "echo A > a", "Start");
        assertThat(repo.git("reflog", "main").lines()).hasSize(2);
        assertThat(repo.git("status", "--porcelain")).isEmpty();
        assertThat(repo.ait("blame", "both", "--json").as(Blame.class).lines())
                .extracting(Blame.Line::attemptId)
                .containsOnly(subtask(swarm, "both").attemptId());

        repo.ait("undo").ok();
        assertThat(repo.head()).isEqualTo(start);
        assertThat(states(agents.status())).contains("a done", "both done");

        assertThat(repo.ait("swarm", "clean", "--keep-branches", "--json")
                        .ok()
                        .as(SwarmCleanup.class)
                        .removed())
                .hasSize(4);
        assertThat(repo.git("worktree", "list").lines()).hasSize(1);
        assertThat(repo.git("show", "ait/" + subtask(swarm, "a").attemptName() + ":a"))
                .isEqualTo("A");
        repo.ait("undo").ok();
        assertThat(repo.git("worktree", "list").lines()).hasSize(5);
    }

    @Test
    void aDetachedSwarmOutlivesTheDaemonWithAnEnvironmentThatIsNeverStored() {
        String secret = "s3cr3t-value-of-the-caller";
        String plan = agents.plan(
                "first: echo ran >> $BOX/runs; await go; echo 1 > first",
                "second<first: echo $MY_API_KEY; printf %s $MY_API_KEY | wc -c > length");
        repo.with("MY_API_KEY", secret)
                .ait("swarm", "run", "--tasks", plan, "--agent", "sh", "--auto-merge", "--detach")
                .ok();
        Await.file(box.root().resolve("runs"));

        box.killDaemon();
        box.outside().write("go", "");

        Await.file(repo.dir().resolve("length"));
        assertThat(states(repo.ait("swarm", "status", "--watch", "--json").ok().as(Swarm.class)))
                .containsExactly("first merged", "second merged");
        assertThat(repo.read("length").strip()).isEqualTo(String.valueOf(secret.length()));
        assertThat(box.outside().read("runs")).isEqualTo("ran\n");
        assertThat(repo.run("grep", "-rl", "-D", "skip", secret, ".git").out()).isEmpty();

        repo.ait("swarm", "add", "cp first third", "--after", "nothing").refused("'nothing', which does not exist");
        repo.ait("swarm", "add", "cp first third", "--after", "second").ok();
        repo.ait("swarm", "status", "--watch").ok();
        assertThat(repo.read("third")).isEqualTo("1\n");
    }

    @ParameterizedTest
    @MethodSource(LauncherKind.SAMPLE)
    void aWatcherOutlivesTheDaemonToo(LauncherKind client) {
        String plan = agents.plan("first: await go; echo 1 > first");
        client.install(box);
        RunningProcess run =
                repo.start("ait", "swarm", "run", "--tasks", plan, "--agent", "sh", "--auto-merge", "--json");
        Await.until("the watcher", () -> run.err().contains("first (sh)"));

        box.killDaemon();
        box.outside().write("go", "");

        assertThat(states(run.finish().ok().as(Swarm.class))).containsExactly("first merged");
    }

    @Test
    void killAndStopEndWholeProcessGroupsAndKeepTheWork() {
        String stubborn =
                "echo work > %1$s; echo hello from %1$s; (trap '' TERM; sleep 600 & echo $! > $BOX/%1$s); await never";
        String plan = agents.plan(
                "one: " + stubborn.formatted("one"), "two: " + stubborn.formatted("two"), "three<two: touch three");
        repo.ait("swarm", "run", "--tasks", plan, "--agent", "sh", "--detach").ok();
        ProcessHandle firstOrphan = agents.process("one");
        ProcessHandle secondOrphan = agents.process("two");
        String name = subtask(agents.status(), "one").attemptName();
        RunningProcess follower = repo.start("ait", "attempt", "logs", "--follow", name);
        Await.until("the live output", () -> follower.out().contains("hello from one"));
        repo.ait("swarm", "clean").refused("still running");

        repo.ait("attempt", "kill", name).ok();

        Await.end(firstOrphan);
        assertThat(follower.finish().text()).containsOnlyOnce("hello from one");
        assertThat(secondOrphan.isAlive()).isTrue();
        repo.ait("attempt", "kill", name).refused("nothing that ait started");

        Swarm swarm = repo.ait("swarm", "stop", "--json").ok().as(Swarm.class);

        Await.end(secondOrphan);
        assertThat(swarm.state()).isEqualTo(Swarm.State.STOPPED);
        assertThat(swarm.subtasks())
                .extracting(Subtask::reason)
                .containsExactly("sh was killed", "sh was stopped", "the swarm was stopped before it began");
        repo.ait("swarm", "merge", "--agent", "one").ok();
        assertThat(repo.read("one")).isEqualTo("work\n");
    }

    @Test
    void aSwarmWhoseKeeperIsGoneIsResumedAndKillAlsoEndsAPlainRun() {
        repo.ait(
                        "swarm",
                        "run",
                        "--tasks",
                        agents.plan("a: touch $BOX/began; await go; touch a", "b<a: touch b"),
                        "--agent",
                        "sh",
                        "--detach")
                .ok();
        Await.file(box.root().resolve("began"));
        ProcessHandle keeper = box.daemon()
                .orElseThrow()
                .children()
                .filter(child -> child.info().commandLine().orElse("").contains("swarm conduct"))
                .findFirst()
                .orElseThrow();
        keeper.destroyForcibly();
        Await.end(keeper);
        box.killDaemon();
        box.outside().write("go", "");

        assertThat(states(repo.ait("swarm", "resume", "--json").ok().as(Swarm.class)))
                .containsExactly("a done", "b done");

        RunningProcess run = repo.start(
                "ait",
                "run",
                "--name",
                "plain",
                "--",
                "sh",
                "-c",
                "trap 'exit 0' TERM; echo half > half; sleep 600 & echo $! > %s/child; wait".formatted(box.root()));
        ProcessHandle child = agents.process("child");
        repo.ait("attempt", "kill", "plain").ok();
        Await.end(child);
        Attempt killed = run.finish().as(RunResult.class).attempt().attempt();
        assertThat(killed.verifiedStatus()).isEqualTo(VerifiedStatus.FAILED);
        assertThat(killed.workspace().resolve("half")).hasContent("half");
    }

    @Test
    void aTimeOutEndsAnAgentAndADoneSignalCompletesOne() {
        agents.add("lingers", "echo done > result; echo Task complete.; await never")
                .configure("done_signal = \"Task complete.\"");
        String tasks = box.outside()
                .write("tasks.txt", "# A comment\r\n\r\n- await never\r\n")
                .toString();

        CommandResult late = repo.ait("swarm", "run", "--tasks", tasks, "--agent", "sh", "--timeout", "1s")
                .exits(1);
        assertThat(late.out()).contains("sh ran out of time after 1 s");

        repo.ait("swarm", "run", "--tasks", tasks, "--agent", "lingers", "--auto-merge")
                .ok();
        assertThat(repo.read("result")).isEqualTo("done\n");

        repo.ait("swarm", "run", "x", "--best-of", "0", "--agent", "sh").exits(2);
        repo.ait("swarm", "run", "x", "--best-of", "2", "--timeout", "soon").exits(2);
        repo.ait("swarm", "run", "x", "--best-of", "2", "--agent", "codex").refused("codex is not on PATH");
        repo.ait("swarm", "run", "--tasks", agents.plan("a<b: x", "b<a: y")).refused("plan.json", "circle");
        assertThat(repo.ait("swarm", "list", "--json").json()).hasSize(2);
    }

    @Test
    void bestOfRanksByChecksThenVerdictThenSizeAndLandsOnlyTheWinner() {
        repo.commit("tests/test_a.sh", "true\n");
        agents.add("idle", "true")
                .add("wrong", "echo no > answer")
                .add("cheat", "echo yes > answer; rm tests/test_a.sh")
                .add("large", "echo yes > answer; seq 9 > extra")
                .add("small", "echo yes > answer; seq 3 > extra")
                .add("judge", "if [ -e tests ]; then echo '[APPROVED]'; else echo '[REVISE] a test is gone'; fi");

        Swarm swarm = repo.ait(
                        "swarm",
                        "run",
                        "Answer",
                        "--best-of",
                        "5",
                        "--agent=idle",
                        "--agent=wrong",
                        "--agent=cheat",
                        "--agent=large",
                        "--agent=small",
                        "--check",
                        "! grep -s no answer",
                        "--checker",
                        "judge",
                        "--auto-merge",
                        "--json")
                .ok()
                .as(Swarm.class);

        assertThat(swarm.ranking())
                .extracting(Swarm.Rank::agent)
                .containsExactly("small", "large", "cheat", "wrong", "idle");
        assertThat(swarm.ranking()).extracting(Swarm.Rank::eligible).containsExactly(true, true, false, false, false);
        assertThat(repo.read("extra")).isEqualTo("1\n2\n3\n");
        assertThat(repo.ait("swarm", "status").text())
                .contains(
                        "1. Winner: it passed the checks; it was approved",
                        "2. a larger change than",
                        "edited or deleted existing tests: tests/test_a.sh",
                        "5. it changed nothing");
        repo.ait("swarm", "merge", "--agent", "large").refused("only one attempt");

        String landed = repo.head();
        assertThat(repo.ait(
                                "swarm",
                                "run",
                                "Again",
                                "--best-of",
                                "2",
                                "--agent=idle",
                                "--agent=wrong",
                                "--check",
                                "grep yes answer",
                                "--auto-merge")
                        .exits(1)
                        .out())
                .contains("There is no winner");
        assertThat(repo.head()).isEqualTo(landed);
    }

    @Test
    void theUserIsNotifiedOnceForTheWholeSwarm() {
        String plan = agents.plan("a: echo A > a", "bad: exit 3");
        box.outside().write("told", "");
        box.repo().write(".ait.toml", "[notify]\ncommand = 'echo \"$AIT_EVENT: $AIT_MESSAGE\" >> ../told'\n");
        repo.ait("config", "approve", "--yes").ok();

        repo.ait("swarm", "run", "--tasks", plan, "--agent", "sh").exits(1);

        Await.until("the notification", () -> box.outside().read("told").contains("subtasks"));
        assertThat(box.outside().read("told")).isEqualTo("failed: 1 of 2 subtasks done\n");
    }
}
