package dev.ait.daemon.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.admin.setup.RepoTeardown;
import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Attempt;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorktreePlacesTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Dir checkout = repo.checkout;
    private final Path home = repo.outside.path().resolve("repo.ait");

    @Test
    void worktreesAndTrashLieBesideTheCheckout() {
        Attempt open = repo.attempt("open", "echo work > work.txt");
        Attempt landed = repo.promote(repo.attempt("landed", "echo done > done.txt"));

        assertThat(open.workspace()).isEqualTo(home.resolve("worktrees/open"));
        assertThat(Path.of(landed.trashPath())).startsWith(home.resolve("trash"));
        assertThat(checkout.sh("find . -name hello.txt")).isEqualTo("./hello.txt");
    }

    @Test
    void theOldPathStillLeadsToAWorktree() {
        repo.attempt("open", "echo work > work.txt");

        assertThat(checkout.read(".ait/worktrees/open/work.txt")).isEqualTo("work\n");
        assertThat(checkout.git("status", "--porcelain")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"vitest, auto, false", "jest, auto, true", "vitest, always, true", "jest, never, false"})
    void theLinkIsLeftOutForToolsThatFollowIt(String tool, String setting, boolean linked) {
        repo.attempt("before", "touch a");
        checkout.commit("package.json", "{\"devDependencies\": {\"%s\": \"1\"}}".formatted(tool));
        repo.configure("worktree.link = '%s'".formatted(setting));

        repo.attempt("after", "touch b");

        assertThat(checkout.has(".ait/worktrees")).isEqualTo(linked);
    }

    @Test
    void insideAnotherCheckoutTheyGoAmongTheUsersData() {
        repo.outside.git("init", "-q");

        Attempt attempt = repo.attempt("open", "touch work");

        assertThat(attempt.workspace()).startsWith(repo.outside.path().resolve("home/.local/share/ait"));
        assertThat(home).doesNotExist();
    }

    @Test
    void aDirectoryOfThatNameThatIsNotAitsIsLeftAlone() {
        repo.outside.write("repo.ait/mine.txt", "mine");

        Attempt attempt = repo.attempt("open", "touch work");

        assertThat(attempt.workspace()).startsWith(home.resolveSibling("repo.ait-2"));
        assertThat(Disk.list(home)).containsExactly(home.resolve("mine.txt"));
    }

    @Test
    void aConfiguredDirectoryStandsAlsoWhereTheLinkWas() {
        Attempt outside = repo.attempt("outside", "touch a");
        checkout.write(".ait.toml", "worktree.dir = '.ait/worktrees'");

        Attempt inside = repo.attempt("inside", "touch b");

        assertThat(inside.workspace()).isEqualTo(checkout.path().resolve(".ait/worktrees/inside"));
        assertThat(RealPaths.of(checkout.path().resolve(".ait/worktrees/outside")))
                .isEqualTo(outside.workspace());
    }

    @Test
    void worktreesInTheCheckoutStayUsableUntilTheyAreMovedOut() {
        Attempt old = attemptInCheckout("old");
        repo.worktree(old).write("draft.txt", "draft\n");
        repo.attempt("new", "touch new");
        assertThat(repo.reload(old).workspace()).isEqualTo(old.workspace());
        assertThat(checkout.has(".ait/worktrees/new/new")).isTrue();

        assertThat(repo.services().evacuator.moveIdleOnes(repo.caller()))
                .containsExactly(home.resolve("worktrees/old"));

        assertThat(checkout.path().resolve(".ait/worktrees")).isSymbolicLink();
        repo.promote(old);
        assertThat(checkout.read("draft.txt")).isEqualTo("draft\n");
    }

    @Test
    void aWorktreeWithARunningAgentIsNotMoved() {
        repo.configure("worktree.dir = '.ait/worktrees'");
        Attempt busy = repo.agent("busy").attempt();
        repo.configure("");

        assertThat(repo.services().evacuator.moveIdleOnes(repo.caller())).isEmpty();

        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains("busy stays in your checkout"));
        assertThat(busy.workspace().resolve("hello.txt")).exists();
    }

    @Test
    void trashInTheCheckoutMovesOutByItselfAndAnUndoStillFindsIt() {
        checkout.commit(".gitignore", "*.log\n");
        Attempt old = attemptInCheckout("old");
        repo.worktree(old).write("build.log", "kept\n");
        repo.promote(old);
        repo.outside.sh("mv repo.ait/trash repo/.ait/trash");
        repo.services()
                .repo
                .store()
                .update(tx -> tx.attempts()
                        .moveDirectory(home.resolve("trash"), checkout.path().resolve(".ait/trash")));

        repo.restart();

        assertThat(checkout.has(".ait/trash")).isFalse();
        assertThat(Path.of(repo.reload(old).trashPath())).startsWith(home);
        repo.services().undoer.undo(repo.caller(), null);
        assertThat(repo.outside.read("repo.ait/worktrees/old/build.log")).isEqualTo("kept\n");
    }

    @ParameterizedTest
    @CsvSource({
        "mv repo renamed, renamed, repo.ait",
        "mkdir far && mv repo far, far/repo, repo.ait",
        "mkdir far && mv repo repo.ait far, far/repo, far/repo.ait",
        "mv repo new && mv repo.ait new.ait, new, new.ait",
        "cp -a repo other-disk && rm -rf repo, other-disk, other-disk.ait"
    })
    void aRepositoryThatHasMovedKeepsItsAttempts(String move, String place, String itsHome) {
        Attempt attempt = repo.attempt("open", "echo work > work.txt");
        repo.worktree(attempt).write("draft.txt", "draft\n");

        Dir moved = repo.reopenAt(place, move);

        assertThat(repo.reload(attempt).workspace())
                .isEqualTo(repo.outside.path().resolve(itsHome + "/worktrees/open"));
        assertThat(moved.has(".ait/worktrees/open/draft.txt")).isTrue();
        repo.services().promoter.promote(repo.caller(moved), attempt.id(), Promoter.Options.DEFAULT);
        assertThat(moved.read("draft.txt")).isEqualTo("draft\n");
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '"',
            value = {
                "cp -a repo copy, copy, \"\"",
                "mkdir far && cp -a repo repo.ait far, far/repo, \"\"",
                "cp -a repo copy, copy, worktree.dir = '../shared'"
            })
    void aCopyOfTheRepositoryNeverTouchesTheOriginalsWorktrees(String copying, String place, String settings) {
        repo.configure(settings);
        Attempt attempt = repo.attempt("open", "echo work > work.txt");
        String state = "cat .git work.txt; git status --short --branch; git rev-parse HEAD";
        String before = repo.worktree(attempt).sh(state);

        Dir copy = repo.reopenAt(place, copying);
        repo.services().promoter.promote(repo.caller(copy), attempt.id(), Promoter.Options.DEFAULT);

        assertThat(copy.read("work.txt")).isEqualTo("work\n");
        assertThat(copy.git("worktree", "list")).doesNotContain(attempt.workspaceRef());
        assertThat(repo.worktree(attempt).sh(state)).isEqualTo(before);
        assertThat(checkout.has("work.txt")).isFalse();
    }

    @Test
    void attemptsComeBackAfterTheWholeDirectoryWasDeleted() {
        Attempt attempt = repo.attempt("open", "echo work > work.txt");
        Disk.delete(home);

        repo.promote(attempt);

        assertThat(checkout.read("work.txt")).isEqualTo("work\n");
    }

    @Test
    void deinitLeavesNothingBesideOrInTheCheckout() {
        repo.promote(repo.attempt("landed", "touch work"));

        new RepoTeardown(repo.services().repo, repo.services().worktrees.spares()).run(repo.caller(), false, () -> {});

        assertThat(home).doesNotExist();
        assertThat(checkout.has(".ait")).isFalse();
    }

    private Attempt attemptInCheckout(String name) {
        repo.configure("worktree.dir = '.ait/worktrees'");
        Attempt attempt = repo.attempt(name, "touch " + name);
        repo.configure("");
        return attempt;
    }
}
