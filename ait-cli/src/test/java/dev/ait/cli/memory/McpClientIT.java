package dev.ait.cli.memory;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code ait mcp} against the official MCP client. */
class McpClientIT {
    private static final Path CLIENT = Path.of(System.getenv().getOrDefault("AIT_TOOLS_DIR", ""), "mcp");

    @RegisterExtension
    final Sandbox box = new Sandbox();

    @Test
    void servesTheStatelessRevisionAndThoseWithAHandshake() {
        Tools.assume(Files.exists(CLIENT.resolve("package")), "run .ci/install-mcp-client, and set AIT_TOOLS_DIR");
        box.use("node");
        for (String revision : List.of("2026-07-28", "2025-11-25", "2024-11-05")) {
            JsonNode seen = box.repo()
                    .run(
                            "node",
                            Tools.CHECKOUT.resolve("test-tools/mcp_client.mjs").toString(),
                            CLIENT.toString(),
                            revision)
                    .ok()
                    .json();

            assertThat(seen.path("revision").asText()).isEqualTo(revision);
            assertThat(seen.path("server").asText()).isEqualTo("ait");
            assertThat(seen.path("tools")).extracting(JsonNode::asText).contains("memory_search", "blame");
            assertThat(seen.path("found").asText()).contains("Walruses speak " + revision);
            assertThat(seen.path("refused").asBoolean()).isTrue();
        }
    }
}
