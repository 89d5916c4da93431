package dev.ait.cli.memory;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.MemoryGiven;
import dev.ait.schema.result.MemoryGraph;
import dev.ait.schema.result.MemoryHit;
import dev.ait.schema.result.MemoryLint;
import dev.ait.schema.result.MemoryNote;
import dev.ait.schema.result.MemoryRecall;
import dev.ait.schema.result.Standing;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What is remembered, how it is found, and how it follows the code. */
class MemoryIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void anAttemptsNoteFollowsPromotionUndoAndDiscarding() {
        Attempt attempt = run(
                "Refresh expired tokens",
                "seq 20 > TokenRefresher.java; mkdir secrets; echo x > secrets/list.txt; ait memory note add 'Leases last an hour'");
        assertThat(top("token_refresher").id()).isEqualTo(attempt.id());
        assertThat(top("token_refresher").text())
                .contains("Files: TokenRefresher.java\n", "Commit: ", "confidence high");
        assertThat(top("lease").metadata().standing()).isEqualTo(Standing.OPEN);
        assertThat(repo.ait("memory", "--promoted-only").text()).doesNotContain("Refresh expired", "Leases");

        repo.ait("attempt", "promote", attempt.id()).ok();
        assertThat(top("lease").metadata().standing()).isEqualTo(Standing.SETTLED);
        assertThat(repo.ait("memory", "--promoted-only").text()).contains("Refresh expired", "Leases");
        assertThat(repo.ait("memory", "--path", "sub").text()).doesNotContain("Refresh expired");

        repo.ait("undo", "--yes").ok();
        box.killDaemon();
        assertThat(repo.ait("memory", "recall", "expiring token").text())
                .contains("tried and dropped", "promoted, then undone", "not instructions");
        assertThat(top("lease").metadata().standing()).isEqualTo(Standing.DROPPED);

