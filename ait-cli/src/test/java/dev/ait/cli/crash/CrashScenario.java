package dev.ait.cli.crash;

/**
 * A command that changes state, with shell lines that set it up. Each trial has a name, {@code $T}, for its attempt and
 * its directory of files, so trials can share a repository and a daemon. {@link CrashTrials} defines the shell
 * functions.
 */
enum CrashScenario {
    RUN("", "run --name $T -- sh -c \"$EDIT\"", "if [ -d $W ]; then redo; else again; fi"),
    RUN_IN_A_SPARE("spare", RUN.arguments, RUN.carryOn),
    /** A run counts as live for some seconds, in which its launcher could still take the lock. */
    RUN_WITHOUT_CHANGES("", "run --name $T -- true", "while [ -d $W ]; do ait attempt discard $T || sleep 1; done"),
    ADOPT("dirty", "attempt new $(intent) --name $T --adopt", "git diff --quiet || afresh $T"),
    COMMIT("open", "attempt commit $T"),
    PROMOTE("work; advance; dirty", "attempt promote $T"),
    PROMOTE_BY_SQUASH("work; more; pending; advance", "attempt promote $T --strategy squash --stage none --keep"),
    PROMOTE_BY_MERGE("work; advance; dirty", "attempt promote $T --strategy merge"),
    RUN_CARRYING("shared", "run --carry --name $T -- sh -c \"$EDIT\"", RUN.carryOn),
    RUN_WITH_PACKAGES("packages", RUN.arguments, RUN.carryOn),
    RUN_ON_A_BRANCH("git branch $T-topic", "run --branch $T-topic --name $T -- sh -c \"$EDIT\"", RUN.carryOn),
    RUN_IN_PLACE("dirty", "run --in-place --name $T -- sh -c \"$EDIT\"", "sh -c \"$EDIT\""),
    REWIND_IN_PLACE("dirty; ait " + RUN_IN_PLACE.arguments + "; put later $T/mine", "attempt rewind $T --to 0"),
    UNDO_REWIND_IN_PLACE(REWIND_IN_PLACE.setUp + "; ait " + REWIND_IN_PLACE.arguments, "undo"),
    PROMOTE_A_PARENT("stack; advance", "promote $T", "again || :; ait attempt rebase $T-child --onto main"),
    MOVE_OUT_OF_THE_CHECKOUT("inside; pending; ignored", "doctor --fix"),
    FORGET("work; ait attempt discard $T", "attempt forget --yes $T"),
    APPLY("beside", "apply $T"),
    PROMOTE_BESIDE_MINE("beside", "promote $T"),
    PROMOTE_WITH_MINE("beside", "promote $T --with-mine"),
    REBASE_BESIDE_MINE(
            "beside; put advance $T/advanced; git add $T/advanced; git commit -qm Advance $T/advanced",
            "attempt rebase $T"),
    UNDO_APPLICATION("beside; ait apply $T", "undo"),
    UNDO_PROMOTION_WITH_MINE("beside; ait promote $T --with-mine", "undo"),
    MERGE_SWARM("swarm; dirty", "swarm merge", "again || :; ait clean"),
    REBASE("work; more; advance", "attempt rebase $T"),
    CONTINUE_REBASE("conflict", "attempt rebase $T --continue", "again || ait attempt rebase $T"),
    ABORT_REBASE("conflict", "attempt rebase $T --abort"),
    SQUASH("work; more", "attempt squash $T"),
    UNCOMMIT("work; more", "attempt uncommit $T"),
    RENAME("work; pending", "attempt rename $T $T-new"),
    REWIND("work; pending", "attempt rewind $T --to 0"),
    FORK("work", "attempt rewind $T --to 1 --fork --name $T-fork", "afresh $T-fork"),
    TEST("work; open $T-other", "attempt test --combine $T $T-other -- true"),
    DISCARD("work; pending", "attempt discard $T"),
    CLEAN("work; git merge -q --ff-only ait/$T; ait attempt verify $T", "clean"),
    RESTORE("work; pending; ait attempt verify $T; rm -r $W", "clean"),
    UNDO_PROMOTION("work; ignored; dirty; ait attempt promote $T", "undo"),
    UNDO_DISCARD("work; pending; ignored; ait attempt discard $T", "undo"),
    UNDO_SQUASH("work; more; ait attempt squash $T", "undo"),
    UNDO_ADOPTION("dirty; ait attempt new $(intent) --name $T --adopt", "undo"),
    SHARE("work; ait attempt promote $T; git init -q --bare ../$T.git", "share push ../$T.git"),
    TAKE_IN_NOTES(
            SHARE.setUp + "; ait " + SHARE.arguments + "; git update-ref -d refs/notes/ait", "share pull ../$T.git"),

    INIT("work; ait deinit; ait daemon start", "init --adapter claude-code");

    final String setUp;
    final String arguments;

    /** What a user would do after a crash to get the command's result anyway. */
    final String carryOn;

    CrashScenario(String setUp, String arguments) {
        this(setUp, arguments, "again");
    }

    CrashScenario(String setUp, String arguments, String carryOn) {
        this.setUp = setUp;
        this.arguments = arguments;
        this.carryOn = carryOn;
    }

    /** A shell line that shows the result, where the attempt's files and branches do not. */
    String probe() {
        return switch (this) {
            case TAKE_IN_NOTES -> "git notes --ref=ait list main | wc -l";
            case RUN_WITH_PACKAGES -> "cat $W/node_modules/library/index.js";
            case MOVE_OUT_OF_THE_CHECKOUT -> "ls ../repo.ait/worktrees | grep $T || :";
            case FORGET -> "git for-each-ref refs/ait | grep $T; ait show $T | wc -l";
            case INIT -> "ls .ait/bin";
            default -> "";
        };
    }
}
