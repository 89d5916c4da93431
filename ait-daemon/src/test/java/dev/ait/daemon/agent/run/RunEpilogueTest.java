package dev.ait.daemon.agent.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.memory.TestMemory;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.report.stats.StatsService;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.daemon.workspace.removal.Trash;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.wire.ProgramResult;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RunEpilogueTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private List<String> listed() {
        return repo.services().queries.attempts(Filter.ALL.withoutQuestions(), new PageRequest(10, 0)).stream()
                .map(Attempt::name)
                .toList();
    }

    private List<Path> trash() {
        return Trash.entries(repo.services().repo.layout());
    }

    @Test
    void aQuestionLeavesNothingInListsTrashOrMemoryAndCanStillBeContinued() {
        repo.checkout.commit(".gitignore", "__pycache__/\n");
        Attempt asked = TestRun.wrapped(repo)
                .prompt("Where is the zeppelin configured?")
                .shell("mkdir __pycache__; touch __pycache__/a.pyc")
                .stop()
                .finish();

        assertThat(listed()).isEmpty();
        assertThat(trash()).isEmpty();
        assertThat(repo.services()
                        .stats
                        .stats(repo.caller(), StatsService.Grouping.AGENT, null)
                        .total()
                        .attempts())
                .isZero();
        assertThat(new TestMemory(repo).search("zeppelin")).isEmpty();

        Attempt continued = TestRun.wrapped(repo, "-c")
                .prompt("Move the zeppelin")
                .edit("z", "z\n")
                .stop()
                .finish();

        assertThat(continued.id()).isEqualTo(asked.id());
        assertThat(listed()).containsExactly("move-the-zeppelin");
        assertThat(new TestMemory(repo).search("zeppelin")).hasSize(1);
    }

    @Test
    void anIgnoredFileThatTheAgentMovedInStaysInTheTrashAlsoAfterALaterQuestion() {
        repo.checkout.commit(".gitignore", "data/\n");
        repo.outside.sh("echo precious > old.db; touch -t 200001010000 old.db");
        TestRun.wrapped(repo)
                .prompt("Fetch the data")
                .shell("mkdir -p data/deep; mv " + repo.outside.path() + "/old.db data/deep/")
                .stop()
                .finish();

        Attempt attempt =
                TestRun.wrapped(repo, "-c").prompt("How large is it?").stop().finish();

        assertThat(Path.of(attempt.trashPath(), "data/deep/old.db")).hasContent("precious");
        assertThat(listed()).containsExactly("claude");
    }

    @Test
    void aFailureAndATitledTaskAreNoQuestions() {
        TestRun.wrapped(repo).prompt("Fix it").finish(new ProgramResult(1, false, null, null));
        repo.agent("investigate").prompt("Look").stop().finish();

        assertThat(listed()).containsExactly("investigate", "claude");
    }
}
