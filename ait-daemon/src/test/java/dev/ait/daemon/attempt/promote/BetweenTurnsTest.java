package dev.ait.daemon.attempt.promote;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.BesideTheAgent;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BetweenTurnsTest extends BesideTheAgent {
    @ParameterizedTest
    @EnumSource(PromoteStrategy.class)
    void theAgentGoesOnAndTheNextDiffHasOnlyItsNewWork(PromoteStrategy strategy) {
        Promoter.Options options = new Promoter.Options(null, strategy, null, null, false);
        repo.checkout.write("draft.txt", "mine\n");
        TestRun run = wrapped().edit("one.txt", "one\n").stop();
        repo.checkout.sh("echo moved > hello.txt; git commit -qm Moved hello.txt");

        repo.services().promoter.promote(repo.caller(), run.attempt().id(), options);

        assertThat(committed("main:one.txt")).isEqualTo("one\n");
        assertThat(run.attempt().reportedStatus()).isEqualTo(ReportedStatus.RUNNING);
        assertThat(run.dir().read("draft.txt")).isEqualTo("mine\n");
        Attempt attempt = run.prompt("More").edit("two.txt", "two\n").stop().finish();
        assertThat(attempt.verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
        assertThat(diff(attempt)).containsExactly("two.txt +1 -0");

        repo.services().promoter.promote(repo.caller(), attempt.id(), options);

        assertThat(committed("main:two.txt")).isEqualTo("two\n");
        assertThat(status(repo.checkout)).containsExactly("?? draft.txt");
    }

    @Test
    void withNoFurtherChangeItEndsAsPromotedAndCanBeUndone() {
        repo.checkout.write("draft.txt", "mine\n");
        TestRun run = wrapped().edit("one.txt", "one\n").stop();
        repo.promote(run.attempt());

        Attempt attempt = run.prompt("Thanks").stop().finish();

        assertThat(attempt.verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(attempt.workspacePresent()).isFalse();
        assertThat(diff(attempt)).containsExactly("one.txt +1 -0");

        undo();

        assertThat(repo.checkout.git("log", "--format=%s")).isEqualTo("Start");
        assertThat(repo.reload(attempt).verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
        assertThat(diff(attempt)).containsExactly("one.txt +1 -0");
    }

    @Test
    void workThatThePersonHasAppliedAndCommittedLeavesTheDiff() {
        TestRun run = wrapped().edit("hello.txt", "first\n").stop();
        repo.services().applier.apply(repo.caller(), run.attempt().id());
        repo.checkout.git("commit", "-qam", "Applied");

        repo.promote(run.attempt());

        assertThat(diff(run.attempt())).isEmpty();
        repo.promote(run.prompt("Again").edit("hello.txt", "second\n").stop().finish());
        assertThat(committed("main:hello.txt")).isEqualTo("second\n");
    }

    @Test
    void itCanBeUndoneWhileTheAgentWaits() {
        TestRun run = wrapped().edit("one.txt", "one\n").stop();
        repo.promote(run.attempt());

        undo();

        assertThat(repo.checkout.git("log", "--format=%s")).isEqualTo("Start");
        assertThat(diff(run.attempt())).containsExactly("one.txt +1 -0");
        assertThat(run.finish().verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
    }

    @Test
    void whatLandedWithMineIsNoLongerCarried() {
        repo.checkout.write("draft.txt", "mine\n");
        TestRun run = wrapped().edit("one.txt", "one\n").stop();
        promoteWithMine(run.attempt(), PromoteStrategy.REBASE);

        run.prompt("Tidy").shell("rm draft.txt").stop();
        repo.promote(run.attempt());

        assertThat(repo.checkout.git("ls-files")).doesNotContain("draft.txt");
        assertThat(diff(run.attempt())).isEmpty();
    }

    @Test
    void carriedChangesStayStagedOrNotAsTheyWere() {
        repo.checkout.write(NUMBERS, numbers("2=mine"));
        repo.checkout.sh("echo staged > new.txt; git add -A; echo draft > hello.txt");
        TestRun run = wrapped().edit(NUMBERS, numbers("2=mine", "9=agent")).stop();
        repo.checkout.sh("echo later > later.txt; git add later.txt; git commit -qm Later later.txt");

        repo.promote(run.attempt());

        assertThat(committed("main:" + NUMBERS)).isEqualTo(numbers("9=agent"));

        assertThat(run.dir().git("status", "--porcelain=v2"))
                .isEqualTo(repo.checkout.git("status", "--porcelain=v2"))
                .contains(" A. ", " M. ", " .M ");
    }

    @Test
    void commitsThatLandAsTheyAreLeaveTheWorktreesFilesAlone() throws IOException {
        repo.checkout.write("draft.txt", "mine\n");
        TestRun run = wrapped().edit("one.txt", "one\n").stop();
        Path draft = run.dir().path().resolve("draft.txt");
        FileTime longAgo = FileTime.fromMillis(1_000_000);
        Files.setLastModifiedTime(draft, longAgo);

        repo.promote(run.attempt());

        assertThat(committed("main:one.txt")).isEqualTo("one\n");
        assertThat(Files.getLastModifiedTime(draft)).isEqualTo(longAgo);
    }

    @Test
    void inTheMiddleOfATurnOnlyTheAgentItselfMayPromote() {
        TestRun run = wrapped().edit("one.txt", "one\n");

        assertRefused(ErrorCode.BUSY, () -> repo.promote(run.attempt()), "end of its turn");
        run.call(
                "Bash",
                Map.of("command", "ait promote"),
                () -> repo.services()
                        .promoter
                        .promote(repo.caller(run.dir()), run.attempt().id(), Promoter.Options.DEFAULT));

        assertThat(committed("main:one.txt")).isEqualTo("one\n");
        assertThat(diff(run.edit("two.txt", "two\n").stop().finish())).containsExactly("two.txt +1 -0");
    }

    @Test
    void aRebaseBringsTheTargetToTheWaitingAgent() {
        repo.checkout.write(NUMBERS, numbers("2=mine"));
        TestRun run = wrapped().edit("one.txt", "one\n").stop();
        repo.checkout.sh("echo moved > hello.txt; git commit -qm Moved hello.txt");

        repo.services().rebaser.rebase(repo.caller(), run.attempt().id(), null, false);

        assertThat(run.dir().read("hello.txt")).isEqualTo("moved\n");
        assertThat(run.dir().read(NUMBERS)).isEqualTo(numbers("2=mine"));
        assertThat(diff(run.attempt())).containsExactly("one.txt +1 -0");
    }
}
