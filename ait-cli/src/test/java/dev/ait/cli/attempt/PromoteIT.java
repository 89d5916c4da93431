package dev.ait.cli.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Promotion, and the promise that it leaves the user's own work alone. */
class PromoteIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void commitsRebasesLandsAndLeavesUnrelatedEditsAsTheyAre() {
        Attempt attempt = repo.attempt("work", "echo new > new.txt; rm sub/numbers.txt; rmdir sub; echo file > sub");
        repo.in(attempt.workspace()).write("pending.txt", "pending\n");
        String moved = repo.commit("later.txt", "later\n");
        repo.sh(
                        "echo staged > hello.txt; git add hello.txt; echo unstaged >> hello.txt; echo mine > untracked; rm later.txt")
                .ok();
        repo.script(".git/hooks/post-merge", "sleep 600 </dev/null & echo $! > $HOME/merged");
        box.onClose(() -> box.outside().sh("kill $(cat $HOME/merged)"));
        String status = repo.git("status", "--porcelain=v2");

        Attempt promoted =
                repo.ait("attempt", "promote").ok().as(AttemptDetail.class).attempt();

        assertThat(promoted.verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(promoted.resultPromotionRef()).isEqualTo("refs/heads/main");
        assertThat(repo.git("rev-parse", "HEAD~2")).isEqualTo(moved);
        assertThat(repo.read("new.txt") + repo.read("pending.txt") + repo.read("sub"))
                .isEqualTo("new\npending\nfile\n");
        assertThat(repo.git("status", "--porcelain=v2")).isEqualTo(status);
        assertThat(repo.read("hello.txt")).isEqualTo("staged\nunstaged\n");
        assertThat(box.home().resolve("merged")).exists();
        assertThat(attempt.workspace()).doesNotExist();
        assertThat(repo.git("branch", "--list", "ait/*")).isEmpty();
        assertThat(repo.ait("attempt", "diff", "work", "--name-only").text().lines())
                .containsExactly("new.txt", "pending.txt", "sub", "sub/numbers.txt");
        repo.ait("attempt", "promote", "work").refused("already been promoted");
    }

    @Test
    void aConflictIsNamedChangesNothingAndCanBeResolved() {
        Attempt attempt = repo.attempt(
                "clash", "echo first > first.txt; git add .; git commit -qm First; echo agent > hello.txt");
        Shell worktree = repo.in(attempt.workspace());
        String main = repo.commit("hello.txt", "person\n");

        repo.ait("attempt", "promote").refused("conflicts with main in: hello.txt", "ait attempt rebase clash");
        assertThat(worktree.head()).isEqualTo(attempt.headOid());
        assertThat(worktree.git("status", "--porcelain")).isEmpty();

        repo.ait("attempt", "rebase").refused("hello.txt", "--continue", "--abort");
        repo.ait("attempt", "promote").refused("a rebase is in progress");
        repo.ait("attempt", "commit").refused("a rebase is in progress");
        repo.ait("attempt", "rebase", "--continue").refused("hello.txt");
        repo.ait("attempt", "rebase", "--abort").ok();
        assertThat(worktree.head()).isEqualTo(attempt.headOid());
        assertThat(repo.head()).isEqualTo(main);

        repo.ait("attempt", "rebase", "clash", "--onto", "main").refused("hello.txt");
        box.killDaemon();
        worktree.write("hello.txt", "both\n");
        assertThat(repo.ait("attempt", "rebase", "--continue")
                        .ok()
                        .as(AttemptDetail.class)
                        .attempt()
                        .baseRefOid())
                .isEqualTo(main);
        repo.ait("attempt", "promote").ok();
        assertThat(repo.read("hello.txt") + repo.read("first.txt")).isEqualTo("both\nfirst\n");
    }