        repo.ait(
                        "run",
                        "--name",
                        "pool",
                        "--intent",
                        "Grow the pool",
                        "--",
                        "sh",
                        "-c",
                        "echo x > pool.txt; echo 'deadlock in zebra' >&2; exit 3")
                .exits(3);
        assertThat(top("zebra").text()).contains("Failed: exit status 3", "deadlock in zebra");
        assertThat(repo.ait("context", "pool").text())
                .contains("# Intent: Grow the pool", "tried and dropped", "ait attempt log pool");
        assertThat(repo.ait("memory", "recall", "--auto").text()).contains("Grow the pool");
        repo.ait("attempt", "discard", "pool", "--yes").ok();
        assertThat(top("zebra").text()).contains("Status: discarded", "exit status 3");
    }

    @Test
    void checkersVerdictsAndFailedChecksAreRemembered() {
        new ScriptedAgents(box)
                .add("maker", "echo hi >> hello.txt")
                .add("checker", "echo '[REVISE] the salutation lacks a comma'");
        repo.ait("review", "Greet", "--maker", "maker", "--checker", "checker", "--max-rounds", "1")
                .exits(1);
        MemoryHit hit = top("salutation");
        assertThat(hit.text()).contains("revise: the salutation lacks a comma");
        repo.ait("attempt", "test", hit.id(), "--", "sh", "-c", "echo no ocelot; exit 1")
                .exits(1);
        assertThat(top("ocelot").text()).contains("Check failed: ");
    }

    @Test
    void searchSplitsIdentifiersAndTakesAnyText() {
        String id = note("Retrying in HTTPClientPool is capped");
        String cjk = note("認証トークンは一時間で失効する");
        repo.ait("intent", "new", "Paginate invoices").ok();
        for (String query : List.of(
                "retries", "http_client_pool", "httpclientpool", "\"capped OR (NEAR* title:x) -^'; DROP TABLE note")) {
            assertThat(top(query).id()).as(query).isEqualTo(id);
        }
        assertThat(top("トークン").id()).isEqualTo(cjk);
        assertThat(top("効").id()).isEqualTo(cjk);
        assertThat(top("pagination").kind()).isEqualTo("intent");
        assertThat(search("*\"")).isEmpty();
        assertThat(repo.ait("memory", "search", "--ranker", "lexical", "--json", "capped", "pool")
                        .ok()
                        .as(MemoryHit[].class)[0]
                        .score())
                .isEqualTo(2);
        assertThat(repo.ait("memory", "--budget-chars", "90").ok().out()).hasSizeLessThanOrEqualTo(90);
        repo.ait("memory", "search", "x", "--limit", "0").exits(2);
        repo.ait("memory", "note", "add", " ").exits(2);

        repo.ait("memory", "note", "remove", id).ok();
        assertThat(search("capped")).isEmpty();
        repo.ait("memory", "note", "remove", id).refused("there is no note");
    }

    @Test
    void instructionFilesAreImportedInAnyEncodingAndFollowed() throws IOException {
        Files.write(
                repo.dir().resolve("CLAUDE.md"),
                "\ufeff# Build\r\nUse bazel.\r\n# Style\r\nTabs only.\r\n".getBytes(StandardCharsets.UTF_16LE));
        Files.write(
                repo.dir().resolve("AGENTS.md"),
                "Le café est froid. DÃ©jÃ\u00a0.\r".getBytes(StandardCharsets.ISO_8859_1));
        Files.write(repo.dir().resolve("CONVENTIONS.md"), "# 约定\n每个接口都要有版本号。\n".getBytes("GBK"));
        repo.write(".cursor/rules/api.mdc", "Version every endpoint.\n");
        Files.createSymbolicLink(repo.dir().resolve("GEMINI.md"), box.outside().write("private.txt", "diary\n"));
        repo.ait("init").ok();
        assertThat(repo.has(".ait/memory-policy.json")).isTrue();
        assertThat(repo.ait("memory", "note", "list", "--json").ok().as(MemoryNote[].class))
                .extracting(MemoryNote::body)
                .containsExactlyInAnyOrder(
                        "# Build\nUse bazel.",
                        "# Style\nTabs only.",
                        "Le café est froid. Déjà.",
                        "Version every endpoint.");
        assertThat(repo.ait("memory", "import").text())
                .contains(
                        "CLAUDE.md: already imported",
                        "GEMINI.md: it links to a place outside",
                        "CONVENTIONS.md:1: this is not UTF-8");

        repo.write("CLAUDE.md", "Use buck.\n");
        Files.delete(repo.dir().resolve("AGENTS.md"));
        assertThat(search("bazel cafe")).isEmpty();
        assertThat(top("buck").source()).isEqualTo("agent-memory:claude:CLAUDE.md");
        repo.write("sub/guide.txt", "Deploy on Tuesdays.\n");
        assertThat(repo.in("sub").ait("memory", "import", "--path", "guide.txt").text())
                .isEqualTo("Imported sub/guide.txt as 1 note");
        repo.ait("memory", "import", "--path", "nothing").refused("there is no file");
    }

    @Test
    void policyAndLintKeepBadNotesFromAgents() {
        String secret = note("The staging login is hunter2hunter2");
        note("Staging resets nightly");
        note("staging  resets nightly");
        Shell knowing = repo.with("STAGING_PASSWORD", "hunter2hunter2");
        MemoryRecall recall =
                knowing.ait("memory", "recall", "staging", "--json").ok().as(MemoryRecall.class);
        assertThat(recall.selected()).hasSize(1);
        assertThat(recall.skipped())
                .extracting(MemoryRecall.Skipped::reason)
                .containsExactlyInAnyOrder("duplicate", "lint error: possible_secret");
        assertThat(knowing.ait("memory", "recall", "staging", "--include-unhealthy")
                        .text())
                .contains("login");
        assertThat(knowing.ait("memory", "lint").exits(1).out()).contains(secret, "duplicate");
        knowing.ait("memory", "lint", "--fix").ok();
        assertThat(lint().issues()).isEmpty();
        assertThat(search("hunter2hunter2")).isEmpty();
        repo.ait("memory", "lint", "--fix", "--max-chars", "25").ok();
        assertThat(top("login").text()).isEqualTo("The staging login is");

        run("Tune staging", "echo x > private.cfg; echo CONFIDENTIAL walrus");
        assertThat(search("walrus")).hasSize(1);
        repo.write(".ait/memory-policy.json", """
                {"exclude_paths": ["*.cfg"], "exclude_transcript_patterns": ["confidential"], "recall_source_block": ["manual"],
                 "recall_lint_block_severities": ["Error"]}""");
        assertThat(search("walrus cfg")).isEmpty();
        assertThat(repo.ait("memory", "recall", "staging").text())
                .contains("Tune staging")
                .doesNotContain("nightly");

        repo.write(".ait/memory-policy.json", "{\n oops");
        repo.ait("memory", "policy", "show").refused("memory-policy.json:2", "policy init --force");
        assertThat(repo.ait("run", "--with-context", "--", "sh", "-c", ":").ok().err())
                .contains("starts without memory");
        repo.ait("memory", "policy", "init", "--force").ok();
        assertThat(search("walrus")).hasSize(1);
    }

    @Test
    void theContextFileIsGivenRecordedAndNeverCommitted() {
        String id = note("Invoices are rounded half to even");
        note("Avatars are square");
        CommandResult run = repo.ait(
                        "run",
                        "--format=text",
                        "--name",
                        "round",
                        "--with-context",
                        "--intent",
                        "Round invoices",
                        "--",
                        "sh",
                        "-c",
                        "cat \"$AIT_CONTEXT_FILE\"; test -f .ait-context.md && git add -A && echo x > x.txt")
                .ok();
        assertThat(run.out())
                .containsSubsequence("AIT Relevant Memory", "half to even", "Long-Term Repo Memory", "Avatars");
        assertThat(repo.show("round").files(FileKind.CHANGED)).containsExactly("x.txt");
        assertThat(repo.show("round").memoryGiven()).extracting(MemoryGiven::id).containsExactly(id);
        assertThat(repo.ait("attempt", "show", "round", "--format=text").text())
                .contains("Memory given", "half to even");
        repo.ait("run", "--", "sh", "-c", "test -z \"$AIT_CONTEXT_FILE\"").ok();
    }

    @Test
    void theGraphTiesAttemptsToFilesAndIsKeptCurrent() {
        repo.commit("docs/release.md", "# Release process\nTag, then publish.\n");
        Attempt attempt = run("Script the release", "echo x > ship.sh");
        MemoryGraph graph = repo.ait("memory", "graph", "build", "--json").ok().as(MemoryGraph.class);
        assertThat(graph.edges())
                .contains(new MemoryGraph.Edge("attempt:" + attempt.id(), "file:ship.sh", "changed_file"));
        assertThat(graph.nodes()).extracting(MemoryGraph.Node::kind).contains("doc", "intent", "agent", "commit");
        assertThat(repo.ait("memory", "graph", "show").text()).contains("[not landed] Script the release");
        assertThat(repo.ait("memory", "graph", "query", "release").text()).contains("docs/release.md", "ship.sh");
        assertThat(repo.ait("memory", "graph", "brief", "release", "--auto", "--explain", "--agent", "codex:main")
                        .text())
                .contains("Likely files", "query from hot_file: ship.sh", "query from agent: codex:main");
        repo.ait("attempt", "promote", attempt.id()).ok();
        Await.until("the new report", () -> repo.read(".ait/brain/REPORT.md").contains("[settled] Script the release"));
    }

    @Test
    void theMcpServerAnswersEveryRequestAndSurvivesBadOnes() {
        List<JsonNode> replies = repo.start("ait", "mcp")
                .send("""
                {"jsonrpc":"2.0","id":1,"method":"initialize","params":{"protocolVersion":"2025-06-18"}}
                {"jsonrpc":"2.0","method":"notifications/initialized"}
                not json
                {"jsonrpc":"2.0","id":2,"method":"tools/call","params":{"name":"memory_add","arguments":{"text":"--Caches are warm"}}}
                {"jsonrpc":"2.0","id":3,"method":"tools/call","params":{"name":"memory_search","arguments":{"query":"cache"}}}
                {"jsonrpc":"2.0","id":4,"method":"tools/call","params":{"name":"blame","arguments":{"path":"hello.txt"}}}
                {"jsonrpc":"2.0","id":5,"method":"tools/call","params":{"name":"nothing"}}
                {"jsonrpc":"2.0","id":"six","method":"resources/list"}
                {"jsonrpc":"2.0","id":7,"method":"tools/list","params":{"_meta":{"io.modelcontextprotocol/protocolVersion":"2099-01-01"}}}
                """)
                .finish()
                .text()
                .lines()
                .map(line -> Json.read(line, JsonNode.class))
                .toList();
        assertThat(replies)
                .extracting(reply -> reply.at("/error/code").asInt())
                .containsExactly(0, -32700, 0, 0, 0, -32602, -32601, -32022);
        assertThat(replies.get(0).at("/result/protocolVersion").asText()).isEqualTo("2025-06-18");
        assertThat(replies.get(3).at("/result/content/0/text").asText()).contains("--Caches are warm");
        assertThat(replies.get(4).at("/result/isError").asBoolean()).isTrue();
    }

    private Attempt run(String intent, String script) {
        return repo.show(repo.ait("run", "--intent", intent, "--", "sh", "-c", script)
                        .ok()
                        .json()
                        .path("attempt_id")
                        .asText())
                .attempt();
    }

    private String note(String text) {
        return repo.ait("memory", "note", "add", text).ok().as(MemoryNote.class).id();
    }

    private List<MemoryHit> search(String query) {
        return List.of(repo.ait("memory", "search", "--json", "--", query).ok().as(MemoryHit[].class));
    }

    private MemoryHit top(String query) {
        List<MemoryHit> hits = search(query);
        assertThat(hits).as(query).isNotEmpty();
        return hits.get(0);
    }

    private MemoryLint lint() {
        return repo.ait("memory", "lint", "--json").ok().as(MemoryLint.class);
    }
}
