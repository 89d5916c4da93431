package dev.ait.daemon.swarm.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RepositoryOutlineTest {
    private static final int LIMIT = 12_000;

    @Test
    void aSmallRepositoryIsListedInFull() {
        assertThat(RepositoryOutline.of(List.of("a.txt", "src/b.c"), "Do it", LIMIT))
                .endsWith("files:\na.txt\nsrc/b.c");
    }

    @Test
    void everyModuleOfALargeOneIsSeenAndSoAreTheFilesThatTheTaskNames() {
        List<String> paths = new ArrayList<>(List.of("pom.xml"));
        for (int file = 0; file < 10_000; file++) {
            paths.add("module%02d/src/main/java/org/example/part%d/Type%d.java".formatted(file % 40, file % 7, file));
        }

        String outline = RepositoryOutline.of(paths, "Have Type9999 call part1/Type8.java.", LIMIT);

        assertThat(outline)
                .hasSizeLessThanOrEqualTo(LIMIT)
                .contains("10001 files", "\npom.xml\n", "part3/Type9999.java\n", "part1/Type8.java\n", "\n part0/ (");
        IntStream.range(0, 40)
                .forEach(module -> assertThat(outline)
                        .contains("\nmodule%02d/src/main/java/org/example/ (250)\n".formatted(module)));
    }

    @Test
    void whatIsLeftOutIsCounted() {
        List<String> paths = IntStream.range(0, 5000)
                .boxed()
                .flatMap(i -> Stream.of("file" + i, "dir" + i + "/file"))
                .toList();

        assertThat(RepositoryOutline.of(paths, "", LIMIT))
                .hasSizeLessThanOrEqualTo(LIMIT)
                .contains("and 4940 more directories", "and 4960 more\n");
    }
}
