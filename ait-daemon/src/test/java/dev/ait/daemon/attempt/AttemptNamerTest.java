package dev.ait.daemon.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.result.Attempt;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AttemptNamerTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private Attempt find(String name) {
        return repo.services().finder.find(repo.caller(), name);
    }

    private String message(Attempt attempt) {
        return repo.checkout.git("log", "-1", "--format=%B", attempt.branch()).replaceFirst("(?s)\n\n[\\w-]+: .*", "");
    }

    @Test
    void theFirstTurnThatWritesNamesTheAttemptWhileItsDirectoryAndOldNameStay() {
        TestRun run = TestRun.wrapped(repo).prompt("review my changes").stop();
        Attempt before = run.attempt();
        assertThat(before.name()).isEqualTo("claude");

        Attempt named = run.prompt("Thanks! Can you fix the greeting?")
                .edit("hello.txt", "hi\n")
                .stop()
                .attempt();

        assertThat(named.name()).isEqualTo("fix-the-greeting");
        assertThat(named.intentTitle()).isEqualTo("Fix the greeting");
        assertThat(named.workspace()).isEqualTo(before.workspace());
        assertThat(run.dir().git("branch", "--show-current")).isEqualTo("ait/fix-the-greeting");
        assertThat(repo.checkout.read(".ait/worktrees/fix-the-greeting/hello.txt"))
                .isEqualTo("hi\n");
        assertThat(TestRun.wrapped(repo).attempt().name()).isEqualTo("claude-2");
        assertThat(find("claude").id()).isEqualTo(named.id());

        Attempt done = run.prompt("what else?")
                .stop()
                .prompt("Add a farewell")
                .shell("echo bye > bye.txt")
                .stop()
                .finish();

        assertThat(done.name()).isEqualTo("fix-the-greeting");
        assertThat(message(done)).isEqualTo("Fix the greeting\n\n- Add a farewell");
        repo.promote(done);
        assertThat(repo.checkout.sh("ls -A .ait/worktrees/")).isEqualTo("claude-2");
    }

    @Test
    void aLaterCommitIsDescribedByItsOwnTurns() {
        TestRun.wrapped(repo).prompt("Add a").edit("a", "a\n").stop().finish();

        Attempt attempt = TestRun.wrapped(repo, "-c")
                .prompt("Add b and commit it")
                .shell("echo b > b; git add b; git commit -qm 'By the agent'")
                .stop()
                .prompt("Add a cache")
                .edit("cache", "c\n")
                .stop()
                .finish();

        assertThat(attempt.name()).isEqualTo("add-a");
        assertThat(message(attempt)).isEqualTo("Add a cache");
    }

    @Test
    void aChangeThatBlameCannotProveStillCountsForTheTurnThatRanTheCommand() {
        Attempt attempt = TestRun.wrapped(repo)
                .prompt("What is here?")
                .shell("ls")
                .stop()
                .prompt("Restore the old greeting")
                .shell("git show HEAD:hello.txt > old.txt")
                .stop()
                .prompt("Is that all?")
                .stop()
                .finish();

        assertThat(message(attempt)).isEqualTo("Restore the old greeting");
    }

    @Test
    void agreementIsDescribedByTheAnswerOrElseTheFiles() {
        TestRun told = TestRun.wrapped(repo)
                .prompt("review my changes")
                .stop()
                .prompt("yes, fix both")
                .edit("a", "a\n");
        told.hook("Stop", Map.of("last_assistant_message", "I've closed the leak in the pool. Tests pass."));
        TestRun silent = TestRun.wrapped(repo)
                .prompt("review my changes")
                .stop()
                .prompt("do it")
                .edit("sub/b.py", "b\n");

        assertThat(message(told.finish())).isEqualTo("Closed the leak in the pool");
        assertThat(silent.stop().finish().name()).isEqualTo("update-b-py");
    }

    @Test
    void aNameFromAScriptsPromptOrFromTheUserStays() {
        TestRun scripted =
                TestRun.wrapped(repo, "-p", "Look around").prompt("Look around").stop();
        TestRun renamed = TestRun.wrapped(repo);
        repo.services().renamer.rename(repo.caller(), renamed.attempt().id(), "mine");

        assertThat(scripted.prompt("Add a").edit("a", "a\n").stop().finish().name())
                .isEqualTo("look-around");
        assertThat(renamed.prompt("Add b").edit("b", "b\n").stop().finish().name())
                .isEqualTo("mine");
    }

    @Test
    void anAttemptInPlaceIsNamedWithoutTouchingTheCheckout() {
        repo.configure("[run]\nin_place = true\n");
        Attempt attempt =
                TestRun.wrapped(repo).prompt("Add a").edit("a", "a\n").stop().finish();
        assertThat(attempt.name()).isEqualTo("add-a");

        repo.services().renamer.rename(repo.caller(), attempt.id(), "other");

        assertThat(find("other").workspace()).isEqualTo(repo.checkout.path());
        assertThat(repo.checkout.git("branch")).isEqualTo("* main");
    }

    @Test
    void aPushedBranchKeepsItsName() {
        repo.checkout.sh("git init -q --bare ../remote.git; git remote add origin $PWD/../remote.git");

        Attempt attempt = TestRun.wrapped(repo)
                .prompt("Add a and push")
                .shell("echo a > a; git add a; git commit -qm A; git push -qu origin HEAD")
                .stop()
                .finish();

        assertThat(attempt.name()).isEqualTo("add-a-and-push");
        assertThat(repo.worktree(attempt).git("branch", "--show-current"))
                .isEqualTo("ait/claude")
                .isEqualTo(attempt.branch());
    }

    @Test
    void aRunningAgentCanBeRenamedFromInsideAndAnAttemptOnTopOfItFollows() {
        TestRun run = repo.agent("old").prompt("Work").edit("a", "a\n");
        Attempt child = TestRun.ofScript(repo, repo.caller(run.dir()), "child", "echo c > c")
                .execute();

        run.call(
                "Bash",
                Map.of("command", "ait attempt rename new"),
                () -> repo.services()
                        .renamer
                        .rename(repo.caller(run.dir()), find("old").id(), "new"));
        Attempt done = run.edit("b", "b\n").stop().finish();

        assertThat(done.workspace()).endsWithRaw(Path.of("old"));
        assertThat(find("old").name()).isEqualTo("new");
        assertThat(repo.checkout.git("diff", "--name-only", "main", "ait/new").lines())
                .containsExactly("a", "b");
        assertThat(repo.reload(child).baseRefName()).isEqualTo("ait/new");
    }

    @Test
    void aFormerNameCanBeTakenBackAndAnIdleRenameMovesTheDirectoryAfterAll() {
        TestRun run = repo.agent("one").prompt("Work").edit("a", "a\n");
        String id = run.attempt().id();
        for (String name : List.of("two", "one", "three")) {
            repo.services().renamer.rename(repo.caller(), id, name);
        }
        run.stop().finish();

        repo.services().renamer.rename(repo.caller(), id, "two");

        assertThat(repo.checkout.sh("ls -AF .ait/worktrees/")).isEqualTo("two/");
        assertThat(repo.worktree(find("one")).git("status", "--short", "--branch"))
                .isEqualTo("## ait/two");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fix the login bug                          | fix the login bug
            ok, now please add tests for parse()       | Add tests for parse()
            Could you rename it to Cache, please?      | Rename it to Cache
            good defaults for the pool                 | good defaults for the pool
            Behebe den Überlauf                        | Behebe den Überlauf
            /usr/bin/tool should not be hard-coded     | /usr/bin/tool should not be hard-coded
            Retry failed uploads. They fail about once a day, and nobody notices it until later | Retry failed uploads
            yes please                                 |
            Sounds good, go ahead with option 2        |
            /review 12                                 |
            <task-notification>                        |
            """)
    void aPromptIsCutDownToItsRequest(String prompt, @Nullable String request) {
        assertThat(TurnWording.ofPrompt(prompt)).isEqualTo(Optional.ofNullable(request));
    }
}
