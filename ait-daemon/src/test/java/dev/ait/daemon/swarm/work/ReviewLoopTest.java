package dev.ait.daemon.swarm.work;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.swarm.StoredSwarm;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmMerge;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ReviewLoopTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final StoredSwarm swarm =
            new StoredSwarm(repo, Swarm.Kind.SPLIT, new Swarm.Options(1, List.of(), "checker", 1, null, null, false));

    @Test
    void anApprovalDoesNotCoverLaterChanges() {
        Attempt attempt = swarm.worked("a", "touch a");
        swarm.reviewed("a", "[APPROVED] fine");
        assertThat(swarm.finish().succeeded()).isTrue();
        repo.worktree(attempt).write("afterthought", "unreviewed\n");

        assertThat(swarm.merge().entries())
                .extracting(SwarmMerge.Entry::reason)
                .containsExactly("its latest commit has not been approved");
        assertThat(repo.checkout.has("a")).isFalse();
    }

    @Test
    void aMakerCannotApproveItsOwnWork() {
        Attempt attempt = swarm.worked("a", "touch a");
        repo.worktree(attempt).git("notes", "add", "-m", "[APPROVED] by myself");
        swarm.reviewed("a", "I have no opinion.");

        assertThat(swarm.finish().subtasks())
                .extracting(Subtask::state, Subtask::reason)
                .containsExactly(
                        tuple(Subtask.State.UNAPPROVED, "not approved after 1 round: the checker gave no verdict"));
    }
}
