package dev.ait.cli.command.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.render.Console;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.Conflicts;
import dev.ait.schema.wire.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class ConflictsViewTest {
    /** Six attempts share two files. In one, a, b and c all conflict, and so do d and e. In the other, a does with b and c. */
    private final List<Conflicts.Pair> pairs = new ArrayList<>();

    ConflictsViewTest() {
        for (char one = 'a'; one <= 'f'; one++) {
            for (char other = (char) (one + 1); other <= 'f'; other++) {
                List<String> names = List.of("" + one, "" + other);
                List<String> conflicts = switch (String.join("", names)) {
                    case "ab", "ac" -> List.of("main.c", "util.c");
                    case "bc", "de" -> List.of("main.c");
                    default -> List.of();
                };
                pairs.add(new Conflicts.Pair(names, names, List.of("NEWS", "README", "main.c", "util.c"), conflicts));
            }
        }
    }

    @Test
    void manyPairsAreSummedUpByFile() {
        List<Conflicts.Target> targets = Stream.of("a", "b")
                .map(name -> new Conflicts.Target(name, name, "main", List.of("NEWS"), List.of("NEWS")))
                .toList();

        assertThat(text(new Conflicts(pairs, targets, List.of()), null))
                .isEqualTo("""
                a, b and their target main
                  conflict  NEWS
                main.c
                  conflict  a, b, c: each with every other
                  conflict  d, e
                  merges    f
                util.c
                  conflict  a, b, c: 2 of their 3 pairs
                  merges    d, e, f
                NEWS
                README
                  merges    %s
                """.formatted(Texts.some(List.of("a", "b", "c", "d", "e", "f"))));
    }

    @Test
    void forOneAttemptAllThatItConflictsWithAreNamed() {
        List<Conflicts.Pair> own = IntStream.range(0, 11)
                .mapToObj(i -> new Conflicts.Pair(
                        List.of("a", "n" + i),
                        List.of("a", "n" + i),
                        List.of("main.c"),
                        i < 9 ? List.of("main.c") : List.of()))
                .toList();

        assertThat(text(new Conflicts(own, List.of(), List.of()), "a")).isEqualTo("""
                main.c
                  conflict  with n0, n1, n2, n3
                  conflict  with n4, n5, n6, n7
                  conflict  with n8
                  merges    with n9, n10
                """);
    }

    private static String text(Conflicts found, @Nullable String only) {
        return Console.capture(
                Request.Terminal.NONE, Map.of(), console -> new ConflictsView(console).print(found, only));
    }
}
