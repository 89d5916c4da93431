package dev.ait.daemon.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.promote.PromoteStrategy;
import dev.ait.daemon.support.BesideTheAgent;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChangeCarrierTest extends BesideTheAgent {
    @Test
    void theAgentSeesTheChangesStagedOrNotAsTheyAre() {
        repo.checkout.sh(
                "echo staged > hello.txt; git add hello.txt; echo more >> hello.txt; rm sub/numbers.txt; echo new > 'new file'; ln -s hello.txt link");
        List<String> before = status(repo.checkout);

        TestRun run = wrapped();

        assertThat(status(run.dir()))
                .isEqualTo(before)
                .isEqualTo(status(repo.checkout))
                .hasSize(4);
        assertThat(run.dir().read("hello.txt")).isEqualTo("staged\nmore\n");
        assertThat(run.dir().git("show", ":hello.txt")).isEqualTo("staged");
        assertThat(diff(run.attempt())).isEmpty();
        assertThat(repo.user.warnings).isEmpty();
    }

    @Test
    void aRunThatOnlyReadsThemLeavesNoWorktreeAndNoBackup() {
        repo.checkout.write("hello.txt", "mine\n");

        Attempt attempt = wrapped().stop().finish();

        assertThat(attempt.workspacePresent()).isFalse();
        assertThat(attempt.backupRef()).isNull();
        assertThat(diff(attempt)).isEmpty();
        assertThat(repo.checkout.read("hello.txt")).isEqualTo("mine\n");
    }

    @Test
    void aConversationThatGoesOnInAFreshWorktreeGetsTodaysChanges() {
        repo.checkout.write("hello.txt", "yesterday\n");
        Attempt first = wrapped().stop().finish();
        repo.checkout.sh("git checkout hello.txt; echo today > new.txt");

        TestRun again = TestRun.wrapped(repo, "--continue");

        assertThat(again.attempt().id()).isEqualTo(first.id());
        assertThat(status(again.dir())).containsExactly("?? new.txt");
        assertThat(diff(again.attempt())).isEmpty();
    }

    @Test
    void theCommitAtTheEndHasOnlyTheAgentsPartOfASharedFile() {
        repo.checkout.write(NUMBERS, numbers("2=mine"));

        Attempt attempt =
                wrapped().edit(NUMBERS, numbers("2=mine", "9=agent")).stop().finish();

        assertThat(committed(attempt.headOid() + ":" + NUMBERS)).isEqualTo(numbers("9=agent"));
        assertThat(repo.worktree(attempt).read(NUMBERS)).isEqualTo(numbers("2=mine", "9=agent"));
        assertThat(diff(attempt)).containsExactly(NUMBERS + " +1 -1");
    }

    @Test
    void workOnTopOfThemStaysUncommittedAndIsNoFailure() {
        repo.checkout.write("draft.txt", "mine\n");

        Attempt attempt = wrapped().edit("draft.txt", "mine\nagent\n").stop().finish();

        assertThat(attempt.verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
        assertThat(attempt.headOid()).isEqualTo(attempt.baseRefOid());
        assertThat(diff(attempt)).containsExactly("draft.txt +1 -0");
        assertThat(repo.user.warnings)
                .singleElement()
                .asString()
                .endsWith("builds on your uncommitted changes in: draft.txt");
    }

    @Test
    void secretsStayBehindAndAreNamedEvenIfStaged() {
        repo.checkout.sh(
                "echo hunter2 > deploy.key; echo hunter3 > staged.pem; git add staged.pem; echo mine > new.txt");

        TestRun run = wrapped();

        assertThat(status(run.dir())).containsExactly("?? new.txt");
        assertThat(repo.user.warnings).singleElement().asString().contains("deploy.key (looks secret)", "staged.pem");
        assertThat(repo.checkout.git("log", "--all", "--patch")).doesNotContain("hunter");
    }

    @Test
    void aHeapOfUntrackedFilesStaysBehind() {
        repo.checkout.sh("mkdir out; cd out; seq %d | xargs touch; echo mine > ../hello.txt"
                .formatted(ChangeCarrier.MAX_UNTRACKED + 1));

        assertThat(status(wrapped().dir())).containsExactly(" M hello.txt");
        assertThat(repo.user.warnings).singleElement().asString().contains("untracked files");
    }

    @Test
    void anUntrackedInstructionFileIsACopyAndNotACarriedChange() {
        repo.checkout.sh("echo rules > CLAUDE.md; echo mine > hello.txt");
        Attempt attempt = wrapped().edit("new.txt", "agent\n").stop().finish();
        assertThat(repo.worktree(attempt).read("CLAUDE.md")).isEqualTo("rules\n");

        promoteWithMine(attempt, PromoteStrategy.REBASE);

        assertThat(status(repo.checkout)).containsExactly("?? CLAUDE.md");
    }

    @Test
    void aCheckoutWithConflictsIsNotCarried() {
        repo.checkout.sh(
                "echo one > hello.txt; git stash -q; echo two > hello.txt; git commit -qam Two; git stash pop || true");

        assertThat(status(wrapped().dir())).isEmpty();
        assertThat(repo.user.warnings).singleElement().asString().contains("unresolved conflicts");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "worktree.carry = false | hello | mine",
                "worktree.adopt_changes = \"never\" | hello | mine",
                "worktree.adopt_changes = \"prompt\" | hello | mine",
                "worktree.adopt_changes = \"always\" | mine | hello",
                "worktree = {adopt_changes = \"never\", carry = true} | mine | mine"
            })
    void settingsDecide(String setting, String inAttempt, String inCheckout) {
        repo.configure(setting);
        repo.checkout.write("hello.txt", "mine\n");

        assertThat(wrapped().dir().read("hello.txt")).isEqualTo(inAttempt + "\n");
        assertThat(repo.checkout.read("hello.txt")).isEqualTo(inCheckout + "\n");
    }

    @Test
    void aPlainRunCarriesNothing() {
        repo.checkout.write("hello.txt", "mine\n");

        assertThat(repo.agent("plain").dir().read("hello.txt")).isEqualTo("hello\n");
    }

    @Test
    void aRewindToTheStartAndAForkKeepThemAsThePersons() {
        repo.checkout.write("hello.txt", "mine\n");
        Attempt attempt = wrapped().edit("new.txt", "agent\n").stop().finish();

        Attempt fork = repo.services()
                .rewinder
                .fork(repo.caller(), attempt, "2", "fork")
                .attempt();
        repo.services().rewinder.rewind(repo.caller(), attempt.id(), "0");

        assertThat(diff(fork)).containsExactly("new.txt +1 -0");
        assertThat(diff(attempt)).isEmpty();
        assertThat(repo.worktree(attempt).read("hello.txt")).isEqualTo("mine\n");
    }
}
