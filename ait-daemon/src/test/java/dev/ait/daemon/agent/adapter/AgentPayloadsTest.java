package dev.ait.daemon.agent.adapter;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;

class AgentPayloadsTest {
    @Test
    void aTruncatedPayloadKeepsTheFieldsBeforeTheCut() {
        JsonNode payload = AgentPayloads.parse(
                "{\"tool_name\":\"Write\",\"tool_input\":{\"file_path\":\"a\",\"content\":\"cut sh");

        assertThat(payload).hasToString("{\"tool_name\":\"Write\",\"tool_input\":{\"file_path\":\"a\"}}");
    }
}
