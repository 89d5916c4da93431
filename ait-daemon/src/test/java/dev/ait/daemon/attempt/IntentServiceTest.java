package dev.ait.daemon.attempt;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentStatus;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class IntentServiceTest extends AttemptTestCase {
    @Test
    void findsAnIntentByPartOfItsIdInAnyCase() {
        Intent intent = create("First");
        create("Second");

        assertThat(repo.services().intents.find(intent.id().substring(16).toLowerCase(Locale.ROOT)))
                .isEqualTo(intent);
    }

    @Test
    void refusesATitleThatIsBlankOrOverTheLimit() {
        String longest = "a ".repeat(IntentService.MAX_TITLE / 2 - 1) + "ab";

        assertThat(create(longest).title()).isEqualTo(longest);
        assertRefused(ErrorCode.USAGE, () -> create(longest + "c"), "the limit is 10000");
        assertRefused(ErrorCode.USAGE, () -> create(" \n"), "title is empty");
    }

    @Test
    void twoIntentsCannotSupersedeEachOther() {
        Intent first = create("First");
        Intent second = create("Second");
        repo.services().intents.supersede(first, second);

        assertRefused(
                ErrorCode.WRONG_STATE, () -> repo.services().intents.supersede(second, first), "'First' is superseded");

        assertThat(repo.services().intents.find(second.id()).status()).isEqualTo(IntentStatus.OPEN);
    }

    @Test
    void anAbandonedIntentsAttemptKeepsItsWorkButCannotBePromoted() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        repo.services().intents.abandon(repo.services().intents.find("work"));

        assertRefused(ErrorCode.WRONG_STATE, () -> repo.promote(attempt), "is abandoned");

        assertUnchanged(attempt);
    }

    private Intent create(String title) {
        IntentService intents = repo.services().intents;
        return intents.find(intents.create(repo.caller(), new IntentService.Draft(title, null, null, List.of()))
                .intentId());
    }
}
