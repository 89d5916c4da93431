package dev.ait.daemon.attempt.apply;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Pause;
import dev.ait.daemon.support.BesideTheAgent;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.ApplyResult;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.VerifiedStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;

class ApplierTest extends BesideTheAgent {
    @Test
    void itMergesWithThePersonsChangesAndLeavesTheIndexAlone() throws IOException {
        Attempt attempt =
                repo.attempt("work", "sed -i s/9/agent/ sub/numbers.txt; mkdir a; echo new > a/new.txt; rm hello.txt");
        repo.checkout.write(NUMBERS, numbers("2=mine"));
        repo.checkout.sh("git add sub; touch .git/index.lock");
        byte[] index = Files.readAllBytes(repo.checkout.path().resolve(".git/index"));

        assertThat(apply(attempt)).containsExactly("a/new.txt", "hello.txt", NUMBERS);

        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(numbers("2=mine", "9=agent"));
        assertThat(repo.checkout.path().resolve(".git/index")).hasBinaryContent(index);
        assertThat(status(repo.checkout)).containsExactly(" D hello.txt", "MM " + NUMBERS, "?? a/new.txt");
        assertThat(repo.reload(attempt)).isEqualTo(attempt);
    }

    @Test
    void whatAitWroteIsNotReportedAsAStrayEditOfTheCheckout() {
        TestRun run = wrapped().shell("echo agent > hello.txt");
        // Only what changes while a command runs can be the agent's doing.
        run.call("Bash", Map.of("command", "make"), () -> {
            apply(run.attempt());
            repo.checkout.write("other.txt", "by someone\n");
        });

        run.stop().finish();

        assertThat(repo.user.warnings).singleElement().asString().endsWith("who changed it): other.txt");
    }

    @Test
    void aConflictChangesNothing() {
        Attempt attempt = repo.attempt("work", "echo agent > hello.txt; echo new > new.txt");
        repo.checkout.write("hello.txt", "mine\n");

        assertRefused(ErrorCode.CONFLICT, () -> apply(attempt), "hello.txt");

        assertThat(status(repo.checkout)).containsExactly(" M hello.txt");
        assertThat(repo.checkout.read("hello.txt")).isEqualTo("mine\n");
        assertRefused(ErrorCode.NOT_FOUND, this::undo);
    }

    @Test
    void anIgnoredFileIsNotOverwritten() {
        Attempt attempt = repo.attempt("work", "echo agent > local.txt");
        repo.checkout.sh("echo local.txt >> .git/info/exclude; echo mine > local.txt");

        assertRefused(ErrorCode.WOULD_OVERWRITE, () -> apply(attempt), "local.txt");

        assertThat(repo.checkout.read("local.txt")).isEqualTo("mine\n");
    }

    @Test
    void againItBringsOnlyWhatIsNew() {
        repo.checkout.write(NUMBERS, numbers("2=mine"));
        TestRun run = wrapped().edit(NUMBERS, numbers("2=mended", "9=first")).edit("hello.txt", "agent\n");
        apply(run.attempt());
        repo.checkout.write("hello.txt", "touched up\n");
        assertThat(apply(run.attempt())).isEmpty();

        run.edit(NUMBERS, numbers("2=mended", "9=second"));

        assertThat(apply(run.attempt())).containsExactly(NUMBERS);
        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(numbers("2=mended", "9=second"));
        assertThat(repo.checkout.read("hello.txt")).isEqualTo("touched up\n");
    }

    @Test
    void afterItHasAllBeenTakenOutItComesAgain() {
        Attempt attempt = repo.attempt("work", "echo agent > hello.txt");
        apply(attempt);
        repo.checkout.git("checkout", ".");
        assertThat(apply(attempt)).containsExactly("hello.txt");
        undo();

        assertThat(apply(attempt)).containsExactly("hello.txt");
    }

    @Test
    void undoTakesBackOnlyWhatWasAppliedEvenIfStaged() {
        repo.checkout.write(NUMBERS, numbers("2=mine"));
        TestRun run = wrapped().edit(NUMBERS, numbers("2=mine", "9=agent")).edit("new.txt", "agent\n");
        apply(run.attempt());
        repo.checkout.write(NUMBERS, numbers("2=mine", "5=since", "9=agent"));
        repo.checkout.git("add", "new.txt");
        run.edit("later.txt", "agent\n");

        undo();

        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(numbers("2=mine", "5=since"));
        assertThat(status(repo.checkout)).containsExactly(" M " + NUMBERS);
        assertThat(diff(run.attempt())).hasSize(3);
    }

