package dev.ait.daemon.swarm.work;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.schema.result.ReviewRound;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HandoffTagsTest {
    @ParameterizedTest
    @ValueSource(strings = {"[APPROVED] good", "**[APPROVED]** good", "Checked.\n## [APPROVED]: good"})
    void aVerdictMayHaveMarkdownAroundIt(String answer) {
        assertThat(HandoffTags.verdict(answer))
                .contains(new HandoffTags.Decision(ReviewRound.Verdict.APPROVED, "good"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"I would not say [APPROVED].", "```\n[APPROVED]\n```", "> [APPROVED]"})
    void aQuotedTagIsNoVerdict(String answer) {
        assertThat(HandoffTags.verdict(answer)).isEmpty();
    }

    @Test
    void twoDifferentVerdictsAreUnclear() {
        assertThat(HandoffTags.verdict("[APPROVED]\n[REVISE] on second thoughts"))
                .map(HandoffTags.Decision::verdict)
                .contains(ReviewRound.Verdict.UNCLEAR);
    }

    @Test
    void theTextBeforeABareReviseTagIsTheFeedback() {
        assertThat(HandoffTags.verdict("Add a test.\n[REVISE]"))
                .contains(new HandoffTags.Decision(ReviewRound.Verdict.REVISE, "Add a test."));
    }
}