    @Test
    void landsOnNewBranchesAndOnThoseCheckedOutElsewhere() {
        String start = repo.head();
        repo.git("worktree", "add", "-q", "../dev", "-b", "dev");
        Shell dev = box.outside().in("dev");
        dev.attempt("from-dev", "echo a > a");
        Attempt kept = repo.attempt("kept", "echo b > b");

        repo.ait("attempt", "promote", "from-dev").ok();
        repo.ait("attempt", "promote", "kept", "--to", "bad..name").exits(2);
        repo.ait("attempt", "promote", "kept", "--to", "review/b", "--keep").ok();

        assertThat(dev.read("a")).isEqualTo("a\n");
        assertThat(dev.git("status", "--porcelain")).isEmpty();
        assertThat(repo.git("rev-parse", "review/b")).isEqualTo(kept.headOid());
        assertThat(repo.head()).isEqualTo(start);

        repo.in(kept.workspace()).write("c", "more\n");
        assertThat(repo.in(kept.workspace()).ait("attempt", "promote").ok().err())
                .contains("cd " + repo.dir());
        assertThat(repo.read("b") + repo.read("c")).isEqualTo("b\nmore\n");
    }

    @Test
    void filesGoBackWhenTheMoveFailsOrTheDaemonDiesHalfWay() {
        repo.sh(
                        "echo 'z filter=z' > .git/info/attributes; git config filter.z.clean cat; git config filter.z.required true")
                .ok();
        repo.attempt("work", "echo agent > hello.txt; echo a > a; rm sub/numbers.txt; echo z > z");
        String before = repo.head();

        for (String smudge : List.of("false", "kill -9 $(cat .git/ait/daemon.lock); cat")) {
            repo.git("config", "filter.z.smudge", smudge);
            repo.ait("attempt", "promote").exits(1);
            assertThat(repo.show("work").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
            assertThat(repo.head()).isEqualTo(before);
            assertThat(repo.git("status", "--porcelain")).as(smudge).isEmpty();
        }

        repo.git("config", "filter.z.smudge", "cat");
        repo.script(
                ".git/hooks/reference-transaction",
                "[ $1 = committed ] && grep -q refs/heads/main && kill -9 $(cat .git/ait/daemon.lock); exit 0");
        repo.ait("attempt", "promote").exits(1);
        assertThat(repo.show("work").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(repo.read("z")).isEqualTo("z\n");
        assertThat(repo.git("status", "--porcelain")).isEmpty();
    }

    @Test
    void noticesWorkThatLandedByPlainGitAndSurvivesALostWorktree() {
        repo.attempt("merged", "echo a > a");
        repo.attempt("squashed", "echo b > b");
        Disk.delete(repo.attempt("lost", "echo c > c").workspace());
        repo.sh("git merge -q ait/merged && git merge -q --squash ait/squashed && git commit -qm Squash")
                .ok();
        String before = repo.head();

        assertThat(repo.ait("attempt", "verify", "merged")
                        .as(AttemptDetail.class)
                        .attempt()
                        .verifiedStatus())
                .isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(repo.ait("attempt", "promote", "squashed").ok().err()).contains("already has all the changes");
        assertThat(repo.head()).isEqualTo(before);
        repo.ait("attempt", "promote", "lost").ok();
        assertThat(repo.read("c")).isEqualTo("c\n");
    }

    @Test
    void anAttemptInsideAnotherFollowsItAndAKeptOneStaysInSight() {
        repo.git("remote", "add", "origin", "../nowhere");
        Attempt parent = repo.attempt("parent", "echo p > p");
        repo.in(parent.workspace()).attempt("child", "echo c > c");

        repo.ait("attempt", "promote", "parent", "--to", "origin/main").refused("branch of a remote");
        repo.sh("ait attempt promote parent && ait attempt promote child --keep")
                .ok();

        assertThat(repo.read("p") + repo.read("c")).isEqualTo("p\nc\n");
        assertThat(repo.ait("list").text()).contains("child").doesNotContain("parent");
    }
}
