package dev.ait.daemon.agent.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.repo.git.transfer.WorkState;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.daemon.workspace.host.FromWorker;
import dev.ait.daemon.workspace.host.Link;
import dev.ait.daemon.workspace.host.ToWorker;
import dev.ait.schema.Build;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Home's guards, against a stand-in for a worker that sends what the real one never does. */
class UntrustedWorkerTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    final TestHosts hosts = new TestHosts(repo);

    /** Runs a script in a clone that prints a tree, and sends that as the files, in a pack made with these options. */
    private void sendFiles(Link<ToWorker, Object> link, WorkState start, String script, String packing) {
        repo.outside.sh("git clone -q repo clone");
        Dir clone = repo.outside.in("clone");
        String tree = clone.sh(script);
        clone.sh(packing.formatted(tree) + " > ../sent.pack");
        link.sendPack(out -> {
            try {
                return Files.copy(repo.outside.path().resolve("sent.pack"), out);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        link.send(new FromWorker.Snapshot(new WorkState(start.head(), start.index(), tree)));
    }

    private void assertRefused(String words) {
        String refs = repo.checkout.git("for-each-ref");

        TestHosts.Outcome run = hosts.run("rogue", "job", "true");

        assertThat(run.output()).contains("error: the host", words).doesNotContain("retry");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.attempt().workspacePresent()).as("it changed nothing").isFalse();
        assertThat(repo.checkout.git("for-each-ref", "refs/heads", "refs/tags")).isEqualTo(refs);
        assertThat(repo.checkout.git("status", "--porcelain")).isEmpty();
    }

    static Stream<Arguments> badFiles() {
        String whole = "echo %s | git pack-objects -q --revs --window=0 --stdout";
        String inner = "t=$(printf '100644 blob %s\\tf' $(echo x | git hash-object -w --stdin) | git mktree); ";
        return Stream.of(
                Arguments.of(inner + "printf '040000 tree %s\\t..' $t | git mktree", whole, "malformed"),
                Arguments.of(inner + "printf '040000 tree %s\\t.GIT' $t | git mktree", whole, "malformed"),
                Arguments.of(inner + "echo $t", "echo %s | git pack-objects -q --stdout", "incomplete"),
                Arguments.of("git rev-parse HEAD:hello.txt", whole, "of the wrong kind"),
                Arguments.of("echo no > f; git add f; git write-tree", "echo PACK not a pack %s", "damaged"),
                Arguments.of(
                        "seq 1000 > a; seq 1001 > b; git add a b; git write-tree",
                        "echo %s | git pack-objects -q --revs --stdout",
                        "has deltas"),
                Arguments.of(
                        "head -c 2000000 /dev/zero > z; git add z; git write-tree", whole, "more than 1 MiB of files"),
                Arguments.of(
                        inner
                                + "for i in $(seq 40); do t=$(printf '040000 tree %s\\ta\\n040000 tree %s\\tb' $t $t | git mktree); done; echo $t",
                        whole,
                        "more than 1 MiB of files"));
    }

    @ParameterizedTest
    @MethodSource("badFiles")
    void filesThatLeaveTheWorktreeOrExpandWithoutLimitAreRefused(String script, String packing, String words) {
        hosts.rogue("rogue", "max_megabytes = 1", (link, start) -> sendFiles(link, start, script, packing));

        assertRefused(words);
    }

    static Stream<Arguments> badMessages() {
        String oid = "a".repeat(40);
        return Stream.of(
                Arguments.of(Map.of("type", "Promote"), "cannot read"),
                Arguments.of(Map.of("type", "Output"), "cannot read"),
                Arguments.of(
                        Map.of("type", "Snapshot", "state", Map.of("head", "main", "index", oid, "files", oid)),
                        "cannot read"),
                Arguments.of(new FromWorker.Snapshot(new WorkState(oid, oid, oid)), "without its objects"),
                Arguments.of(new FromWorker.Cached(List.of()), "out of turn"),
                Arguments.of(new FromWorker.Output("x".repeat(2 << 20), false), "more than 1 MiB"),
                Arguments.of(new FromWorker.Transcript("../../../config", true, "x"), "bad name"),
                Arguments.of(new FromWorker.Transcript("/config", true, "x"), "bad name"));
    }

    @ParameterizedTest(name = "{index}: {1}")
    @MethodSource("badMessages")
    void aMessageThatIsMalformedOrTooLargeEndsTheRun(Object message, String words) {
        hosts.rogue("rogue", "max_megabytes = 1", (link, start) -> link.send(message));

        assertRefused(words);
    }

    @Test
    void textAfterTheGreetingIsNamedAsTheCause() {
        hosts.script(
                "rogue",
                "echo 'ait worker 1 %s'; echo 'You have new mail.'; exec cat >/dev/null"
                        .formatted(Build.current().version()),
                "");

        assertRefused("nothing but the worker may write");
    }

    @Test
    void aHookReadsNothingAtHomeThroughALinkOrATranscript() {
        Path notes = repo.outside.write("private/notes.jsonl", """
                {"type":"assistant","timestamp":"2999-01-01T00:00:00Z","message":{"id":"1","usage":{"input_tokens":5}}}
                """);
        hosts.rogue("rogue", "", (link, start) -> {
            sendFiles(
                    link,
                    start,
                    "ln -s %s link; git add link; git write-tree".formatted(notes.getParent()),
                    "echo %s | git pack-objects -q --revs --window=0 --stdout");
            for (String event : List.of("PreToolUse", "PostToolUse", "Stop")) {
                link.send(new FromWorker.Hook(
                        1,
                        Json.compact(Map.of(
                                "hook_event_name",
                                event,
                                "session_id",
                                "one",
                                "transcript_path",
                                "/../../../../../.." + notes,
                                "tool_name",
                                "Edit",
                                "tool_input",
                                Map.of("file_path", "link/notes.jsonl"))),
                        false));
            }
        });

        Attempt attempt = hosts.run(
                        repo.caller(),
                        "rogue",
                        TestRun.spec(
                                repo.services().adapters.get("claude-code"), "job", List.of("claude", "-p", "Greet")))
                .attempt();

        assertThat(repo.services().reader.detail(attempt.id()).evidenceSummary().observedToolCalls())
                .isEqualTo(1);
        assertThat(attempt.tokens()).isNull();
        assertThat(repo.checkout.sh("git cat-file --batch-all-objects --batch")).doesNotContain("input_tokens");
    }
}
