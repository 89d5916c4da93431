package dev.ait.cli.crash;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Kills the daemon, the launcher or both at the steps of every operation. git and the database must then agree, no
 * line may be lost, and going on must give what an undisturbed command gives. {@code -Dait.crash=all} takes every step
 * of every operation, or of those that a regular expression names.
 */
class CrashStepsIT {
    private static final String ALL = System.getProperty("ait.crash");
    private static final long SEED = Long.getLong("ait.seed", 0);
    private static final int SAMPLE = 2;

    /** The launcher alone is killed at one step in so many. */
    private static final int LAUNCHER_ODDS = Integer.getInteger("ait.launcher.odds", 1);

    static Stream<Operation> operations() {
        return ALL == null
                ? Stream.of(Operation.RUN, Operation.PROMOTE, Operation.UNDO_DISCARD)
                : Stream.of(Operation.values())
                        .filter(operation ->
                                ALL.equals("all") || operation.name().matches(ALL));
    }

    @ParameterizedTest
    @MethodSource("operations")
    void whateverStepIsCutShort(Operation operation) {
        Random random = new Random(SEED + operation.ordinal());
        try (Trials trials = new Trials(operation)) {
            List<Tripwire.Step> steps = new ArrayList<>(trials.steps());
            if (ALL == null) {
                Collections.shuffle(steps, random);
            }
            for (Tripwire.Step step : ALL == null ? steps.subList(0, SAMPLE) : steps) {
                trials.kill(
                        step,
                        random.nextBoolean() ? Tripwire.Victim.DAEMON : Tripwire.Victim.BOTH,
                        random.nextInt(5) == 0 ? 1 + random.nextInt(30) : 0);
                if (random.nextInt(LAUNCHER_ODDS) == 0) {
                    trials.kill(step, Tripwire.Victim.LAUNCHER, 0);
                }
            }
            assertThat(trials.kills()).isPositive();
            System.out.printf("%s: %d steps, %d kills%n", operation, steps.size(), trials.kills());
        }
    }
}
