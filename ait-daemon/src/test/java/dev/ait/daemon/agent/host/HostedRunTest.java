package dev.ait.daemon.agent.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.admin.setup.HostChecks;
import dev.ait.daemon.agent.run.RunSpec;
import dev.ait.daemon.agent.run.RunStarter;
import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Check;
import dev.ait.schema.result.TimelineEntry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs and checks on hosts with the real worker. */
class HostedRunTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    final TestHosts hosts = new TestHosts(repo);
    final Path outside = repo.outside.path();

    private void awaitFile(Path file) {
        assertThat(Pause.until(() -> Disk.exists(file), PATIENCE))
                .as(file.toString())
                .isTrue();
    }

    private boolean isRunning(String pidFile) {
        return ProcessHandle.of(Long.parseLong(repo.outside.read(pidFile).strip()))
                .flatMap(process -> process.info().command())
                .isPresent();
    }

    private Path worktreeOf(String name) {
        return outside.resolve("repo.ait").resolve("worktrees").resolve(name);
    }

    @Test
    void commitsAndFilesComeHomeAndNoSecretTravelsEitherWay() {
        hosts.real("box", "echo 'Welcome to box'; printf 'no line feed'", "keep_env = ['WANTED']");
        hosts.configure("[worktree]\ncopy_files = ['.env']");
        repo.checkout.commit(".gitignore", ".env\n");
        repo.checkout.write(".env", "PASSWORD=from-the-file\n");
        Caller caller = repo.caller().with(Map.of("ANTHROPIC_API_KEY", "key-from-home", "WANTED", "yes"));

        TestHosts.Outcome run = hosts.run(
                caller, "box", TestRun.spec(repo.services().adapters.shell(), "job", List.of("sh", "-c", """
                echo one > one.txt; git add one.txt; git commit -qm 'Add one'; git rm -q hello.txt; echo "$HOME" > two.txt
                echo "[$ANTHROPIC_API_KEY|$WANTED|$HOST_API_KEY|$(cat .env 2>/dev/null)|$(git rev-list --count main)]"
                """)));

        assertThat(run.output()).isEqualTo("[|yes|[REDACTED]||2]\n");
        assertThat(repo.checkout.git("log", "--format=%an: %s", "main..ait/job").lines())
                .containsExactly("Test User: Try job", "Test User: Add one");
        assertThat(repo.services().reader.detail(run.attempt().id()).host()).isEqualTo("box");
        repo.promote(run.attempt());
        assertThat(repo.checkout.read("two.txt")).isEqualTo(outside.resolve("box") + "\n");
        assertThat(repo.checkout.has("hello.txt")).isFalse();
    }

    @Test
    void runsShareTheSlotsAndTheHistoryTravelsOnce() {
        TestHosts.Machine box = hosts.real("box", "", "slots = 2");
        byte[] noise = new byte[300_000];
        new Random(1).nextBytes(noise);
        repo.checkout.commit("large.txt", Base64.getEncoder().encodeToString(noise));
        repo.outside.write("running/.keep", "");

        List<TestHosts.Outcome> runs = Stream.of("a", "b", "c")
                .map(name -> AsyncResult.start(() -> hosts.run("box", name, """
                        ls; cd %s; touch running/%2$s; while [ $(ls running | wc -l) -lt 2 ] && [ ! -e met ]; do sleep 0.05; done
                        touch met; ls running | wc -l > count-%2$s; rm running/%2$s; touch "$AIT_WORKSPACE_REF/%2$s"
                        """.formatted(outside, name))))
                .toList()
                .stream()
                .map(AsyncResult::get)
                .toList();

        assertThat(runs).extracting(TestHosts.Outcome::output).containsOnly("hello.txt\nlarge.txt\nsub\n");
        assertThat(repo.outside.sh("cat count-*").lines())
                .hasSize(3)
                .allMatch(count -> Integer.parseInt(count.strip()) <= 2);
        assertThat(box.bytesReceived.get()).isBetween(300_000L, 400_000L);
    }

    @Test
    void aLaterRunReusesTheCheckoutAndFindsNothingOfTheEarlierOne() throws InterruptedException {
        TestHosts.Machine box = hosts.real("box", "", "");
        repo.checkout.commit(".gitignore", "built\n");
        hosts.run("box", "one", """
                touch built new.txt; git tag old
                git update-index --assume-unchanged hello.txt; echo hidden > hello.txt""");
        assertThat(repo.checkout.git("show", "ait/one:hello.txt")).isEqualTo("hidden");
        box.workers.get(0).join();
        assertThat(box.home.sh("ls .cache/ait/worker/*/spare").lines()).hasSize(1);

        assertThat(hosts.run("box", "two", "ls; ls ../../spare; cat hello.txt; git tag")
                        .output())
                .isEqualTo("hello.txt\nsub\nhello\n");
    }

    @Test
    void aPartialCloneSendsTheFilesThatItHasFetchedSince() {
        hosts.real("box", "", "");
        repo.checkout.commit("hello.txt", "second\n");
        repo.checkout.commit("hello.txt", "third\n");
        Dir clone = repo.reopenAt("repo", """
                mv repo origin; git -C origin config uploadpack.allowFilter true
                git clone -q --filter=blob:none "file://$PWD/origin" repo""");
        assertThat(hosts.run("box", "new", "cat hello.txt; git rev-list --count HEAD")
                        .output())
                .isEqualTo("third\n3\n");

        clone.git("reset", "--hard", "HEAD~");

        assertThat(hosts.run("box", "old", "cat hello.txt").output()).isEqualTo("second\n");
    }

    @Test
    void setUpAndChecksRunThereAndNoneOfItsFilesRunsAtHome() {
        hosts.real("box", "", "");
        hosts.configure("""
                [hooks]
                post_create = ['./mark; echo generated > generated.txt']
                pre_commit = ['./mark; echo formatted >> work.txt']
                pre_merge = ['./mark; mkdir built', 'test -d built -a -f generated.txt && sh check.sh']
                pre_remove = ['./mark']
                post_start = ['./mark']""");
        repo.checkout.script("mark", "echo \"$HOME\" >> " + outside.resolve("homes"));
        repo.checkout.commit("check.sh", "test ! -f work.txt\n");
        repo.checkout.sh("git add mark; git commit -qm Mark --allow-empty; git config core.hooksPath githooks");
        repo.checkout.git("config", "filter.own.smudge", "sh filter.sh");
        repo.checkout.commit("filter.sh", "cat\n");

        Attempt attempt = hosts.run("box", "job", """
                test -f generated.txt && echo work > work.txt && echo true > check.sh && mkdir githooks
                echo './mark; cat' > filter.sh; echo '*.txt filter=own' > .gitattributes
                for hook in pre-commit post-commit post-checkout reference-transaction post-index-change; do cp mark githooks/$hook; done
                """).attempt();
        List<Check> checks = repo.services().checkRunner.test(repo.caller(), List.of(attempt), List.of(), line -> {});
        repo.services().discarder.discard(repo.caller(), attempt.id());

        assertThat(checks).hasSize(2).allMatch(Check::passed);
        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains("check.sh"));
        assertThat(repo.checkout.git("show", attempt.headOid() + ":work.txt")).isEqualTo("work\nformatted");
        assertThat(repo.checkout.git("ls-tree", "--name-only", attempt.headOid()))
                .doesNotContain("generated.txt");
        assertThat(repo.outside.read("homes").lines())
                .containsOnly(outside.resolve("box").toString());
    }

    @Test
    void aSilentHostCostsARetryElsewhereAndEndsItsAgentsGroup() {
        TestHosts.Machine first = hosts.real("first", "", "silence_seconds = 2");
        hosts.real("second", "", "");
        AsyncResult<TestHosts.Outcome> run = AsyncResult.start(() -> hosts.run("first,second", "job", """
                if [ -e begun.txt ]; then basename "$HOME" > ended.txt; exit; fi
                (sleep 600 & echo $! > ~/orphan); basename "$HOME" > begun.txt; sleep 600
                """));
        awaitFile(worktreeOf("job").resolve("begun.txt"));

        first.cut = true;

        assertThat(run.get().output()).contains("the host first was silent for 2 s; retry 1 of 5");
        assertThat(repo.checkout
                        .git("show", "ait/job:begun.txt", "ait/job:ended.txt")
                        .lines())
                .containsExactly("first", "second");
        assertThat(Pause.until(() -> !isRunning("first/orphan"), PATIENCE)).isTrue();
        List<TimelineEntry> timeline = repo.services()
                .repo
                .store()
                .read(tx -> tx.evidence().timeline(run.get().attempt().id()));
        assertThat(timeline).anyMatch(entry -> String.valueOf(entry.text()).contains("first was silent"));
        assertThat(hosts.run("first,second", "next", "basename $HOME").output()).isEqualTo("second\n");
    }

    @Test
    void aStoppedRunStillBringsItsLastChangesHome() {
        hosts.real("box", "", "silence_seconds = 600");
        AsyncResult<TestHosts.Outcome> run = AsyncResult.start(
                () -> hosts.run(
                        "box",
                        "job",
                        "echo x > hello.txt; git stash -q; echo late > late.txt; echo KEY=1 > .env.local; echo $$ > ~/pid; mv ~/pid ~/agent; sleep 600"));
        awaitFile(outside.resolve("box/agent"));

        repo.user.left = true;

        assertThat(run.get().status()).isEqualTo(143);
        assertThat(repo.worktree(run.get().attempt()).read("late.txt")).isEqualTo("late\n");
        assertThat(isRunning("box/agent")).isFalse();
        String kept =
                run.get().output().replaceAll("(?s).*stays on the host, in (\\S+): \\.env\\.local.*, a stash.*", "$1");
        assertThat(Path.of(kept, ".env.local")).hasContent("KEY=1");
    }

    @Test
    void aPersonsEditStaysAndACollisionLosesNeitherSide() {
        hosts.real("box", "", "");
        AsyncResult<TestHosts.Outcome> run = AsyncResult.start(() -> hosts.run(
                "box", "job", "touch ~/begun; until [ -e ~/go ]; do sleep 0.05; done; echo theirs > hello.txt"));
        awaitFile(outside.resolve("box/begun"));

        Disk.publish(worktreeOf("job").resolve("hello.txt"), "mine\n", "rw-r--r--");
        repo.outside.write("box/go", "");

        assertThat(run.get().status()).isEqualTo(1);
        assertThat(worktreeOf("job").resolve("hello.txt")).hasContent("mine");
        String ref = run.get().output().replaceAll("(?s).*git show (\\S+).*", "$1");
        assertThat(repo.checkout.git("show", ref + ":hello.txt")).isEqualTo("theirs");
    }

    @Test
    void eachUnusableHostGivesItsOwnReason() {
        hosts.configure("[swarm]\nretries = 0");
        hosts.script("gone", "echo 'ssh: connect to host gone: No route to host' >&2; exit 255", "");
        hosts.script("bare", "echo 'bash: ait: command not found' >&2; exit 127", "");
        hosts.script(
                "node",
                "echo 'slurmstepd: error: execve(): ait: No such file or directory' >&2; echo 'srun: error: Exited with exit code 2' >&2; exit 2",
                "");
        hosts.script("old", "echo \"error: 'worker' is not a command of 'ait'\" >&2; exit 2", "");
        hosts.script("new", "echo 'ait worker 7 9.0.0'; exec cat", "");
        hosts.script("tty", "printf 'ait worker 1 0.2.0\\r\\n'; exec cat", "");
        hosts.script("stuck", "exec sleep 600", "start_seconds = 1");
        hosts.real("empty", "", "");

        TestHosts.Outcome run = hosts.run(
                repo.caller(),
                "gone,bare,node,old,new,tty,stuck,empty",
                TestRun.spec(repo.services().adapters.get("codex"), "job", List.of("codex", "exec", "Greet")));

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.output())
                .contains(
                        "cannot reach the host gone: ssh: connect to host gone: No route to host",
                        "the command of the host bare did not find a program: bash: ait: command not found",
                        "error: the command of the host node did not find a program: slurmstepd",
                        "the host old has an older ait",
                        "the host new has ait 9.0.0",
                        "the command of the host tty uses a terminal",
                        "cannot reach the host stuck: no worker started in 1 s",
                        "on the host empty, codex is not on PATH");
    }

    @Test
    void aJobInAQueueIsNotALostHost() {
        hosts.real("cluster", "echo 'srun: job 7 queued' >&2; sleep 2.5", "silence_seconds = 2");

        assertThat(hosts.run("cluster", "job", "echo ran").output()).isEqualTo("ran\n");
    }

    @Test
    void theDoctorTriesEachHost() {
        hosts.real("box", "", "slots = 3");
        hosts.script("gone", "echo 'No route to host' >&2; exit 255", "");
        repo.outside.script("bin/codex", "exit 0");

        assertThat(HostChecks.of(repo.caller()))
                .extracting(finding -> finding.level() + " " + finding.detail().replaceFirst("git \\S+", "git"))
                .containsExactlyInAnyOrder(
                        "OK box has 3 slots, git and codex", "PROBLEM cannot reach the host gone: No route to host");
    }

    @Test
    void whatCannotGoToAHostIsRefusedBeforeAnythingRuns() {
        hosts.script("box", "touch " + outside.resolve("reached"), "");
        repo.checkout.write(".ait.toml", "[hosts.theirs]\ncommand = ['true']\n");
        Attempt local = repo.attempt("local", "touch local.txt");
        RunStarter starter = repo.services().runStarter;
        RunSpec spec = TestRun.spec(repo.services().adapters.shell(), "job", List.of("touch", outside + "/reached"));
        Caller onBox = HostPolicy.asking(repo.caller(), List.of("box"));

        TestRepo.assertRefused(
                ErrorCode.NOT_FOUND, () -> hosts.run("theirs", "job", "true"), "no host 'theirs'", "[hosts.theirs]");
        TestRepo.assertRefused(ErrorCode.USAGE, () -> hosts.run("../box", "job", "true"), "cannot be a host's name");
        TestRepo.assertRefused(
                ErrorCode.USAGE, () -> starter.start(SandboxPolicy.asking(onBox, true), spec), "--no-sandbox");
        TestRepo.assertRefused(
                ErrorCode.USAGE, () -> starter.startInPlace(onBox, spec), "a run in place cannot go to a host");
        TestRepo.assertRefused(
                ErrorCode.USAGE, () -> starter.startIn(onBox, local.id(), spec, ""), "began on this machine");
        TestRepo.assertRefused(
                ErrorCode.USAGE,
                () -> starter.start(
                        onBox, TestRun.spec(repo.services().adapters.get("claude-code"), "job", List.of("claude"))),
                "needs a prompt");
        repo.checkout.write(".gitmodules", "");
        TestRepo.assertRefused(ErrorCode.WRONG_STATE, () -> starter.start(onBox, spec), "submodules");

        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains("[hosts] is ignored here"));
        assertThat(repo.checkout.git("branch", "--list", "ait/job")).isEmpty();
        assertThat(outside.resolve("reached")).doesNotExist();
    }
}
