package dev.ait.daemon.swarm.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ait.schema.result.SwarmPlan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanParserTest {
    private static final String PLAN = """
            {"task": "Log in", "subtasks": [
              {"id": "api", "task": "Add POST //login # now"},
              {"id": "tests", "task": "Test it", "depends_on": ["api"]}]}
            """;

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"%s", "// saved today\n%s", "# saved today\n\n%s", "```json\n%s```\n"})
    void aPlanIsReadPastCommentsAndFences(String wrapping) throws IOException {
        assertThat(read(wrapping.formatted(PLAN)).subtasks())
                .extracting(SwarmPlan.Step::task)
                .containsExactly("Add POST //login # now", "Test it");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Here it is:\n{\n\"subtasks\": [\"a\"]\n}",
                "Here it is:\n{\"subtasks\": [\"a\"]}",
                "task: Log in\nsubtasks:\n  - task: Test it\n"
            })
    void whatResemblesAPlanIsNeverRunLineByLine(String text) {
        assertThatThrownBy(() -> read(text)).hasMessageContaining("not valid JSON");
    }

    @Test
    void aListHasASubtaskOnEachLine() throws IOException {
        assertThat(read("# Today\n- [ ] Name the subtasks: all\n\n2. Test it\n").subtasks())
                .extracting(SwarmPlan.Step::task)
                .containsExactly("Name the subtasks: all", "Test it");
    }

    private SwarmPlan read(String text) throws IOException {
        return PlanParser.read(Files.writeString(directory.resolve("tasks"), text), null);
    }
}
