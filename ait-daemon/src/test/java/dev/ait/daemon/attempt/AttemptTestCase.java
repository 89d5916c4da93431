package dev.ait.daemon.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.promote.PromoteStrategy;
import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.HistoryEntry;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A repository, and the steps and assertions that the tests of an attempt's life share. */
public abstract class AttemptTestCase {
    /** Leaves a commit "First" with the file a, and the file b for ait to commit. */
    protected static final String TWO_COMMITS = "echo a > a; git add a; git commit -qm First; echo b > b";

    @RegisterExtension
    protected final TestRepo repo = new TestRepo();

    protected final Dir checkout = repo.checkout;

    /** Describes a working tree's head, branch, index and files, for comparing before and after. */
    protected static String state(Dir directory) {
        return directory.sh("git rev-parse HEAD; git branch --show-current; git status --porcelain=v2 --ignored;"
                + " git diff HEAD; git diff --cached");
    }

    protected void promote(Attempt attempt, PromoteStrategy strategy) {
        repo.services()
                .promoter
                .promote(repo.caller(), attempt.id(), new Promoter.Options(null, strategy, null, null, false));
    }

    protected void promoteTo(Attempt attempt, String branch) {
        repo.services()
                .promoter
                .promote(repo.caller(), attempt.id(), new Promoter.Options(branch, null, null, null, false));
    }

    protected void rebase(Attempt attempt) {
        repo.services().rebaser.rebase(repo.caller(), attempt.id(), null, false);
    }

    protected void discard(Attempt attempt) {
        repo.services().discarder.discard(repo.caller(), attempt.id());
    }

    protected HistoryEntry undo() {
        return repo.services().undoer.undo(repo.caller(), null);
    }

    protected List<HistoryEntry> history() {
        return repo.services().undoer.history(new PageRequest(100, 0));
    }

    protected VerifiedStatus status(Attempt attempt) {
        return repo.reload(attempt).verifiedStatus();
    }

    protected Blame.Origin originOfFirstLine(String file) {
        return repo.services()
                .blame
                .blame(repo.caller(), file, null)
                .lines()
                .get(0)
                .origin();
    }

    /** Asserts that the attempt's head, base and status are as they were, with nothing left to recover. */
    protected void assertUnchanged(Attempt attempt) {
        assertThat(repo.worktree(attempt).head()).isEqualTo(attempt.headOid());
        assertThat(repo.reload(attempt))
                .extracting(Attempt::headOid, Attempt::baseRefOid, Attempt::verifiedStatus)
                .containsExactly(attempt.headOid(), attempt.baseRefOid(), attempt.verifiedStatus());
        assertThat(repo.services()
                        .repo
                        .store()
                        .<List<OperationTable.Operation>>read(
                                tx -> tx.operations().open()))
                .isEmpty();
    }
}
