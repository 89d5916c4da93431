package dev.ait.cli.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Extended;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random edits and operations, from a seed. Every line that anyone wrote must afterwards be in a file outside the trash
 * or at the tip of a branch, or on a backup ref, and the user's uncommitted lines must stay in their checkout unless they were adopted.
 */
class NoContentIsLostIT {
    private static final int STEPS = Integer.getInteger("ait.steps", 45);
    private static final List<String> FILES =
            List.of("hello.txt", "sub/numbers.txt", "one.txt", "sub/two.txt", "three.txt");
    private static final List<String> OPERATIONS = List.of(
            "promote",
            "promote --strategy squash",
            "promote --strategy merge",
            "promote --stage none",
            "promote --stage tracked --keep",
            "commit",
            "discard",
            "rebase",
            "rebase --merge",
            "rebase --abort",
            "squash",
            "uncommit");

    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();
    final List<String> written = new ArrayList<>();
    final List<String> trail = new ArrayList<>();
    Random random;

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Extended.IS_ON ? 3 : 1);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void whateverIsDoneInWhateverOrder(long seed) {
        random = new Random(seed + Long.getLong("ait.seed", 0));
        for (int step = 0; step < STEPS; step++) {
            List<Path> worktrees = Disk.list(box.root().resolve("repo.ait/worktrees"));
            int kind = random.nextInt(worktrees.isEmpty() ? 3 : 12);
            Shell worktree = worktrees.isEmpty() ? repo : repo.in(worktrees.get(random.nextInt(worktrees.size())));
            switch (kind) {
                case 0 ->
                    run(
                            repo,
                            edit()
                                    + pick(List.of(
                                            "",
                                            "; git add -A",
                                            "; git add -A; git commit -qm Mine",
                                            "; git add -A; git commit -qm Mine")));
                case 1, 2 -> start(step);
                case 3, 4 ->
                    run(
                            worktree,
                            edit()
                                    + pick(List.of(
                                            "",
                                            "; git add -A",
                                            "; git commit -qam Edit",
                                            "; git checkout -q --detach; git commit -qam Detached")));
                case 5 -> operate("clean --empty-trash");
                case 6, 7 -> run(repo, "ait undo " + pick(List.of("", "", String.valueOf(1 + random.nextInt(4)))));
                default ->
                    operate("attempt " + pick(OPERATIONS) + " " + worktree.dir().getFileName());
            }
        }

        repo.sh(
                        "rm -rf ../repo.ait/trash; git reflog expire --expire=now --all; git gc -q --prune=now; git fsck --no-dangling")
                .ok();
        String everything = repo.sh("git grep -h line- $(git for-each-ref --format='%(refname)' refs/heads);"
                        + " git log -m -p --format= --glob=refs/ait/backups --not main | sed 's/^+//';"
                        + " find . ../repo.ait -name .git -prune -o -type f -exec cat {} +")
                .ok()
                .out();
        assertThat(written).as("after %s", trail).allMatch(line -> everything.contains(line + "\n"));
        assertThat(repo.ait("history", "--json").json().size())
                .as("operations that took effect")
                .isGreaterThan(2);
    }

    private void start(int step) {
        String options = pick(List.of("", "", "--no-auto-commit", "--adopt"));
        CommandResult result = run(
                repo,
                "ait run --name a%d %s -- sh -c '%s'"
                        .formatted(step, options, edit() + pick(List.of("", "", "; exit 1"))));
        if (result.out().isEmpty()) {
            written.remove(written.size() - 1);
        }
    }

    private void operate(String command) {
        String uncommitted =
                "git diff -U0 HEAD | grep -v '^index'; git diff -U0 --cached | grep -v '^index'; git ls-files -o --exclude-standard | xargs cat";
        String before = repo.sh(uncommitted).out();
        run(repo, "ait " + command);
        assertThat(repo.sh(uncommitted).out())
                .as("the user's changes after %s", trail)
                .isEqualTo(before);
    }

    private CommandResult run(Shell shell, String script) {
        CommandResult result = shell.sh(script);
        trail.add("%n%s: %s => %d".formatted(shell.dir().getFileName(), script, result.status()));
        assertThat(result.err()).as("after %s", trail).doesNotContain("ait has a bug");
        return result;
    }

    private String edit() {
        written.add("line-" + trail.size());
        return "echo %s >> %s".formatted(written.get(written.size() - 1), pick(FILES));
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
