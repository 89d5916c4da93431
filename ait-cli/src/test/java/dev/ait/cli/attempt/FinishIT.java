package dev.ait.cli.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.Check;
import dev.ait.schema.result.PromotionPlan;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Ways to finish an attempt: strategies, staging, checks, messages, names and pull requests. */
class FinishIT {
    private static final String TWO_COMMITS =
            "echo a > a; git add a; git commit -qm First -m 'Entire-Checkpoint: 4be0c7a91d3f'; echo b > b";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void preMergeJudgesTheVeryTreeThatLandsAndARefusalChangesNothing() {
        box.outside()
                .write(
                        "home/.config/ait/config.toml",
                        "[hooks]\npre_merge = ['ls > $HOME/seen; echo checking; test ! -e later || test -e $HOME/pass']\npost_merge = ['pwd > $HOME/merged']\n");
        Attempt attempt = repo.attempt("work", TWO_COMMITS);
        Shell worktree = repo.in(attempt.workspace());
        worktree.write("draft", "not for landing\n");
        String main = repo.commit("later", "later\n");

        for (String strategy : List.of("rebase", "squash", "merge")) {
            repo.ait("attempt", "promote", "--stage", "tracked", "--strategy", strategy)
                    .refused("checking", "pre_merge hook failed");
            assertThat(box.outside().read("home/seen").lines()).containsExactly("a", "b", "hello.txt", "later", "sub");
            assertThat(worktree.head()).isEqualTo(attempt.headOid());
            assertThat(worktree.git("status", "--porcelain")).isEqualTo("?? draft");
            assertThat(repo.head()).isEqualTo(main);
        }
        assertThat(repo.ait("history", "--json").json()).isEmpty();
        assertThat(repo.ait("attempt", "log").text())
                .contains("onto main at " + main.substring(0, 8), "by ait", "(a rebase)")
                .doesNotContain("changed");
        worktree.sh("mv draft ..").ok();
        assertThat(worktree.ait("statusline").text()).endsWith("✗1");
        worktree.sh("mv ../draft .").ok();

        box.outside().write("home/pass", "");
        worktree.write("a", "tracked edit\n");
        CommandResult landed =
                repo.ait("attempt", "promote", "--stage", "tracked").ok();

        List<Check> checks = landed.as(AttemptDetail.class).checks();
        assertThat(checks).extracting(Check::passed).containsExactly(false, false, false, true);
        assertThat(checks.get(3).treeOid()).isEqualTo(repo.git("rev-parse", "HEAD^{tree}"));
        assertThat(repo.read("a")).isEqualTo("tracked edit\n");
        assertThat(repo.has("draft")).isFalse();
        assertThat(worktree.read("draft")).isEqualTo("not for landing\n");
        assertThat(landed.err()).contains("the worktree stays");
        assertThat(box.outside().read("home/merged").strip())
                .isEqualTo(repo.dir().toString());
        assertThat(repo.ait("attempt", "logs", "work", "--hooks").text()).contains("checking", "[status 1]");
    }

    @Test
    void aCheckThatIsInterruptedOrOutlivesTheDaemonLandsNothing() {
        box.outside()
                .write(
                        "home/.config/ait/config.toml",
                        "[hooks]\npre_merge = ['echo $$ > $HOME/pid; mv $HOME/pid $HOME/checking; exec sleep 200']\n");
        Attempt attempt = repo.attempt("work", TWO_COMMITS);
        Shell worktree = repo.in(attempt.workspace());
        worktree.write("draft", "draft\n");
        String main = repo.commit("later", "later\n");

        for (boolean crash : List.of(false, true)) {
            RunningProcess promotion =
                    repo.start("ait", "attempt", "promote", "--strategy", "squash", "--stage", "none");
            Await.file(box.home().resolve("checking"));
            ProcessHandle check = ProcessHandle.of(Long.parseLong(box.outside()
                            .sh("cat home/checking; rm home/checking")
                            .text()))
                    .orElseThrow();
            if (crash) {
                box.killDaemon();
                check.destroy();
            } else {
                promotion.handle().destroy();
            }
            Await.end(check);
            repo.ait("attempt", "verify").ok();
            assertThat(worktree.head()).isEqualTo(attempt.headOid());
            assertThat(worktree.git("status", "--porcelain")).isEqualTo("?? draft");
            assertThat(repo.head()).isEqualTo(main);
        }
    }

