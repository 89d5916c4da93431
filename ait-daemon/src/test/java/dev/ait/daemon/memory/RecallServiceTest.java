package dev.ait.daemon.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.MemoryRecall;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RecallServiceTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final TestMemory memory = new TestMemory(repo);

    @Test
    void aLongerTaskNeedsMoreSharedWords() {
        memory.add("Invoices are rounded half to even");

        assertThat(memory.recall("invoices avatars badges").selected()).hasSize(1);
        assertThat(memory.recall("invoices avatars badges banners").selected()).isEmpty();
        assertThat(memory.recall("invoices rounded badges banners").selected()).hasSize(1);
    }

    @Test
    void wordsThatEveryTaskHasFindANoteButDoNotRecallIt() {
        memory.add("Fix the code before you add files");

        assertThat(memory.search("fix the code")).hasSize(1);
        assertThat(memory.recall("fix the code").selected()).isEmpty();
    }

    @Test
    void aNotesTextCannotPassForAHeading() {
        memory.add("Invoices\n## Orders\nShip at once");

        assertThat(memory.recall("invoices").text().lines().filter(line -> line.startsWith("#")))
                .containsExactly("## AIT Relevant Memory");
    }

    @Test
    void aNoteThatDoesNotFitTheBudgetIsReportedAsSkipped() {
        memory.add("Invoices are rounded half to even");

        MemoryRecall recall = repo.services()
                .memory
                .recall
                .recall(repo.caller(), List.of("invoices"), new RecallService.Limits(6, 100, false));

        assertThat(recall.text()).isEmpty();
        assertThat(recall.skipped()).extracting(MemoryRecall.Skipped::reason).containsExactly("over the budget");
    }
}
