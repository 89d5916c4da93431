package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.schema.result.VerifiedStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code ait run --snap} and {@code --tmux}, in a real terminal. */
class SnapIT {
    private static final String QUESTION = "[d]iscard?";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void theUserReopensMergesDiscardsOrKeeps() {
        Tmux terminal = new Tmux(repo);
        terminal.enter(
                "ait run --snap --name twice -- sh -c 'echo x >> a; echo pass $(wc -l < a); test $(wc -l < a) = 2'; echo status=$?");
        terminal.await(QUESTION)
                .enter("r")
                .await("pass 2")
                .await("in 1 commit")
                .enter("what")
                .enter("m")
                .await("Promoted twice")
                .await("status=0");
        assertThat(repo.read("a")).isEqualTo("x\nx\n");

        terminal.enter("ait run --snap --name dropped -- touch b")
                .await("promote dropped")
                .enter("d")
                .await("Discarded dropped");
        repo.ait("run", "--snap", "--name", "unattended", "--", "touch", "c").ok();

        assertThat(repo.show("dropped").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.DISCARDED);
        assertThat(repo.show("unattended").attempt().workspace()).exists();
    }

    @Test
    void aRunGetsAWindowOfItsOwnWithItsArgumentsIntact() {
        box.use("tmux");
        Tmux terminal = new Tmux(repo.in("sub"));

        terminal.enter("ait run --tmux --name windowed -- sh -c 'echo \"$1\" > out' sh '#{pane_id} $HOME;'")
                .await("Press Enter to close");

        assertThat(terminal.command("display-message", "-p", "#{window_name}").text())
                .isEqualTo("windowed");
        assertThat(repo.git("show", "ait/windowed:sub/out")).isEqualTo("#{pane_id} $HOME;");
    }
}
