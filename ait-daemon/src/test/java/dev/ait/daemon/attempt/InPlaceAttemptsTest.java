package dev.ait.daemon.attempt;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.agent.run.RunSpec;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InPlaceAttemptsTest {
    private static final String NUMBERS = "sub/numbers.txt";

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void aCommandRunsInTheCheckoutAndNothingIsCommitted() {
        String head = repo.checkout.head();
        repo.checkout.write("hello.txt", "hello\nmine\n");
        RunSpec spec =
                TestRun.spec(repo.services().adapters.shell(), "here", List.of("sh", "-c", "echo theirs >> hello.txt"));

        Attempt attempt = new TestRun(
                        repo, repo.caller(), repo.services().runStarter.startInPlace(repo.caller(), spec))
                .execute();

        assertThat(repo.checkout.read("hello.txt")).isEqualTo("hello\nmine\ntheirs\n");
        assertThat(repo.checkout.head()).isEqualTo(head);
        assertThat(repo.checkout.git("branch", "--list", "ait/*")).isEmpty();
        assertThat(attempt.verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
        assertThat(diff(attempt)).containsExactly("+theirs");
        assertThat(repo.services().finder.find(repo.caller(), null).id()).isEqualTo(attempt.id());
    }

    @Test
    void anAgentThatWasAskedNothingHasChangedNothing() {
        TestRun agent = repo.inPlace("idle");
        agent.hook("SessionStart", Map.of());
        repo.checkout.write("hello.txt", "mine\n");

        assertThat(diff(agent.finish())).isEmpty();
    }

    @Test
    void theVariableOverridesTheSetting() {
        repo.configure("run.in_place = true");

        assertThat(repo.services().runStarter.prefersInPlace(repo.caller())).isTrue();
        assertThat(repo.services().runStarter.prefersInPlace(repo.caller(repo.checkout.with("AIT_IN_PLACE", "0"))))
                .isFalse();
    }

    @Test
    void aProjectCannotTakeTheWorktreesAwayUnasked() {
        repo.checkout.commit(".ait.toml", "run.in_place = true");

        assertThat(repo.services().runStarter.prefersInPlace(repo.caller())).isFalse();
    }

    @Test
    void theDiffHasOnlyTheAgentsPartAlsoOnAnotherBranch() {
        Attempt attempt = workSideBySide();

        assertThat(diff(attempt)).containsExactly("-hello", "+made", "-2", "+two", "+eleven");
        repo.checkout.sh("git switch -qc topic; git add -A; git commit -qm All; git switch -q main");
        assertThat(diff(attempt)).containsExactly("-hello", "+made", "-2", "+two", "+eleven");
    }

    @Test
    void aRewindKeepsThePersonsChangesAndCanBeUndone() {
        Attempt attempt = workSideBySide();
        repo.checkout.sh("git add sub");
        String before = repo.checkout.sh("git status --short; git diff HEAD");

        repo.services().rewinder.rewind(repo.caller(), attempt.id(), "0");

        assertThat(repo.checkout.read(NUMBERS)).isEqualTo("one\n2\nthree\n4\n5\n6\n7\n8\n9\n10\ntwelve\n");
        assertThat(repo.checkout.git("status", "--short")).isEqualTo("M  sub/numbers.txt\n?? mine.txt");
        assertThat(diff(attempt)).isEmpty();
        repo.services().undoer.undo(repo.caller(), null);
        assertThat(repo.checkout.sh("git status --short; git diff HEAD")).isEqualTo(before);
    }

    @Test
    void aRewindToACheckpointKeepsTheEarlierOnes() {
        Attempt attempt = workSideBySide();

        repo.services().rewinder.rewind(repo.caller(), attempt.id(), "1");

        assertThat(diff(attempt)).containsExactly("-2", "+two");
    }

    @Test
    void aRewindBringsBackWhatTheAgentThrewAwayWithGitButNotAnotherBranch() {
        repo.checkout.sh(
                "git switch -qc other; echo other > other.txt; git add -A; git commit -qm Other; git switch -q main");
        repo.checkout.write("hello.txt", "hello\nunsaved\n");
        Attempt attempt = repo.inPlace("reckless")
                .prompt("Go")
                .shell("git checkout -- .")
                .shell("git switch -q other")
                .stop()
                .finish();

        repo.services().rewinder.rewind(repo.caller(), attempt.id(), "0");

        assertThat(repo.checkout.git("status", "--short")).isEqualTo("M hello.txt");
        assertThat(repo.checkout.read("hello.txt")).isEqualTo("hello\nunsaved\n");
    }

    @Test
    void twoAgentsInOneCheckoutKeepTheirChangesApart() {
        TestRun one = repo.inPlace("one").prompt("First");
        TestRun two = repo.inPlace("two").prompt("Second");

        one.call("Bash", Map.of("command", "./generate"), () -> {
            repo.checkout.write("generated.txt", "generated\n");
            two.replace("hello.txt", "hello", "howdy").shell("ls").stop();
        });

        assertThat(diff(one.stop().finish())).containsExactly("+generated");
        assertThat(diff(two.finish())).containsExactly("-hello", "+howdy");
    }

    @Test
    void twoEditsOfOneFileThatOverlapAreToldApartByTheirText() {
        TestRun one = repo.inPlace("one").prompt("First");
        TestRun two = repo.inPlace("two").prompt("Second");

        one.call("Edit", Map.of("file_path", NUMBERS, "new_string", "the first"), () -> {
            repo.checkout.sh("echo the first >> sub/numbers.txt");
            two.replace(NUMBERS, "5\n", "the second\n");
        });

        assertThat(diff(one.stop().finish())).containsExactly("+the first");
        assertThat(diff(two.stop().finish())).containsExactly("-5", "+the second");
    }

    @Test
    void whatWasSavedBeforeAProgramChangedTheFileIsNotTheAgents() {
        TestRun agent = repo.inPlace("format");
        repo.checkout.write("notes.txt", "mine\n");

        agent.call("Bash", Map.of("command", "./stamp"), () -> repo.checkout.sh("echo stamped >> notes.txt"));

        assertThat(diff(agent.stop().finish())).containsExactly("+stamped");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sed -i.bak s/2/two/ sub/*.txt",
                "cd sub && echo more >> numbers.txt",
                "rm -r sub",
                "git checkout ."
            })
    void aRewindKeepsWhatWasSavedJustBeforeACommandThatDoesNotListTheFile(String command) {
        TestRun agent = repo.inPlace("broad").prompt("Go").edit("a.txt", "a\n");
        repo.checkout.sh("echo mine >> sub/numbers.txt");
        String saved = repo.checkout.read(NUMBERS);

        repo.services()
                .rewinder
                .rewind(repo.caller(), agent.shell(command).stop().finish().id(), "0");

        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(saved);
    }

    @Test
    void aRewindOfARenameKeepsThePersonsEditUnderTheOldName() {
        String before = repo.checkout.read(NUMBERS);
        Attempt attempt = repo.inPlace("move")
                .prompt("Go")
                .shell("mv sub/numbers.txt moved.txt")
                .replace("moved.txt", "2\n", "two\n")
                .stop()
                .finish();
        repo.checkout.sh("echo mine >> moved.txt");

        repo.services().rewinder.rewind(repo.caller(), attempt.id(), "0");

        assertThat(repo.checkout.git("status", "--short")).isEqualTo("M sub/numbers.txt");
        assertThat(repo.checkout.read(NUMBERS)).isEqualTo(before + "mine\n");
    }

    @Test
    void aRewindFollowsAFileThatThePersonHasRenamed() {
        String before = repo.checkout.read(NUMBERS);
        Attempt attempt = repo.inPlace("spell")
                .prompt("Go")
                .replace(NUMBERS, "2\n", "two\n")
                .stop()
                .finish();
        repo.checkout.sh("mv sub/numbers.txt moved.txt");

        repo.services().rewinder.rewind(repo.caller(), attempt.id(), "0");

        assertThat(repo.checkout.read("moved.txt")).isEqualTo(before);
        assertThat(repo.checkout.path().resolve(NUMBERS)).doesNotExist();
    }

    @Test
    void hooksWorkWhileGitHoldsTheIndex() {
        TestRun agent = repo.inPlace("locked");
        repo.checkout.write(".git/index.lock", "");

        Attempt attempt = agent.prompt("Go")
                .edit("a.txt", "a\n")
                .shell("echo b > b.txt")
                .stop()
                .finish();

        assertThat(diff(attempt)).containsExactly("+a", "+b");
    }

    @Test
    void aFileThatIsNoTextAndHasChangedSinceStopsARewind() {
        Attempt attempt = repo.inPlace("draw")
                .prompt("Go")
                .edit("a.txt", "a\n")
                .edit("a.png", "\0one")
                .stop()
                .finish();
        repo.checkout.write("a.png", "\0two");

        assertRefused(
                ErrorCode.CONFLICT, () -> repo.services().rewinder.rewind(repo.caller(), attempt.id(), "0"), "a.png");
        assertThat(repo.checkout.has("a.txt")).isTrue();
    }

    /** The person works before, during and after the agent's turn, on the lines next to the agent's. */
    private Attempt workSideBySide() {
        repo.checkout.sh("sed -i.old 1s/1/one/ sub/numbers.txt; rm sub/numbers.txt.old");
        TestRun agent = repo.inPlace("beside").prompt("Go").replace(NUMBERS, "2\n", "two\n");
        repo.checkout.write(NUMBERS, repo.checkout.read(NUMBERS).replace("3", "three"));
        repo.checkout.write("mine.txt", "mine\n");
        agent.shell("echo eleven >> sub/numbers.txt; echo made > made.txt; rm hello.txt")
                .stop();
        repo.checkout.sh("echo twelve >> sub/numbers.txt");
        return agent.finish();
    }

    private List<String> diff(Attempt attempt) {
        AttemptReader.Span span = repo.services().reader.span(repo.caller(), attempt);
        return repo.checkout
                .git("diff", span.base(), span.tree())
                .lines()
                .filter(line -> line.matches("[-+]\\w.*"))
                .toList();
    }
}
