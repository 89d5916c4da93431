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
 * Kills the daemon, the launcher or both, or fills the disk, at the steps of every operation. Afterwards git and the
 * database must agree, no line may be lost, and retrying must give the same result as an undisturbed command.
 *
 * <p>{@code -Dait.crash=all} tests every step of every operation, and a regular expression in place of {@code all}
 * selects operations. {@code -Dait.steps} limits the number of steps for each.
 */
class CrashStepsIT {
    private static final String ALL = System.getProperty("ait.crash");
    private static final long SEED = Long.getLong("ait.seed", 0);
    private static final int STEPS = Integer.getInteger("ait.steps", ALL == null ? 2 : Integer.MAX_VALUE);

    @RegisterExtension
    final Sandbox box = new Sandbox();

    static Stream<CrashScenario> operations() {
        return ALL == null
                ? Stream.of(CrashScenario.RUN, CrashScenario.PROMOTE)
                : Stream.of(CrashScenario.values())
                        .filter(operation ->
                                ALL.equals("all") || operation.name().matches(ALL));
    }

    static Stream<CrashScenario> fewerOperations() {
        return ALL == null ? Stream.of(CrashScenario.PROMOTE) : operations();
    }

    @ParameterizedTest
    @MethodSource("operations")
    void theDaemonDiesAloneOrWithTheLauncher(CrashScenario operation) {
        Random random = new Random(SEED + operation.ordinal());
        atSteps(
                operation,
                0,
                (trials, step) -> trials.kill(
                        step,
                        random.nextBoolean() ? KillingGit.Victim.DAEMON : KillingGit.Victim.BOTH,
                        random.nextInt(5) == 0 ? 1 + random.nextInt(30) : 0));
    }

    @ParameterizedTest
    @MethodSource("fewerOperations")
    void theLauncherDies(CrashScenario operation) {
        atSteps(operation, 1, (trials, step) -> trials.kill(step, KillingGit.Victim.LAUNCHER, 0));
    }

    @ParameterizedTest
    @MethodSource("fewerOperations")
    void theDiskFills(CrashScenario operation) {
        atSteps(operation, 2, CrashTrials::fillDisk);
    }

    private void atSteps(CrashScenario operation, int salt, BiConsumer<CrashTrials, KillingGit.Step> trial) {
        CrashTrials trials = new CrashTrials(box, operation);
        List<KillingGit.Step> steps = new ArrayList<>(trials.steps());
        Collections.shuffle(steps, new Random(SEED + salt));
        steps = steps.subList(0, Math.min(STEPS, steps.size()));
        steps.forEach(step -> trial.accept(trials, step));
        assertThat(trials.blows()).isPositive();
        System.out.printf("%s: %d steps, %d blows%n", operation, steps.size(), trials.blows());
    }
}
