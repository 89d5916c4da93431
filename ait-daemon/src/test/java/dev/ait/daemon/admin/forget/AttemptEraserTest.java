package dev.ait.daemon.admin.forget;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.provenance.Blames;
import dev.ait.daemon.repo.store.ErasureTable;
import dev.ait.daemon.repo.store.sqlite.Migrations;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.Forgotten;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AttemptEraserTest {
    /** The index of memory would store this word as it is, since it has no ending to remove. */
    private static final String PRIVATE = "zanzibar";

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @BeforeEach
    void agree() {
        repo.user.agrees = true;
    }

    @Test
    void aDiscardedAttemptLeavesNoWordOnDiskOrInGit() {
        Attempt attempt = privateWork();
        repo.services()
                .memory
                .notes
                .add(repo.caller(repo.worktree(attempt)), "We meet in " + PRIVATE, PRIVATE, "agent:mcp");
        repo.configure("hooks.pre_merge = 'false " + PRIVATE + "'");
        assertRefused(ErrorCode.CHECK_FAILED, () -> repo.promote(attempt));
        repo.configure("");
        repo.services().memory.graphs.build(repo.caller());
        Attempt told = TestRun.wrapped(repo, "Write the travel plan")
                .edit("other.txt", "x\n")
                .stop()
                .finish();
        assertThat(repo.worktree(told).read(".ait-context.md")).contains(PRIVATE);
        repo.services().noteWriter.annotate(repo.caller(), attempt.id());
        repo.services().discarder.discard(repo.caller(), attempt.id());
        Disk.publish(Migrations.copyOf(repo.services().repo.layout().database()), PRIVATE, "rw-------");
        assertThat(placesWithTheWord()).hasSizeGreaterThan(3);

        Forgotten result = forget(attempt);

        assertThat(placesWithTheWord()).isEmpty();
        assertThat(result.name()).startsWith("forgotten-");
        assertThat(repo.checkout.git("for-each-ref", "refs/ait")).doesNotContain(attempt.id(), "backups", "history");
        assertStillSound(attempt);
        assertThat(forget(attempt).deletedRefs()).isEmpty();
        assertThat(repo.services().reader.detail(told.id()).evidenceSummary().prompts())
                .containsExactly("Write the travel plan");
    }

    @Test
    void landedWorkStaysAndBlameStillCreditsIt() {
        Attempt attempt = TestRun.wrapped(repo, "Greet")
                .prompt("Greet\nas in " + PRIVATE)
                .edit("hello.txt", "hi\n")
                .stop()
                .finish();
        repo.promote(attempt);
        repo.checkout.sh("git commit -q --amend -m Greet; git reflog expire --expire=all --all");

        Forgotten result = forget(attempt);

        assertThat(placesWithTheWord()).isEmpty();
        assertThat(result.remains()).anyMatch(place -> place.contains("stays on main"));
        Blame.Line line = Blames.of(repo, "hello.txt").lines().get(0);
        assertThat(Arrays.asList(line.origin(), line.attemptId())).containsExactly(Blame.Origin.AGENT, attempt.id());
        assertStillSound(attempt);
    }

    @Test
    void anOpenAttemptKeepsItsWorkUntilItIsDiscardedAndForgottenAgain() {
        Attempt attempt = privateWork();

        assertThat(forget(attempt).remains()).anyMatch(place -> place.contains("discard it and forget it again"));

        assertThat(repo.worktree(repo.reload(attempt)).read("plan.txt")).isEqualTo("a plan\n");
        assertThat(placesWithTheWord()).noneMatch(place -> place.contains("sqlite"));
        repo.services().discarder.discard(repo.caller(), attempt.id());
        forget(attempt);
        assertThat(placesWithTheWord()).isEmpty();
    }

    @Test
    void aSessionInTheCheckoutIsForgottenAndItsFilesStay() {
        Attempt attempt = repo.inPlace("here")
                .prompt("Plan " + PRIVATE)
                .edit("plan.txt", "a plan\n")
                .stop()
                .finish();

        forget(attempt);

        assertThat(placesWithTheWord()).isEmpty();
        assertThat(repo.checkout.read("plan.txt")).isEqualTo("a plan\n");
        repo.inPlace("later")
                .prompt("Go on")
                .edit("plan.txt", "another\n")
                .stop()
                .finish();
        assertStillSound(attempt);
    }

    @Test
    void packedCommitsAreNamedAndTheUsersOwnLostObjectsStay() {
        Attempt attempt = privateWork();
        repo.services().discarder.discard(repo.caller(), attempt.id());
        repo.checkout.git("gc", "-q");
        String lost = repo.checkout.git("commit-tree", "-m", "Mine", "HEAD^{tree}");

        assertThat(forget(attempt).remains()).anyMatch(place -> place.contains("packed copies"));

        assertThat(repo.checkout.git("cat-file", "-t", lost)).isEqualTo("commit");
        repo.checkout.git("gc", "-q", "--prune=now");
        assertThat(placesWithTheWord()).isEmpty();
    }

    @Test
    void nothingIsErasedWithoutConsentOrUnderARunningAgent() {
        TestRun run = TestRun.wrapped(repo, "Plan " + PRIVATE)
                .prompt("Plan " + PRIVATE)
                .edit("plan.txt", "a plan\n");
        assertRefused(ErrorCode.BUSY, () -> forget(run.attempt()), "still running");

        Attempt attempt = run.stop().finish();
        repo.user.agrees = false;
        assertRefused(ErrorCode.NOT_APPROVED, () -> forget(attempt), "--yes");

        assertThat(repo.services().reader.detail(attempt.id()).evidenceSummary().prompts())
                .containsExactly("Plan " + PRIVATE);
    }

    private Attempt privateWork() {
        String prompt = "Write the " + PRIVATE + " travel plan";
        return TestRun.wrapped(repo, prompt)
                .prompt(prompt)
                .edit("plan.txt", "a plan\n")
                .shell("echo " + PRIVATE)
                .stop()
                .finish();
    }

    private Forgotten forget(Attempt attempt) {
        return repo.services().eraser.forget(repo.caller(), attempt.id());
    }

    /** Searches the bytes and the name of every file, and every object of git's. */
    private List<String> placesWithTheWord() {
        return repo.outside.sh("""
                set +e; grep -rlai %1$s .; find . -iname '*%1$s*'
                git -C repo cat-file --batch-all-objects --batch | grep -ai %1$s; true""".formatted(PRIVATE)).lines().toList();
    }

    private void assertStillSound(Attempt attempt) {
        repo.checkout.sh("git fsck --no-dangling && git gc -q");
        assertThat(repo.services().reader.detail(attempt.id()).evidenceSummary().prompts())
                .containsOnly(ErasureTable.MARK);
        assertThat(repo.services().timeline.of(repo.caller(), attempt.id(), true))
                .isNotEmpty();
        assertThat(repo.services().memory.search.search(repo.caller(), PRIVATE, 10))
                .isEmpty();
    }
}
