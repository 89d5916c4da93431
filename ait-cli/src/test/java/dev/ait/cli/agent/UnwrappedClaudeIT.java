package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.OfflineModel;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Path;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The real Claude Code without the wrapper, as in an editor: hooks in its settings. */
class UnwrappedClaudeIT {
    private static final String WRITE =
            "[{\"write\": \"new.txt\", \"content\": \"by the agent\\n\"}, {\"write\": \"notes.log\", \"content\": \"ignored\\n\"}, {\"text\": \"Done.\"}]";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();
    OfflineModel model;

    @Test
    void hooksAreMergedIntoTheSettingsAndTakenOutAgain() {
        String own =
                "{\n  \"ratio\": 1.50,\n  \"hooks\": {\n    \"Stop\": [\n      {\n        \"hooks\": [\n          {\n            \"command\": \"mine\"\n          }\n        ]\n      }\n    ]\n  }\n}\n";
        String saved = "\ufeff" + own.replace("\n", "\r\n");
        repo.write(".claude/settings.json", saved);

        assertThat(repo.ait("adapter", "setup", "claude-code", "--print").json().at("/hooks/Stop"))
                .hasSize(2);
        assertThat(repo.read(".claude/settings.json")).isEqualTo(saved);
        repo.ait("adapter", "setup", "claude-code").ok();
        String merged = repo.read(".claude/settings.json");
        repo.ait("adapter", "setup", "claude-code").ok();
        assertThat(repo.read(".claude/settings.json"))
                .isEqualTo(merged)
                .contains("1.50", "mine", "WorktreeCreate", "\r\n")
                .doesNotContain(box.root().toString());
        repo.ait("adapter", "setup", "claude-code", "--remove").ok();
        assertThat(repo.read(".claude/settings.json")).isEqualTo(saved);

        box.outside().ait("adapter", "setup", "claude-code", "--user").ok();
        assertThat(box.outside().read("home/.claude/settings.json")).contains("ait hook claude-code");
        repo.write("broken.json", "{\n\"a\": 1,\n}");
        repo.ait("adapter", "setup", "claude-code", "--target", "broken.json").refused("broken.json:3");
        assertThat(repo.read("broken.json")).isEqualTo("{\n\"a\": 1,\n}");
    }

