package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.ReportedStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DetachIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    void aDetachedRunOutlivesTheDaemonAndWaitReturnsItsStatus() {
        String script =
                "echo started; until [ -e %1$s/go ] || [ ! -d %1$s ]; do sleep 0.1; done; echo $GREETING > out; exit 3"
                        .formatted(box.root());

        AttemptDetail started = repo.with("GREETING", "hi")
                .ait("run", "--detach", "--name", "late", "--", "sh", "-c", script)
                .ok()
                .as(AttemptDetail.class);

        assertThat(started.attempt().reportedStatus()).isEqualTo(ReportedStatus.RUNNING);
        assertThat(repo.ait("attempt", "wait", "late", "--timeout", "1s")
                        .exits(124)
                        .err())
                .contains("still running");
        box.killDaemon();
        RunningProcess waiting = repo.start("ait", "attempt", "wait", "late");
        box.outside().write("go", "");
        assertThat(waiting.finish().exits(3).err()).contains("failed with status 3 and changed 1 file");
        assertThat(started.attempt().workspace().resolve("out")).hasContent("hi");
        assertThat(repo.ait("attempt", "logs", "late").text()).contains("started");
    }

    @Test
    void aDetachedAgentGetsItsPromptAndItsWorkIsCommitted() {
        new ScriptedAgents(box);

        repo.ait("run", "-d", "--adapter", "sh", "--prompt", "touch made").ok();

        assertThat(repo.ait("attempt", "wait", "latest")
                        .ok()
                        .as(AttemptDetail.class)
                        .commits())
                .hasSize(1);
        repo.ait("run", "-d", "--snap", "--", "true").exits(2);
    }
}
