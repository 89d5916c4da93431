package dev.ait.daemon.provenance.match;

import static dev.ait.daemon.provenance.Blames.attributed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.provenance.Blames;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RewriteMatcherTest {
    private static final String CHECK = "int check(struct token *t) {\n  return valid(t, now()) && !revoked(t);\n}\n";

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void anAmendedAndRenamedFileKeepsOnlyTheLinesThatTheAgentWrote() {
        repo.promote(repo.attempt("poem", "printf 'roses are red\\nviolets are blue\\n' > poem.txt"));

        repo.checkout.sh("echo 'sugar is sweet' >> poem.txt; git commit -qa --amend --no-edit;"
                + " git mv poem.txt verse.txt; git commit -qm Rename");

        assertThat(attributed(repo, "verse.txt"))
                .containsExactly("roses are red: agent matched", "violets are blue: agent matched");
        assertThat(Blames.of(repo, "verse.txt").lines().get(2).evidence()).isEqualTo(Blame.Evidence.NONE);
    }

    @Test
    void authorsSurviveASquashUnderAnotherName() {
        squashCheckIntoTokenFile();
        repo.restart();

        assertThat(attributed(repo, "token.c"))
                .containsExactly(
                        "int check(struct token *t) {: agent matched Edit",
                        "return valid(t, now()) && !revoked(t);: agent matched Edit",
                        "}: agent matched Edit",
                        "/* reviewed by hand */: human matched");
    }

    @Test
    void aReformattedLineKeepsItsAuthorAndAChangedOneDoesNot() {
        squashCheckIntoTokenFile();

        repo.checkout.commit(
                "token.c",
                repo.checkout.read("token.c").replace("  return", "\treturn").replace(" && ", "\n\t\t&& "));
        repo.checkout.commit("token.c", repo.checkout.read("token.c").replace("int check", "bool check"));

        assertThat(attributed(repo, "token.c"))
                .containsExactly(
                        "return valid(t, now()): agent matched Edit",
                        "&& !revoked(t);: agent matched Edit",
                        "}: agent matched Edit",
                        "/* reviewed by hand */: human matched");
    }

    @Test
    void equalAndMovedLinesStayWithTheirWritersThroughASquash() {
        String old = "int old_and_moved_by_the_agent;\n";
        String typed = "int typed_by_a_person_at_last;\n";
        String door = "int a;\nclose();\nvoid door(void) {\n";
        String open = "  open_it_wide_for_everybody();\n";
        repo.checkout.commit("list.c", old + door + "  close();\n}\n");
        TestRun agent = repo.agent("equal")
                .prompt("Open")
                .edit("list.c", old + door + open + "}\n")
                .shell("git commit -qam Open")
                .stop();
        agent.dir().write("list.c", old + door + open + "}\n" + typed);
        agent.prompt("Close")
                .edit("list.c", typed + door + open + "  close();\n}\n" + old)
                .shell("echo 'int b;' >> list.c")
                .stop()
                .finish();

        repo.checkout.sh("git merge -q --squash ait/equal; git commit -qm Doors");

        // The squash's diff mistakes the new close() for the one that the agent had removed.
        assertThat(attributed(repo, "list.c"))
                .containsExactly(
                        "int typed_by_a_person_at_last;: human matched",
                        "open_it_wide_for_everybody();: agent matched Edit",
                        "close();: agent matched Edit",
                        "int b;: agent matched Bash");
        repo.checkout.commit("list.c", repo.checkout.read("list.c").replace(open, "") + open);
        assertThat(attributed(repo, "list.c")).last().isEqualTo("open_it_wide_for_everybody();: agent matched Edit");
    }

    @Test
    void oneCommonLineIsNotEnoughToCreditAnAgent() {
        repo.attempt("lone", "echo 'return null;' >> hello.txt");

        repo.checkout.commit("hello.txt", "hello\nreturn null;\n");

        assertThat(attributed(repo, "hello.txt")).isEmpty();
    }

    @Test
    void aSquashOfOneShortLineIsMatchedOnlyInItsPlace() {
        repo.attempt("fix", "sed s/5/n=5/ sub/numbers.txt > new; mv new sub/numbers.txt");

        repo.checkout.sh("git merge -q --squash ait/fix; git commit -qm 'The title'");
        assertThat(attributed(repo, "sub/numbers.txt")).containsExactly("n=5: agent matched");

        repo.checkout.sh("git reset -q --hard HEAD^; echo n=5 >> sub/numbers.txt; git commit -qam Mine");
        assertThat(attributed(repo, "sub/numbers.txt")).isEmpty();
    }

    @Test
    void whatAReviewLeftOfTheWorkIsMatched() {
        repo.agent("three")
                .edit("auth.c", CHECK + "one(of_two);\nthat(the_review);\ndrops(again);\nfor(good);\n")
                .finish();

        repo.checkout.commit("auth.c", CHECK);

        assertThat(attributed(repo, "auth.c")).hasSize(3);
    }

    @Test
    void theReflogLinksAnAmendedCommitWithANewMessage() {
        repo.promote(repo.agent("short")
                .edit("a.py", "def f(x):\n  y = x\n  return y\n")
                .finish());

        repo.checkout.write("a.py", "def f(x):\n  y = x\n  return -y\nz = 1\nw = 2\n");
        repo.checkout.sh("GIT_COMMITTER_DATE=$(git log -1 --format=%aI) git commit -qa --amend -m Other");

        assertThat(attributed(repo, "a.py"))
                .containsExactly("def f(x):: agent matched Edit", "y = x: agent matched Edit");
    }

    @Test
    void aPartOfTheWorkIsMatchedAmongMoreLinesOfAPerson() {
        repo.agent("three")
                .edit("hello.txt", "hello\n" + CHECK + "one(of_two);\nthat(the_review);\ndrops(again);\nfor(good);\n")
                .finish();
        repo.checkout.commit("hello.txt", "hello\n" + CHECK + "mine();\n".repeat(20));

        assertThat(attributed(repo, "hello.txt")).hasSize(3);
    }

    @Test
    void oneOfTwoSmallChangesIsMatched() {
        repo.attempt("fix", "sed s/5/count=5/ sub/numbers.txt > new; mv new sub/numbers.txt; echo more >> hello.txt");
        repo.checkout.sh("git checkout ait/fix -- sub; git commit -qm 'The title'");

        assertThat(attributed(repo, "sub/numbers.txt")).containsExactly("count=5: agent matched");
    }

    @Test
    void theReflogLinksWhatIsCommittedAgainAfterAReset() {
        repo.promote(repo.agent("short")
                .edit("hello.txt", "hello\nkept = 1\none = 2\ntwo = 3\n")
                .finish());
        repo.checkout.sh("""
                git reset -q HEAD^; git commit -q --allow-empty -m Between; printf 'hello\\nkept = 1\\nmine = 2\\n' > hello.txt
                git commit -qam Again --date=@$(($(git log -1 --format=%at ORIG_HEAD) + 60))""");

        assertThat(attributed(repo, "hello.txt")).containsExactly("kept = 1: agent matched Edit");
    }

    @Test
    void aPersonsCopiesOfAnAgentsLinesAreNotTheAgents() {
        repo.promote(writeCheck());
        String landed = repo.checkout.read("auth.c");

        repo.checkout.commit("copy.c", landed);
        repo.checkout.commit("auth.c", landed + "int other;\n" + landed);

        assertThat(attributed(repo, "copy.c")).isEmpty();
        assertThat(attributed(repo, "auth.c")).hasSize(4);
    }

    /** An attempt in which the agent writes a function and a person adds a comment. */
    private Attempt writeCheck() {
        TestRun agent =
                repo.agent("check").prompt("Add a check").edit("auth.c", CHECK).stop();
        agent.dir().write("auth.c", CHECK + "/* reviewed by hand */\n");
        return agent.finish();
    }

    private void squashCheckIntoTokenFile() {
        writeCheck();
        repo.checkout.sh("git merge -q --squash ait/check; git mv auth.c token.c;"
                + " printf 'void logout(void) {\\n}\\n' >> token.c; git commit -qam Tokens");
    }
}
