package dev.ait.cli.provenance;

import static dev.ait.cli.support.ScriptedAgent.blame;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgent;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Shared;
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
        assertThat(repo.ait("share", "pull", "../absent.git").exits(1).err().lines())
                .containsExactly(
                        "error: cannot fetch notes from ../absent.git: '../absent.git' does not appear to be a git repository",
                        "hint: 'git remote -v' lists the remotes");
        assertThat(repo.git("for-each-ref", "refs/ait/share")).isEmpty();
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
