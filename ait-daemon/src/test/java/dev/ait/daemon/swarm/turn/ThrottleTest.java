package dev.ait.daemon.swarm.turn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThrottleTest {
    @Test
    void aRateLimitPausesAndHalvesAndASuccessAllowsOneMore() {
        Throttle throttle = new Throttle();
        assertThat(admitted(throttle, 4, 0)).isEqualTo(4);

        throttle.slowDown(100);
        IntStream.range(0, 4).forEach(turn -> throttle.leave());

        assertThat(admitted(throttle, 4, 99)).isZero();
        assertThat(admitted(throttle, 4, 100)).isEqualTo(2);
        throttle.speedUp();
        assertThat(admitted(throttle, 4, 100)).isEqualTo(1);
    }

    private static long admitted(Throttle throttle, int turns, long nowMs) {
        return IntStream.range(0, turns)
                .filter(turn -> throttle.tryEnter(nowMs))
                .count();
    }
}
