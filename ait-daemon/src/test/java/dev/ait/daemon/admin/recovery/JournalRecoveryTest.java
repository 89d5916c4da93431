package dev.ait.daemon.admin.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.AttemptTestCase;
import dev.ait.daemon.attempt.promote.PromoteStrategy;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.schema.Named;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Work that is done between an interruption and its recovery, or after a recovery has failed. */
class JournalRecoveryTest extends AttemptTestCase {
    private static final String IN_WORKTREE = "cd repo.ait/worktrees/work; ";

    @ParameterizedTest
    @CsvSource({
        "pre_merge, rebase, -m Late",
        "pre_merge, squash, --amend --no-edit",
        "post-commit, squash, --amend --no-edit",
        "post-commit, merge, -m Late",
        "post-rewrite, rebase, --amend --no-edit"
    })
    void aCommitMadeAfterACrashInAPromotionStays(String moment, String strategy, String commit) {
        Attempt attempt = crashInPromotion(moment, strategy);

        repo.crash("rm -f repo/.git/hooks/*; " + IN_WORKTREE
                + "git rebase --quit 2>/dev/null || true; echo late > late; git add late; git commit -q " + commit);
        repo.promote(attempt);

        assertThat(checkout.sh("cat a b late")).isEqualTo("a\nb\nlate");
    }

    @ParameterizedTest
    @CsvSource({"pre_merge, rebase", "post-commit, squash", "post-commit, merge"})
    void withNoSuchCommitThePromotionIsRolledBack(String moment, String strategy) {
        Attempt attempt = crashInPromotion(moment, strategy);

        repo.crash("");

        assertUnchanged(attempt);
    }

    @Test
    void aRecoveryThatFailedRunsBeforeNewWorkAndNotAfterIt() {
        Attempt attempt = crashInPromotion("pre_merge", "squash");
        repo.configure("");
        repo.crash("touch repo/.git/worktrees/work/index.lock");
        Disk.delete(checkout.path().resolve(".git/worktrees/work/index.lock"));

        repo.services().squasher.uncommit(repo.caller(), attempt.id());
        String after = state(repo.worktree(attempt));
        repo.restart();

        assertThat(repo.worktree(attempt).git("log", "-1", "--format=%s")).isEqualTo("First");
        assertThat(state(repo.worktree(attempt))).isEqualTo(after);
    }

    @Test
    void aRecoveryThatCannotWorkIsGivenUpAndSaid() {
        Attempt attempt = repo.attempt("work", "touch a");
        String missing = "1".repeat(40);
        journal(OperationTable.Kind.REWORK, attempt, Map.of("head", missing, "base", missing));
        repo.restart();

        repo.services().reader.verify(repo.caller(), attempt.id());

        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains("could not be recovered"));
        assertUnchanged(attempt);
    }

    @ParameterizedTest
    @CsvSource({"true, false", "touch late, true", "git commit -q --allow-empty -m Late, true"})
    void anInterruptedRemovalIsFinishedUnlessWorkHasGoneOn(String meanwhile, boolean stays) {
        Attempt attempt = repo.attempt("work", "touch a");
        journal(
                OperationTable.Kind.REMOVE,
                attempt,
                Map.of(
                        "trash",
                        "1700000000000-work",
                        "backup_ref",
                        attempt.headOid(),
                        "precious",
                        false,
                        "discard",
                        true));
        repo.worktree(attempt).sh(meanwhile);

        repo.restart();

        assertThat(repo.worktree(attempt).has("a")).isEqualTo(stays);
        assertThat(status(attempt)).isEqualTo(stays ? VerifiedStatus.SUCCEEDED : VerifiedStatus.DISCARDED);
    }

    @Test
    void anOldCreationIsNotRolledBackOverAnotherAttemptOfItsName() {
        Attempt attempt = repo.attempt("work", "touch a; exit 1");
        repo.services()
                .repo
                .store()
                .update(tx -> tx.operations()
                        .start(
                                OperationTable.Kind.CREATE,
                                "another",
                                Map.of(
                                        "path",
                                        "../repo.ait/worktrees/work",
                                        "branch",
                                        "ait/work",
                                        "base_oid",
                                        attempt.baseRefOid())));

        repo.restart();

        assertUnchanged(attempt);
    }

    private Attempt crashInPromotion(String moment, String strategy) {
        Attempt attempt = repo.attempt("work", TWO_COMMITS);
        checkout.commit("later", "later\n");
        if (moment.equals("pre_merge")) {
            repo.configure("hooks.pre_merge = '%s'".formatted(repo.crashPoint()));
        } else {
            checkout.script(".git/hooks/" + moment, repo.crashPoint());
        }
        promote(attempt, Named.find(PromoteStrategy.class, strategy).orElseThrow());
        return attempt;
    }

    private void journal(OperationTable.Kind kind, Attempt attempt, Map<String, Object> detail) {
        repo.services().repo.store().update(tx -> tx.operations().start(kind, attempt.id(), detail));
    }
}
