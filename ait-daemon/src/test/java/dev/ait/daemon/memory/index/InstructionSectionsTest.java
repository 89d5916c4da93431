package dev.ait.daemon.memory.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InstructionSectionsTest {
    @Test
    void splitsAtHeadingsButNotAtCommentsInACodeBlock() {
        assertThat(InstructionSections.of("# Build\n```\n# clean first\nmake\n```\n# Style\nTabs.\n", 100))
                .containsExactly("# Build\n```\n# clean first\nmake\n```", "# Style\nTabs.");
    }

    @Test
    void splitsALongLineBetweenWords() {
        assertThat(InstructionSections.of("alpha beta gamma delta epsilon", 12))
                .containsExactly("alpha beta", "gamma delta", "epsilon");
    }

    @Test
    void neverSplitsASurrogatePair() {
        assertThat(InstructionSections.of("abcd😀efg", 5)).containsExactly("abcd", "😀efg");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16BE", "UTF-32BE", "UTF-32LE"})
    void readsUnicodeWithAByteOrderMark(String charset, @TempDir Path directory) throws IOException {
        Path file = Files.write(
                directory.resolve("AGENTS.md"), "\ufeffCafé\r\nTabs.\r\n".getBytes(Charset.forName(charset)));

        assertThat(InstructionSections.read(file)).isEqualTo("Café\nTabs.\n");
    }
}
