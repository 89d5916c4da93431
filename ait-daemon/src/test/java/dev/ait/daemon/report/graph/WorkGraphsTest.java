package dev.ait.daemon.report.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.WorkGraph;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class WorkGraphsTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void theLimitCountsOnlyIntentsThatMatch() {
        repo.attempt("pool", "echo x > pool.txt; exit 3");
        repo.attempt("greet", "echo hi > hello.txt");

        assertThat(names(repo.checkout, new WorkGraphs.Options("failed", null, null, 1, false)))
                .containsExactly("pool");
    }

    @Test
    void anOutcomeFiltersMoreNarrowlyThanItsStatus() {
        repo.attempt("pool", "echo x > pool.txt; exit 3");

        assertThat(names(repo.checkout, new WorkGraphs.Options("failed_with_evidence", null, null, 9, false)))
                .containsExactly("pool");
        assertThat(names(repo.checkout, new WorkGraphs.Options("needs_review", null, null, 9, false)))
                .isEmpty();
    }

    @Test
    void aFileFilterIsALiteralPathFromTheCallersDirectory() {
        repo.attempt("pool", "echo x > sub/pool.txt; exit 3");
        repo.attempt("top", "echo x > pool.txt");

        assertThat(names(repo.checkout.in("sub"), new WorkGraphs.Options(null, null, "./pool.txt", 9, false)))
                .containsExactly("pool");
        assertThat(names(repo.checkout, new WorkGraphs.Options(null, null, "%", 9, false)))
                .isEmpty();
    }

    private List<String> names(Dir directory, WorkGraphs.Options options) {
        return new WorkGraphs(repo.services().repo)
                .build(repo.caller(directory), options).intents().stream()
                        .flatMap(intent -> intent.attempts().stream())
                        .map(WorkGraph.GraphAttempt::name)
                        .toList();
    }
}
