package dev.ait.daemon.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AttemptCommitterTest extends AttemptTestCase {
    @BeforeEach
    void configureAMessageCommand() {
        repo.configure("[commit]\nmessage_command = 'grep -q \"^+needle\" && echo Found the needle'\n");
    }

    @Test
    void theMessageCommandWritesTheMessageFromTheDiff() {
        repo.attempt("work", "echo needle > a");

        assertThat(checkout.git("log", "-1", "--format=%s", "ait/work")).isEqualTo("Found the needle");
    }

    @Test
    void theIntentsTitleIsUsedIfTheMessageCommandFails() {
        repo.attempt("work", "touch a");

        assertThat(checkout.git("log", "-1", "--format=%s", "ait/work")).isEqualTo("Try work");
        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains("commit.message_command gave no message"));
    }
}
