package dev.ait.daemon.repo.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class OperationTableTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void theJournalKeepsOnlyWhatIsUnderWay() {
        Store store = repo.services().repo.store();
        store.update(tx -> {
            tx.operations().start(OperationTable.Kind.REMOVE, "ended under 0.1.0", "");
            tx.sql.execute("UPDATE operation SET state = 'done'");
            tx.operations().start(OperationTable.Kind.REBASE, "waiting", "");
        });

        repo.promote(repo.attempt("work", "touch a"));

        List<String> rows = store.read(
                tx -> tx.sql.fetch("SELECT attempt_id FROM operation").getValues(0, String.class));
        assertThat(rows).containsExactly("waiting");
    }
}
