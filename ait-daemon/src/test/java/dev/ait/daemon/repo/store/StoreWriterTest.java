package dev.ait.daemon.repo.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.AitException;
import dev.ait.schema.result.VerifiedStatus;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class StoreWriterTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void writesGoOnAfterOneHasThrownAnError() {
        Store store = repo.services().repo.store();

        assertThatThrownBy(() -> store.update(tx -> {
                    throw new NoClassDefFoundError("gone");
                }))
                .isInstanceOf(AitException.class);

        store.update(tx -> tx.setSetting("after", "stored"));
        assertThat(store.<Optional<String>>read(tx -> tx.setting("after"))).contains("stored");
    }

    @Test
    void writesGoOnAfterAListenerHasFailed() {
        repo.services().repo.store().onChange(change -> {
            throw new IllegalStateException("a broken listener");
        });

        assertThat(repo.attempt("work", "touch work").verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
    }
}