    @Test
    void whatWasAppliedIsNoObstacleToAPromotion() {
        TestRun run = wrapped().edit(NUMBERS, numbers("9=first")).edit("new.txt", "agent\n");
        apply(run.attempt());
        repo.checkout.write(NUMBERS, numbers("2=mine", "9=first"));

        repo.promote(run.edit(NUMBERS, numbers("9=second")).stop().finish());

        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(numbers("2=mine", "9=second"));
        assertThat(status(repo.checkout)).containsExactly(" M " + NUMBERS);
    }

    @Test
    void onceAllOfItIsCommittedItCountsAsLanded() {
        Attempt attempt = repo.attempt("work", "echo agent > hello.txt; printf 'a\\nb\\nc\\n' > new.txt");
        apply(attempt);
        repo.checkout.git("commit", "-qam", "Part");
        assertThat(statusAfterNotice(attempt)).isEqualTo(VerifiedStatus.SUCCEEDED);

        repo.checkout.commit("new.txt", "a\nb\ntouched up\n");

        assertThat(statusAfterNotice(attempt)).isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(repo.reload(attempt).resultPromotionOid()).isEqualTo(repo.checkout.git("rev-parse", "HEAD"));
        assertRefused(ErrorCode.CONFLICT, this::undo, "new.txt");
    }

    @Test
    void otherChangesToTheSameLinesAreNoLanding() {
        Attempt attempt = repo.attempt("work", "echo agent > hello.txt");
        apply(attempt);

        repo.checkout.commit("hello.txt", "something else\n");

        assertThat(statusAfterNotice(attempt)).isEqualTo(VerifiedStatus.SUCCEEDED);
    }

    @Test
    void workThatWasNotAppliedKeepsItOpen() {
        Attempt attempt = repo.attempt("work", "echo agent > hello.txt");
        apply(attempt);
        repo.worktree(attempt).write("more.txt", "more\n");

        repo.checkout.git("commit", "-qam", "Applied");

        assertThat(statusAfterNotice(attempt)).isEqualTo(VerifiedStatus.SUCCEEDED);
        assertRefused(ErrorCode.WRONG_STATE, this::undo, "committed", "git revert");
    }

    @Test
    void followingAppliesEachEditSurvivesAConflictAndIsUndoneAsOne() throws Exception {
        TestRun run = wrapped();
        BlockingQueue<ApplyResult> applied = new LinkedBlockingQueue<>();
        CompletableFuture<Void> following = CompletableFuture.runAsync(
                () -> repo.services()
                        .applyFollower
                        .follow(repo.caller(), run.attempt().id(), () -> false, applied::add),
                work -> new Thread(work).start());

        run.edit(NUMBERS, numbers("9=first"));
        applied.take();
        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(numbers("9=first"));
        repo.checkout.write(NUMBERS, numbers("2=mine", "9=first"));
        repo.checkout.write("hello.txt", "mine\n");
        run.edit("hello.txt", "agent\n");
        assertThat(Pause.until(() -> !repo.user.warnings.isEmpty(), Duration.ofMinutes(1)))
                .isTrue();
        repo.checkout.write("hello.txt", "hello\n");
        applied.take();
        run.edit(NUMBERS, numbers("9=second")).stop().finish();
        following.get();

        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(numbers("2=mine", "9=second"));
        assertThat(repo.checkout.read("hello.txt")).isEqualTo("agent\n");
        undo();
        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(numbers("2=mine"));
        assertThat(status(repo.checkout)).containsExactly(" M " + NUMBERS);
    }

    private List<String> apply(Attempt attempt) {
        return repo.services().applier.apply(repo.caller(), attempt.id()).files().stream()
                .map(AttemptDiff.FileChange::path)
                .toList();
    }

    private VerifiedStatus statusAfterNotice(Attempt attempt) {
        repo.services().appliedCommits.notice(repo.caller());
        return repo.reload(attempt).verifiedStatus();
    }
}
