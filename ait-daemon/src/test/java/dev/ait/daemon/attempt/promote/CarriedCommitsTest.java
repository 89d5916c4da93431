package dev.ait.daemon.attempt.promote;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.BesideTheAgent;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.PromotionPlan;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CarriedCommitsTest extends BesideTheAgent {
    @ParameterizedTest
    @EnumSource(PromoteStrategy.class)
    void theAgentsPartLandsAndThePersonsStaysUncommittedInTheSameFile(PromoteStrategy strategy) {
        repo.checkout.write(NUMBERS, numbers("2=staged"));
        repo.checkout.sh("git add sub; echo draft > draft.txt; echo later > later.txt; git add -N later.txt");
        Attempt attempt =
                wrapped().edit(NUMBERS, numbers("2=staged", "9=agent")).stop().finish();
        repo.checkout.write(NUMBERS, numbers("2=staged", "5=since"));
        repo.checkout.sh("echo moved > hello.txt; git commit -qm Moved hello.txt");
        List<String> before = status(repo.checkout);
        Promoter.Options options = new Promoter.Options(null, strategy, null, null, false);

        PromotionPlan plan = repo.services().promoter.plan(repo.caller(), attempt, options);
        repo.services().promoter.promote(repo.caller(), attempt.id(), options);

        assertThat(plan.files()).containsExactly(NUMBERS);
        assertThat(plan.obstacles()).isEmpty();
        assertThat(committed("main:" + NUMBERS)).isEqualTo(numbers("9=agent"));
        assertThat(committed(":" + NUMBERS)).isEqualTo(numbers("2=staged", "9=agent"));
        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(numbers("2=staged", "5=since", "9=agent"));
        assertThat(status(repo.checkout)).isEqualTo(before);
        assertThat(repo.reload(attempt).workspacePresent()).isFalse();
        assertThat(diff(attempt)).containsExactly(NUMBERS + " +1 -1");
        assertThat(repo.user.warnings).isEmpty();

        undo();

        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(numbers("2=staged", "5=since"));
        assertThat(status(repo.checkout)).isEqualTo(before);
        assertThat(diff(attempt)).containsExactly(NUMBERS + " +1 -1");
    }

    @Test
    void anEditThatBeganAfterTheStartIsKeptToo() {
        Attempt attempt = wrapped().edit(NUMBERS, numbers("9=agent")).stop().finish();
        repo.checkout.write(NUMBERS, numbers("2=mine"));

        repo.promote(attempt);

        assertThat(committed("main:" + NUMBERS)).isEqualTo(numbers("9=agent"));
        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(numbers("2=mine", "9=agent"));
    }

    @Test
    void whatTheAgentCommittedOfThePersonsDoesNotLand() {
        repo.checkout.write(NUMBERS, numbers("2=mine"));
        repo.checkout.write("draft.txt", "private\n");
        Attempt attempt = wrapped()
                .shell("git add draft.txt; git commit -qm 'Only theirs'")
                .edit(NUMBERS, numbers("2=mine", "9=agent"))
                .shell("git commit -qam '# Both'")
                .stop()
                .finish();

        repo.promote(attempt);

        assertThat(repo.checkout.git("log", "--format=%s")).isEqualTo("# Both\nStart");
        assertThat(repo.checkout.git("log", "--patch")).contains("+agent").doesNotContain("mine", "private");
        assertThat(status(repo.checkout)).containsExactly(" M " + NUMBERS, "?? draft.txt");
    }

    @Test
    void workThatNeedsThemIsRefusedWithBothWaysOn() {
        Attempt attempt = buildingOnMine();

        assertRefused(ErrorCode.CONFLICT, () -> repo.promote(attempt), NUMBERS, "--with-mine", "ait apply");
        assertRefused(
                ErrorCode.CONFLICT,
                () -> repo.services().promoter.plan(repo.caller(), attempt, Promoter.Options.DEFAULT),
                NUMBERS);

        assertThat(repo.checkout.git("log", "--format=%s")).isEqualTo("Start");
        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(numbers("2=mine", "7=mine too"));
        assertThat(repo.worktree(attempt).read(NUMBERS)).isEqualTo(numbers("2=mended", "7=mine too"));
    }

    @Test
    void itLandsOnceThePersonHasCommittedWhatItNeeds() {
        repo.checkout.write("draft.txt", "still mine\n");
        Attempt attempt = buildingOnMine();
        repo.checkout.git("commit", "-qam", "Mine");

        assertThat(repo.services()
                        .promoter
                        .plan(repo.caller(), attempt, Promoter.Options.DEFAULT)
                        .files())
                .containsExactly(NUMBERS);
        repo.promote(attempt);

        assertThat(committed("main:" + NUMBERS)).isEqualTo(numbers("2=mended", "7=mine too"));
        assertThat(repo.checkout.git("log", "--format=%s")).hasLineCount(3);
        assertThat(status(repo.checkout)).containsExactly("?? draft.txt");
    }

    @ParameterizedTest
    @EnumSource(PromoteStrategy.class)
    void withMineTheyLandAsThePersonsOwnCommit(PromoteStrategy strategy) {
        repo.checkout.write(NUMBERS, numbers("2=mine", "7=mine too"));
        Attempt attempt = wrapped()
                .edit(NUMBERS, numbers("2=mended", "7=mine too"))
                .shell("git commit -qam Mixed")
                .edit("new.txt", "agent\n")
                .stop()
                .finish();
        repo.checkout.sh("echo moved > hello.txt; git commit -qm Moved hello.txt");
        repo.checkout.write(NUMBERS, numbers("2=mine", "7=mine too", "10=since"));

        promoteWithMine(attempt, strategy);

        String mine = repo.checkout.git("log", "--format=%H", "--grep=^Update numbers.txt");
        assertThat(committed(mine + ":" + NUMBERS)).isEqualTo(numbers("2=mine", "7=mine too"));
        assertThat(repo.checkout.git("show", mine)).doesNotContain("Attempt-Id", "mended");
        assertThat(committed("main:" + NUMBERS)).isEqualTo(numbers("2=mended", "7=mine too"));
        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(numbers("2=mended", "7=mine too", "10=since"));
        assertThat(status(repo.checkout)).containsExactly(" M " + NUMBERS);

        undo();

        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(numbers("2=mine", "7=mine too", "10=since"));
        assertThat(status(repo.checkout)).containsExactly(" M " + NUMBERS);
    }

    @Test
    void anUndoneLandingWithMineLeavesThemUncommittedAndAPlainOneLeavesThemOut() {
        repo.checkout.write("draft.txt", "mine\n");
        Attempt attempt = wrapped().edit("new.txt", "agent\n").stop().finish();
        promoteWithMine(attempt, PromoteStrategy.REBASE);
        assertThat(status(repo.checkout)).isEmpty();

        undo();
        assertThat(status(repo.checkout)).containsExactly("?? draft.txt");
        repo.promote(attempt);

        assertThat(status(repo.checkout)).containsExactly("?? draft.txt");
        assertThat(committed("main:new.txt")).isEqualTo("agent\n");
    }

    @Test
    void afterAnUndoThePersonsCommitCanGetAnotherMessage() {
        repo.checkout.write("draft.txt", "mine\n");
        Attempt attempt =
                wrapped().prompt("Add new").edit("new.txt", "agent\n").stop().finish();
        promoteWithMine(attempt, PromoteStrategy.REBASE);
        undo();

        repo.services()
                .promoter
                .promote(
                        repo.caller(),
                        attempt.id(),
                        new Promoter.Options(null, null, null, "My draft", false, false, true));

        assertThat(repo.checkout
                        .git("log", "-2", "--format=%s", "--name-only")
                        .lines()
                        .filter(line -> !line.isEmpty()))
                .containsExactly("Add new", "new.txt", "My draft", "draft.txt");
    }

    @Test
    void aHookThatRefusesThePersonsCommitLeavesTheAttemptAsItWas() {
        repo.checkout.write("draft.txt", "mine\n");
        Attempt attempt = wrapped().edit("new.txt", "agent\n").stop().finish();
        repo.checkout.script(".git/hooks/pre-commit", "echo no drafts >&2; exit 1");

        assertRefused(ErrorCode.COMMIT_REFUSED, () -> promoteWithMine(attempt, PromoteStrategy.REBASE), "no drafts");

        assertThat(repo.worktree(attempt).git("rev-parse", "HEAD")).isEqualTo(attempt.headOid());
        assertThat(status(repo.worktree(attempt))).containsExactly("?? draft.txt");
    }

    @Test
    void theCheckJudgesWhatLandsWithoutThem() {
        repo.configure("hooks.pre_merge = 'test -e helper.txt'");
        repo.checkout.write("helper.txt", "mine\n");
        Attempt attempt =
                wrapped().edit("user.txt", "needs the helper\n").stop().finish();

        assertRefused(ErrorCode.CHECK_FAILED, () -> repo.promote(attempt), "--with-mine", "ait apply");
        assertThat(repo.worktree(attempt).read("helper.txt")).isEqualTo("mine\n");
        promoteWithMine(attempt, PromoteStrategy.REBASE);

        assertThat(committed("main:helper.txt")).isEqualTo("mine\n");
    }

    @Test
    void aLaterEditOfTheAgentsLineStopsThePromotion() {
        repo.checkout.write(NUMBERS, numbers("2=mine"));
        Attempt attempt =
                wrapped().edit(NUMBERS, numbers("2=mine", "9=agent")).stop().finish();
        repo.checkout.write(NUMBERS, numbers("2=mine", "9=since"));

        assertRefused(ErrorCode.WOULD_OVERWRITE, () -> repo.promote(attempt), NUMBERS);

        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(numbers("2=mine", "9=since"));
    }

    @Test
    void changesThatTheAgentThrewAwayStayInTheCheckout() {
        repo.checkout.write("hello.txt", "mine\n");
        Attempt attempt =
                wrapped().shell("git checkout .; echo agent > new.txt").stop().finish();

        repo.promote(attempt);

        assertThat(status(repo.checkout)).containsExactly(" M hello.txt");
        assertThat(repo.user.warnings)
                .anyMatch(warning -> warning.contains("took back") && warning.contains("hello.txt"));
    }

    @Test
    void aCopyThatThePersonHasSinceRewrittenAndCommittedIsNoObstacle() {
        repo.checkout.write("hello.txt", "draft\n");
        Attempt attempt = wrapped().edit("new.txt", "agent\n").stop().finish();
        repo.checkout.commit("hello.txt", "final\n");

        assertThat(repo.promote(attempt).workspacePresent()).isFalse();

        assertThat(repo.checkout.read("hello.txt")).isEqualTo("final\n");
        assertThat(diff(attempt)).containsExactly("new.txt +1 -0");
        assertThat(repo.user.warnings).isEmpty();
    }

    @Test
    void theyComeBackAfterARebaseThatStoppedAtAConflict() {
        repo.checkout.write(NUMBERS, numbers("2=mine"));
        Attempt attempt = wrapped().edit("hello.txt", "agent\n").stop().finish();
        repo.checkout.sh("echo moved > hello.txt; git commit -qm Moved hello.txt");
        assertRefused(
                ErrorCode.CONFLICT, () -> repo.services().rebaser.rebase(repo.caller(), attempt.id(), null, false));
        repo.worktree(attempt).write("hello.txt", "both\n");

        repo.services().rebaser.continueRebase(repo.caller(), attempt.id());

        assertThat(status(repo.worktree(attempt))).containsExactly(" M " + NUMBERS);
        assertThat(diff(attempt)).containsExactly("hello.txt +1 -1");
    }

    private Attempt buildingOnMine() {
        repo.checkout.write(NUMBERS, numbers("2=mine", "7=mine too"));
        return wrapped().edit(NUMBERS, numbers("2=mended", "7=mine too")).stop().finish();
    }

    @Test
    void theDryRunKnowsThatTheAgentDeletedACarriedFile() {
        repo.checkout.write("draft", "mine\n");
        Attempt attempt = wrapped().shell("rm draft; touch work").stop().finish();

        assertThat(planWithMine(attempt).files()).containsExactly("work");
    }

    @Test
    void theDryRunSeesAConflictInTheCommitOfTheUsersChanges() {
        repo.checkout.write("draft", "mine\n");
        Attempt attempt = wrapped().shell("rm draft; touch work").stop().finish();
        repo.checkout.commit("draft", "final\n");

        assertThat(planWithMine(attempt).conflicts()).containsExactly("draft");
        assertRefused(ErrorCode.CONFLICT, () -> promoteWithMine(attempt, PromoteStrategy.REBASE), "draft");
    }

    private PromotionPlan planWithMine(Attempt attempt) {
        return repo.services()
                .promoter
                .plan(repo.caller(), attempt, new Promoter.Options(null, null, null, null, false, false, true));
    }
}
