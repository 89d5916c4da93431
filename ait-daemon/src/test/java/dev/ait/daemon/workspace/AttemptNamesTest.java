package dev.ait.daemon.workspace;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.schema.ErrorCode;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class AttemptNamesTest {
    @Test
    void aSlugDropsAccentsAndPunctuationAndKeepsOtherScripts() {
        assertThat(AttemptNames.slug("Don't break the Café!")).isEqualTo("dont-break-the-cafe");
        assertThat(AttemptNames.slug("修复 login")).isEqualTo("修复-login");
        assertThat(AttemptNames.slug("?!")).isEqualTo("attempt");
    }

    @Test
    void aLongTitleIsCutBetweenWords() {
        assertThat(AttemptNames.slug("Replace the session cache with something much simpler"))
                .isEqualTo("replace-the-session-cache-with-something");
    }

    @Test
    void aNameThatIsUnsafeAsADirectoryOrBranchIsRefused() {
        for (String name : List.of("../out", "a/b", "-rf", "a..b", "a.lock", "", "a".repeat(61))) {
            assertRefused(ErrorCode.USAGE, () -> AttemptNames.requireValid(name), "cannot be an attempt's name");
        }
    }

    @Test
    void aUsedNameGetsTheLowestFreeNumber() {
        assertThat(AttemptNames.firstFree("fix", Set.of("fix", "fix-2", "fix-4")::contains))
                .isEqualTo("fix-3");
    }
}
