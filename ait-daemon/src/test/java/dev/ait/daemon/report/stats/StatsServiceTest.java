package dev.ait.daemon.report.stats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Stats;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class StatsServiceTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void survivingLinesAreCountedUnderAFilesNewName() {
        repo.promote(repo.agent("count")
                .prompt("Count")
                .edit("a.txt", "11\n12\n13\n14\n15\n")
                .stop()
                .finish());
        repo.checkout.sh("git mv a.txt c.txt; seq 11 14 > c.txt; git commit -qam Trim");

        Stats stats = repo.services().stats.stats(repo.caller(), StatsService.Grouping.PATH, null);

        assertThat(stats.rows().get(0))
                .extracting(Stats.Row::key, Stats.Row::linesLanded, Stats.Row::linesStanding)
                .containsExactly("c.txt", 5L, 4L);
    }
}
