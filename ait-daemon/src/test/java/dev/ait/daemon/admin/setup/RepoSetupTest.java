package dev.ait.daemon.admin.setup;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.agent.run.RunSpec;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Finding;
import dev.ait.schema.result.InitResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

    @Test
    void aProjectsAgentIsWrappedOnlyAfterApproval() {
        repo.checkout.commit(".ait.toml", "[agents.ls]\ncommand = ['ls', '{task}']\n");

        assertThat(init().wrappers()).singleElement().asString().endsWith("/aider");
        assertRefused(ErrorCode.NOT_APPROVED, () -> init("ls"), "agents.ls.command");

        assertThat(repo.checkout.has(".ait/bin/ls")).isFalse();
    }

    @Test
    void anAgentThatWasLeftOutIsNoProblemButOneThatCameLaterIs() {
        repo.outside.script("bin/codex", "exit 0");
        init("aider");
        assertThat(complaints("codex")).isEmpty();

        repo.outside.script("bin/opencode", "exit 0");
        assertThat(complaints("opencode")).containsExactly("opencode has no wrapper");
    }

    @Test
    void geminisExtensionIsMissedOnlyOnceGeminiHasRun() {
        Path gemini = repo.outside.script("bin/gemini", "exit 0");
        init();
        assertThat(complaints("gemini")).noneMatch(text -> text.contains("hooks"));

        RunSpec spec = RunSpec.wrapped(repo.caller(), new Adapters().get("gemini"), List.of(gemini.toString()));
        new TestRun(repo, repo.caller(), repo.services().runStarter.start(repo.caller(), spec)).finish();

        assertThat(complaints("gemini")).anyMatch(text -> text.contains("hooks"));
    }

    private List<String> complaints(String adapter) {
        return Doctor.examine(Optional.of(repo.services().repo.layout()), repo.caller(), null, false).checks().stream()
                .filter(check -> adapter.equals(check.adapter()) && check.level() != Finding.Level.OK)
                .map(Finding::detail)
                .toList();
    }

    private InitResult init(String... agents) {
        return repo.services()
                .setup
                .init(repo.caller(), new RepoSetup.Options(List.of(agents), true, true, false, Map::of));
    }
}
