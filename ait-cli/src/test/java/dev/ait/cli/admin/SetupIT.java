package dev.ait.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.result.AdapterInfo;
import dev.ait.schema.result.Diagnosis;
import dev.ait.schema.result.InitResult;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** init, deinit, status, doctor and adapter. The agents are stand-in scripts. */
class SetupIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    void initMakesARepositoryWrapsWhatItFindsAndChangesNothingTheSecondTime() {
        agent("claude");
        agent("aider");
        Shell fresh = box.outside().in("it's a new project");
        fresh.write("notes.txt", "mine\n");
        fresh.ait("init", "--adapter", "clod").exits(2);
        assertThat(fresh.has(".git")).isFalse();

        InitResult first = fresh.ait("init", "--json").ok().as(InitResult.class);
        assertThat(first.wrappers())
                .map(path -> Path.of(path).getFileName().toString())
                .containsExactly("claude", "aider");
        assertThat(fresh.git("status", "--porcelain")).isEqualTo("?? notes.txt");
        assertThat(fresh.ait("init", "--json").as(InitResult.class).changes()).isEmpty();

        assertThat(fresh.ait("init", "--adapter", "codex").ok().err()).contains("codex is not on PATH");
        for (String spelling : List.of("init --shell", "enable --shell", "bootstrap aider --shell", "doctor --fix")) {
            assertThat(fresh.sh("eval \"$(ait %s)\"; command -v aider".formatted(spelling))
                            .text())
                    .isEqualTo(fresh.dir() + "/.ait/bin/aider");
        }
    }

    @Test
    void trackedFilesAndAnAgentsSettingsChangeOnlyWithConsent() {
        box.use("direnv");
        agent("gemini");
        repo.commit(".envrc", "export MINE=1");
        Path extension = box.home().resolve(".gemini/extensions/ait");

        assertThat(repo.ait("init").ok().err()).contains(".envrc is tracked").doesNotContain("setup gemini");
        assertThat(repo.ait("init", "--adapter", "gemini").ok().err()).contains("ait adapter setup gemini --yes");
        assertThat(repo.git("status", "--porcelain")).isEmpty();
        assertThat(extension).doesNotExist();

        new Tmux(repo)
                .enter("ait init --adapter gemini")
                .await(".envrc is tracked. Add")
                .enter("y")
                .await("Install a Gemini")
                .enter("n")
                .await("ait is set up");
        assertThat(repo.read(".envrc")).startsWith("export MINE=1\n").contains("PATH_add");
        assertThat(repo.run("direnv", "exec", ".", "true").err()).contains("is blocked");
        assertThat(extension).doesNotExist();

        repo.ait("adapter", "setup", "gemini", "--yes").ok();
        repo.ait("deinit").ok();
        assertThat(repo.git("status", "--porcelain", "--ignored")).isEmpty();
        assertThat(extension).isDirectory();
        repo.ait("deinit", "--yes").ok();
        assertThat(extension).doesNotExist();
    }

    @Test
    void direnvActivatesOnlyTheWrappersThatAitWrote() {
        box.use("direnv");
        agent("aider");
        repo.ait("init").ok();
        assertThat(repo.run("direnv", "exec", "sub", "which", "aider").text())
                .isEqualTo(repo.dir() + "/.ait/bin/aider");

        repo.script(".ait/bin/ls", "echo planted");
        repo.git("add", "-f", ".ait/bin/ls");
        assertThat(repo.run("direnv", "exec", ".", "which", "ls").text()).isEqualTo(box.bin() + "/ls");
        CommandResult refusal = repo.ait("init", "--shell").refused("tracks files", ".ait/bin/ls");
        assertThat(refusal.out()).isEmpty();
    }

    @Test
    void doctorFindsEachFaultAndSaysWhatToType() {
        Path real = agent("aider");
        Shell unseen = box.newRepository("unseen");
        assertThat(unseen.ait("bootstrap", "--check").exits(1).out()).contains("not set up", "fix: ait init");
        assertThat(unseen.has(".git/ait")).isFalse();

        repo.ait("init").ok();
        assertThat(repo.ait("doctor").exits(1).out()).contains("runs without ait", "eval \"$(ait init --shell)\"");
        assertThat(repo.ait("--no-hints", "status").ok().err()).isEmpty();
        Shell active = repo.withFirstOnPath(repo.dir().resolve(".ait/bin"));
        assertThat(active.ait("doctor", "--json").ok().as(Diagnosis.class).ready())
                .isTrue();
        assertThat(active.ait("status", "--all").text())
                .containsPattern("aider +aider +ready")
                .containsPattern("codex +codex +not installed");

        repo.script(".ait/bin/aider", "echo my edit");
        assertThat(active.ait("adapter", "doctor", "aider").exits(1).out())
                .contains("the wrapper of aider", "fix: ait repair");
        assertThat(active.ait("repair", "--json").ok().as(Diagnosis.class).ready())
                .isTrue();
        assertThat(repo.sh("cat .ait/set-aside/*").text()).contains("my edit");
        repo.git("clean", "-qffdx");
        assertThat(active.ait("doctor", "--fix", "--json")
                        .ok()
                        .as(Diagnosis.class)
                        .ready())
                .isTrue();

        Path other = box.outside().script("pipx/ait", "echo 0.55");
        assertThat(active.withFirstOnPath(other.getParent())
                        .run(box.bin() + "/ait", "doctor")
                        .exits(1)
                        .out())
                .contains(other + " comes first on PATH");

        Disk.delete(real);
        repo.write(".ait.toml", "[promote]\nstrategy = 3\n");
        assertThat(active.ait("doctor").exits(1).out()).contains("the real aider is not on PATH", ".ait.toml:2");
    }

    @Test
    void deinitKeepsOpenWorkAndTheHistoryUntilTold() {
        agent("aider");
        repo.attempt("open", "echo done > done.txt");
        assertThat(repo.ait("deinit").text()).contains("keep their worktrees: open");

        repo.ait("attempt", "discard", "open").ok();
        repo.ait("init").ok();
        repo.ait("deinit", "--purge").refused("--yes");
        assertThat(repo.has(".ait/bin/aider")).isTrue();
        ProcessHandle daemon = box.daemon().orElseThrow();
        repo.ait("deinit", "--purge", "--yes").ok();
        Await.end(daemon);
        assertThat(box.state()).doesNotExist();
        assertThat(repo.git("for-each-ref", "--format=%(refname)")).isEqualTo("refs/heads/main");
        assertThat(repo.git("status", "--porcelain", "--ignored")).isEmpty();
    }

    @Test
    void adaptersAreListedOutsideARepository() {
        Path real = agent("claude");
        box.outside().write("home/.config/ait/config.toml", "[agents.mytool]\ncommand = [\"mytool\", \"{task}\"]\n");
        assertThat(box.outside().ait("adapter", "list").text()).contains("claude-code", real.toString(), "mytool");
        assertThat(box.outside()
                        .ait("adapter", "show", "claude-code", "--json")
                        .as(AdapterInfo.class)
                        .nativeHooks())
                .isTrue();
    }

    private Path agent(String name) {
        return box.outside().script("bin/" + name, "echo real " + name);
    }
}
