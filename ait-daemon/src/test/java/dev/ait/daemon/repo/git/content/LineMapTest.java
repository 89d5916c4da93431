package dev.ait.daemon.repo.git.content;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LineMapTest {
    @Test
    void pairsTheLinesAroundAnInsertionAndADeletion() {
        assertThat(LineMap.common(new int[] {1, 2, 3, 4, 5}, new int[] {1, 9, 2, 3, 5}))
                .containsExactly(new LineMap.Run(0, 0, 1), new LineMap.Run(1, 2, 2), new LineMap.Run(4, 4, 1));
    }
}
