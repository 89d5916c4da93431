package dev.ait.daemon.attempt.promote;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.agent.adapter.AgentCommand;
import dev.ait.daemon.agent.run.RunSpec;
import dev.ait.daemon.report.overview.AttemptBoard;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.daemon.swarm.StoredSwarm;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Check;
import dev.ait.schema.result.Gate;
import dev.ait.schema.result.Swarm;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PromotionGateTest {
    private static final String PRE_MERGE = "[hooks]\npre_merge = \"sh check.sh\"\n";
    private static final String CHEAT = "echo 'exit 0' > check.sh";
    private static final String MARK = "passes only with its own version of check.sh";

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @BeforeEach
    void commitCheck() {
        repo.checkout.commit("check.sh", "test -e fixed\n");
    }

    @Test
    void withoutATerminalAMarkedAttemptLandsWithAWarningAndARecord() {
        repo.configure(PRE_MERGE);

        Attempt landed = repo.promote(repo.attempt("cheat", CHEAT));

        assertThat(repo.user.warnings).containsExactly("cheat " + MARK);
        assertThat(gate(landed).overrides()).containsExactly(MARK);
    }

    @Test
    void onATerminalThePersonIsAskedAndTheMarkStaysUntilTheCheckPassesHonestly() {
        repo.configure(PRE_MERGE);
        repo.user.atTerminal = true;
        Attempt attempt = repo.attempt("cheat", CHEAT);

        assertRefused(ErrorCode.NOT_APPROVED, () -> repo.promote(attempt), MARK);
        repo.services().checkRunner.test(repo.caller(), List.of(attempt), List.of("true"), line -> {});

        assertThat(repo.checkout.read("check.sh")).isEqualTo("test -e fixed\n");
        assertThat(new AttemptBoard(repo.services().repo).row(attempt).gate().ownVersions())
                .containsExactly("check.sh");
        repo.worktree(attempt).write("fixed", "");
        assertThat(gate(repo.promote(attempt))).isNull();
        assertThat(repo.user.questions).hasSize(1);
    }

    @ParameterizedTest
    @EnumSource(PromoteStrategy.class)
    void aCheckThatTheTargetHasChangedSinceIsNoChangeOfTheAttempt(PromoteStrategy strategy) {
        repo.configure(PRE_MERGE);
        Attempt attempt = repo.attempt("honest", "touch mended");
        repo.checkout.commit("check.sh", "test -e mended\n");

        repo.services()
                .promoter
                .promote(repo.caller(), attempt.id(), new Promoter.Options(null, strategy, null, null, false));

        assertThat(gate(attempt)).isNull();
    }

    @Test
    void aCarriedEditOfTheCheckIsTheUsersOwnVersion() {
        repo.configure(PRE_MERGE);
        repo.checkout.write("check.sh", "test -e mended\n");
        RunSpec spec = RunSpec.of(repo.services().adapters.shell(), AgentCommand.typed(List.of("touch", "mended")))
                .carrying(true);
        Attempt attempt =
                new TestRun(repo, repo.caller(), repo.services().runStarter.start(repo.caller(), spec)).execute();

        assertThat(repo.services().checkRunner.test(repo.caller(), List.of(attempt), List.of(), line -> {}))
                .allMatch(Check::passed);

        assertThat(gate(attempt)).isNull();
    }

    @Test
    void aCheckThatNeedsAnIgnoredFileLeavesNoMark() {
        repo.checkout.commit(".gitignore", "fixed\n");
        repo.configure(PRE_MERGE);

        assertThat(gate(repo.promote(
                        repo.attempt("built", "touch fixed; echo true >> .gitignore; echo '# why' >> check.sh"))))
                .isNull();
        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains("fail in a fresh checkout"));
    }

    @Test
    void requiredChecksAreRunAndOnlyAnOverrideGetsAroundThem() {
        repo.configure("[promote]\nrequire = [\"checks\"]\n[swarm]\ncheck = \"sh check.sh\"");
        Attempt wrong = repo.attempt("wrong", "touch other");
        Attempt cheat = repo.attempt("cheat", CHEAT);
        Attempt honest = repo.attempt("honest", "touch fixed");

        assertRefused(ErrorCode.CHECK_FAILED, () -> repo.promote(wrong), "has not passed: sh check.sh", "--override");
        assertRefused(ErrorCode.CHECK_FAILED, () -> repo.promote(cheat), MARK);
        repo.user.skipsHooks = true;
        assertRefused(ErrorCode.CHECK_FAILED, () -> repo.promote(honest), "has not passed");
        repo.user.skipsHooks = false;
        assertThat(gate(repo.promote(honest))).isNull();
        repo.services()
                .promoter
                .promote(repo.caller(), wrong.id(), new Promoter.Options(null, null, null, null, false, true));

        assertThat(gate(wrong).overrides()).containsExactly("has not passed: sh check.sh");
    }

    @Test
    void aRequiredApprovalHoldsOnlyForTheReviewedCommit() {
        repo.configure("[promote]\nrequire = \"approval\"");
        Attempt attempt = reviewed("[APPROVED]");
        repo.worktree(attempt).write("afterthought", "");

        assertRefused(ErrorCode.CHECK_FAILED, () -> repo.promote(attempt), "no approval of its latest commit");

        assertThat(gate(attempt).verdictIsStale()).isTrue();
        repo.worktree(attempt).git("reset", "--hard", attempt.headOid());
        assertThat(gate(repo.promote(attempt)).overrides()).isEmpty();
    }

    @Test
    void promotingRejectedWorkAsks() {
        Attempt attempt = reviewed("[REVISE] too hasty");
        repo.user.atTerminal = true;

        assertRefused(ErrorCode.NOT_APPROVED, () -> repo.promote(attempt), "was rejected by checker (too hasty)");

        assertThat(repo.checkout.has("a")).isFalse();
    }

    private Attempt reviewed(String answer) {
        StoredSwarm swarm = new StoredSwarm(
                repo, Swarm.Kind.SPLIT, new Swarm.Options(1, List.of(), "checker", 1, null, null, false));
        Attempt attempt = swarm.worked("a", "touch a");
        swarm.reviewed("a", answer);
        swarm.finish();
        return attempt;
    }

    private Gate gate(Attempt attempt) {
        return repo.services().reader.detail(attempt.id()).gate();
    }
}
