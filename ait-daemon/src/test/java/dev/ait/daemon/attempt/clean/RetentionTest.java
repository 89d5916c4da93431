package dev.ait.daemon.attempt.clean;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.attempt.AttemptTestCase;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.store.sqlite.Migrations;
import dev.ait.daemon.workspace.removal.Sweep;
import dev.ait.daemon.workspace.removal.Trash;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.Blame;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RetentionTest extends AttemptTestCase {
    private static final Duration TOO_OLD = Retention.MAX_AGE.plusDays(1);

    @Test
    void anOpenAttemptNeverExpires() {
        Attempt open = repo.attempt("open", "echo out; echo a > a; exit 1");

        sweepAfter(TOO_OLD);

        assertThat(expiringRefs()).isEqualTo("refs/ait/checkpoints/" + open.id());
        assertThat(repo.services().reader.logs(open.id()).output()).isEqualTo("out\n");
    }

    @Test
    void aDiscardedAttemptLosesItsOutputAndTrashButNotItsWork() {
        Attempt attempt = repo.attempt("work", "echo out; echo b > b; exit 1");
        discard(attempt);

        sweepAfter(TOO_OLD);

        assertThat(expiringRefs()).isEmpty();
        assertThat(repo.services().reader.logs(attempt.id()).output()).isEmpty();
        assertThat(Trash.entries(repo.services().repo.layout())).isEmpty();
        assertThat(checkout.git("show", "refs/ait/backups/work:b")).isEqualTo("b");
        assertThat(repo.services()
                        .reader
                        .span(repo.caller(), repo.reload(attempt))
                        .stat())
                .extracting(AttemptDiff.FileChange::path, AttemptDiff.FileChange::insertions)
                .containsExactly(tuple("b", 1L));
    }

    @Test
    void onlyAnOldClosedAttemptLosesItsAgentsFiles() {
        RepoLayout layout = repo.services().repo.layout();
        Attempt open = repo.attempt("open", "touch a");
        Attempt closed = repo.attempt("closed", "touch b");
        discard(closed);
        Function<Attempt, List<Path>> filesOf = attempt -> List.of(
                AgentLaunch.contextFile(layout, attempt.id()),
                layout.sandbox(attempt.id()).resolve("conversation"));
        Stream.of(open, closed)
                .flatMap(attempt -> filesOf.apply(attempt).stream())
                .forEach(file -> Disk.publish(file, "text", "rw-------"));

        sweepAfter(Retention.MAX_AGE.minusDays(1));
        assertThat(filesOf.apply(closed)).allMatch(Files::exists);
        sweepAfter(Duration.ofDays(2));

        assertThat(filesOf.apply(closed)).noneMatch(Files::exists);
        assertThat(filesOf.apply(open)).allMatch(Files::exists);
        assertThat(layout.sandbox(closed.id())).isEmptyDirectory();
    }

    @Test
    void theDatabaseFromBeforeAnUpgradeStaysForAWeek() {
        Path copy = Migrations.copyOf(repo.services().repo.layout().database());
        Disk.publish(copy, "old", "rw-------");
        assertThat(copy.toFile().setLastModified(repo.clock.millis())).isTrue();

        sweepAfter(Retention.UPGRADE_COPY_AGE.minusDays(1));
        assertThat(copy).exists();
        sweepAfter(Duration.ofDays(2));

        assertThat(copy).doesNotExist();
    }

    @Test
    void aNestedRepositoryStaysInTheTrash() {
        discard(repo.attempt("nested", "git init -q inner; touch inner/file"));

        sweepAfter(TOO_OLD);

        assertThat(Trash.entries(repo.services().repo.layout()))
                .singleElement()
                .asString()
                .endsWith("-nested");
    }

    @Test
    void anOldPromotionKeepsItsBlameButCannotBeUndone() {
        repo.promote(repo.attempt("work", "echo c > c"));

        sweepAfter(TOO_OLD);

        assertThat(expiringRefs()).isEmpty();
        assertThat(originOfFirstLine("c")).isEqualTo(Blame.Origin.AGENT);
        assertRefused(ErrorCode.WRONG_STATE, this::undo, "too old");
    }

    @Test
    void anOperationCanBeUndoneUntilTheAgeLimit() {
        Attempt attempt = repo.attempt("work", "echo a > a");
        discard(attempt);
        sweepAfter(Retention.MAX_AGE.minusDays(1));

        undo();

        assertThat(repo.worktree(attempt).read("a")).isEqualTo("a\n");
    }

    /** Also prunes, so that only pinned objects survive. */
    private void sweepAfter(Duration time) {
        repo.clock.advance(time);
        repo.services().retention.sweep(repo.caller(), Sweep.ROUTINE);
        checkout.sh("git reflog expire --expire=now --all; git prune --expire=now");
    }

    private String expiringRefs() {
        return checkout.git("for-each-ref", "--format=%(refname)", "refs/ait/checkpoints", "refs/ait/history");
    }
}
