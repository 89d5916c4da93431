package dev.ait.daemon.provenance.blame;

import static dev.ait.daemon.provenance.Blames.attributed;
import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.provenance.Blames;
import dev.ait.daemon.report.stats.StatsService;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.wire.Request;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CheckoutNotesTest {
    private static final String NUMBERS = "sub/numbers.txt";

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void uncommittedLinesHaveTheirAuthorAlsoInAnUntrackedFile() {
        repo.checkout.write("hello.txt", "before\nhello\n");
        repo.inPlace("greet")
                .prompt("Greet")
                .replace("hello.txt", "hello\n", "hello\nagent\n")
                .edit("new.txt", "new\n")
                .stop();
        repo.checkout.sh("echo after >> hello.txt; echo mine > mine.txt");

        assertThat(attributed(repo, "hello.txt")).containsExactly("agent: agent tool Edit");
        assertThat(Blames.of(repo, "new.txt").lines())
                .extracting(Blame.Line::prompt, Blame.Line::commit)
                .containsExactly(tuple("Greet", null));
        assertRefused(ErrorCode.NOT_FOUND, () -> Blames.of(repo, "mine.txt"), "untracked");
    }

    @Test
    void linesSurvivePlainGitWhileNoDaemonRuns() {
        repo.inPlace("spell")
                .prompt("Spell")
                .replace(NUMBERS, "2\n", "two\n")
                .replace(NUMBERS, "9\n", "nine\n")
                .stop()
                .finish();

        repo.reopenAt("repo", """
                cd repo; git stash -q; git switch -qc topic; git stash pop -q
                cp sub/numbers.txt all; sed s/nine/9/ all > sub/numbers.txt; git commit -qam Some
                mv all sub/numbers.txt; echo mine >> sub/numbers.txt; git commit -qam Rest
                git commit -q --amend -m Other
                git switch -q main; { echo 0; seq 10; } > sub/numbers.txt; git commit -qam Upstream
                git rebase -q main topic""");

        assertThat(attributed(repo, NUMBERS)).containsExactly("two: agent tool Edit", "nine: agent tool Edit");
        assertThat(repo.services()
                        .stats
                        .stats(repo.caller(), StatsService.Grouping.AGENT, null)
                        .total()
                        .linesStanding())
                .isEqualTo(2);
    }

    @Test
    void aLineThatIsWrittenAgainHasItsNewPrompt() {
        String line = "the very same line, twice\n";
        TestRun agent = repo.inPlace("twice")
                .prompt("First")
                .edit("hello.txt", "hello\n" + line)
                .stop();
        repo.checkout.git("checkout", "-q", ".");
        agent.prompt("Second").edit("hello.txt", "hello\n" + line).stop();

        repo.checkout.git("commit", "-qam", "Keep");

        assertThat(Blames.of(repo, "hello.txt:2").lines().get(0).prompt()).isEqualTo("Second");
    }

    @Test
    void aBraceOfDiscardedWorkIsNotTheAgents() {
        repo.inPlace("lost")
                .prompt("Go")
                .edit("hello.txt", "hello\nvoid theirs() {\n}\n")
                .stop();

        repo.checkout.commit("hello.txt", "hello\nvoid mine() {\n}\n");

        assertThat(attributed(repo, "hello.txt")).isEmpty();
    }

    @Test
    void aCommitFromTheSecondBeforeTheConversationHasNoneOfItsLines() {
        String text = "a line that a person wrote\nand another one of theirs\n";
        repo.checkout.commit("theirs.txt", text);
        repo.inPlace("twin").prompt("Go").edit("twin.txt", text).stop();

        assertThat(attributed(repo, "theirs.txt")).isEmpty();
    }

    @Test
    void callsThatAreReportedLateGetTheLinesThatTheirInputHas() {
        repo.checkout.write("hello.txt", "typed by the person\nhello\nfirst of the agent\nsecond of the agent\n");
        spool("UserPromptSubmit", Map.of("prompt", "First"));
        spool("PostToolUse", edit("typed by the person\nhello\n", "typed by the person\nhello\nfirst of the agent\n"));
        spool("UserPromptSubmit", Map.of("prompt", "Second"));
        spool("PostToolUse", edit("first of the agent\n", "first of the agent\nsecond of the agent\n"));

        repo.services().hooks.drainSpool();

        assertThat(Blames.of(repo, "hello.txt").lines())
                .extracting(Blame.Line::prompt)
                .containsExactly(null, null, "First", "Second");
    }

    @Test
    void appliedLinesHaveTheirAuthorBeforeAndAfterACommit() {
        Attempt attempt = repo.agent("spell")
                .prompt("Spell")
                .replace(NUMBERS, "2\n", "two\n")
                .edit("new.txt", "new\n")
                .stop()
                .attempt();
        repo.checkout.sh("echo mine >> sub/numbers.txt");

        repo.services().applier.apply(repo.caller(), attempt.id());
        assertThat(attributed(repo, NUMBERS)).containsExactly("two: agent tool Edit");
        assertThat(attributed(repo, "new.txt")).containsExactly("new: agent tool Edit");

        repo.inPlace("more").prompt("More").replace(NUMBERS, "3\n", "three\n").stop();
        repo.checkout.git("commit", "-qam", "Both");
        assertThat(Blames.of(repo, NUMBERS).lines().stream()
                        .map(Blame.Line::prompt)
                        .filter(Objects::nonNull))
                .containsExactly("Spell", "More");
    }

    @Test
    void theFirstCommitOfARepositoryHasItsAuthors() {
        repo.checkout.sh("rm -rf .git; git init -q");
        repo.inPlace("first")
                .prompt("Go")
                .replace("hello.txt", "hello\n", "hello\nagent\n")
                .stop()
                .finish();

        repo.checkout.sh("git add hello.txt; git commit -qm First");

        assertThat(attributed(repo, "hello.txt")).containsExactly("agent: agent tool Edit");
    }

    @Test
    void aHostsSquashIsMatchedEvenIfTheBranchLeftNoTrace() {
        repo.inPlace("gone")
                .prompt("Go")
                .replace(NUMBERS, "2\n", "two\n")
                .stop()
                .finish();

        repo.checkout.sh(
                "git add sub; git reset -q $(GIT_COMMITTER_EMAIL=host@example.com git commit-tree -p HEAD -m Title $(git write-tree))");

        assertThat(attributed(repo, NUMBERS)).containsExactly("two: agent matched Edit");
    }

    @Test
    void aForkKeepsTheAgentsLinesApartFromThePersons() {
        TestRun agent = repo.inPlace("origin").prompt("Go").replace("hello.txt", "hello\n", "hello\none\n");
        repo.checkout.write("hello.txt", "mine\nhello\none\n");
        Attempt attempt =
                agent.replace("hello.txt", "one\n", "one\ntwo\n").stop().finish();

        Attempt fork = repo.services()
                .rewinder
                .fork(repo.caller(), attempt, "2", "fork")
                .attempt();

        assertThat(attributed(repo, repo.worktree(fork), "hello.txt"))
                .containsExactly("one: agent tool Edit", "two: agent tool Edit");
    }

    private static Map<String, Object> edit(String old, String text) {
        return Map.of(
                "tool_name",
                "Edit",
                "tool_input",
                Map.of("file_path", "hello.txt", "old_string", old, "new_string", text));
    }

    private void spool(String event, Map<String, Object> fields) {
        Map<String, Object> payload = new HashMap<>(fields);
        payload.putAll(Map.of("hook_event_name", event, "session_id", "late"));
        repo.clock.advance(Duration.ofSeconds(1));
        Request hook = new Request.Hook(
                Ids.next(),
                "claude-code",
                repo.clock.millis(),
                repo.checkout.path().toString(),
                repo.checkout.env(),
                Json.compact(payload),
                false);
        Disk.publish(
                repo.services().repo.layout().spool().resolve(repo.clock.millis() + ".json"),
                Json.compact(hook),
                "rw-------");
    }
}
