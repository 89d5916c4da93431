package dev.ait.cli.crash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Sandbox;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Kills the daemon, the launcher or both, or fills the disk, at the steps of every operation. git and the database must then agree, no
 * line may be lost, and going on must give what an undisturbed command gives. {@code -Dait.crash=all} takes every step
 * of every operation, or of those that a regular expression names, and {@code -Dait.steps} only so many of each.
 */
class CrashStepsIT {
    private static final String ALL = System.getProperty("ait.crash");
    private static final long SEED = Long.getLong("ait.seed", 0);
    private static final int STEPS = Integer.getInteger("ait.steps", ALL == null ? 2 : Integer.MAX_VALUE);

    @RegisterExtension
    final Sandbox box = new Sandbox();

    static Stream<Operation> operations() {
        return ALL == null
                ? Stream.of(Operation.RUN, Operation.PROMOTE, Operation.UNDO_DISCARD)
                : Stream.of(Operation.values())
                        .filter(operation ->
                                ALL.equals("all") || operation.name().matches(ALL));
    }

    static Stream<Operation> fewerOperations() {
        return ALL == null ? Stream.of(Operation.PROMOTE) : operations();
    }

    @ParameterizedTest
    @MethodSource("operations")
    void theDaemonDiesAloneOrWithTheLauncher(Operation operation) {
        Random random = new Random(SEED + operation.ordinal());
        atSteps(
                operation,
                0,
                (trials, step) -> trials.kill(
                        step,
                        random.nextBoolean() ? Tripwire.Victim.DAEMON : Tripwire.Victim.BOTH,
                        random.nextInt(5) == 0 ? 1 + random.nextInt(30) : 0));
    }

    @ParameterizedTest
    @MethodSource("fewerOperations")
    void theLauncherDies(Operation operation) {
        atSteps(operation, 1, (trials, step) -> trials.kill(step, Tripwire.Victim.LAUNCHER, 0));
    }

    @ParameterizedTest
    @MethodSource("fewerOperations")
    void theDiskFills(Operation operation) {
        atSteps(operation, 2, Trials::fillDisk);
    }

    private void atSteps(Operation operation, int salt, BiConsumer<Trials, Tripwire.Step> trial) {
        Trials trials = new Trials(box, operation);
        List<Tripwire.Step> steps = new ArrayList<>(trials.steps());
        Collections.shuffle(steps, new Random(SEED + salt));
        steps = steps.subList(0, Math.min(STEPS, steps.size()));
        steps.forEach(step -> trial.accept(trials, step));
        assertThat(trials.blows()).isPositive();
        System.out.printf("%s: %d steps, %d blows%n", operation, steps.size(), trials.blows());
    }
}
