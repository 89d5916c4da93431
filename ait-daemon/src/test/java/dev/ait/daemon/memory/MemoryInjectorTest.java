package dev.ait.daemon.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.result.Attempt;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MemoryInjectorTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final TestMemory memory = new TestMemory(repo);

    @Test
    void aSessionIsGivenANoteOnlyOnce() {
        memory.add("Invoices are rounded half to even");
        Attempt attempt = repo.agent("work").attempt();
        MemoryInjector injector = repo.services().memory.injector;

        assertThat(injector.atPrompt(repo.caller(), attempt, "claude-code", "one", "Round invoices")
                        .orElseThrow())
                .contains("half to even");
        assertThat(injector.atPrompt(repo.caller(), attempt, "claude-code", "one", "Round invoices again"))
                .isEmpty();
    }

    @Test
    void aProjectsOwnContextFileIsNotOverwritten() {
        repo.checkout.commit(".ait-context.md", "Ours\n");

        Dir worktree = repo.agent("work").dir();

        assertThat(worktree.read(".ait-context.md")).isEqualTo("Ours\n");
        assertThat(worktree.sh("cat \"$AIT_CONTEXT_FILE\"")).startsWith("# AIT Context");
    }

    @Test
    void aRunInPlaceLeavesNoContextFileInTheCheckout() {
        Dir checkout = TestRun.inPlace(repo, repo.caller(), "work").dir();

        assertThat(checkout.sh("cat \"$AIT_CONTEXT_FILE\"")).startsWith("# AIT Context");
        assertThat(checkout.has(".ait-context.md")).isFalse();
    }

    @Test
    void aNoteOfWorkWhoseCheckFailedOrWasSkippedSaysSo() {
        repo.configure("[hooks]\npre_merge = \"false\"");
        Attempt failing = repo.attempt("invoices", "touch a");
        repo.services().checkRunner.test(repo.caller(), List.of(failing), List.of(), line -> {});
        repo.user.skipsHooks = true;
        repo.promote(repo.attempt("avatars", "touch b"));

        assertThat(memory.recall("invoices").text())
                .contains("finished, but a check failed", "confidence low")
                .doesNotContain("succeeded");
        assertThat(memory.recall("avatars").text())
                .contains("promoted, but a check or review was bypassed", "confidence low");
    }
}
