package dev.ait.daemon.repo.git.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.daemon.support.TestRepo;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotStoreTest {
    private static final List<String> PATHS = List.of(
            "a",
            "a/b",
            "a/b/c",
            "a.txt",
            "a-b/x y",
            "a0",
            "é/ü.txt",
            "\uD83D\uDE00",
            "\uFB01",
            "sub",
            "sub/numbers.txt",
            "hello.txt");
    private static final List<String> MODES = List.of("100644", "100755", "120000", "160000");

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Git git = Git.in(repo.checkout.path(), repo.caller());
    private final SnapshotStore byGit = new NativeSnapshotStore(git);

    @Test
    void bothStoresMakeTheSameCommitsFromLooseAndPackedObjects() {
        repo.checkout.sh("mkdir a-b; echo $PWD > 'a-b/x y'; git add -A; git commit -qm Packed; git gc -q");
        SnapshotStore inProcess = LooseSnapshotStore.of(git).orElseThrow();
        String head = repo.checkout.git("rev-parse", "HEAD");
        Random random = new Random(7);
        String tip = null;
        for (int step = 0; step < 30; step++) {
            String parent = requireNonNullElse(tip, head);
            List<String> paths = random.ints(3, 0, PATHS.size())
                    .distinct()
                    .mapToObj(PATHS::get)
                    .toList();
            List<Trees.Change> changes = new ArrayList<>();
            for (String path : paths) {
                // No snapshot has both a file and another one below it.
                boolean deleted =
                        random.nextInt(3) == 0 || paths.stream().anyMatch(other -> other.startsWith(path + "/"));
                String mode = deleted ? "000000" : MODES.get(random.nextInt(MODES.size()));
                String oid = mode.equals("160000") ? head : inProcess.blob(path, "step " + step, null);
                changes.add(new Trees.Change(path, "100644", mode, "", oid));
            }
            List<String> parents = Stream.of(parent, head).distinct().toList();
            Instant time = Instant.ofEpochSecond(1_700_000_000L + step);
            assertThat(inProcess.entries(parent, paths.subList(0, 1)))
                    .isEqualTo(byGit.entries(parent, paths.subList(0, 1)));

            PartialSnapshots.NewCommit made =
                    inProcess.commit(new SnapshotStore.Draft("refs/ait/one", tip, parents, changes, "Step é", time));

            assertThat(byGit.commit(new SnapshotStore.Draft("refs/ait/two", tip, parents, changes, "Step é", time)))
                    .as("%s", changes)
                    .isEqualTo(made);
            tip = made.oid();
        }
        repo.checkout.git("fsck", "--strict");
    }

    @ParameterizedTest
    @CsvSource({
        ".gitattributes, * text eol=crlf",
        ".gitattributes, *.txt ident",
        "sub/.gitattributes, *.txt filter=upper",
        ".git/info/attributes, *.txt filter=upper",
        "../home/.config/git/attributes, *.txt filter=upper",
        ".gitattributes, *.txt working-tree-encoding=UTF-16LE"
    })
    void bothStoresConvertAFileAlike(String file, String attributes) {
        repo.checkout.git("config", "filter.upper.clean", "tr a-z A-Z");
        repo.checkout.write(file, attributes + "\n");
        String content = "é $Id: 12 $ " + '\n';

        assertThat(LooseSnapshotStore.of(git).orElseThrow().blob("sub/a.txt", content, null))
                .isEqualTo(byGit.blob("sub/a.txt", content, null));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rm -rf .git; git init -q --object-format=sha256",
                "git config core.sharedRepository group",
                "git config remote.origin.promisor true"
            })
    void gitWritesTheObjectsOfAnUnusualRepository(String change) {
        assertThat(LooseSnapshotStore.of(git)).isPresent();

        repo.checkout.sh(change);

        assertThat(LooseSnapshotStore.of(git)).isEmpty();
    }

    @Test
    void readsLoosePackedAndMissingObjectsInOneCall() {
        repo.checkout.git("gc", "-q");
        String packed = repo.checkout.git("rev-parse", "HEAD:hello.txt");
        String loose = byGit.blob("a.txt", "loose\n", null);
        List<String> names = List.of(packed, "1".repeat(40), loose, "HEAD:no such");

        assertThat(new ObjectReader(git).describe(names).values())
                .containsExactly(new ObjectReader.Info(packed, "blob", 6), new ObjectReader.Info(loose, "blob", 6));
        assertThat(new ObjectReader(git).read(names))
                .hasSize(2)
                .containsEntry(packed, "hello\n".getBytes(UTF_8))
                .containsEntry(loose, "loose\n".getBytes(UTF_8));
    }
}
