package dev.ait.cli.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.result.CleanReport;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code ait clean}. */
class CleanIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void removesOnlyWhatIsEmptyOrHasLandedAndCanBeUndone() {
        repo.attempt("squashed", "seq 2000 > a");
        repo.attempt("dirty", "echo b > b");
        repo.attempt("unlanded", "echo c > c");
        repo.attempt("detached", "touch d");
        Disk.delete(repo.attempt("lost", "echo e > e").workspace());
        repo.sh("ait attempt new squashed --name empty && git worktree add -q .ait/worktrees/foreign -b mine")
                .ok();
        repo.sh(
                        "for name in squashed dirty detached; do git merge -q --squash ait/$name && git commit -qm Squash; done; echo rewritten > a; git commit -qam Later")
                .ok();
        repo.write(".ait/worktrees/dirty/newer", "newer\n");
        repo.in(".ait/worktrees/detached")
                .sh("git checkout -q --detach && touch e && git add e && git commit -qm Detached")
                .ok();
        Map<String, String> expected = Map.of(
                "squashed",
                "remove",
                "empty",
                "remove",
                "dirty",
                "keep",
                "unlanded",
                "keep",
                "detached",
                "keep",
                "lost",
                "repair");

        assertThat(actions(repo.ait("clean", "--dry-run", "--json"))).isEqualTo(expected);
        assertThat(worktrees()).containsExactly("detached", "dirty", "empty", "foreign", "squashed", "unlanded");

        CommandResult cleaned = repo.ait("clean", "--json");
        assertThat(actions(cleaned)).isEqualTo(expected);
        assertThat(cleaned.as(CleanReport.class).trashedBytes()).isGreaterThan(8000);
        assertThat(worktrees()).containsExactly("detached", "dirty", "foreign", "lost", "unlanded");
        assertThat(repo.show("squashed").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(repo.ait("clean", "--empty-trash", "--json")
                        .as(CleanReport.class)
                        .freedBytes())
                .isGreaterThan(8000);

        repo.ait("undo").ok();
        assertThat(worktrees()).contains("empty", "squashed");
        assertThat(repo.read(".ait/worktrees/squashed/a")).endsWith("2000\n");
    }

    @Test
    void aWorktreeWhoseRecordWasLostBecomesAnAttemptAgain() {
        repo.attempt("work", "echo a > a");
        repo.sh("ait daemon stop && rm .git/ait/state.sqlite3*").ok();

        assertThat(repo.ait("clean").text()).contains("repaired", "it had no record");

        repo.ait("attempt", "promote", "work").ok();
        assertThat(repo.read("a")).isEqualTo("a\n");
    }

    private List<String> worktrees() {
        return Disk.list(repo.dir().resolve(".ait/worktrees")).stream()
                .map(path -> path.getFileName().toString())
                .toList();
    }

    private static Map<String, String> actions(CommandResult result) {
        return result.ok().as(CleanReport.class).items().stream()
                .collect(Collectors.toMap(CleanReport.Item::name, CleanReport.Item::action));
    }
}
