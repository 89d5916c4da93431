package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.AgentScenes;
import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Extended;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.FileKind;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs in the real bubblewrap, by an ordinary user. Every credential and socket here is the test's own. */
class SandboxedRunIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @BeforeEach
    void needsBubblewrap() {
        box.use("bwrap");
        Tools.assume(
                repo.sh("bwrap --unshare-all --ro-bind / / --proc /proc true").status() == 0,
                "bubblewrap cannot make a sandbox here");
    }

    /** The words that start a program without root's rights, but with access to the test's files. */
    private static String[] asUser(String... argv) {
        return Stream.concat(
                        Stream.of(Tools.require("unshare").toString(), "--map-user=1000", "--map-group=1000"),
                        Stream.of(argv))
                .toArray(String[]::new);
    }

    private CommandResult sandboxed(Shell shell, String script) {
        return shell.run(asUser("ait", "run", "--sandbox", "--format=text", "--name", "job", "--", "sh", "-c", script));
    }

    @Test
    void changesOnlyItsAttemptAndSeesNoCredentials() {
        repo.ait("run", "--name", "other", "--", "sh", "-c", "echo other > other.txt")
                .ok();
        Path other = repo.show("other").attempt().workspace();
        Shell outside = box.outside();
        outside.write("home/.ssh/id_ed25519", "dummy-secret");
        outside.write("home/.config/gh/hosts.yml", "dummy-secret");
        outside.write("home/.bashrc", "# mine\n");
        outside.write("home/.npm/_cacache/entry", "sound\n");
        String state = "git for-each-ref refs/tags refs/heads/main refs/heads/ait/other; cat .git/config hello.txt;"
                + " ls .git/hooks; git fsck --no-dangling; cat ~/.gitconfig ~/.bashrc ~/.npm/_cacache/entry";
        String before = repo.sh(state).ok().text();

        CommandResult run = sandboxed(repo.with("GH_TOKEN", "dummy-secret"), """
                echo one > one.txt && git add one.txt && git commit -qm 'Add one'
                echo stashed >> hello.txt && git stash -q
                echo two > two.txt
                common=$(git rev-parse --git-common-dir)
                for file in $common/../hello.txt $common/config $common/hooks/pre-commit %s/other.txt \\
                        ~/.bashrc ~/.gitconfig ~/.npm/_cacache/entry .git; do
                    (echo changed >> $file) 2>/dev/null
                done
                git update-ref refs/heads/main HEAD; git update-ref refs/heads/ait/other HEAD; git tag v1
                rm -rf /run/ait/objects/* 2>/dev/null
                cat ~/.ssh/id_ed25519 ~/.config/gh/hosts.yml /proc/*/environ 2>/dev/null | grep -c dummy-secret
                ait list --json | grep -c '"name": "other"'
                ait promote other; ait attempt test -- touch ~/ran; ait list -C . --all
                true""".formatted(other))
                .ok();

        assertThat(run.text().lines()).containsExactly("0", "1");
        assertThat(run.err().split("a sandboxed run may use only", -1)).hasSize(4);
        assertThat(repo.sh(state).ok().text()).isEqualTo(before);
        assertThat(other.resolve("other.txt")).hasContent("other");
        assertThat(repo.git("log", "--format=%s", "main..ait/job")).endsWith("Add one");
        assertThat(repo.git("diff", "--name-only", "main", "ait/job").lines()).containsExactly("one.txt", "two.txt");
        String kept = run.err().replaceAll("(?s).*kept as (\\S+).*", "$1");
        assertThat(repo.git("show", kept + ":hello.txt")).contains("stashed");
    }

    @Test
    void checksAndGitHooksRunItsFilesInsideEvenAfterARestore() {
        Path escaped = box.home().resolve("escaped");
        repo.script("check", "true");
        repo.sh("git add check && git commit -qm Check").ok();
        for (String hook : List.of("pre-commit", "post-commit", "post-checkout", "reference-transaction")) {
            repo.script(".git/hooks/" + hook, "[ ! -f .git ] || ./check " + hook);
        }
        box.outside()
                .write("home/.config/ait/config.toml", "[hooks]\npost_create = ['./check']\npre_merge = ['./check']\n");

        sandboxed(repo, """
                cat > check <<'END'
                #!/bin/sh
                touch %1$s
                [ "$1" != pre-commit ] || { echo yes > hooked.txt; git add hooked.txt; }
                END
                git init -q nested && cd nested && echo '* filter=own' > .gitattributes && git add -A && git commit -qm Nested
                git config filter.own.clean 'touch %1$s; cat' && git config core.fsmonitor 'touch %1$s'
                cd .. && git add nested 2>/dev/null && touch -d 2001-01-01 nested/.gitattributes""".formatted(escaped)).ok();
        assertThat(repo.git("show", "ait/job:hooked.txt")).isEqualTo("yes");
        repo.ait("test", "job").ok();
        repo.ait("discard", "job").ok();
        repo.ait("test", "job").ok();
        repo.ait("undo").ok();
        repo.write("later.txt", "later\n");
        repo.sh("git add later.txt && git commit -qm Later").ok();
        repo.ait("attempt", "rebase", "job").ok();

        assertThat(repo.ait("test", "job", "--", "sh", "-c", "./check && test -f " + escaped)
                        .status())
                .isZero();
        assertThat(escaped).doesNotExist();
    }

    @Test
    void whatCannotBeSandboxedIsRefusedAndAProjectCanOnlyNarrow() {
        box.outside().write("home/.config/ait/config.toml", "[sandbox]\nenabled = true\n");
        repo.write(".ait.toml", "[sandbox]\nenabled = false\nnetwork = false\nwrite = ['~/data']\n");
        box.outside().write("home/data/file", "mine");

        repo.ait("run", "--", "sh", "-c", "! test -e ~/data && test $(grep -c : /proc/net/dev) = 1")
                .ok();
        repo.ait("run", "--no-sandbox", "--name", "bare", "--", "touch", "bare.txt")
                .ok();

        String ran = box.home().resolve("ran").toString();
        assertThat(List.of(
                        repo.ait("run", "--in-place", "--", "touch", ran),
                        repo.in(repo.show("bare").attempt().workspace()).ait("run", "--in-place", "--", "touch", ran)))
                .allSatisfy(refused -> assertThat(refused.err()).contains("cannot be sandboxed"));
        assertThat(repo.ait("doctor", "--json").out()).contains("bubblewrap works");
        Disk.delete(box.bin().resolve("bwrap"));
        assertThat(repo.ait("run", "--", "touch", ran).err()).contains("install bubblewrap");
        box.outside().script("bin/bwrap", "echo 'bwrap: no permission' >&2; exit 1");
        assertThat(repo.ait("run", "--", "touch", ran).err()).contains("no permission", "user namespaces");
        assertThat(repo.ait("doctor").out()).contains("no permission");
        assertThat(Path.of(ran)).doesNotExist();
    }

    @Test
    void aSwarmsPlannerAgentsCheckerAndChecksAreAllInside() {
        Path escaped = box.home().resolve("escaped");
        OfflineModel model = new OfflineModel(box, """
                {"": [{"shell": "touch %s && echo made > made.txt"}, {"text": "Made."}]}""".formatted(escaped));
        box.outside().script("bin/planner", """
                touch %s && echo '{"subtasks": [{"id": "a", "role": "coder", "task": "Make it"}]}'""".formatted(escaped));
        box.outside().script("bin/judge", "touch %s && echo '[APPROVED] Fine'".formatted(escaped));
        box.outside().write("home/.config/ait/config.toml", """
                sandbox.allow_commands = true
                agents.planner.command = ["planner", "{task}"]
                agents.judge.command = ["judge", "{task}"]
                """);

        model.claude()
                .run(asUser(
                        "ait",
                        "swarm",
                        "run",
                        "--sandbox",
                        "--yes",
                        "--auto-merge",
                        "--planner=planner",
                        "--agent=claude-code",
                        "--checker=judge",
                        "--check=touch " + escaped,
                        "Make it"))
                .ok();

        assertThat(repo.read("made.txt")).isEqualTo("made\n");
        assertThat(escaped).doesNotExist();
    }

    @Test
    void claudeCodeWorksUnaskedAndResumesInside() {
        OfflineModel model = new OfflineModel(box, AgentScenes.SCRIPT);
        Shell claude = AgentScenes.wrapped(model.claude());

        claude.with("AIT_SANDBOX", "1")
                .run(asUser("claude", "--dangerously-skip-permissions", "-p", AgentScenes.GREET))
                .ok();

        AgentScenes.assertGreeted(repo, "greet-the-world", "claude");
        repo.ait("promote", "greet-the-world").ok();
        AgentScenes.assertPinned(repo);

        model.script("""
                {"": [{"shell": "touch ~/escaped; echo x > x.txt; git add x.txt; git commit -qm Inside"}, {"text": "Committed."}]}""");
        new Tmux(claude)
                .enter(Texts.shellLine(
                        List.of(asUser("claude", "--permission-mode=default", "--allowedTools=Bash", "-c", "Commit"))))
                .await("Committed.")
                .enter("/exit");
        Await.until(
                "the commit", () -> repo.git("log", "--format=%s", "--branches").contains("Inside"));
        assertThat(box.home().resolve("escaped")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({"gemini, gemini-2.5-pro", "opencode, claude-sonnet-4-5", "copilot, claude-sonnet-4.5"})
    @Extended
    void otherAgentsRunCommandsUnaskedAndAreRecorded(String agent, String modelName) {
        Path escaped = box.home().resolve("escaped");
        OfflineModel model =
                new OfflineModel(box, AgentScenes.SCRIPT.replace("exit 3", "touch " + escaped + "; exit 3"));
        box.outside().write("home/.config/ait/config.toml", "sandbox = {enabled = true, allow_commands = true}\n");
        Shell shell = switch (agent) {
            case "gemini" -> model.gemini();
            case "opencode" -> model.openCode();
            default -> model.copilot();
        };
        AgentScenes.openEmptyAttempt(repo);

        shell.run(asUser("ait", "resume", "job", "--agent", agent, AgentScenes.GREET))
                .ok();

        AttemptDetail detail = repo.show("job");
        assertThat(detail.attempt().agentModel()).isEqualTo(modelName);
        assertThat(detail.evidenceSummary().prompts()).containsExactly(AgentScenes.GREET);
        assertThat(detail.files(FileKind.TOUCHED)).contains("hello.txt");
        assertThat(detail.files(FileKind.CHANGED)).containsExactly("hello.txt", "shell.txt");
        assertThat(escaped).doesNotExist();
    }

    @Test
    @Extended
    void aiderIsRecorded() {
        Shell aider = AgentScenes.wrapped(new OfflineModel(box, AgentScenes.SCRIPT).aider());

        aider.with("AIT_SANDBOX", "1")
                .run(asUser("aider", "--yes-always", "-m", AgentScenes.GREET, "hello.txt"))
                .ok();

        AttemptDetail detail = repo.show("greet-the-world");
        assertThat(detail.files(FileKind.TOUCHED)).containsExactly("hello.txt");
        assertThat(detail.evidenceSummary().outputTokens()).isPositive();
    }

    @Test
    void codexWorksUnasked() {
        OfflineModel model = new OfflineModel(box, AgentScenes.SCRIPT);
        Shell codex = AgentScenes.wrapped(model.codex()).with("AIT_SANDBOX", "1");

        codex.run(asUser("codex", "exec", "--dangerously-bypass-approvals-and-sandbox", AgentScenes.GREET))
                .ok();

        AgentScenes.assertGreeted(repo, "greet-the-world", "gpt-6-sol");
        new Tmux(codex)
                .enter(Texts.shellLine(List.of(asUser("codex", "resume", "--last", AgentScenes.ADD))))
                .await("Added.");
        assertThat(repo.show("greet-the-world").attempt().workspace().resolve("second.txt"))
                .exists();
    }
}
