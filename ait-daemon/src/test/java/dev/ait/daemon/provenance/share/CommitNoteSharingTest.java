package dev.ait.daemon.provenance.share;

import static dev.ait.daemon.provenance.Blames.attributed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.agent.run.RunSpec;
import dev.ait.daemon.provenance.Blames;
import dev.ait.daemon.provenance.note.CommitNoteStore;
import dev.ait.daemon.repo.git.content.CommitList;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.Shared;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CommitNoteSharingTest {
    private static final CommitNoteSharing.Options DEFAULT = new CommitNoteSharing.Options(null, null, false);

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @RegisterExtension
    final TestRepo colleague = new TestRepo();

    private final Dir remote = repo.outside.in("remote.git");

    @BeforeEach
    void addRemote() {
        repo.outside.git("clone", "-q", "--bare", "repo", "remote.git");
        repo.checkout.git("remote", "add", "origin", remote.path().toString());
        colleague.checkout.git("remote", "add", "origin", remote.path().toString());
    }

    @Test
    void onceSharingIsOnNotesFollowAPushAndAClonesBlameSaysSo() {
        Attempt attempt = repo.agent("greet")
                .prompt("A whisper")
                .edit("a.txt", "a\n")
                .stop()
                .finish();
        repo.checkout.git("push", "-q", "origin", "ait/greet:topic");
        colleague.checkout.git("pull", "-q", "origin", "topic");
        repo.services().sharing.followPush(repo.caller(), "origin", attempt.headOid());
        assertThat(remote.git("for-each-ref", CommitNoteStore.REF)).isEmpty();

        repo.configure("share.auto = true");
        repo.services().sharing.followPush(repo.caller(), "origin", attempt.headOid());

        assertThat(remote.git("log", "-p", CommitNoteStore.REF))
                .contains("a.txt")
                .doesNotContain("whisper");
        colleague.services().remoteNotes.after(colleague.caller(), Blames.of(colleague, "a.txt"));
        colleague.restart().remoteNotes.after(colleague.caller(), Blames.of(colleague, "a.txt"));
        assertThat(colleague.user.hints).last().asString().contains("origin has records", "ait share pull");
    }

    @Test
    void linesWrittenInPlaceAreShared() {
        repo.inPlace("here").prompt("Go").edit("a.txt", "a\n").stop();
        repo.checkout.sh("git add a.txt; git commit -qm A; git push -q origin main");
        colleague.checkout.git("pull", "-q", "origin", "main");

        push(repo);
        pull(colleague);

        assertThat(Blames.attributed(colleague, "a.txt")).containsExactly("a: agent tool Edit");
    }

    @Test
    void aTitleOrNameMadeFromAPromptIsSharedOnlyWithThePrompts() {
        repo.promote(runWithoutTitle("echo whisper > /dev/null; echo a > a.txt"));
        repo.checkout.git("push", "-q", "origin", "main");
        colleague.checkout.git("pull", "-q", "origin", "main");

        push(repo);
        pull(colleague);
        assertThat(remote.git("log", "-p", CommitNoteStore.REF))
                .contains("a.txt")
                .doesNotContain("whisper", "echo");
        assertThat(Blames.of(colleague, "a.txt").lines())
                .extracting(Blame.Line::agentId, Blame.Line::intent)
                .containsExactly(tuple("shell:local", null));

        repo.services().sharing.push(repo.caller(), new CommitNoteSharing.Options(null, true, false));
        pull(colleague);
        assertThat(Blames.of(colleague, "a.txt").lines().get(0).intent()).contains("whisper");
    }

    @Test
    void anExportLeavesOutATitleOrNameMadeFromAPrompt() {
        repo.promote(runWithoutTitle("echo whisper > /dev/null; echo a > a.txt"));
        AttributionExporter exporter = repo.services().exporter;
        List<CommitList.Entry> commits = exporter.commits(repo.caller(), "HEAD", Instant.EPOCH);

        assertThat(List.of(
                        Json.compact(exporter.rows(repo.caller(), commits, false)),
                        Json.compact(exporter.agentTraces(repo.caller(), commits))))
                .allSatisfy(text -> assertThat(text).contains("a.txt").doesNotContain("whisper", "echo"));
    }

    @Test
    void aPushThatLosesARaceMergesBothSidesNotes() {
        colleague.promote(colleague.attempt("theirs", "echo theirs > theirs.txt"));
        push(colleague);
        String theirs = remote.git("rev-parse", CommitNoteStore.REF);
        // The colleague's notes arrive between this push's fetch and its update of the ref.
        remote.git("update-ref", "-d", CommitNoteStore.REF);
        Path racer = repo.outside.script(
                "racer",
                "git -C \"$1\" update-ref refs/notes/ait " + theirs + " '' 2>/dev/null; exec git receive-pack \"$1\"");
        repo.checkout.git("config", "remote.origin.receivepack", racer.toString());
        repo.promote(repo.attempt("ours", "echo ours > ours.txt"));

        Shared pushed = push(repo);

        assertThat(List.of(pushed.sent(), pushed.received())).containsExactly(1, 1);
        assertThat(remote.git("notes", "--ref=ait", "list")).hasLineCount(2);
    }

    @Test
    void aPullSkipsUnreadableNotesAndNeverReplacesOneMadeHere() {
        repo.promote(repo.attempt("ours", "echo ours > ours.txt"));
        repo.checkout.git("push", "-q", "origin", "main");
        String larger = repo.checkout
                .git("notes", "--ref=ait", "show")
                .replace("\"agent\"", "\"human\"")
                .replace("[[1,1,0]]", "[[1,9999999,0]]");
        assertThat(larger).contains("human", "9999999");
        remote.git("notes", "--ref=ait", "add", "-m", larger, "main");
        remote.git("notes", "--ref=ait", "add", "-m", "{\"version\":1,\"files\":7", "main~");

        assertThat(pull(repo).received()).isZero();

        assertThat(repo.user.warnings).contains("left out 1 note that this ait cannot read");
        assertThat(attributed(repo, "ours.txt")).containsExactly("ours: agent attempt");
    }

    private Attempt runWithoutTitle(String script) {
        RunSpec spec = new RunSpec(
                repo.services().adapters.shell(),
                AgentCommand.typed(List.of("sh", "-c", script)),
                null,
                null,
                new RunSpec.NewAttempt(null, null, null, null, null, null),
                "Add a file",
                true,
                false);
        return new TestRun(repo, repo.caller(), repo.services().runStarter.start(repo.caller(), spec)).execute();
    }

    private static Shared push(TestRepo from) {
        return from.services().sharing.push(from.caller(), DEFAULT);
    }

    private static Shared pull(TestRepo into) {
        return into.services().sharing.pull(into.caller(), DEFAULT);
    }
}
