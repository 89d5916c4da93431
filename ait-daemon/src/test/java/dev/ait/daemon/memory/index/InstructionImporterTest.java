package dev.ait.daemon.memory.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.memory.TestMemory;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.MemoryNote;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class InstructionImporterTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final TestMemory memory = new TestMemory(repo);

    @Test
    void aRemovedSectionStaysRemovedWhenItsFileChanges() {
        repo.checkout.write("CLAUDE.md", "# Build\nUse bazel.\n");
        repo.services().memory.notes.remove(repo.caller(), memory.list().get(0).id());

        repo.checkout.write("CLAUDE.md", "# Build\nUse bazel.\n# Style\nTabs only.\n");

        assertThat(memory.list()).extracting(MemoryNote::body).containsExactly("# Style\nTabs only.");
    }

    @Test
    void aLinkToAnExcludedFileIsNotImported() {
        repo.checkout.write("secrets/plans.txt", "Launch in May.\n");
        repo.checkout.write("AGENTS.md", "Tabs only.\n");
        repo.checkout.sh("ln -s secrets/plans.txt CLAUDE.md");

        assertThat(memory.list()).extracting(MemoryNote::body).containsExactly("Tabs only.");
    }
}
