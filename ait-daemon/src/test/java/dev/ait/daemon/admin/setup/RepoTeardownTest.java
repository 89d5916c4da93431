package dev.ait.daemon.admin.setup;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.DeinitResult;
import dev.ait.schema.result.InitResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RepoTeardownTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final AtomicBoolean stopped = new AtomicBoolean();

    @BeforeEach
    void installAnAgent() {
        repo.outside.script("bin/aider", "exit 0");
    }

    @Test
    void anOpenAttemptKeepsItsWorktreeWhileTheWrappersGo() {
        init();
        Dir worktree = repo.worktree(repo.attempt("open", "echo done > done.txt"));
        worktree.write("draft.txt", "not committed\n");

        assertThat(deinit().keptAttempts()).containsExactly("open");

        assertThat(worktree.read("draft.txt")).isEqualTo("not committed\n");
        assertThat(repo.checkout.has(".ait/bin/aider")).isFalse();
        assertThat(repo.checkout.has(".envrc")).isFalse();
        assertThat(repo.checkout.git("status", "--porcelain")).isEmpty();
    }

    @Test
    void theCheckoutIsLeftCleanAndTheTrashComesBackWithInit() {
        String exclude = "*.mine\n";
        repo.checkout.write(".git/info/exclude", exclude);
        init();
        Attempt attempt = repo.attempt("open", "echo draft > draft.txt; exit 1");
        repo.services().discarder.discard(repo.caller(), attempt.id());

        deinit();
        assertThat(repo.checkout.git("status", "--porcelain", "--ignored")).isEmpty();
        assertThat(repo.checkout.read(".git/info/exclude")).isEqualTo(exclude);

        repo.restart();
        init();
        assertThat(Path.of(repo.reload(attempt).trashPath(), "draft.txt")).hasContent("draft");
    }

    @Test
    void anAgentsRunLeavesNoIgnoreRuleBehind() {
        init();
        repo.promote(repo.agent("work")
                .prompt("Work")
                .edit("new.txt", "new\n")
                .stop()
                .finish());
        repo.promote(repo.agent("more")
                .prompt("More")
                .edit("more.txt", "more\n")
                .stop()
                .finish());
        assertThat(repo.checkout.read(".git/info/exclude")).contains(".ait-context.md");

        deinit();

        assertThat(repo.checkout.read(".git/info/exclude")).isEmpty();
    }

    @Test
    void aPurgeIsRefusedWhileAnAttemptHasAWorktree() {
        Attempt attempt = repo.attempt("open", "touch a");
        repo.user.agrees = true;

        assertRefused(ErrorCode.WRONG_STATE, this::purge, "still have worktrees: open");

        assertThat(attempt.workspace().resolve("a")).exists();
        assertThat(stopped).isFalse();
    }

    @Test
    void aPurgeIsRefusedWhileTheTrashHoldsANestedRepository() {
        Attempt attempt = repo.attempt("nested", "git init -q inner; git -C inner commit -q --allow-empty -m Mine");
        repo.services().discarder.discard(repo.caller(), attempt.id());
        repo.user.agrees = true;

        assertRefused(ErrorCode.WRONG_STATE, this::purge, "the trash holds git repositories");

        assertThat(Path.of(repo.reload(attempt).trashPath(), "inner/.git")).isDirectory();
    }

    private DeinitResult deinit() {
        return teardown().run(repo.caller(), false, () -> stopped.set(true));
    }

    private void purge() {
        teardown().run(repo.caller(), true, () -> stopped.set(true));
    }

    private RepoTeardown teardown() {
        return new RepoTeardown(repo.services().repo, repo.services().worktrees.spares());
    }

    private InitResult init() {
        return repo.services().setup.init(repo.caller(), new RepoSetup.Options(List.of(), true, true, false, Map::of));
    }
}
