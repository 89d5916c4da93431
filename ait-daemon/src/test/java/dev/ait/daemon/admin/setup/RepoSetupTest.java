package dev.ait.daemon.admin.setup;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.InitResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RepoSetupTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @BeforeEach
    void installAnAgent() {
        repo.outside.script("bin/aider", "exit 0");
    }

    @Test
    void anEditedWrapperIsSetAsideAndWrittenAgain() {
        Path wrapper = Path.of(init().wrappers().get(0));
        String original = Disk.read(wrapper).orElseThrow();
        repo.checkout.script(".ait/bin/aider", "echo my edit");

        init();

        assertThat(Disk.read(wrapper)).hasValue(original);
        assertThat(repo.checkout.sh("cat .ait/set-aside/*")).contains("my edit");
    }

    @Test
    void trackedFilesInTheWrapperDirectoryAreRefused() {
        repo.checkout.commit(".ait/bin/ls", "planted\n");

        assertRefused(ErrorCode.WRONG_STATE, this::init, "tracks files", ".ait/bin/ls");

        assertThat(repo.checkout.has(".ait/bin/aider")).isFalse();
        assertThat(repo.checkout.read(".ait/bin/ls")).isEqualTo("planted\n");
    }

    private InitResult init() {
        return repo.services().setup.init(repo.caller(), new RepoSetup.Options(List.of(), true, true, Map::of));
    }
}
