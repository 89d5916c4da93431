package dev.ait.daemon.attempt.model;

import java.util.List;
import java.util.Random;

/** Shell scripts for what agents and users do with files and git. Any of their commands may fail. Each line that they write is unique. */
final class RandomScripts {
    private static final List<String> FILES = List.of("hello.txt", "sub/numbers.txt", "one", "sub/two", "lib/three");
    private static final String COMMIT = "git add -A; git commit -qm Work";

    private final Random random;
    private int lines;

    RandomScripts(Random random) {
        this.random = random;
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    String newLine() {
        return "line-" + ++lines;
    }

    /** Adds a line, mostly in a new file so that not every promotion ends in a conflict. */
    String edit() {
        String line = newLine();
        String file = random.nextInt(3) == 0 ? pick(FILES) : pick(List.of("", "sub/")) + "file-" + lines;
        return "mkdir -p $(dirname %1$s); echo %2$s >> %1$s".formatted(file, line);
    }

    String agent() {
        return edit() + "; " + agentMove() + "; " + pick(List.of(edit(), agentMove()));
    }

    String user(List<String> attemptBranches) {
        String attempt = attemptBranches.isEmpty() ? "dev" : pick(attemptBranches);
        return pick(List.of(
                edit(),
                edit() + "; git add -A",
                edit() + "; " + COMMIT,
                edit() + "; " + COMMIT,
                edit() + "; " + COMMIT,
                edit() + "; git add -A; git commit -q --amend --no-edit",
                reshape() + "; " + COMMIT,
                "git stash -u",
                "git stash pop || git reset --merge",
                "git revert --no-edit HEAD || git revert --abort",
                "git cherry-pick %s || git cherry-pick --abort".formatted(attempt),
                "git merge --no-edit %s || git merge --abort".formatted(pick(List.of("dev", "origin/main", attempt))),
                "git switch dev && { %s; %s; git switch main; }".formatted(edit(), COMMIT),
                "git switch --detach && { %s; %s; git update-ref refs/remotes/origin/main HEAD; git switch main; }"
                        .formatted(edit(), COMMIT),
                "git worktree prune",
                "git switch main",
                "git switch " + pick(List.of("dev", "--detach")),
                "git reset --keep HEAD^",
                "rm " + pick(FILES),
                "git pack-refs --all; git prune --expire=now"));
    }

    private String agentMove() {
        String other = pick(List.of("main", "main", "dev", "origin/main"));
        return switch (random.nextInt(11)) {
            case 0, 1, 2 -> COMMIT;
            case 3 -> reshape();
            case 4, 5 ->
                COMMIT + "; "
                        + pick(List.of(
                                "git rebase %s || git rebase --abort".formatted(other),
                                "git merge --no-edit %s || git merge --abort".formatted(other),
                                "git merge --no-edit " + other,
                                "git cherry-pick " + other,
                                "git revert --no-edit HEAD",
                                "git commit --amend -m Amended",
                                "git branch -f safety"));
            case 6, 7, 9 ->
                pick(List.of(
                        "git add -A",
                        "git reset --soft HEAD^",
                        "git reset --hard " + other,
                        "git switch --detach",
                        "git switch --detach " + other,
                        "git switch -c topic-" + lines,
                        "git stash -u; git stash pop",
                        "git rm --cached " + pick(FILES),
                        "git add -N .",
                        "git checkout --orphan fresh-" + lines,
                        "git checkout --orphan fresh-%d; %s".formatted(lines, COMMIT),
                        "git branch -m renamed-" + lines,
                        "b=$(git branch --show-current); git switch --detach; git branch -D $b",
                        "git sparse-checkout set sub",
                        "git reset --hard HEAD^",
                        "git bisect start",
                        "git update-index %s hello.txt; echo %s >> hello.txt"
                                .formatted(pick(List.of("--assume-unchanged", "--skip-worktree")), newLine())));
            case 8 ->
                pick(List.of(
                        "rm .git",
                        "rm .git; git init",
                        "git rebase --abort; git merge --abort; git cherry-pick --abort",
                        "rm " + pick(FILES),
                        "chmod +x " + pick(FILES)));
            default -> edit();
        };
    }

    /** A change between file, link and directory. */
    private String reshape() {
        return pick(List.of(
                "test ! -e moved && mv sub moved && ln -s moved sub",
                "rm -rf sub; echo %s > sub".formatted(newLine()),
                "rm -rf hello.txt; mkdir hello.txt; echo %s > hello.txt/inner".formatted(newLine()),
                "rm -rf one; ln -s hello.txt one",
                "rm -rf sub hello.txt; mkdir sub; echo %s > hello.txt".formatted(newLine()),
                "mv hello.txt renamed-" + lines));
    }
}
