package dev.ait.daemon.agent.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.TimelineEntry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CheckoutWatchTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void editsAreBlamedOnTheAgentOnlyAsFarAsItsToolCallsShow() {
        Attempt landing = repo.attempt("landing", "echo landed > landed.txt");
        repo.checkout.write("draft.txt", "the user's, from before the run\n");
        Path checkout = repo.checkout.path();
        TestRun run = repo.agent("stray")
                .edit(checkout + "/hello.txt", "escaped\n")
                .shell("echo 11 >> " + checkout + "/sub/numbers.txt");
        repo.checkout.write("meanwhile.txt", "mine\n");
        repo.promote(landing);

        Attempt attempt = run.stop().finish();

        List<String> reports = List.of(
                "claude-code:manual wrote to your checkout, outside its attempt: hello.txt",
                "a command of claude-code:manual named files in your checkout, and they changed: sub/numbers.txt",
                "your checkout changed during the run (ait cannot tell who changed it): meanwhile.txt");
        assertThat(repo.checkout.read("landed.txt")).isEqualTo("landed\n");
        assertThat(repo.user.warnings).containsSequence(reports);
        assertThat(repo.services().reader.timeline(attempt.id()))
                .filteredOn(entry -> entry.kind().equals("warning"))
                .extracting(TimelineEntry::text)
                .isEqualTo(reports);
    }

    @Test
    void theUsersEditsAreNotReportedIfTheAgentRanNoCommand() {
        TestRun run = repo.agent("quiet").prompt("Think");
        repo.checkout.write("hello.txt", "mine\n");

        run.stop().finish();

        assertThat(repo.user.warnings).isEmpty();
    }

    @Test
    void theUsersEditsAreNotReportedIfNoCommandWasRunningAtTheTime() {
        TestRun run = repo.agent("busy");
        repo.checkout.write("hello.txt", "mine\n");
        repo.clock.advance(Duration.ofMinutes(1));

        run.prompt("Look").shell("ls").stop().finish();

        assertThat(repo.user.warnings).isEmpty();
    }

    @Test
    void aFileThatChangedWhileACommandRanIsReported() {
        repo.agent("stray")
                .prompt("Write")
                .shell("echo 1 > $HOME/../repo/stray.txt")
                .stop()
                .finish();

        assertThat(repo.user.warnings)
                .containsExactly("your checkout changed during the run (ait cannot tell who changed it): stray.txt");
    }

    @Test
    void aPlainCommandsDeletionOfAnUntrackedFileIsReported() {
        repo.checkout.write("draft.txt", "mine\n");

        repo.attempt("stray", "rm $HOME/../repo/draft.txt");

        assertThat(repo.user.warnings)
                .contains("your checkout changed during the run (ait cannot tell who changed it): draft.txt");
    }
}
