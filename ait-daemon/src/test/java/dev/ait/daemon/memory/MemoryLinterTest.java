package dev.ait.daemon.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.MemoryNote;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MemoryLinterTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final TestMemory memory = new TestMemory(repo);

    @Test
    void fixingDuplicatesKeepsTheOldest() {
        String oldest = memory.add("Staging resets nightly").id();
        repo.clock.advance(Duration.ofMinutes(1));
        memory.add("staging  resets nightly");

        repo.services().memory.linter.lint(repo.caller(), true, MemoryLinter.MAX_CHARS);

        assertThat(memory.list()).extracting(MemoryNote::id).containsExactly(oldest);
    }
}
