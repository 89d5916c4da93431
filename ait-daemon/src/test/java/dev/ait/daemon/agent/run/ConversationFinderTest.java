package dev.ait.daemon.agent.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.result.Attempt;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ConversationFinderTest {
    private static final String OLD = "11111111-1111-4111-8111-111111111111";
    private static final String NEW = "22222222-2222-4222-8222-222222222222";

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @BeforeEach
    void talkOutsideAit() {
        transcript(OLD, 3, """
                {"type":"user","message":{"role":"user","content":[{"type":"text","text":"Plan the migration"}]}}
                {"type":"custom-title","customTitle":"big-plan"}
                """);
        transcript(NEW, 2, """
                {"type":"user","isMeta":true,"message":{"role":"user","content":"Caveat"}}
                {"type":"user","message":{"role":"user","content":"Explain the cache"}}
                """);
        transcript("33333333-3333-4333-8333-333333333333", 1, "{\"type\":\"cost-state\"}\n");
    }

    private void transcript(String id, int hoursAgo, String lines) {
        String file = "home/.claude/projects/%s/%s.jsonl"
                .formatted(repo.checkout.path().toString().replaceAll("[^A-Za-z0-9]", "-"), id);
        repo.outside.write(file, lines);
        assertThat(repo.outside
                        .path()
                        .resolve(file)
                        .toFile()
                        .setLastModified(repo.clock.millis() - hoursAgo * 3_600_000L))
                .isTrue();
    }

    private static List<String> arguments(TestRun run) {
        return run.argv().subList(1, run.argv().size());
    }

    @Test
    void continueTakesTheLatestConversationIntoAnAttemptAndFindsItThereAgain() {
        TestRun first = TestRun.wrapped(repo, "-pc", "Go on");
        assertThat(arguments(first)).containsExactly("--resume=" + NEW, "-p", "Go on");
        assertThat(first.hook("SessionStart", Map.of("session_id", NEW)).stdout())
                .contains("goes on in a git worktree");
        first.hook("UserPromptSubmit", Map.of("session_id", NEW, "prompt", "Go on"));
        first.dir().write("a", "a\n");
        Attempt attempt = first.finish();

        TestRun second = TestRun.wrapped(repo, "--continue");

        assertThat(second.attempt().id()).isEqualTo(attempt.id());
        assertThat(arguments(second)).containsExactly("--resume=" + NEW);
        assertThat(repo.user.warnings).isEmpty();
    }

    @Test
    void aNewerConversationInAnAttemptComesFirstAndItsArgumentsStay() {
        Attempt attempt =
                TestRun.wrapped(repo).prompt("Add a").edit("a", "a\n").stop().finish();

        TestRun run = TestRun.wrapped(repo, "-c");

        assertThat(run.attempt().id()).isEqualTo(attempt.id());
        assertThat(arguments(run)).containsExactly("-c");
    }

    @Test
    void theListHasBothKindsAndANameNeedsNoList() {
        TestRun.wrapped(repo).prompt("Add a").edit("a", "a\n").stop().finish();
        repo.user.atTerminal = true;
        repo.user.types = "2";

        assertThat(arguments(TestRun.wrapped(repo, "-r", "big-plan"))).containsExactly("--resume=" + OLD);
        assertThat(arguments(TestRun.wrapped(repo, "-r"))).containsExactly("--resume=" + NEW);

        assertThat(repo.user.questions)
                .singleElement()
                .asString()
                .containsSubsequence(
                        "1  add-a (succeeded): Add a",
                        "2  (outside ait): Explain the cache",
                        "3  (outside ait): big-plan")
                .doesNotContain(" 4 ");
    }
}
