package dev.ait.cli.provenance;

import static dev.ait.cli.support.ScriptedAgent.blame;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgent;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Shared;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Provenance leaves the machine only as asked, and reads the same wherever it arrives. */
class ShareIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void aCloneGetsTheSameBlameAndPromptsOnlyByOptIn() {
        repo.ait("share", "push").refused("there is no remote");
        Shell remote = addRemote();
        assertThat(repo.ait("share", "pull").text()).isEqualTo("Received 0 notes from origin");
        repo.commit(".ait.toml", "[share]\nprompts = true\n");
        ScriptedAgent.run(repo, "private", "echo 'never published anywhere' > private.txt");
        ScriptedAgent.run(
                repo,
                "public",
                "prompt 'My own words'; edit a.txt 'printf \"the first line\\nthe second line\\n\" > a.txt'");
        repo.sh("git merge -q --squash ait/public; git commit -qm 'Squashed (#1)'; git push -q origin main")
                .ok();

        assertThat(repo.ait("share", "push").ok().err()).contains("only your own configuration");
        assertThat(remote.git("log", "-p", "refs/notes/ait"))
                .contains("Try public")
                .doesNotContain("My own words", "private");
        Shell clone = cloneAs("clone");
        clone.ait("share", "pull").ok();
        assertThat(blame(clone, "a.txt")).hasSize(2).isEqualTo(blame(repo, "a.txt"));
        assertThat(repo.ait("share", "push", "--json").as(Shared.class).sent()).isZero();

