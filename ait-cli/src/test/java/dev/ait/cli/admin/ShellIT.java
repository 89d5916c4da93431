package dev.ait.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.result.FileChanges;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The integration, in the real shells on a real terminal. */
class ShellIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();
    private final Shell home = box.outside().in("home");
    private Tmux terminal;
    private int step;

    @ParameterizedTest
    @ValueSource(strings = {"bash", "zsh", "fish"})
    void followsTheRepositorySwitchesAndCompletes(String shell) {
        box.use(shell);
        box.use("direnv");
        Path real = box.outside().script("bin/aider", "echo real");
        Path wrapper = repo.dir().resolve(".ait/bin/aider");
        home.write(".bashrc", "set -u; eval \"$(direnv hook bash)\"\n");
        home.write(".zshrc", "autoload -Uz compinit; compinit -u; eval \"$(direnv hook zsh)\"\n");
        home.write(".config/fish/config.fish", "direnv hook fish | source\n");
        // Without this, fish starts to read every manual page in the background.
        home.write(".local/share/fish/generated_completions/none", "");
        repo.ait("init").ok();
        repo.ait("shell", "install", "--shell", shell).ok();
        Path attempt = repo.attempt("fix-expiry", "echo x > x.txt").workspace();
        repo.ait("daemon", "stop").ok();
        Shell clone = box.newRepository("clone");
        clone.script(".ait/bin/aider", "echo planted");

        terminal = new Tmux(home, shell, "-i");
        expect("command -v aider", real);
        terminal.enter("cd ../repo/sub");
        expect("command -v aider", wrapper);
        Await.until("the daemon to be warmed", () -> box.daemon().isPresent());

        terminal.type("ait swi")
                .press("Tab")
                .await("ait switch")
                .type("fix-e")
                .press("Tab")
                .await("ait switch fix-expiry")
                .press("Enter");
        expect("pwd", attempt);
        expect("command -v aider", wrapper);
        terminal.type("ait attempt diff --name-o")
                .press("Tab")
                .await("--name-only")
                .press("C-u");
        terminal.type("ait show lat").press("Tab").await("ait show latest").press("C-u");
        terminal.type("ait status --format ta")
                .press("Tab")
                .await("--format table")
                .press("C-u");
        expect("ait switch -; pwd", repo.dir());
        expect("ait switch -; ait attempt discard; pwd", repo.dir());

        repo.script(".ait/bin/ls", "echo planted");
        terminal.enter("").await("a file that ait did not write");
        expect("command -v aider", real);
        terminal.enter("ait repair");
        expect("command -v aider", wrapper);
        terminal.enter("cd ../clone");
        expect("command -v aider", real);
        assertThat(terminal.screen()).doesNotContain("not found", "unbound variable", "Unknown command", "error:");
    }

    @ParameterizedTest
    @ValueSource(strings = {"bash", "zsh", "fish"})
    void variablesFollowTheShellIntoAnAttemptAndOutAgain(String shell) {
        box.use(shell);
        box.use("printenv");
        box.outside().script("bin/aider", "echo real");
        String odd = "/a $(touch ran) 'b' [*]";
        Path tool = repo.script("tools/tool", "true");
        repo.commit("tools/tool", repo.read("tools/tool"));
        repo.sh("chmod +x tools/tool; git commit -qam Executable").ok();
        home.write(".bashrc", "set -u\n");
        home.write(".zshrc", "setopt nounset\n");
        home.write(".local/share/fish/generated_completions/none", "");
        repo.ait("init").ok();
        repo.ait("shell", "install", "--shell", shell).ok();
        Path one = repo.attempt("one", "echo x > x.txt").workspace();
        Path two = repo.attempt("two", "echo y > y.txt").workspace();
        Shell user = repo.withFirstOnPath(repo.dir().resolve("tools"))
                .with("PYTHONPATH", repo.dir() + odd + "::/usr/lib")
                .with("SETTINGS", repo.dir() + "/hello.txt");

        terminal = new Tmux(user, shell, "-i");
        expect("ait switch one; printenv PYTHONPATH", one + odd + "::/usr/lib");
        expect(
                "printenv PATH",
                repo.dir() + "/.ait/bin:" + one + "/tools:" + repo.env().get("PATH"));
        expect("ait switch nowhere; printenv SETTINGS", one.resolve("hello.txt"));
        expect("ait switch two; command -v tool", two.resolve("tools/tool"));

        terminal.enter("export SETTINGS=/mine PYTHONPATH=\"/first:$PYTHONPATH\"")
                .enter("cd " + repo.dir());
        expect("printenv PYTHONPATH", "/first:" + repo.dir() + odd + "::/usr/lib");
        expect("printenv SETTINGS", "/mine");
        expect("printenv PATH", repo.dir() + "/.ait/bin:" + user.env().get("PATH"));

        expect("ait switch one; ait switch '^'; command -v tool", tool);
        expect("ait switch one; ait attempt promote; command -v tool", tool);
        assertThat(box.outside().sh("find . -name ran").text()).isEmpty();
        assertThat(terminal.screen()).doesNotContain("not found", "unbound", "not set", "Unknown command");
    }

    @ParameterizedTest
    @ValueSource(strings = {"bash", "zsh", "fish"})
    void direnvAndAnEnvironmentActivatedByHandBothFollow(String shell) {
        box.use(shell);
        box.use("direnv");
        box.use("printenv");
        repo.commit("env/bin/keep", "");
        repo.write(".envrc", "export PYTHONPATH=$PWD/src\n");
        home.write(".bashrc", "eval \"$(direnv hook bash)\"\n");
        home.write(".zshrc", "eval \"$(direnv hook zsh)\"\n");
        home.write(".config/fish/config.fish", "direnv hook fish | source\n");
        home.write(".local/share/fish/generated_completions/none", "");
        repo.ait("init").ok();
        repo.run("direnv", "allow").ok();
        repo.ait("shell", "install", "--shell", shell).ok();
        String environments = "printenv PATH | tr : '\\n' | grep /env/bin";

        terminal = new Tmux(repo, shell, "-i");
        terminal.enter("export VIRTUAL_ENV=\"$PWD/env\" PATH=\"$PWD/env/bin:$PATH\"");
        expect("ait switch -c work; echo done", "done");
        Path attempt = repo.show("work").attempt().workspace();
        expect("printenv PYTHONPATH", attempt.resolve("src"));
        expect(environments, attempt.resolve("env/bin"));

        terminal.enter("cd " + repo.dir());
        expect("printenv PYTHONPATH", repo.dir().resolve("src"));
        expect(environments, repo.dir().resolve("env/bin"));
        terminal.enter("cd");
        expect("env | grep -c -e ^PYTHONPATH= -e '^[A-Z_]*PATH=.*/work/env'", "0");
        assertThat(terminal.screen()).doesNotContain("is blocked");
    }

    @Test
    void direnvAloneGivesAWorktreeTheWrappersAndAllowsOnlyWhatTheUserHasAllowed() {
        box.use("direnv");
        box.outside().script("bin/aider", "echo real");
        repo.write(".envrc", "export CODE=$PWD/src\ndotenv\nsource_env_if_exists .envrc.local\n");
        repo.write(".env", "FIRST=1\n");
        repo.write(".envrc.local", "export SECOND=2\n");
        repo.commit("sub/.envrc", "export CODE=$PWD\n");
        repo.ait("init").ok();
        Shell early = repo.in(repo.ait("switch", "-c", "early").text());
        assertThat(early.run("direnv", "exec", ".", "true").err()).contains("is blocked");

        repo.sh("direnv allow; direnv allow sub").ok();
        Shell work = repo.in(repo.attempt("work", "echo x > x.txt; git add -A; git commit -qm Work")
                .workspace());
        Await.until(
                "the approval", () -> work.run("direnv", "exec", "sub", "true").status() == 0);
        assertThat(work.run("direnv", "exec", ".", "sh", "-c", "echo $CODE $FIRST $SECOND; which aider")
                        .text())
                .isEqualTo(work.dir() + "/src 1 2\n" + repo.dir() + "/.ait/bin/aider");
        assertThat(repo.git("diff", "--name-only", "main", "ait/work")).isEqualTo("x.txt");

        repo.ait("attempt", "rename", "work", "renamed").ok();
        Shell renamed = repo.in(repo.show("renamed").attempt().workspace());
        Await.until(
                "the approval", () -> renamed.run("direnv", "exec", ".", "true").status() == 0);

        early.write(".envrc", "touch ran\n");
        assertThat(repo.ait("switch", "early", "-x", "direnv exec . true").err())
                .contains("is blocked");
        assertThat(early.has("ran")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"bash", "zsh", "fish"})
    void thePromptHookStartsNoProcessWhenNothingChanged(String shell) {
        box.use(shell);
        box.use("strace");
        box.outside().script("bin/aider", "echo real");
        repo.ait("init").ok();
        home.write("script", repo.ait("shell", "show", shell).text());
        String run = "source ~/script; _ait_update; echo BEGIN; _ait_update; _ait_update; echo END; command -v aider";
        CommandResult result = repo.run(
                "strace", "-o", home.dir() + "/trace", "-e", "trace=fork,vfork,clone,clone3,write", shell, "-c", run);
        assertThat(result.text()).endsWith("/.ait/bin/aider");
        String trace = home.read("trace");
        assertThat(trace.substring(trace.indexOf("\"BEGIN"), trace.indexOf("\"END"))
                        .lines()
                        .filter(line -> !line.contains("CLONE_THREAD")))
                .noneMatch(line -> line.startsWith("clone") || line.contains("fork("));
    }

    @Test
    void findsTheWrappersOfASubmoduleAndOfABareRepositoryAndDropsChangedOnes() {
        Path real = box.outside().script("bin/aider", "echo real");
        box.newRepository("library");
        repo.git("-c", "protocol.file.allow=always", "submodule", "-q", "add", "../library", "a module");
        box.outside()
                .sh("git clone -q --bare repo bare.git && git -C bare.git worktree add -q ../tree main")
                .ok();
        Map<Shell, Path> wrappers = Map.of(
                repo.in("a module"),
                repo.dir().resolve("a module/.ait/bin/aider"),
                box.outside().in("tree"),
                box.root().resolve("bare.git/.ait/bin/aider"));
        wrappers.forEach((place, wrapper) -> {
            place.ait("init").ok();
            for (String shell : List.of("bash", "zsh", "fish")) {
                box.use(shell);
                home.write("script", place.ait("shell", "show", shell).text());
                String change = "echo true >> " + Texts.shellWord(wrapper.toString());
                assertThat(place.run(
                                        shell,
                                        "-c",
                                        "source ~/script; _ait_update; command -v aider; " + change
                                                + "; _ait_update; command -v aider")
                                .text())
                        .isEqualTo(wrapper + "\n" + real);
                place.ait("init").ok();
            }
        });
    }

    @Test
    void uninstallGivesTheStartupFileBackByteForByte() {
        String original = ByteStrings.decode("# caf\u00e9\r\nalias l=ls".getBytes(StandardCharsets.ISO_8859_1));
        home.write("dotfiles/bashrc", original);
        home.sh("ln -s dotfiles/bashrc .bashrc").ok();
        Shell bash = repo.with("SHELL", "/bin/bash");

        bash.ait("shell", "install").ok();
        assertThat(home.read("dotfiles/bashrc"))
                .startsWith(original + "\n")
                .contains("source ~/.local/share/ait/shell.bash");
        assertThat(bash.ait("shell", "install", "--json").as(FileChanges.class).changes())
                .isEmpty();
        bash.ait("shell", "uninstall").ok();
        assertThat(home.read("dotfiles/bashrc")).isEqualTo(original);
        assertThat(home.dir().resolve(".bashrc")).isSymbolicLink();

        box.outside().ait("shell", "install", "fish").ok();
        repo.ait("shell", "uninstall", "fish").ok();
        assertThat(home.has(".config/fish/conf.d/ait.fish")).isFalse();

        home.write(".zshrc", "true\n# >>> ait >>>\nexport MINE=1\n");
        repo.ait("shell", "install", "zsh").refused(".zshrc:2");
        assertThat(home.read(".zshrc")).endsWith("export MINE=1\n");
        repo.with("SHELL", "/bin/tcsh").ait("shell", "show").exits(2);
    }

    /** Runs a line at the prompt, with its last command's output going to a file. */
    private void expect(String line, Object output) {
        String file = "step" + step++;
        terminal.enter("%s > ~/%s; echo > ~/%s.done".formatted(line, file, file));
        Await.until(terminal::screen, () -> home.has(file + ".done"));
        assertThat(home.read(file).strip()).as(terminal::screen).isEqualTo(output.toString());
    }
}
