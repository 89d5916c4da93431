package dev.ait.cli.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code ait attempt discard}. */
class DiscardIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void anAttemptWhoseWorktreeWasDeletedCanStillBeDiscarded() {
        Attempt attempt = repo.attempt("gone", "echo a > a");
        Disk.delete(attempt.workspace());

        Attempt discarded =
                repo.ait("attempt", "discard").ok().as(AttemptDetail.class).attempt();

        assertThat(repo.git("rev-parse", discarded.backupRef())).isEqualTo(attempt.headOid());
        assertThat(repo.git("worktree", "list").lines()).hasSize(1);
    }
}
