package dev.ait.daemon.provenance.share;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgentTraceModelTest {
    @ParameterizedTest
    @CsvSource({
        "claude-opus-5-5, anthropic/claude-opus-5-5",
        "gpt-5, openai/gpt-5",
        "o3, openai/o3",
        "gemini-3-pro, google/gemini-3-pro",
        "ollama/qwen3, ollama/qwen3",
        "olmo, olmo"
    })
    void aModelIsNamedWithItsProvider(String reported, String exported) {
        assertThat(AttributionExporter.withProvider(reported)).isEqualTo(exported);
    }
}
