package dev.ait.daemon.report.overview;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Conflicts;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ConflictFinderTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void sharedFilesThatGitCanMergeAreOnlyOverlaps() {
        repo.checkout.commit(".gitattributes", "log.txt merge=union\n");
        repo.checkout.commit("log.txt", "start\n");
        Attempt top = repo.attempt("top", "{ echo top; seq 2 10; } > sub/numbers.txt; echo top >> log.txt");
        Attempt bottom = repo.attempt("bottom", "echo 11 >> sub/numbers.txt; echo bottom >> log.txt");
        repo.attempt("apart", "echo a > a.txt");

        assertThat(find().pairs()).containsExactly(pair(top, bottom, List.of("log.txt", "sub/numbers.txt"), List.of()));
    }

    @Test
    void uncommittedWorkIsComparedWithoutChangingAnything() {
        Attempt bottom = repo.attempt("bottom", "echo 11 >> sub/numbers.txt; echo f > 'é x'");
        Attempt rival = repo.attempt("rival", "echo 12 >> sub/numbers.txt; mkdir 'é x'; echo f > 'é x/f'; exit 1");
        String state = "git for-each-ref; cat .git/worktrees/*/index | git hash-object --stdin; ls -AR .ait/worktrees";
        String before = repo.checkout.sh(state);

        List<String> both = List.of("sub/numbers.txt", "é x");
        assertThat(find().pairs()).containsExactly(pair(bottom, rival, both, both));
        assertThat(repo.checkout.sh(state)).isEqualTo(before);
    }

    @Test
    void aConflictWithTheTargetIsNotBlamedOnALaterAttempt() {
        Attempt top = repo.attempt("top", "{ echo top; seq 2 10; } > sub/numbers.txt; echo hi > hello.txt");
        repo.checkout.commit("hello.txt", "moved on\n");
        Attempt later = repo.attempt("later", "echo 12 >> sub/numbers.txt; exit 1");

        Conflicts found = find();

        assertThat(found.pairs()).containsExactly(pair(top, later, List.of("sub/numbers.txt"), List.of()));
        assertThat(found.targets())
                .containsExactly(
                        new Conflicts.Target(top.id(), "top", "main", List.of("hello.txt"), List.of("hello.txt")));
    }

    @Test
    void manyAttemptsOnSeveralBasesNeedNoMergeForEachPair() {
        for (int i = 0; i < 8; i++) {
            if (i == 6) {
                repo.checkout.commit("sub/numbers.txt", "1\n2\n3\n4\n5\n6\n7\n8\n9\nten\n");
            }
            // Those of one parity change the same line, and the first also changes the line that main does.
            repo.attempt(
                    "a" + i,
                    "sed 's/^%d$/a%d/; %s' sub/numbers.txt > n; mv n sub/numbers.txt"
                            .formatted(2 + i % 2 * 3, i, i == 0 ? "s/10/x/" : ""));
        }
        repo.outside.script("bin/git", "echo $1 >> $HOME/calls; PATH=${PATH#*:} exec git \"$@\"");

        Conflicts found = find();

        assertThat(found.pairs()).hasSize(28).allSatisfy(pair -> {
            int one = pair.names().get(0).charAt(1) - '0';
            int other = pair.names().get(1).charAt(1) - '0';
            assertThat(!pair.conflicts().isEmpty())
                    .as("%s", pair.names())
                    .isEqualTo(one % 2 == other % 2 || (one == 0 && other == 7));
        });
        assertThat(found.targets())
                .hasSize(6)
                .filteredOn(target -> !target.conflicts().isEmpty())
                .extracting(Conflicts.Target::name)
                .containsExactly("a0");
        // Only the two newest have a merge base of their own.
        assertThat(repo.outside.read("home/calls").lines()).containsOnlyOnce("merge-tree");
        assertThat(Rivals.of(found.pairs()).get("a1").first())
                .extracting(Rivals.Rival::name)
                .containsExactly("a3", "a5", "a7");
    }

    private Conflicts find() {
        return repo.services().conflicts.find(repo.caller(), null);
    }

    private static Conflicts.Pair pair(Attempt one, Attempt other, List<String> overlap, List<String> conflicts) {
        return new Conflicts.Pair(List.of(one.id(), other.id()), List.of(one.name(), other.name()), overlap, conflicts);
    }
}
