package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.RunResult;
import dev.ait.schema.result.VerifiedStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code ait run}: where it starts, what it commits, and what it keeps. */
class RunIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void commitsInAnAttemptAndLeavesTheCheckoutAlone() {
        String base = repo.head();
        String config = repo.read(".git/config");
        repo.write("hello.txt", "my own edit\n");

        CommandResult run = repo.in("sub")
                .with("GIT_INDEX_FILE", repo.dir().resolve(".git/index").toString())
                .ait(
                        "run",
                        "--intent",
                        "Fix auth expiry",
                        "--agent",
                        "shell:test",
                        "--",
                        "sh",
                        "-c",
                        "cat ../hello.txt; echo $AIT_INTENT_ID $AIT_ATTEMPT_ID $AIT_WORKSPACE_REF $PWD >&2; echo new > new.txt; git add new.txt")
                .ok();

        RunResult result = run.as(RunResult.class);
        Shell worktree = repo.in(result.workspaceRef());
        assertThat(result.workspaceRef()).isEqualTo(repo.dir() + ".ait/worktrees/fix-auth-expiry");
        assertThat(result.commandStdout()).isEqualTo("hello\n");
        assertThat(result.commandStderr().strip().split(" "))
                .containsExactly(
                        result.intentId(), result.attemptId(), result.workspaceRef(), result.workspaceRef() + "/sub");
        assertThat(run.err())
                .contains("uncommitted changes stay behind: hello.txt", "sub/new.txt", "ait promote fix-auth-expiry");
        assertThat(worktree.git("log", "-1", "--format=%an %P%n%B"))
                .isEqualTo("Test User %s\nFix auth expiry\n\nIntent-Id: %s\nAttempt-Id: %s"
                        .formatted(base, result.intentId(), result.attemptId()));
        assertThat(worktree.git("branch", "--show-current")).isEqualTo("ait/fix-auth-expiry");
        assertThat(run.json().at("/attempt/attempt/verified_status").asText()).isEqualTo("succeeded");
        assertThat(run.json().at("/attempt/commits/0/touched_files/0").asText()).isEqualTo("sub/new.txt");
        assertThat(run.json()
                        .at("/attempt/evidence_summary/observed_commands_run")
                        .asInt())
                .isEqualTo(1);
        assertThat(run.out()).doesNotContain("ownership_token");
        assertThat(repo.head()).isEqualTo(base);
        assertThat(repo.git("status", "--porcelain")).isEqualTo("M hello.txt");
        assertThat(repo.read(".git/config")).isEqualTo(config);
    }

    @Test
    void aRenameCountsOnlyTheLinesThatChanged() {
        CommandResult run = repo.ait(
                        "run",
                        "--format=text",
                        "--name",
                        "move",
                        "--",
                        "sh",
                        "-c",
                        "mv sub/numbers.txt n.txt; echo 11 >> n.txt")
                .ok();

        assertThat(run.err()).contains("2 files (+1 -0)");
        assertThat(repo.show("move").files().get("changed")).containsExactly("n.txt", "sub/numbers.txt");
        assertThat(repo.show("move").commits())
                .singleElement()
                .returns(1L, commit -> commit.insertions())
                .returns(0L, commit -> commit.deletions());
    }

    @Test
    void aFailedRunKeepsItsWorkAndAnEmptyOneLeavesOnlyARecord() {
        CommandResult failed = repo.ait("run", "--name", "failed", "--", "sh", "-c", "echo half > half.txt; exit 7")
                .exits(7);
        Attempt empty = repo.attempt("empty", "true");
        CommandResult missing =
                repo.ait("run", "--name", "missing", "--", "no-such-program").exits(127);
        repo.ait("run", "--name", "manual", "--no-auto-commit", "--", "touch", "later.txt")
                .ok();

        Attempt kept = failed.as(RunResult.class).attempt().attempt();
        assertThat(kept.verifiedStatus()).isEqualTo(VerifiedStatus.FAILED);
        assertThat(kept.headOid()).isEqualTo(repo.head());
        assertThat(kept.workspace().resolve("half.txt")).hasContent("half");
        assertThat(repo.git("show", "refs/ait/checkpoints/" + kept.id() + ":half.txt"))
                .isEqualTo("half");
        assertThat(repo.ait("attempt", "diff", "failed").text()).contains("+half");
        assertThat(repo.show("empty").outcome().outcomeClass()).isEqualTo("succeeded_noop");
        assertThat(empty.workspace()).doesNotExist();
        assertThat(missing.err() + missing.out()).contains("no-such-program");
        assertThat(repo.show("manual").commits()).isEmpty();
        assertThat(repo.git("branch", "--list", "ait/*", "--format=%(refname:short)"))
                .isEqualTo("ait/failed\nait/manual");
        assertThat(repo.git("worktree", "list").lines()).hasSize(3);
    }

    @Test
    void anEmptyWorktreeStaysWhileAProcessWorksInIt() {
        Attempt attempt = repo.attempt("busy", "(while [ -d \"$HOME\" ]; do sleep 1; done) >/dev/null 2>&1 &");

        Tools.assume(Files.isDirectory(Path.of("/proc")), "there is no /proc");
        assertThat(attempt.workspace()).exists();
    }

    @Test
    void aRefusedCommitLosesNothingAndIsReported() {
        Path hook = repo.script(".git/hooks/pre-commit", "echo formatted > work.txt; echo lint failed; exit 1");

        CommandResult run = repo.ait("run", "--name", "hooked", "--", "sh", "-c", "echo work > work.txt")
                .ok();

        AttemptDetail detail = run.as(RunResult.class).attempt();
        assertThat(run.err())
                .contains("not committed", "lint failed", detail.attempt().workspaceRef());
        assertThat(detail.attempt().verifiedStatus()).isEqualTo(VerifiedStatus.FAILED);
        assertThat(repo.git("show", "refs/ait/checkpoints/" + detail.attempt().id() + ":work.txt"))
                .isEqualTo("work");
        repo.ait("attempt", "promote").refused("lint failed");

        Disk.delete(hook);
        repo.sh("git config commit.gpgsign true && git config gpg.program false")
                .ok();
        repo.ait("attempt", "commit").refused("sign");
        repo.git("config", "commit.gpgsign", "false");
        assertThat(repo.ait("attempt", "commit")
                        .ok()
                        .as(AttemptDetail.class)
                        .attempt()
                        .verifiedStatus())
                .isEqualTo(VerifiedStatus.SUCCEEDED);
    }

    @Test
    void signingRunsOnTheUsersTerminal() {
        Path gpg = box.outside().script("gpg", """
                cat >/dev/null; printf 'Passphrase: ' >/dev/tty; read -r word </dev/tty
                printf '\\n[GNUPG:] SIG_CREATED \\n' >&2; printf -- '-----BEGIN PGP SIGNATURE-----\\n%s\\n-----END PGP SIGNATURE-----\\n' "$word\"""");
        repo.sh("git config commit.gpgsign true && git config gpg.program " + gpg)
                .ok();

        new Tmux(repo)
                .enter("ait run --name signed -- touch a")
                .await("Passphrase:")
                .enter("sesame")
                .await("ait promote signed");

        assertThat(repo.git("cat-file", "commit", "ait/signed")).contains("gpgsig", "sesame");
    }

    @Test
    void storesOutputRedactedAndBounded() throws IOException {
        String token = "ghp_" + "aB3".repeat(12);
        String password = "correct-horse-" + "battery";

        repo.with("DB_PASSWORD", password)
                .ait(
                        "run",
                        "--name",
                        "loud",
                        "--intent",
                        "Use " + token,
                        "--",
                        "sh",
                        "-c",
                        "echo " + token
                                + " $DB_PASSWORD; printf '\\033[31mred\\033]0;title\\007\\n'; seq 1000000; touch a; git add a; git commit -qm \"Use $DB_PASSWORD\"")
                .ok();

        String logs = repo.ait("attempt", "logs", "loud").text();
        assertThat(logs)
                .startsWith("[REDACTED] [REDACTED]\nred\n1\n")
                .contains("bytes omitted")
                .endsWith("1000000");
        assertThat(logs.length()).isLessThan(1_100_000);
        assertThat(repo.git("log", "--all")).doesNotContain(token);
        try (Stream<Path> files = Files.walk(box.state())) {
            files.filter(Files::isRegularFile)
                    .forEach(file -> assertThat(Disk.read(file).orElse("").contains(token)
                                    || Disk.read(file).orElse("").contains(password))
                            .as("%s", file)
                            .isFalse());
        }
    }

    @Test
    void takesAnyFileNameInAnyLocale() {
        Shell plain = repo.with("LANG", null).with("LC_ALL", "C");

        plain.attempt(
                "names",
                "echo 1 > \"$(printf 'caf\\303\\251.txt')\"; echo 2 > \"$(printf 'raw\\351')\"; echo 3 > ':(glob)* a\nb'; echo 4 > ./-rf");
        plain.ait("attempt", "promote").ok();

        assertThat(repo.git("-c", "core.quotePath", "ls-files").lines())
                .contains("\"caf\\303\\251.txt\"", "\"raw\\351\"", "\":(glob)* a\\nb\"", "-rf");
        assertThat(repo.git("status", "--porcelain")).isEmpty();
        assertThat(plain.sh("ait blame \"$(printf 'caf\\303\\251.txt')\" --json")
                        .as(Blame.class)
                        .lines()
                        .get(0)
                        .attemptName())
                .isEqualTo("names");
    }

    @Test
    void parallelRunsGetAttemptsOfTheirOwn() {
        List<RunningProcess> runs = IntStream.range(0, 8)
                .mapToObj(i -> repo.start("ait", "run", "--intent", "Same title", "--", "touch", "f" + i))
                .toList();

        assertThat(runs.stream()
                        .map(run -> run.finish().ok().as(RunResult.class).attempt())
                        .toList())
                .allSatisfy(detail -> assertThat(detail.files(FileKind.CHANGED)).hasSize(1))
                .extracting(detail -> detail.attempt().name())
                .doesNotHaveDuplicates()
                .contains("same-title", "same-title-8");
    }

    @Test
    void aWorktreeThatCannotBeMadeWholeLeavesNothingAndRunsNothing() {
        repo.commit(".gitattributes", "hello.txt filter=z\n");
        repo.sh(
                        "git config filter.z.clean cat && git config filter.z.smudge false && git config filter.z.required true")
                .ok();
        repo.ait("run", "--", "touch", box.home() + "/ran").refused("smudge");

        repo.git("config", "filter.z.smudge", "cat");
        repo.script(".git/hooks/post-checkout", "echo no thanks; exit 1");
        repo.ait("run", "--", "touch", box.home() + "/ran").refused("no thanks");
        box.outside()
                .sh("git init -q -b master unborn && ait -C unborn run -- touch $HOME/ran")
                .refused("'master' has no commits yet");
        repo.ait("run", "--name", "../out", "--", "true").exits(2);
        repo.ait("run", "--base", "nowhere", "--", "true").refused("'nowhere' names no commit");

        assertThat(box.home().resolve("ran")).doesNotExist();
        assertThat(repo.git("branch", "--list", "ait/*")).isEmpty();
        assertThat(repo.git("worktree", "list").lines()).hasSize(1);
        assertThat(repo.ait("intent", "list", "--json").json()).isEmpty();
    }
}
