package dev.ait.daemon.agent.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.wire.ProgramResult;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AttemptResumerTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private static final ProgramResult FAILURE = new ProgramResult(1, false, null, null);

    @Test
    void uncommittedWorkComesBackAfterADiscardAndAfterADeletion() {
        Attempt attempt = repo.agent("job")
                .prompt("Job")
                .edit("draft.txt", "draft\n")
                .shell("rm hello.txt; echo KEY=1 > .env")
                .finish(FAILURE);

        repo.services().discarder.discard(repo.caller(), attempt.id());
        continueLatestSession().edit("later.txt", "later\n").finish(FAILURE);
        assertThat(repo.worktree(attempt).read(".env")).isEqualTo("KEY=1\n");
        assertThat(repo.services().reader.detail(attempt.id()).files(FileKind.HELD_BACK))
                .containsExactly(".env");

        Disk.delete(attempt.workspace());
        repo.promote(continueLatestSession().finish());
        assertThat(repo.checkout.git("ls-files").lines()).containsExactly("draft.txt", "later.txt", "sub/numbers.txt");
    }

    @Test
    void anAgentResumesItsOwnSession() {
        Attempt attempt =
                repo.agent("job").prompt("Job").edit("a", "a\n").stop().finish();

        RunStarter.Started started = repo.services()
                .resumer
                .resume(repo.caller(), attempt, AttemptResumer.Options.unattended(null, "Go on"));

        assertThat(started.program().argv())
                .contains("--resume=session-" + attempt.id())
                .endsWith("--", "Go on");
    }

    private TestRun continueLatestSession() {
        RunSpec spec = RunSpec.of(
                repo.services().adapters.get("claude-code"), AgentCommand.typed(List.of("claude", "--continue")));
        return new TestRun(repo, repo.caller(), repo.services().runStarter.start(repo.caller(), spec));
    }
}
