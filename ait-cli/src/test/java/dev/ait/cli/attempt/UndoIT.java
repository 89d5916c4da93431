package dev.ait.cli.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.HistoryEntry;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code ait history} and {@code ait undo}. */
class UndoIT {
    private static final String STATE =
            "git rev-parse HEAD; git branch --show-current; git status --porcelain=v2 --ignored; git diff HEAD; git diff --cached";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void aPromotionIsUndoneAndDoneAgain() {
        repo.commit(".gitignore", "*.log\n");
        Attempt attempt = repo.attempt(
                "work",
                "echo a > a; git add a; git commit -qm A; echo agent > hello.txt; echo built > build.log; echo K=1 > .env");
        Shell worktree = repo.in(attempt.workspace());
        repo.commit("later.txt", "later\n");
        repo.write("sub/numbers.txt", "the user's edit\n");
        String checkoutBefore = repo.sh(STATE).text();
        String worktreeBefore = worktree.sh(STATE).text();
        repo.ait("attempt", "promote", "--strategy", "squash").ok();
        String checkoutAfter = repo.sh(STATE).text();

        assertThat(repo.ait("undo").text()).endsWith("undo: promote work to main");

        assertThat(repo.sh(STATE).text()).isEqualTo(checkoutBefore);
        assertThat(worktree.sh(STATE).text()).isEqualTo(worktreeBefore);
        assertThat(worktree.read("build.log") + worktree.read(".env")).isEqualTo("built\nK=1\n");
        assertThat(repo.show("work").attempt())
                .extracting(Attempt::verifiedStatus, Attempt::baseRefOid, Attempt::resultPromotionRef)
                .containsExactly(VerifiedStatus.SUCCEEDED, attempt.baseRefOid(), null);
        repo.ait("undo", "1").refused("already been undone");
        assertThat(repo.ait("attempt", "log", "work", "--json").json().findValuesAsText("kind"))
                .containsSubsequence("promoted", "undone");

        repo.ait("undo").ok();

        assertThat(repo.sh(STATE).text()).isEqualTo(checkoutAfter);
        assertThat(attempt.workspace()).doesNotExist();
        assertThat(repo.show("work").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(repo.ait("blame", "hello.txt", "--json")
                        .json()
                        .at("/lines/0/origin")
                        .asText())
                .isEqualTo("agent");
        assertThat(repo.ait("history", "--json").as(HistoryEntry[].class))
                .extracting(HistoryEntry::undoneBy)
                .containsExactly(null, 3L, null);
    }

    @Test
    void eachOperationOnAnAttemptGoesBackToTheVeryStateBeforeIt() {
        Shell worktree = repo.in(repo.attempt("work", "echo a > a; git add a; git commit -qm A; echo b > b")
                .workspace());
        repo.commit("later.txt", "later\n");

        for (String operation : List.of("rebase", "rebase --merge", "squash", "uncommit", "discard")) {
            if (operation.equals("squash")) {
                worktree.sh("echo staged > a; git add a; echo edited > a; echo new > untracked; rm b")
                        .ok();
            }
            String before = worktree.sh(STATE).text();
            repo.sh("ait attempt " + operation).ok();
            assertThat(worktree.has("") ? worktree.sh(STATE).text() : "gone")
                    .as(operation)
                    .isNotEqualTo(before);
            repo.ait("undo").ok();
            assertThat(worktree.sh(STATE).text()).as(operation).isEqualTo(before);
        }

        repo.ait("attempt", "discard").ok();
        repo.sh("ait clean --empty-trash && git reflog expire --expire=now --all && git gc -q --prune=now && ait undo")
                .ok();
        assertThat(worktree.read("a") + worktree.git("show", ":a") + worktree.read("untracked"))
                .isEqualTo("edited\nstagednew\n");
    }

    @Test
    void adoptionMovesThePersonsChangesAndUndoBringsThemBack() {
        repo.sh(
                        "echo staged > hello.txt; git add hello.txt; echo edited >> hello.txt; echo new > new.txt; rm sub/numbers.txt; echo K=1 > .env")
                .ok();
        String before = repo.sh(STATE + "| grep -v .ait").text().replace("! .ait/\n", "");
        String intent =
                repo.ait("intent", "new", "Carry on").json().get("intent_id").asText();

        Shell worktree = repo.in(repo.ait("attempt", "new", intent, "--adopt", "--agent-id", "bot:one")
                .json()
                .get("workspace_ref")
                .asText());

        assertThat(repo.git("status", "--porcelain")).isEqualTo("?? .env");
        assertThat(worktree.git("status", "--porcelain").lines())
                .containsExactly("MM hello.txt", " D sub/numbers.txt", "?? new.txt");

        repo.ait("undo").ok();
        assertThat(repo.sh(STATE).text().replace("! .ait/\n", "")).isEqualTo(before);
        assertThat(worktree.git("status", "--porcelain")).isEmpty();

        repo.ait("undo").ok();
        worktree.write("agent.txt", "by the agent\n");
        repo.ait("undo").refused("has changed since", "git apply");
        repo.ait("attempt", "promote").ok();
        assertThat(repo.ait("blame", "new.txt", "--json")
                        .json()
                        .at("/lines/0/origin")
                        .asText())
                .isEqualTo("human");
        assertThat(repo.ait("blame", "agent.txt", "--json")
                        .json()
                        .at("/lines/0/origin")
                        .asText())
                .isEqualTo("agent");
    }

    @Test
    void anUndoThatACrashCutsShortIsFinishedAtTheNextStart() {
        String before = repo.head();
        Attempt attempt = repo.attempt("work", "echo a > a");
        repo.ait("attempt", "promote").ok();
        repo.script(
                ".git/hooks/reference-transaction",
                "[ $1 = committed ] && grep -q refs/heads/main && rm \"$0\" && kill -9 $(cat .git/ait/daemon.lock); exit 0");

        repo.ait("undo").exits(1);

        assertThat(repo.show("work").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
        assertThat(repo.head()).isEqualTo(before);
        assertThat(attempt.workspace().resolve("a")).hasContent("a");
        repo.ait("undo").ok();
        assertThat(repo.read("a")).isEqualTo("a\n");
    }
}
