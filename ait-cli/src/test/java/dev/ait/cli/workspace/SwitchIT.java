package dev.ait.cli.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Switched;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SwitchIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    void namesEveryKindOfPlace() {
        String start = repo.head();
        repo.commit("later.txt", "later\n");
        CommandResult created = repo.ait("switch", "--create", "first", "--base", start);
        Shell first = repo.in(created.text());
        assertThat(created.err()).contains("ait shell install");
        assertThat(first.head()).isEqualTo(start);
        Shell second =
                repo.in(first.ait("switch", "-c", "second", "--base", "^").text());
        assertThat(second.head()).isEqualTo(repo.head());
        repo.attempt("newest", "echo x > x.txt");

        assertThat(second.show("-").attempt().name()).isEqualTo("first");
        assertThat(second.ait("switch", "-").text()).isEqualTo(first.dir().toString());
        assertThat(first.ait("switch", "^").text()).isEqualTo(repo.dir().toString());
        assertThat(first.in("sub")
                        .ait("switch", "@", "--json")
                        .as(Switched.class)
                        .name())
                .isEqualTo("first");

        repo.git("worktree", "add", "-q", "../own", "-b", "own");
        assertThat(repo.ait("switch", "own", "-x", "pwd; exit 7").exits(7).out())
                .isEqualTo(box.root() + "/own\n");
        second.ait("attempt", "discard", "-").refused("the previous place", "is not an attempt");

        repo.ait("switch", "--create", "first").refused("first");
        repo.ait("switch", "nowhere").refused("--create nowhere");
        assertThat(repo.ait("switch").exits(2).err()).contains("main, newest, second, first, own");
        repo.ait("attempt", "discard", "newest").ok();
        repo.ait("switch", "newest").refused("no worktree");
    }

    @Test
    void thePickerFiltersPreviewsAndLeavesTheTerminalAsItWas() {
        Attempt wanted = repo.attempt("fix-auth-expiry", "printf 'token 令牌 \\033[2J\\n' > auth.txt");
        repo.attempt("update-docs", "echo words > docs.txt");
        repo.write("hello.txt", "edited in place\n");
        Tmux terminal = new Tmux(repo)
                .enter("before=$(stty -g); ait switch; echo status=$?")
                .await("+edited in place");
        terminal.press("Down").await("+words").press("Escape").await("status=1");

        terminal.enter("cd \"$(ait switch)\"; [ $before = $(stty -g) ] && echo at=$PWD")
                .await("switch to:");
        terminal.type("fax").await("+token 令牌 ␛[2J");
        assertThat(terminal.screen()).doesNotContain("update-docs");
        terminal.press("Tab").await("Start (Test User").press("Enter").await("at=" + wanted.workspace());
    }
}