        repo.ait("share", "push", "--prompts").ok();
        clone.ait("share", "pull").ok();
        assertThat(clone.ait("blame", "a.txt:1").text()).contains("Try public", "My own words", "model-1");
        repo.sh("git init -q --bare ../second.git").ok();
        repo.ait("share", "push", "../second.git").ok();
        assertThat(repo.in("../second.git").git("log", "-p", "refs/notes/ait"))
                .contains("Try public")
                .doesNotContain("My own words");
        repo.ait("share", "pull", "../absent.git").refused("cannot fetch notes");
        assertThat(repo.git("for-each-ref", "refs/ait/share")).isEmpty();
    }

    @Test
    void aTitleOrNameMadeFromAPromptIsSharedOnlyWithThePrompts() {
        Shell remote = addRemote();
        repo.ait("run", "--commit-message", "Add a file", "--", "sh", "-c", "echo whisper > /dev/null; echo a > a.txt")
                .ok();
        repo.ait("attempt", "promote").ok();
        repo.git("push", "-q", "origin", "main");
        repo.ait("share", "push").ok();

        assertThat(remote.git("log", "-p", "refs/notes/ait")).contains("a.txt").doesNotContain("whisper", "echo");
        assertThat(repo.ait("export").text()
                        + repo.ait("export", "--format=agent-trace").text())
                .doesNotContain("whisper", "echo");
        Shell clone = cloneAs("clone");
        clone.ait("share", "pull").ok();
        assertThat(clone.ait("blame", "a.txt:1").text()).contains("shell:local").doesNotContain("null");

        repo.ait("share", "push", "--prompts").ok();
        clone.ait("share", "pull").ok();
        assertThat(clone.ait("blame", "a.txt:1").text()).contains("whisper");
    }

    @Test
    void aPushThatLosesARaceMergesAndBadNotesDoNoHarm() {
        Shell remote = addRemote();
        Shell other = cloneAs("other");
        ScriptedAgent.run(other, "theirs", "echo theirs > theirs.txt");
        other.ait("attempt", "promote").ok();
        other.ait("share", "push").ok();
        String first = remote.git("rev-parse", "refs/notes/ait");
        // The other push lands between this one's fetch and its own.
        remote.git("update-ref", "-d", "refs/notes/ait");
        Path racer = box.outside()
                .script(
                        "racer",
                        "git -C \"$1\" update-ref refs/notes/ait " + first
                                + " '' 2>/dev/null; exec git receive-pack \"$1\"");
        repo.git("config", "remote.origin.receivepack", racer.toString());
        ScriptedAgent.run(repo, "ours", "echo ours > ours.txt");
        repo.ait("attempt", "promote").ok();

        Shared pushed = repo.ait("share", "push", "--json").ok().as(Shared.class);

        assertThat(List.of(pushed.sent(), pushed.received())).containsExactly(1, 1);
        assertThat(remote.git("notes", "--ref=ait", "list").lines()).hasSize(2);

        other.sh("git push -q origin HEAD:theirs").ok();
        repo.sh("git pull -q --no-rebase --no-edit origin theirs").ok();
        String forged = other.git("notes", "--ref=ait", "show")
                .replace("Try theirs", "\\u001b]0;x\\u0007")
                .replace("[[1,1,0]]", "[[1,9999999,0]]");
        other.git("notes", "--ref=ait", "add", "-f", "-m", forged);
        other.git("notes", "--ref=ait", "add", "-m", "{\"version\":1,\"files\":7", "HEAD~");
        other.sh("git push -qf origin refs/notes/ait").ok();
        assertThat(repo.ait("share", "pull").ok().err()).contains("left out 1 note");
        assertThat(repo.ait("blame", "theirs.txt").text()).contains("␛]0;x").doesNotContain("\033");
        assertThat(blame(repo, "ours.txt")).containsExactly("ours: agent attempt");
    }

    @Test
    void readsAndWritesGitAiNotesAndExports() {
        repo.git("notes", "--ref=ai", "add", "-m", """
                sub/numbers.txt
                  s_1::t_1 2-4
                  h_1 3
                ---
                {"schema_version": "authorship/3.0.0", "prompts": {},
                 "sessions": {"s_1": {"agent_id": {"tool": "other", "id": "c", "model": "m"}}}}""");
        assertThat(blame(repo, "sub/numbers.txt"))
                .containsExactly("2: agent imported", "3: human imported", "4: agent imported");
        repo.write(".git/info/exclude", repo.read(".git/info/exclude") + ".ait.toml\n");
        repo.write(".ait.toml", "[commit]\nassisted_by = \"{agent} ({model})\"\n");
        ScriptedAgent.run(repo, "sheet", "prompt '=1+1;@x'; edit '-a b.txt' 'seq 3 > \"./-a b.txt\"'");
        repo.ait("attempt", "promote").ok();
        assertThat(repo.git("log", "-1", "--format=%B")).contains("Assisted-by: claude-code (model-1)");

        assertThat(repo.ait("export", "--format", "csv", "--prompts", "HEAD~..")
                        .text()
                        .lines())
                .hasSize(2)
                .satisfies(rows -> assertThat(rows.get(0)).startsWith("commit,committed_at,path,start_line,end_line,"))
                .satisfies(rows -> assertThat(rows.get(1))
                        .contains(",'-a b.txt,1,3,agent,tool,")
                        .endsWith(",Edit,'=1+1;'@x"));
        assertThat(repo.ait("export").text()).hasLineCount(4).doesNotContain("=1+1");
        JsonNode trace = repo.ait("export", "--format=agent-trace", "HEAD~..").json();
        assertThat(trace.at("/vcs/revision").asText()).isEqualTo(repo.head());
        assertThat(trace.at("/files/0/conversations/0").toString())
                .contains("{\"type\":\"ai\",\"model_id\":\"model-1\"}", "[{\"start_line\":1,\"end_line\":3}]");
        repo.ait("export", "--", "--all").refused("names no commits");
        repo.ait("stats", "--format", "csv").exits(2);

        assertThat(repo.ait("export", "--format", "git-ai").text()).startsWith("Wrote 1 note");
        assertThat(repo.ait("export", "--format", "git-ai").text()).startsWith("Wrote 0 notes");
        addRemote();
        repo.ait("share", "push", "--git-ai").ok();
        Shell clone = cloneAs("clone");
        clone.sh("git fetch -q origin refs/notes/ai:refs/notes/ai").ok();
        assertThat(blame(clone, "./-a b.txt"))
                .containsExactly("1: agent imported", "2: agent imported", "3: agent imported");
    }

    private Shell addRemote() {
        repo.sh(
                        "git init -q --bare ../remote.git; git remote add origin \"$PWD/../remote.git\"; git push -q origin main")
                .ok();
        return box.outside().in("remote.git");
    }

    private Shell cloneAs(String name) {
        box.outside().git("clone", "-q", "--no-local", "remote.git", name);
        return box.outside().in(name);
    }
}
