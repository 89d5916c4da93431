package dev.ait.daemon.provenance.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.repo.git.content.TextLines;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LineWeaveTest {
    /** Versions are separated by spaces, with a letter for each line. The agent wrote those that start with a star. */
    @ParameterizedTest
    @CsvSource({
        "abc *aXc, abc",
        "abc *aXc aXYc, abYc",
        "abc *aXc aYc, aYc",
        "abc *ac Yac, Yabc",
        "abc *aXc abc, abc",
        "abc *aXc abc aXc, abc",
        "abc *aXc *aZc aZcY, abcY",
        "abc *abcX abcXY *abcXZ, abcY",
    })
    void takesOutOnlyWhatTheAgentDid(String versions, String expected) {
        LineWeave weave = new LineWeave();
        for (String version : versions.split(" ", -1)) {
            weave.advance(lines(version.replace("*", "")), version.startsWith("*"));
        }

        assertThat(weave.withoutAgent().replace("\n", "")).isEqualTo(expected);
    }

    @Test
    void neverLosesALineOfThePersonsNorKeepsOneOfTheAgents() {
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            LineWeave weave = new LineWeave();
            List<String> file = new ArrayList<>();
            for (int step = 0; step < 12; step++) {
                boolean byAgent = step > 0 && random.nextBoolean();
                for (int edit = 0; edit < 3; edit++) {
                    if (!file.isEmpty() && random.nextInt(3) == 0) {
                        file.remove(random.nextInt(file.size()));
                    } else {
                        file.add(
                                random.nextInt(file.size() + 1),
                                "%s %d.%d\n".formatted(byAgent ? "agent" : "person", step, edit));
                    }
                }
                weave.advance(new TextLines(List.copyOf(file)), byAgent);
            }

            assertThat(weave.withoutAgent().lines().map(line -> line + "\n").filter(file::contains))
                    .containsExactlyElementsOf(file.stream()
                            .filter(line -> line.startsWith("person"))
                            .toList());
        }
    }

    private static TextLines lines(String letters) {
        return new TextLines(
                letters.chars().mapToObj(letter -> (char) letter + "\n").toList());
    }
}
