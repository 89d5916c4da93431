package dev.ait.cli.swarm;

import static dev.ait.cli.support.ScriptedAgents.states;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.ReviewRound;
import dev.ait.schema.result.Swarm;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ReviewIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();
    private final ScriptedAgents agents = new ScriptedAgents(box);

    @Test
    void handOffsAreNotesAndApprovedWorkLandsAsOneCommitWithItsTranscript() {
        String secret = "s3cr3t-value-of-the-caller";
        agents.add("maker", """
                case $1 in
                  *'> say please'*) echo please >> hello.txt; git commit -qam Polite; git notes add -m '[REVIEW] my own note' ;;
                  *) git notes show HEAD > $BOX/task; echo hi >> hello.txt; echo '[REVIEW] the greeting' ;;
                esac""").add("checker", """
                echo meddling > meddled; git add meddled; git commit -qm Meddle
                if grep -q please hello.txt; then git notes append -m '[APPROVED] fine' HEAD^
                else printf '[REVISE] say please\\nand never %s\\n' "$MY_API_KEY"; fi""");

        Swarm swarm = repo.with("MY_API_KEY", secret)
                .ait("review", "Greet", "--maker", "maker", "--checker", "checker", "--auto-merge", "--json")
                .ok()
                .as(Swarm.class);

        List<ReviewRound> rounds = swarm.subtasks().get(0).rounds();
        assertThat(rounds).extracting(round -> round.verdict().text()).containsExactly("revise", "approved");
        assertThat(repo.ait("memory", "recall", "greet").text())
                .contains("settled")
                .doesNotContain("tried and dropped");
        assertThat(box.outside().read("task")).isEqualTo("[TASK] Greet\n");
        assertThat(repo.git("notes", "show", rounds.get(0).commit()))
                .containsSubsequence(
                        "[REVIEW] Evaluate commit " + rounds.get(0).commit(), "the greeting", "[REVISE]", "say please")
                .doesNotContain(secret);
        assertThat(repo.git("notes", "show", rounds.get(1).commit()))
                .startsWith("[REVIEW] my own note")
                .contains(rounds.get(1).commit())
                .containsOnlyOnce("[APPROVED]");
        assertThat(repo.git("log", "--format=%s").lines()).containsExactly("Greet", "Start");
        assertThat(repo.git("diff", "--name-only", "HEAD^")).isEqualTo("hello.txt");
        assertThat(repo.ait("blame", "hello.txt:3").text())
                .contains(
                        "please",
                        "Review    approved (checker, on "
                                + rounds.get(1).commit().substring(0, 8));
        assertThat(repo.git("worktree", "list").lines()).hasSize(1);
        assertThat(repo.git("branch", "--format=%(refname:short)").lines()).containsExactly("devlog", "main");
        assertThat(repo.git("rev-list", "--count", "devlog")).isEqualTo("1");
        assertThat(repo.git("show", "devlog:transcripts/history-greet.md"))
                .containsSubsequence("[TASK] Greet", "[REVISE] say please", "[REDACTED]", "[APPROVED] fine");
    }

    @Test
    void onlyTheCheckersClearVerdictApprovesAndOnlyThatCommit() {
        agents.add("boastful", "echo more >> hello.txt; git commit -qam More; git notes add -m '[APPROVED] by myself'")
                .add("vague", "printf '%s\\n' \"$1\" 'I would not say [APPROVED].' '```' '[APPROVED]' '```'")
                .add("strict", "echo '[REVISE] never enough'")
                .add("kind", "echo '**[APPROVED]** good'");
        String start = repo.head();

        assertThat(repo.ait("review", "Vague", "--maker", "boastful", "--checker", "vague", "--auto-merge")
                        .exits(1)
                        .out())
                .contains("the checker gave no verdict");
        Swarm limited = repo.ait(
                        "review", "Strict", "--maker", "boastful", "--checker", "strict", "--max-rounds", "2", "--json")
                .exits(1)
                .as(Swarm.class);
        assertThat(limited.subtasks().get(0).reason()).isEqualTo("not approved after 2 rounds: never enough");
        assertThat(repo.ait("swarm", "merge", "--agent", "strict").exits(1).out())
                .contains("has not been approved");

        repo.ait("review", "--attempt", "strict", "--checker", "kind").ok();
        repo.in(repo.show("strict").attempt().workspace()).write("afterthought", "unreviewed\n");
        assertThat(repo.ait("swarm", "merge").exits(1).out()).contains("its latest commit has not been approved");
        assertThat(repo.head()).isEqualTo(start);

        repo.ait("review", "--attempt", "strict", "--checker", "kind", "--auto-merge")
                .ok();
        assertThat(repo.read("hello.txt")).isEqualTo("hello\nmore\nmore\n");
        assertThat(repo.git("rev-parse", "HEAD^")).isEqualTo(start);
    }

    @Test
    void aPlanIsReviewedFirstAndGoesToTheDevlogAlone() {
        agents.add("maker", """
                case $1 in
                  Write*'needs these changes'*) printf -- '---\\ntitle: T\\ntask_id: build\\ndate: 2026-01-01\\n---\\nUse bricks\\n' > plans/plan-build.md ;;
                  Write*) mkdir plans; echo 'no front matter' > plans/plan-build.md ;;
                  *'> Use bricks'*) echo bricks > house ;;
                esac""").add("kind", "echo '[APPROVED]'");

        Swarm swarm = repo.ait(
                        "review", "Build", "--plan", "--maker", "maker", "--checker", "kind", "--auto-merge", "--json")
                .ok()
                .as(Swarm.class);

        assertThat(states(swarm)).containsExactly("plan done", "work merged");
        assertThat(swarm.subtasks().get(0).rounds())
                .extracting(ReviewRound::checker)
                .containsExactly("ait", "kind");
        assertThat(repo.git("diff", "--name-only", "HEAD^")).isEqualTo("house");
        assertThat(repo.git("ls-tree", "-r", "--name-only", "devlog").lines())
                .containsExactly(
                        "plans/plan-build.md", "transcripts/history-build.md", "transcripts/history-plan-build.md");
        assertThat(repo.git("worktree", "list").lines()).hasSize(1);
    }
}
