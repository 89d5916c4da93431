package dev.ait.daemon.attempt.promote;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.AttemptTestCase;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.repo.HeldLocks;
import dev.ait.schema.result.Attempt;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BatchPromoterTest extends AttemptTestCase {
    private Attempt one;
    private Attempt two;
    private String tip;

    @BeforeEach
    void createTwoAttemptsBehindTheBranch() {
        one = repo.attempt("one", "echo 1 > one");
        two = repo.attempt("two", "echo 2 > two");
        tip = checkout.commit("later", "later\n");
    }

    @ParameterizedTest
    @EnumSource(PromoteStrategy.class)
    void landsEveryEntryWithOneMoveOfTheBranch(PromoteStrategy strategy) {
        List<BatchPromoter.Entry> batch = List.of(entry(one, "one"), entry(two, "one", "two"));

        assertThat(promoteBatch(batch, strategy)).isEqualTo(new BatchPromoter.Outcome.Landed());

        assertThat(checkout.git("rev-parse", "main@{1}")).isEqualTo(tip);
        assertThat(checkout.git("rev-parse", "HEAD^{tree}"))
                .isEqualTo(batch.get(1).tree());
        assertThat(repo.reload(one).resultPromotionOid()).isEqualTo(checkout.git("rev-parse", "HEAD^"));
        assertThat(repo.reload(two).resultPromotionOid()).isEqualTo(checkout.head());
        assertThat(one.workspace()).doesNotExist();
        assertThat(two.workspace()).doesNotExist();
    }

    @Test
    void anEntryThatDoesNotGiveTheCheckedTreeRollsAllBack() {
        BatchPromoter.Outcome outcome =
                promoteBatch(List.of(entry(one, "one"), entry(two, "two")), PromoteStrategy.SQUASH);

        assertThat(outcome)
                .isEqualTo(new BatchPromoter.Outcome.Refused(
                        two.id(), "its commits do not give the files that were checked"));
        assertNothingLanded(tip);
    }

    @Test
    void aConflictingEntryRollsAllBack() {
        repo.worktree(two).write("one", "clash\n");
        repo.services().committer.commit(repo.caller(), two.id(), null, StageMode.ALL);
        two = repo.reload(two);

        BatchPromoter.Outcome outcome =
                promoteBatch(List.of(entry(one, "one"), entry(two, "one", "two")), PromoteStrategy.REBASE);

        assertThat(outcome).isEqualTo(new BatchPromoter.Outcome.Refused(two.id(), "two conflicts with main in: one"));
        assertNothingLanded(tip);
    }

    @Test
    void anOvertakenBranchRollsAllBackAndRestoresUncommittedFiles() {
        repo.worktree(one).write("draft", "draft\n");
        repo.services().reader.verify(repo.caller(), one.id());
        List<BatchPromoter.Entry> batch = List.of(entry(one, "one"), entry(two, "one", "two"));
        String raced = checkout.commit("raced", "raced\n");

        assertThat(promoteBatch(batch, PromoteStrategy.REBASE)).isEqualTo(new BatchPromoter.Outcome.Overtaken());

        assertNothingLanded(raced);
        assertThat(repo.worktree(one).git("status", "--porcelain")).isEqualTo("?? draft");
    }

    @Test
    void waitsForAnotherPromotionToItsBranchAndThenSeesWhereThatLeftIt() {
        List<BatchPromoter.Entry> batch = List.of(entry(one, "one"));
        AsyncResult<BatchPromoter.Outcome> waiting;
        String raced;

        try (HeldLocks other = repo.services().repo.lockPromotions(repo.caller(), "main")) {
            waiting = AsyncResult.start(() -> promoteBatch(batch, PromoteStrategy.REBASE));
            assertThat(Pause.until(
                            () -> repo.user.progress.contains("waiting for another promotion to main"),
                            Duration.ofMinutes(1)))
                    .isTrue();
            raced = checkout.commit("one", "theirs\n");
        }

        assertThat(waiting.get()).isEqualTo(new BatchPromoter.Outcome.Overtaken());
        assertNothingLanded(raced);
    }

    @Test
    void aBatchThatAddsNothingIsRecordedAtTheTip() {
        checkout.commit("one", "1\n");
        tip = checkout.commit("two", "2\n");

        assertThat(promoteBatch(List.of(entry(one, "one"), entry(two, "two")), PromoteStrategy.REBASE))
                .isEqualTo(new BatchPromoter.Outcome.Landed());

        assertThat(checkout.head()).isEqualTo(tip);
        assertThat(List.of(repo.reload(one), repo.reload(two)))
                .extracting(Attempt::resultPromotionOid)
                .containsOnly(tip);
    }

    @Test
    void oneUndoReversesTheWholeBatch() {
        promoteBatch(List.of(entry(one, "one"), entry(two, "one", "two")), PromoteStrategy.REBASE);

        undo();

        assertThat(checkout.head()).isEqualTo(tip);
        assertUnchanged(one);
        assertUnchanged(two);
    }

    private void assertNothingLanded(String head) {
        assertThat(checkout.head()).isEqualTo(head);
        assertThat(checkout.git("status", "--porcelain")).isEmpty();
        assertUnchanged(one);
        assertUnchanged(two);
        assertThat(history()).isEmpty();
    }

    /** An entry whose tree is the tip's plus these files, each from the attempt of the same name. */
    private BatchPromoter.Entry entry(Attempt attempt, String... files) {
        String tree = checkout.sh("export GIT_INDEX_FILE=$HOME/index; git read-tree %s; for f in %s; do"
                        .formatted(tip, String.join(" ", files))
                + " git ls-tree ait/$f $f; done | git update-index --index-info; git write-tree");
        return new BatchPromoter.Entry(attempt.id(), tree, null);
    }

    private BatchPromoter.Outcome promoteBatch(List<BatchPromoter.Entry> batch, PromoteStrategy strategy) {
        return repo.services()
                .batchPromoter
                .promote(repo.caller(), batch, new TargetBranch("main", tip), strategy, "merge a batch");
    }
}
