package dev.ait.cli.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.LauncherKind;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.FileKind;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** How a launcher stands between a program and its terminal, pipes and signals. */
class LauncherIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @BeforeEach
    void sanitize() {
        LauncherKind.NATIVE.install(box);
    }

    @Test
    void aRecordedTerminalKeepsItsSizeJobControlAndModes() {
        box.outside().script("bin/agent", """
                echo "size $(stty size)"
                while read -r word; do echo "heard $word at $(stty size)"; done""");
        Tmux terminal = new Tmux(repo);
        terminal.enter("modes=$(stty -g); ait run --name chat -- agent").await("size 50 120");
        terminal.command("resize-window", "-x", "90", "-y", "30").ok();
        Await.until("the new size", () -> terminal.enter("one").screen().contains("heard one at 30 90"));
        terminal.press("C-z").await("Stopped");
        terminal.enter("fg; echo status $?");
        Await.until("the program to go on", () -> terminal.enter("two").screen().contains("heard two"));

        terminal.press("C-c").await("ait: chat");
        terminal.enter("[ \"$modes\" = \"$(stty -g)\" ] && echo modes $((1 + 1))")
                .await("modes 2");
        assertThat(repo.show("chat").attempt().resultExitCode()).isEqualTo(130);
        assertThat(repo.ait("attempt", "logs", "chat").text()).contains("heard one at 30 90", "heard two");
    }

    @ParameterizedTest
    @EnumSource
    void aSignalAClosedPipeOrALingeringChildEndsTheRunProperly(LauncherKind client) {
        client.install(box);
        RunningProcess run = repo.start("ait", "run", "--name", "ended", "--format=text", "--", "sh", "-c", """
                trap 'echo last > last.txt; exit 0' TERM
                echo begun
                while sleep 0.1; do :; done""");
        Await.until("the program", () -> run.out().contains("begun"));
        run.handle().destroy();
        run.finish().ok();

        assertThat(repo.sh("ait run --name piped --format=text -- yes | head -n 1")
                        .text())
                .isEqualTo("y");

        ProcessHandle child = ProcessHandle.of(
                        Long.parseLong(repo.ait("run", "--format=text", "--", "sh", "-c", "sleep 600 & echo $!")
                                .text()))
                .orElseThrow();
        assertThat(child.destroyForcibly()).isTrue();

        LauncherKind.NATIVE.install(box);
        AttemptDetail ended = repo.show("ended");
        assertThat(ended.outcome().outcomeClass()).contains("interrupted");
        assertThat(ended.files(FileKind.CHANGED)).containsExactly("last.txt");
        assertThat(repo.show("piped").attempt().resultExitCode()).isEqualTo(141);
    }
}
