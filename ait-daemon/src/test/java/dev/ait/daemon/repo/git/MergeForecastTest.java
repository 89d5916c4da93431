package dev.ait.daemon.repo.git;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the forecast to git's own merge. */
class MergeForecastTest {
    private static final int VERSIONS = Integer.getInteger("ait.versions", 14);

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Git git = Git.in(repo.checkout.path(), repo.caller());

    /** Few different lines make for edits that touch, repeat and can be aligned in several ways. */
    @ParameterizedTest
    @ValueSource(ints = {3, 40})
    void randomEditsConflictExactlyWhereGitSaysSo(int differentLines) {
        Random random = new Random(Long.getLong("ait.seed", 0) + differentLines);
        Supplier<String> line = () -> "line " + random.nextInt(differentLines) + "\n";
        Map<String, List<String>> base = new TreeMap<>();
        for (int file = 0; file < 12; file++) {
            base.put("dir/file" + file, Stream.generate(line).limit(2L * file).toList());
        }
        base.forEach((path, lines) -> repo.checkout.write(path, String.join("", lines)));
        String start = commit("true");
        List<String> versions = new ArrayList<>();
        for (int i = 0; i < VERSIONS; i++) {
            base.forEach((path, lines) -> repo.checkout.write(path, edited(lines, line, random)));
            versions.add(commit("git reset -q --soft " + start));
        }

        assertThat(answered(start, versions)).isGreaterThan(VERSIONS * (VERSIONS - 1) / 4);
    }

    @Test
    void renamesDeletionsAndOtherKindsOfFileAreNeverMisjudged() {
        repo.checkout.write(".gitattributes", "log merge=union\nlocked -merge\n");
        String start = commit("seq 9 | tee log > locked; printf 'a\\0\\n1\\n2\\n3\\n' > binary");
        List<String> versions = Stream.of(
                        "git mv sub moved",
                        "echo new > sub/new.txt; echo a > added; echo a >> log",
                        "git mv hello.txt added",
                        "echo b > added; echo b >> log; chmod +x hello.txt; echo 10 >> locked",
                        "rm hello.txt; mkdir hello.txt; echo f > hello.txt/f",
                        "echo hi > hello.txt; touch added; echo 4 >> binary; { echo 0; seq 9; } > locked",
                        "rm hello.txt; ln -s sub hello.txt",
                        "printf 'b\\0\\n1\\n2\\n3\\n' > binary; echo 11 >> sub/numbers.txt")
                .map(script -> commit("git reset -q --hard " + start + "; " + script))
                .toList();

        assertThat(answered(start, versions)).isGreaterThan(8);
    }

    /** Checks each answer, and returns how many there were. */
    private int answered(String base, List<String> commits) {
        List<String> trees = commits.stream().map(git.trees()::of).toList();
        Map<MergeForecast.Pair, List<String>> pairs = new HashMap<>();
        for (int i = 0; i < trees.size(); i++) {
            for (int j = 0; j < i; j++) {
                pairs.put(new MergeForecast.Pair(trees.get(i), trees.get(j)), List.of(commits.get(i), commits.get(j)));
            }
        }
        Map<MergeForecast.Pair, List<String>> answers =
                new MergeForecast(git).conflicts(git.trees().of(base), pairs.keySet());
        answers.forEach((pair, conflicts) -> {
            List<String> sides = requireNonNull(pairs.get(pair));
            assertThat(conflicts).as("%s", sides).isEqualTo(new TreeMerges(git).conflicts(sides.get(0), sides.get(1)));
        });
        return answers.size();
    }

    private String commit(String script) {
        return repo.checkout.sh(script + "; git add -A; git commit -q --allow-empty -m Work; git rev-parse HEAD");
    }

    private static String edited(List<String> original, Supplier<String> line, Random random) {
        List<String> lines = new ArrayList<>(original);
        for (int edits = random.nextInt(4); edits > 0; edits--) {
            int at = random.nextInt(lines.size() + 1);
            lines.subList(at, Math.min(lines.size(), at + random.nextInt(3))).clear();
            lines.addAll(at, Stream.generate(line).limit(random.nextInt(3)).toList());
        }
        String text = String.join("", lines);
        return random.nextInt(8) == 0 ? text.strip() : text;
    }
}
