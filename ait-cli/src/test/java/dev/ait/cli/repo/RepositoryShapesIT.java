package dev.ait.cli.repo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.FileKind;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Repositories whose git directory is elsewhere or has moved, and those that need git-lfs. */
class RepositoryShapesIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    /** Each script starts beside {@code repo}, and leaves a checkout of main in {@code it}. */
    static Stream<String> shapes() {
        return Stream.of(
                "git clone -q --bare repo it.git && git -C it.git worktree add -q ../aaa -b aaa && git -C it.git worktree add -q ../it main",
                "git clone -q --separate-git-dir=elsewhere repo it && git -C it update-index --split-index",
                "git init -q outer && git -C outer -c protocol.file.allow=always submodule -q add ../repo it && ln -s outer/it it");
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void theLauncherFindsTheRepositoryFromACheckoutAndAWorktree(String setUp) {
        box.outside().sh(setUp).ok();
        Shell checkout = box.outside().in("it");

        Attempt attempt = checkout.attempt("work", "echo new > new.txt");
        assertThat(checkout.in(attempt.workspace()).show("work").files(FileKind.CHANGED))
                .containsExactly("new.txt");
        checkout.ait("attempt", "promote").ok();

        assertThat(checkout.read("new.txt")).isEqualTo("new\n");
    }

    @Test
    void lfsFilesStayPointersAndAreNotHeldBack() {
        box.use("git-lfs");
        repo.sh(
                        "git lfs install --local && git lfs track '*.bin' && seq 100 > old.bin && git add -A && git commit -qm Lfs")
                .ok();

        lifeOfAnAttempt(repo);
        repo.attempt("large", "dd if=/dev/zero of=new.bin bs=1048576 count=51 2>/dev/null");

        assertThat(repo.show("large").files(FileKind.CHANGED)).containsExactly("new.bin");
        assertThat(repo.git("show", "ait/large:new.bin")).startsWith("version https://git-lfs");
    }

    @Test
    void anUnlockedGitCryptRepositoryWorksAndNothingIsStoredInClear() {
        box.use("git-crypt");
        Shell repo = box.repo();
        repo.sh(
                        "git-crypt init; echo '*.txt filter=git-crypt diff=git-crypt' > sub/.gitattributes;"
                                + " echo classified > sub/plans.txt; git add --renormalize .; git add -A; git commit -qm Encrypt")
                .ok();

        repo.attempt("work", "grep -q classified sub/plans.txt && echo 'also classified' >> sub/plans.txt");
        repo.commit("later", "later\n");
        repo.ait("attempt", "promote", "work").ok();
        assertThat(repo.read("sub/plans.txt")).isEqualTo("classified\nalso classified\n");
        repo.ait("undo").ok();

        assertThat(repo.read(".ait/worktrees/work/sub/plans.txt")).isEqualTo("classified\nalso classified\n");
        assertThat(repo.sh("git cat-file --batch-all-objects --batch").ok().out())
                .doesNotContain("classified");
        repo.ait("attempt", "discard", "work").ok();
        assertThat(repo.dir().resolve(".git/git-crypt/keys/default")).isRegularFile();
    }

    @Test
    void aCopyAndAMovedRepositoryKeepTheirAttemptsApart() {
        repo.attempt("work", "echo a > a; exit 1");
        box.outside().sh("cp -pR repo copy && mv repo moved").ok();
        Shell copy = box.outside().in("copy");
        Shell moved = box.outside().in("moved");

        copy.ait("attempt", "promote").ok();
        assertThat(moved.has("a")).isFalse();
        moved.ait("attempt", "promote").ok();

        assertThat(copy.read("a") + moved.read("a")).isEqualTo("a\na\n");
    }

    private static void lifeOfAnAttempt(Shell checkout) {
        Attempt attempt = checkout.attempt("work", "echo agent >> hello.txt; echo new > new.txt");
        checkout.commit("later.txt", "later\n");
        checkout.write("mine.txt", "mine\n");

        checkout.sh("ait attempt promote && ait undo && ait attempt discard && ait undo")
                .ok();
        assertThat(checkout.in(attempt.workspace()).git("status", "--porcelain"))
                .isEmpty();
        assertThat(checkout.has("new.txt")).isFalse();
        checkout.ait("attempt", "promote", "--strategy", "squash").ok();

        assertThat(checkout.git("status", "--porcelain")).isEqualTo("?? mine.txt");
        assertThat(checkout.show("work").files(FileKind.CHANGED)).containsExactly("hello.txt", "new.txt");
        assertThat(checkout.ait("blame", "hello.txt", "--json").json().findValuesAsText("origin"))
                .containsExactly("unknown", "agent");
    }
}
