package dev.ait.daemon.attempt.apply;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.promote.PromoteStrategy;
import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.daemon.support.BesideTheAgent;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.AitException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A person and a running agent write lines into the same files, never next to each other's, while both use git and the
 * person applies, promotes and undoes. {@code -Dait.fuzz=N} tries N times as many seeds, from {@code -Dait.seed}.
 */
class SharedFilesPropertyTest extends BesideTheAgent {
    private static final int STEPS = 20;
    private static final List<String> FILES = List.of("a.txt", "sub/b.txt");

    private final List<String> story = new ArrayList<>();
    private final List<Integer> freeLines = new ArrayList<>();
    private final Set<String> mine = new TreeSet<>();
    private final Set<String> committedByMe = new TreeSet<>();
    private final Set<String> agents = new TreeSet<>();
    private Random random;
    private TestRun run;

    static LongStream seeds() {
        long first = Long.getLong("ait.seed", 1);
        return LongStream.range(first, first + 2L * Integer.getInteger("ait.fuzz", 1));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void myLinesStayMineAndTheAgentsLand(long seed) {
        random = new Random(seed);
        IntStream.range(1, 40).forEach(slot -> freeLines.add(slot * 4));
        Collections.shuffle(freeLines, random);
        repo.checkout.sh("seq 160 > a.txt; seq 201 360 > sub/b.txt; git add -A; git commit -qm Files");
        IntStream.range(0, 3).forEach(i -> personWrites());
        repo.checkout.git("add", "a.txt");
        run = wrapped().stop();

        for (int step = 0; step < STEPS; step++) {
            try {
                act();
            } catch (AitException e) {
                throw new AssertionError(story.toString(), e);
            }
            assertThat(lines(repo.checkout, "mine")).as("%s", story).isEqualTo(mine);
            assertThat(onMain("mine")).as("%s", story).isEqualTo(committedByMe);
            assertThat(lines(run.dir(), "agent")).as("%s", story).isEqualTo(agents);
        }
        agentWrites();
        repo.promote(run.finish());

        assertThat(onMain("agent")).as("%s", story).isEqualTo(agents).isEqualTo(lines(repo.checkout, "agent"));
        assertThat(onMain("mine")).as("%s", story).isEqualTo(committedByMe);
        assertThat(lines(repo.checkout, "mine")).as("%s", story).isEqualTo(mine);
    }

    private void act() {
        switch (random.nextInt(11)) {
            case 0, 1, 2 -> agentWrites();
            case 3 ->
                agentRuns(pick(List.of(
                        "git add -A; git commit -qm All --allow-empty",
                        "git commit -qm Staged --allow-empty",
                        "git add -A",
                        "git reset -q",
                        "git stash -uq; git stash pop -q || true",
                        "git rebase -q --autostash main || true")));
            case 4 -> personWrites();
            case 5 -> {
                story.add("I commit");
                repo.checkout.sh("git add -A; git commit -qm Mine --allow-empty");
                committedByMe.addAll(mine);
            }
            case 6, 7 -> {
                story.add("apply");
                Set<String> before = lines(repo.checkout, "agent");
                boolean changed = !repo.services()
                        .applier
                        .apply(repo.caller(), run.attempt().id())
                        .files()
                        .isEmpty();
                assertThat(lines(repo.checkout, "agent")).as("%s", story).isEqualTo(agents);
                if (changed) {
                    perhapsUndo(before);
                }
            }
            case 8 -> {
                story.add("rebase");
                repo.services().rebaser.rebase(repo.caller(), run.attempt().id(), null, false);
            }
            default -> promote();
        }
    }

    private void promote() {
        agentWrites();
        PromoteStrategy strategy = pick(List.of(PromoteStrategy.values()));
        story.add("promote by " + strategy);
        Set<String> before = lines(repo.checkout, "agent");
        repo.services()
                .promoter
                .promote(repo.caller(), run.attempt().id(), new Promoter.Options(null, strategy, null, null, false));
        assertThat(onMain("agent")).as("%s", story).isEqualTo(agents);
        assertThat(diff(run.attempt())).as("%s", story).isEmpty();
        perhapsUndo(before);
    }

    private void perhapsUndo(Set<String> agentsBefore) {
        if (random.nextInt(3) == 0) {
            story.add("undo");
            undo();
            assertThat(lines(repo.checkout, "agent")).as("%s", story).isEqualTo(agentsBefore);
        }
    }

    private void personWrites() {
        String script = write("mine", mine);
        story.add("I run " + script);
        repo.checkout.sh(script);
    }

    private void agentWrites() {
        agentRuns(write("agent", agents));
    }

    private void agentRuns(String script) {
        story.add("it runs " + script);
        run.prompt("Go on").shell(script).stop();
    }

    private String write(String author, Set<String> written) {
        int number = freeLines.remove(0);
        String line = author + number;
        written.add(line);
        return random.nextInt(4) == 0
                ? "echo %1$s > %1$s.txt".formatted(line)
                : "sed -i '%ds/.*/%s/' %s".formatted(number, line, pick(FILES));
    }

    private static Set<String> lines(Dir directory, String author) {
        return startingWith(directory.sh("cat *.txt sub/*.txt"), author);
    }

    /** Every line that a commit of main has ever had. */
    private Set<String> onMain(String author) {
        return startingWith(
                repo.checkout.git("log", "--patch", "-m", "--format=", "main").replaceAll("(?m)^\\+", ""), author);
    }

    private static Set<String> startingWith(String text, String author) {
        return text.lines().filter(line -> line.startsWith(author)).collect(Collectors.toCollection(TreeSet::new));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
