package dev.ait.daemon.attempt.promote;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ait.daemon.attempt.AttemptTestCase;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PromoterTest extends AttemptTestCase {
    @Test
    void landsTheCommitsAndRemovesTheWorktree() {
        Attempt attempt = repo.promote(repo.attempt("greet", "echo hi > hello.txt"));

        assertThat(attempt.verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(checkout.head()).isEqualTo(attempt.headOid());
        assertThat(checkout.read("hello.txt")).isEqualTo("hi\n");
        assertThat(attempt.workspace()).doesNotExist();
    }

    @Test
    void landsWhatAnAgentEdited() {
        repo.promote(repo.agent("greet")
                .prompt("Greet")
                .edit("hello.txt", "hi\n")
                .stop()
                .finish());

        assertThat(checkout.read("hello.txt")).isEqualTo("hi\n");
    }

    @Test
    void aConfiguredSquashLandsOneCommitWithEveryTrailer() {
        Attempt attempt =
                repo.attempt("work", "echo a > a; git add a; git commit -qm First -m 'Ticket: 12'; echo b > b");
        String tip = checkout.commit("later", "later\n");
        checkout.write(".ait.toml", "[promote]\nstrategy = \"squash\"\n");

        repo.promote(attempt);

        assertThat(checkout.git("log", "-1", "--format=%an %P%n%B"))
                .isEqualTo("Test User %s\nTry work\n\n- First\n- Try work\n\nTicket: 12\nIntent-Id: %s\nAttempt-Id: %s"
                        .formatted(tip, attempt.intentId(), attempt.id()));
        assertThat(List.of(originOfFirstLine("a"), originOfFirstLine("b"))).containsOnly(Blame.Origin.AGENT);
    }

    @Test
    void aMergeKeepsTheAttemptsCommitsAsItsSecondParent() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        String tip = checkout.commit("later", "later\n");
        checkout.write(".ait.toml", "[promote]\nstrategy = \"squash\"\n");

        promote(attempt, PromoteStrategy.MERGE);

        assertThat(checkout.git("log", "-1", "--format=%an %P %s"))
                .isEqualTo("Test User %s %s Merge work".formatted(tip, attempt.headOid()));
        assertThat(originOfFirstLine("a")).isEqualTo(Blame.Origin.AGENT);
    }

    @ParameterizedTest
    @EnumSource(PromoteStrategy.class)
    void aFailedCheckRollsTheRewriteBackAndRestoresUncommittedFiles(PromoteStrategy strategy) {
        repo.configure("[hooks]\npre_merge = 'ls > $HOME/seen; false'\n");
        Attempt attempt = repo.attempt("work", TWO_COMMITS);
        repo.worktree(attempt).write("draft", "draft\n");
        String tip = checkout.commit("later", "later\n");
        Promoter.Options options = new Promoter.Options(null, strategy, StageMode.TRACKED, null, false);

        assertRefused(
                ErrorCode.CHECK_FAILED,
                () -> repo.services().promoter.promote(repo.caller(), attempt.id(), options),
                "nothing has landed");

        assertThat(repo.outside.read("home/seen").lines()).containsExactly("a", "b", "hello.txt", "later", "sub");
        assertThat(checkout.head()).isEqualTo(tip);
        assertUnchanged(attempt);
        assertThat(repo.worktree(attempt).git("status", "--porcelain")).isEqualTo("?? draft");
        assertThat(history()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(PromoteStrategy.class)
    void aConflictIsNamedAndChangesNothing(PromoteStrategy strategy) {
        Attempt attempt = repo.attempt("work", "echo agent > hello.txt");
        String tip = checkout.commit("hello.txt", "person\n");

        assertRefused(ErrorCode.CONFLICT, () -> promote(attempt, strategy), "conflicts with main in: hello.txt");

        assertThat(checkout.head()).isEqualTo(tip);
        assertUnchanged(attempt);
    }

    @Test
    void aGitHookThatRefusesTheSquashRollsItBack() {
        Attempt attempt = repo.attempt("work", TWO_COMMITS);
        checkout.script(".git/hooks/commit-msg", "echo bad message >&2; exit 1");

        assertRefused(ErrorCode.COMMIT_REFUSED, () -> promote(attempt, PromoteStrategy.SQUASH));

        assertThat(checkout.head()).isEqualTo(attempt.baseRefOid());
        assertUnchanged(attempt);
    }

    @Test
    void changesThatTheTargetAlreadyHasAddNoCommit() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        String tip = checkout.commit("a", "a\n");

        assertThat(repo.promote(attempt).resultPromotionOid()).isEqualTo(tip);

        assertThat(checkout.head()).isEqualTo(tip);
        assertThat(repo.user.warnings).contains("main already has all the changes of work");
    }

    @Test
    void theWorktreeStaysIfItHasChangesThatDidNotLand() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        repo.worktree(attempt).write("draft", "draft\n");

        repo.services()
                .promoter
                .promote(repo.caller(), attempt.id(), new Promoter.Options(null, null, StageMode.NONE, null, false));

        assertThat(checkout.git("ls-files").lines()).contains("a").doesNotContain("draft");
        assertThat(repo.worktree(attempt).read("draft")).isEqualTo("draft\n");
        assertThat(repo.user.warnings).contains("the worktree stays: it has changes that were not committed");
    }

    @Test
    void anythingOfTheUsersThatIsInTheWayStopsIt() {
        Attempt attempt = repo.attempt(
                "work",
                "echo agent > hello.txt; echo agent > new.txt; mkdir dir; echo agent > dir/file; echo agent > cache");
        checkout.write(".git/info/exclude", "/.ait/\nignored\n");
        Map<String, String> obstacles = Map.of(
                "echo mine > hello.txt", "hello.txt",
                "echo mine > hello.txt; git add hello.txt; echo hello > hello.txt", "hello.txt",
                "rm hello.txt", "hello.txt",
                "git update-index --assume-unchanged hello.txt; echo mine > hello.txt", "hello.txt",
                "echo mine > new.txt", "new.txt",
                "echo new.txt >> .git/info/exclude; echo mine > new.txt", "new.txt",
                "echo /dir >> .git/info/exclude; ln -s sub dir", "dir",
                "mkdir cache; echo mine > cache/ignored", "cache",
                "git rev-parse HEAD > .git/MERGE_HEAD", "merge is in progress",
                "touch .git/index.lock", "index.lock");
        String fingerprint = "git rev-parse HEAD; git ls-files -s; ls .git/index*;"
                + " find . -name .git -prune -o -name .ait -prune -o -type f -print -exec cat {} +";

        obstacles.forEach((setUp, complaint) -> {
            String before = checkout.sh(setUp + "; " + fingerprint);
            assertThatThrownBy(() -> repo.promote(attempt), setUp)
                    .isInstanceOf(AitException.class)
                    .hasMessageContaining(complaint);
            assertThat(checkout.sh(fingerprint)).as(setUp).isEqualTo(before);
            checkout.sh("rm -rf .git/index.lock new.txt dir cache;"
                    + " git update-index --no-assume-unchanged hello.txt; git reset -q --hard");
        });

        repo.promote(attempt);
        assertThat(checkout.read("dir/file")).isEqualTo("agent\n");
    }

    @Test
    void noCommitIsLostWhenPromotionsAndAUsersCommitRace() {
        List<Attempt> attempts = Stream.of("one", "two", "three")
                .map(name -> repo.attempt(name, "touch " + name))
                .toList();
        checkout.commit("before", "before\n");
        checkout.script(
                ".git/hooks/post-rewrite",
                "rm \"$0\"; unset GIT_DIR GIT_INDEX_FILE; cd " + checkout.path()
                        + " && touch raced && git add raced && git commit -qm Raced");

        attempts.stream()
                .map(attempt -> AsyncResult.start(() -> repo.promote(attempt)))
                .toList()
                .forEach(AsyncResult::get);

        assertThat(checkout.git("ls-files").lines()).contains("one", "two", "three", "before", "raced");
        assertThat(checkout.git("status", "--porcelain")).isEmpty();
    }

    @Test
    void givesUpWhenTheTargetKeepsMoving() {
        repo.configure(
                "[hooks]\npre_merge = 'git -C %s commit -q --allow-empty -m Raced'\n".formatted(checkout.path()));
        Attempt attempt = repo.attempt("work", "echo a > a");

        assertRefused(ErrorCode.BUSY, () -> repo.promote(attempt), "keeps moving");

        assertThat(checkout.git("log", "--format=%s")).isEqualTo("Raced\nRaced\nRaced\nStart");
        assertUnchanged(attempt);
    }

    @Test
    void aRunningAttemptIsRefusedUntilItEnds() {
        TestRun run = repo.agent("busy").edit("a", "a\n");

        assertRefused(ErrorCode.BUSY, () -> repo.promote(run.attempt()), "still running");

        assertThat(repo.promote(run.finish()).verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
    }
}
