package dev.ait.daemon.report.overview;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ListRow;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class OverviewServiceTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void aBrokenWorktreeIsReportedInItsOwnRowOnly() {
        Disk.delete(repo.attempt("broken", "echo y > y.txt").workspace().resolve(".git"));
        repo.attempt("fine", "seq 3 > new.txt");

        assertThat(row("broken").problem()).contains("no longer a git worktree");
        assertThat(row("fine").problem()).isNull();
        assertThat(row("fine").work().insertions()).isEqualTo(3);
    }

    @Test
    void aMissingWorktreeStillShowsItsCommits() {
        Disk.delete(repo.attempt("gone", "echo z > z.txt").workspace());

        ListRow row = row("gone");

        assertThat(row.problem()).contains("missing");
        assertThat(row.work().ahead()).isEqualTo(1);
    }

    @Test
    void aWorktreeMadeWithPlainGitIsListedWithItsUncommittedWork() {
        repo.checkout.git("worktree", "add", "-q", "-b", "mine", "../mine");
        repo.outside.write("mine/draft.txt", "a\nb\n");

        ListRow row = row("mine");

        assertThat(row.kind()).isEqualTo(ListRow.Kind.WORKTREE);
        assertThat(row.work().insertions()).isEqualTo(2);
    }

    @Test
    void anAgentWorksFromAPromptUntilItsAnswer() {
        TestRun run = repo.agent("live");

        run.hook("SessionStart", Map.of());
        assertThat(row("live").attempt().state()).isEqualTo(ListRow.State.WAITING);
        run.prompt("Go");
        assertThat(row("live").attempt().state()).isEqualTo(ListRow.State.WORKING);
        run.stop();
        assertThat(row("live").attempt().state()).isEqualTo(ListRow.State.WAITING);
    }

    @Test
    void carriedChangesAreNotCountedAndDoNotMakeACheckStale() {
        repo.checkout.write("hello.txt", "mine\n");
        Attempt attempt = TestRun.wrapped(repo)
                .prompt("Work")
                .edit("new.txt", "a\nb\n")
                .stop()
                .finish();
        repo.services().checkRunner.test(repo.caller(), List.of(attempt), List.of("true"), line -> {});

        ListRow row = row(attempt.name());

        assertThat(row.work().insertions()).isEqualTo(2);
        assertThat(row.work().uncommitted()).isZero();
        assertThat(row.checks().verdict()).isEqualTo(ListRow.Verdict.PASSED);
    }

    private ListRow row(String name) {
        return repo.services().overview.list(repo.caller(), OverviewService.Options.DEFAULT, rows -> {}).rows().stream()
                .filter(row -> row.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
