package dev.ait.cli.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.support.FakeAgents;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.schema.Json;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.Blame.Origin;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Going on with a conversation or an attempt. */
class ResumeIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();
    final Shell cursor = FakeAgents.cursor(box);

    @Test
    void eachFormOfResumingFindsTheConversationsOwnAttempt() {
        assertThat(cursor.with("CHAT", "one")
                        .with("DO", "write one.txt 1")
                        .in("sub")
                        .run("cursor-agent", "--continue", "First")
                        .ok()
                        .err())
                .contains("no attempt has a conversation");
        cursor.with("CHAT", "two").run("cursor-agent", "Second").ok();
        String first = repo.show("first").attempt().workspaceRef() + "/sub";
        String second = repo.show("second").attempt().workspaceRef();
        assertThat(Path.of(second)).doesNotExist();

        cursor.with("CHAT", "two").run("cursor-agent", "--continue").ok();
        assertThat(FakeAgents.lastCall(box)).startsWith(second).endsWith("--continue");
        assertThat(Path.of(second)).doesNotExist();

        cursor.with("CHAT", "one").run("cursor-agent", "--resume", "one").ok();
        assertThat(FakeAgents.lastCall(box)).startsWith(first);

        cursor.run("cursor-agent", "--resume").refused("first, second", "ait attempt resume");
        new Tmux(cursor.with("CHAT", "two"))
                .enter("cursor-agent ls")
                .await("2  second")
                .enter("2")
                .await("changed nothing");
        assertThat(FakeAgents.lastCall(box)).startsWith(second).endsWith("ls");

        cursor.ait("attempt", "resume", "first").exits(2);
        cursor.with("CHAT", "one")
                .ait("attempt", "resume", "first", "--", "-v is broken")
                .ok();
        assertThat(FakeAgents.lastCall(box)).startsWith(first).endsWith("--resume=one", "--", "-v is broken");
        assertThat(box.home().resolve("context")).hasContent("{}");
        assertThat(repo.ait("attempt", "list", "--json").json()).hasSize(2);
    }

    @Test
    void aPromotedAttemptGoesOnFromItsBranchAndEachRunKeepsItsCredit() {
        repo.attempt("job", "echo by-script >>hello.txt");
        repo.ait("attempt", "promote").ok();
        repo.commit("hello.txt", "hello\nby-script\nby-user\n");
        AttemptDetail promoted = repo.show("job");

        assertThat(repo.ait("attempt", "resume", "job", "Explain").exits(2).err())
                .contains("--agent");
        assertThat(cursor.ait("attempt", "resume", "job", "--agent", "cursor", "Explain")
                        .ok()
                        .err())
                .contains("stays promoted");

        AttemptDetail talked = repo.show("job");
        assertThat(Json.read(box.outside().read("home/context"), JsonNode.class)
                        .path("additional_context")
                        .asText())
                .contains("shell:local", "hello.txt");
        assertThat(talked.attempt().verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(talked.attempt().workspacePresent()).isFalse();
        assertThat(talked.commits()).isEqualTo(promoted.commits());
        assertThat(talked.files(FileKind.CHANGED)).containsExactly("hello.txt");

        cursor.with("DO", "echo by-cursor >>hello.txt")
                .run("cursor-agent", "--continue", "Add")
                .ok();
        assertThat(repo.ait("attempt", "diff").text()).contains("+by-cursor").doesNotContain("+by-user", "+by-script");
        repo.ait("attempt", "promote").ok();

        assertThat(repo.ait("blame", "hello.txt:2-4", "--json").as(Blame.class).lines())
                .extracting(Blame.Line::origin, Blame.Line::agentId, Blame.Line::model)
                .containsExactly(
                        tuple(Origin.AGENT, "shell:local", null),
                        tuple(Origin.UNKNOWN, null, null),
                        tuple(Origin.AGENT, "cursor:main", "composer"));
    }
}
