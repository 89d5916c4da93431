package dev.ait.daemon.memory.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.memory.MemoryLinter;
import dev.ait.daemon.memory.TestMemory;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.MemoryHit;
import dev.ait.schema.result.MemoryLint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class StalenessCheckerTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final TestMemory memory = new TestMemory(repo);

    @Test
    void aNoteStaysFreshWhileHalfOfItsFilesLinesRemain() {
        memory.add("Quota rules are in sub/numbers.txt.");

        repo.checkout.commit("sub/numbers.txt", "1\n2\n3\n4\n5\n11\n");

        assertThat(memory.search("quota"))
                .extracting(hit -> hit.metadata().stale())
                .containsExactly(false);
    }

    @Test
    void aNoteOnARewrittenFileRanksLowerAndIsMarkedStale() {
        String greeting = memory.add("Quota rules are in hello.txt.").id();
        String numbers = memory.add("Quota rules are in sub/numbers.txt.").id();
        assertThat(memory.search("quota")).noneMatch(hit -> hit.metadata().stale());

        repo.checkout.commit("sub/numbers.txt", "one\ntwo\n");

        assertThat(memory.search("quota")).extracting(MemoryHit::id).containsExactly(greeting, numbers);
        assertThat(memory.recall("quota").text()).contains("stale: sub/numbers.txt");
    }

    @Test
    void lintReportsNotesOnDeletedAndRewrittenFiles() {
        memory.add("Quota rules are in hello.txt.");
        memory.add("Quota rules are in sub/numbers.txt.");

        repo.checkout.sh("git rm -q hello.txt; echo one > sub/numbers.txt; git commit -qam Replace");

        assertThat(repo.services()
                        .memory
                        .linter
                        .lint(repo.caller(), false, MemoryLinter.MAX_CHARS)
                        .issues())
                .extracting(MemoryLint.Issue::code)
                .containsExactly("stale", "stale");
    }
}
