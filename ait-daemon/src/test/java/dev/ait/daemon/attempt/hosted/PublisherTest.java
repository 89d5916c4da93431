package dev.ait.daemon.attempt.hosted;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PublisherTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Dir origin = repo.outside.in("origin.git");

    @BeforeEach
    void addRemote() {
        repo.checkout.sh("git clone -q --bare . ../origin.git; git remote add origin $PWD/../origin.git; git fetch -q");
    }

    @Test
    void aRebasedAttemptReplacesItsOwnCommitsUnderTheSameName() {
        Attempt attempt = repo.attempt("fix", "echo a > a");
        push(attempt, "topic");
        repo.checkout.commit("later", "later\n");
        repo.services().rebaser.rebase(repo.caller(), attempt.id(), null, false);

        push(attempt, null);

        assertThat(origin.git("rev-parse", "topic"))
                .isEqualTo(repo.reload(attempt).headOid());
    }

    @Test
    void aColleaguesCommitIsNotOverwrittenEvenAfterAFetch() {
        Attempt attempt = repo.attempt("fix", "echo a > a");
        push(attempt, null);
        String theirs = repo.outside.sh("git clone -qb ait/fix origin.git other; cd other; echo b > b; git add b;"
                + " git commit -qm Theirs; git push -q; git rev-parse HEAD");
        repo.checkout.git("fetch", "-q");

        assertRefused(ErrorCode.CONFLICT, () -> push(attempt, null), "Theirs", "pull --no-rebase origin ait/fix");

        assertThat(origin.git("rev-parse", "ait/fix")).isEqualTo(theirs);
    }

    @Test
    void aBranchWithOtherWorkIsNotTakenOver() {
        Attempt attempt = repo.attempt("fix", "echo a > a");

        assertRefused(ErrorCode.CONFLICT, () -> push(attempt, "main"), "other work");

        assertThat(origin.git("rev-parse", "main")).isEqualTo(attempt.baseRefOid());
    }

    @Test
    void theNameThatTheAgentPushedToComesBeforeTheTemplate() {
        repo.configure("pr.branch = '{user}/{issue}-{name}'");

        assertThat(push(repo.attempt("one", "echo a > a"), null)).isEqualTo("user/one");
        assertThat(push(
                        repo.attempt("two", "echo b > b; git add b; git commit -qm B; git push -qu origin HEAD:mine"),
                        null))
                .isEqualTo("mine");
    }

    @Test
    void aFaultyTemplateIsNamed() {
        Attempt attempt = repo.attempt("fix", "echo a > a");
        repo.configure("pr.branch = '{ticket}'");
        assertRefused(ErrorCode.INVALID_INPUT, () -> push(attempt, null), "pr.branch", "{ticket}");
        repo.configure("pr.branch = 'a b/{name}'");
        assertRefused(ErrorCode.INVALID_INPUT, () -> push(attempt, null), "a b/fix");
    }

    @Test
    void aStackedAttemptsBaseIsWhereItsParentWasPushed() {
        Attempt parent = repo.attempt("parent", "echo a > a");
        Publisher publisher = new Publisher(repo.services().repo, repo.caller());
        assertRefused(ErrorCode.WRONG_STATE, () -> publisher.baseFor(parent.branch()), "ait attempt pr parent");

        push(parent, "first");

        assertThat(publisher.baseFor(parent.branch())).isEqualTo("first");
    }

    private String push(Attempt attempt, String branch) {
        Publisher publisher = new Publisher(repo.services().repo, repo.caller());
        return repo.services()
                .repo
                .withAttempt(attempt.id(), now -> publisher.push(now, publisher.destination(now, "main", null, branch)))
                .branch();
    }
}
