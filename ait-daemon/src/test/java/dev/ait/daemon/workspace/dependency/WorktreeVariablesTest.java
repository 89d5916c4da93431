package dev.ait.daemon.workspace.dependency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.workspace.dependency.WorktreeVariables.Replacement;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class WorktreeVariablesTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void aUrlKeepsItsSlashes() {
        repo.checkout.commit("test.db", "");
        Path worktree = repo.attempt("work", "echo x > x.txt").workspace();
        Caller caller = repo.caller(repo.checkout.with("DATABASE", "sqlite:///" + repo.checkout.path() + "/test.db"));

        assertThat(WorktreeVariables.changes(repo.services().repo, caller, worktree))
                .containsEntry("DATABASE", "sqlite:///" + worktree + "/test.db");
    }

    @Test
    void replacementsPairEachOldEntryWithWhatComesInItsPlace() {
        Caller caller = repo.caller(repo.checkout.with("TOOLS", "/old/a::/old/b:/usr/bin"));

        assertThat(WorktreeVariables.replacements(caller, Map.of("TOOLS", "/new/a::/new/b:/old/b:/usr/bin")))
                .containsExactly(
                        new Replacement("TOOLS", "/old/a", "/new/a"),
                        new Replacement("TOOLS", "/old/b", "/new/b:/old/b"));
    }
}
