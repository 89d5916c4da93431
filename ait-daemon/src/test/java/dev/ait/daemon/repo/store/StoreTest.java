package dev.ait.daemon.repo.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ait.daemon.support.TestRepo;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class StoreTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void aWriteThatThrowsStoresNothing() {
        Store store = repo.services().repo.store();
        store.update(tx -> tx.setSetting("colour", "red"));

        assertThatThrownBy(() -> store.update(tx -> {
                    tx.setSetting("colour", "blue");
                    throw new IllegalStateException("failed");
                }))
                .hasMessage("failed");

        Optional<String> colour = store.read(tx -> tx.setting("colour"));
        assertThat(colour).contains("red");
    }
}