    @Test
    void byDefaultItIsRecordedInPlaceAndUnderTheWrapperOnlyOnce() {
        Shell claude = claude("allow");
        repo.write("hello.txt", "the user's edit\n");

        ask(claude, "Write in place");

        AttemptDetail detail = repo.show("write-in-place");
        assertThat(repo.read("new.txt")).isEqualTo("by the agent\n");
        assertThat(detail.attempt().workspaceKind()).isEqualTo("checkout");
        assertThat(detail.attempt().verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
        assertThat(detail.files(FileKind.CHANGED)).containsExactly("new.txt");
        assertThat(repo.ait("attempt", "diff", "write-in-place").text())
                .contains("+by the agent")
                .doesNotContain("the user's edit");
        repo.ait("attempt", "promote", "write-in-place").refused("in your checkout");
        repo.sh("ait attempt discard write-in-place && ait clean && rm new.txt notes.log")
                .ok();
        assertThat(repo.read("hello.txt")).isEqualTo("the user's edit\n");

        ask(claude.withFirstOnPath(repo.dir().resolve(".ait/bin")), "Wrapped");
        assertThat(repo.show("wrapped").evidenceSummary().observedToolCalls()).isEqualTo(2);
        assertThat(repo.ait("attempt", "list", "--json").json()).hasSize(2);
    }

    @Test
    void blockOpensAnAttemptAtTheFirstWriteAndSaysWhereToGo() {
        Shell claude = claude("block");
        Path there = box.root().resolve("repo.ait/worktrees/add-a-file/new.txt");
        Path outside = box.root().resolve("outside.txt");
        model.script(WRITE.replace(
                "{\"text\"", """
                {"write": "%s", "content": "x"}, {"write": "%s", "content": "x"}, {"write": "%s", "content": "moved"},
                {"text\"""".formatted(outside, there.resolveSibling(".claude/settings.json"), there)));

        ask(claude, "Add a file");

        assertThat(outside).doesNotExist();
        assertThat(there.resolveSibling(".claude/settings.json")).doesNotExist();
        assertThat(there).hasContent("moved");
        assertThat(repo.has("new.txt")).isFalse();
        assertThat(repo.read("notes.log")).isEqualTo("ignored\n");
        assertThat(model.requests()).contains("make this change to " + there, "/add-dir " + there.getParent());
        assertThat(repo.show("add-a-file").evidenceSummary().prompts()).containsExactly("Add a file");
        repo.ait("attempt", "promote").ok();
        assertThat(repo.ait("blame", "new.txt", "--json")
                        .json()
                        .at("/lines/0/origin")
                        .asText())
                .isEqualTo("agent");
    }

    @Test
    void promptRefusesUntilThatOneConversationIsAllowed() {
        Shell claude = claude("prompt");
        String session = UUID.randomUUID().toString();

        ask(claude, "Try", "--session-id", session);
        assertThat(model.requests()).contains("ait adapter allow " + session);
        repo.ait("adapter", "allow", session).ok();
        ask(claude, "Another conversation");
        assertThat(repo.has("new.txt")).isFalse();

        ask(claude, "Again", "--resume", session);
        assertThat(repo.read("new.txt")).isEqualTo("by the agent\n");
    }

    @Test
    void itsOwnWorktreesBecomeAttemptsAndWorkWithoutAitToo() {
        Shell claude = claude("block");

        ask(claude, "In a worktree", "-w", "feature");
        model.script(
                "{\"SUBTASK\": %s, \"\": [{\"tool\": \"Agent\", \"input\": {\"description\": \"Side\", \"prompt\": \"SUBTASK\", \"isolation\": \"worktree\", \"run_in_background\": false}}, {\"text\": \"Done.\"}]}"
                        .formatted(WRITE));
        ask(claude, "Delegate");

        assertThat(repo.ait("attempt", "list", "--json").as(Attempt[].class))
                .hasSize(2)
                .allSatisfy(attempt -> {
                    assertThat(attempt.verifiedStatus()).isEqualTo(VerifiedStatus.SUCCEEDED);
                    assertThat(repo.show(attempt.id()).files(FileKind.CHANGED)).containsExactly("new.txt");
                });
        assertThat(repo.show("feature").attempt().intentTitle()).isEqualTo("In a worktree");
        String remove = Json.read(repo.read(".claude/settings.json"), JsonNode.class)
                .at("/hooks/WorktreeRemove/0/hooks/0/command")
                .asText();
        repo.start("sh", "-c", remove)
                .send("{\"worktree_path\": \"%s.ait/worktrees/feature\"}".formatted(repo.dir()))
                .finish()
                .ok();
        assertThat(repo.git("show", repo.show("feature").attempt().backupRef() + ":new.txt"))
                .isEqualTo("by the agent");

        repo.sh("git add .claude && git commit -qm Hooks").ok();
        Disk.delete(box.bin().resolve("ait"));
        model.script(WRITE);
        assertThat(ask(claude, "Without ait", "-w", "plain").err()).isEmpty();
        assertThat(repo.read(".claude/worktrees/plain/new.txt")).isEqualTo("by the agent\n");
    }

    private Shell claude(String policy) {
        model = new OfflineModel(box, WRITE);
        Shell claude = model.claude();
        repo.commit(".gitignore", "*.log\n");
        repo.commit(".ait.toml", "main_branch_policy = '%s'\n".formatted(policy));
        repo.ait("adapter", "setup", "claude-code").ok();

        return claude;
    }

    private static CommandResult ask(Shell claude, String prompt, String... more) {
        return claude.run(Stream.concat(
                                Stream.of("claude", "-p", prompt, "--permission-mode", "acceptEdits"), Stream.of(more))
                        .toArray(String[]::new))
                .ok();
    }
}
