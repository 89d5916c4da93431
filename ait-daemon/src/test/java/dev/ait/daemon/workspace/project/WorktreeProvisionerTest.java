package dev.ait.daemon.workspace.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.workspace.removal.Sweep;
import dev.ait.schema.result.Attempt;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class WorktreeProvisionerTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @BeforeEach
    void configureCopiesAndLinks() {
        repo.checkout.write(".gitignore", ".env*\nnode_modules/\ncache/\n");
        repo.checkout.write(".ait.toml", """
                [worktree]
                copy_files = ['.env', '.env.*', '!.env.prod', 'cache/keep/*.bin']
                shared_dirs = ['node_modules']
                """);
        repo.checkout.write(".worktreeinclude", "\ufeff# local settings\r\nlocal.json\r\n");
        repo.checkout.sh("git add -A; git commit -qm Configure");
        List.of(
                        ".env",
                        "sub/.env.test",
                        ".env.prod",
                        "local.json",
                        "node_modules/pkg/.env",
                        "cache/keep/a.bin",
                        "cache/other.bin")
                .forEach(file -> repo.checkout.write(file, "mine\n"));
    }

    @Test
    void matchingFilesAreCopiedAndSharedDirectoriesLinked() {
        Dir worktree = repo.agent("work").dir();

        assertThat(worktree.sh("find . -type f").lines())
                .contains("./.env", "./sub/.env.test", "./local.json", "./cache/keep/a.bin")
                .doesNotContain("./.env.prod", "./cache/other.bin");
        assertThat(worktree.path().resolve("node_modules")).isSymbolicLink();
    }

    @Test
    void copiesAndLinksAreNotCommittedEvenIfTheAgentStagesThem() {
        repo.attempt("work", "touch a; git add -A");

        assertThat(repo.checkout.git("diff", "--name-only", "main", "ait/work")).isEqualTo("a");
    }

    @Test
    void theOriginalsSurvivePromotionAndEmptyingTheTrash() {
        repo.promote(repo.attempt("work", "echo changed > .env; touch a; git add -A"));
        repo.services().cleaner.clean(repo.caller(), new Sweep(Sweep.Scope.ALL_TRASH, Sweep.Mode.DELETE));

        assertThat(repo.checkout.read(".env")).isEqualTo("mine\n");
        assertThat(repo.checkout.read("node_modules/pkg/.env")).isEqualTo("mine\n");
    }

    @Test
    void removingAnEmptyWorktreeNamesTheIgnoredFilesThatTheRunWroteButNotTheCopies() {
        repo.checkout.sh("find . -name .git -prune -o -type f -exec touch -t 200101010000 {} +");

        Attempt attempt = repo.attempt("idle", "echo data > .env.new; touch -t 209901010000 .env.new");

        assertThat(attempt.workspace()).doesNotExist();
        assertThat(repo.user.warnings)
                .contains("ignored files went with the worktree to %s: .env.new".formatted(attempt.trashPath()));
    }
}
