package dev.ait.daemon.repo.git;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RefStampTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void changesWhenAPackedRefMoves() {
        Path commonDir = repo.checkout.path().resolve(".git");
        repo.checkout.git("pack-refs", "--all");
        String before = RefStamp.of(commonDir, "refs/heads/main");
        assertThat(RefStamp.of(commonDir, "refs/heads/main")).isEqualTo(before);

        repo.checkout.sh("git commit -q --allow-empty -m Next; git pack-refs --all");

        assertThat(RefStamp.of(commonDir, "refs/heads/main")).isNotEqualTo(before);
    }
}