    @Test
    void aDryRunPredictsAndChangesNothing() {
        Attempt attempt = repo.attempt("work", "echo agent > hello.txt; exit 1");
        String refs = repo.git("for-each-ref");

        assertThat(repo.ait("attempt", "promote", "--dry-run")
                        .ok()
                        .as(PromotionPlan.class)
                        .files())
                .containsExactly("hello.txt");
        repo.write("hello.txt", "mine\n");
        assertThat(repo.ait("attempt", "promote", "--dry-run")
                        .exits(1)
                        .as(PromotionPlan.class)
                        .obstacles())
                .containsExactly("hello.txt");
        assertThat(repo.git("for-each-ref")).isEqualTo(refs);
        repo.git("commit", "-qam", "Mine");
        assertThat(repo.ait("attempt", "promote", "--dry-run", "--format", "text")
                        .exits(1)
                        .out())
                .contains("would not land", "Conflicts  hello.txt");
        assertThat(repo.in(attempt.workspace()).git("status", "--porcelain")).isEqualTo("M hello.txt");

        repo.ait("attempt", "rebase", "--merge").refused("hello.txt", "--continue");
        repo.in(attempt.workspace()).write("hello.txt", "both\n");
        repo.ait("attempt", "rebase", "--continue").ok();
        assertThat(repo.git("rev-parse", "ait/work^2")).isEqualTo(repo.head());
    }

    @Test
    void testsRunOnOneAttemptOrOnSeveralCombined() {
        repo.attempt("one", "echo 1 > one");
        repo.attempt("two", "echo 2 > two; exit 1");
        repo.attempt("clash", "echo other > one");

        repo.ait("attempt", "test", "one", "--", "cat", "one", "two").exits(1);
        assertThat(repo.ait("attempt", "test", "--combine", "one", "two", "--", "cat", "one", "two")
                        .text())
                .isEqualTo("1\n2");
        repo.ait("attempt", "test", "--combine", "one", "clash", "--", "true").refused("clash conflicts", "one");
        repo.ait("attempt", "test", "one").exits(2);

        assertThat(repo.show("one").checks())
                .extracting(Check::source, Check::passed)
                .containsExactly(
                        org.assertj.core.groups.Tuple.tuple("test", false),
                        org.assertj.core.groups.Tuple.tuple("combined", true));
        assertThat(repo.git("worktree", "list").lines()).hasSize(4);
    }

    @Test
    void renamingMovesTheBranchAndTheWorktreeWithAllInIt() {
        Attempt attempt = repo.attempt("old", "touch a");
        repo.attempt("taken", "touch b");
        repo.in(attempt.workspace()).write("draft", "draft\n");

        repo.ait("attempt", "rename", "old", "taken").refused("is taken");
        repo.ait("attempt", "rename", "old", "new").ok();

        assertThat(repo.in(".ait/worktrees/new").git("status", "--porcelain", "--branch"))
                .isEqualTo("## ait/new\n?? draft");
        assertThat(repo.git("worktree", "list")).doesNotContain("old", "prunable");
        repo.ait("attempt", "promote", "new").ok();
        assertThat(repo.read("draft")).isEqualTo("draft\n");
    }

    @Test
    void aPullRequestIsPushedAndDescribedAndItsBranchGoesOnlyOnceMerged() {
        repo.sh("git init -q --bare ../origin.git && git remote add origin ../origin.git && git push -q origin main")
                .ok();
        String config = repo.read(".git/config");
        repo.attempt("merged", TWO_COMMITS);
        repo.attempt("open", "touch c");
        repo.ait("attempt", "pr", "merged").refused("gh");
        box.outside().script("bin/gh", "printf '%s\\n' \"$@\" > $HOME/gh-args; echo https://example.com/pull/1");
        repo.ait("attempt", "test", "merged", "--", "true").ok();

        repo.ait("attempt", "pr", "open").ok();
        assertThat(repo.ait("attempt", "pr", "merged").text()).isEqualTo("Opened https://example.com/pull/1");

        assertThat(box.outside().read("home/gh-args"))
                .startsWith("pr\ncreate\n--head\nait/merged\n--base\nmain\n--title\nTry merged\n")
                .contains("Check passed", "2 files changed");
        assertThat(repo.read(".git/config")).isEqualTo(config);

        box.outside()
                .sh(
                        "git clone -q origin.git host && cd host && git merge -q --squash origin/ait/merged && git commit -qm Hosted && echo again > a && git commit -qam Later && git push -q")
                .ok();
        repo.ait("attempt", "promote", "open").ok();
        assertThat(repo.ait("clean").text()).contains("landed on origin/main", "not merged on origin");
        assertThat(box.outside()
                        .in("origin.git")
                        .git("branch", "--format=%(refname:short)")
                        .lines())
                .containsExactly("ait/open", "main");
    }
}
