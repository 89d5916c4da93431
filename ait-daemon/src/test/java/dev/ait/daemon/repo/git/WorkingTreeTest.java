package dev.ait.daemon.repo.git;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class WorkingTreeTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Git git = Git.in(repo.checkout.path(), repo.caller());

    @Test
    void aSnapshotHasAllButTheLeftOutFilesAndStagesNothing() {
        repo.checkout.sh("rm hello.txt; touch new.txt left-out.txt");

        String tree = git.files().snapshot(git.files().status(), Set.of("left-out.txt"));

        assertThat(repo.checkout.git("ls-tree", "--name-only", tree).lines()).containsExactly("new.txt", "sub");
        assertThat(git.files().hasStagedChanges()).isFalse();
    }

    @Test
    void statusReadsAnyFileName() {
        List<String> names = List.of("-dash", "line\nfeed", "quote\" and space", "é");
        names.forEach(name -> repo.checkout.write(name, ""));

        assertThat(git.files().status().paths()).containsExactlyInAnyOrderElementsOf(names);
    }
}
