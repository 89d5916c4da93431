package dev.ait.daemon.attempt.promote;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.git.Git;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.List;
import java.util.regex.Pattern;

/** Builds the errors for a rebase that cannot continue, with hints on what to run next. */
final class RebaseErrors {
    /** What git appends to a file's name when the other side has a directory there. */
    private static final Pattern MOVED_ASIDE = Pattern.compile("~(HEAD|[0-9a-f]{7,}( \\(.*)?)$");

    private RebaseErrors() {}

    static AitException conflict(Attempt attempt, String target, List<String> files) {
        return new AitException(
                        ErrorCode.CONFLICT,
                        "%s conflicts with %s in: %s"
                                .formatted(
                                        attempt.name(),
                                        target,
                                        Texts.some(files.stream()
                                                .map(file -> MOVED_ASIDE
                                                        .matcher(file)
                                                        .replaceFirst(""))
                                                .distinct()
                                                .toList())))
                .hint("nothing has changed; to resolve the conflicts: ait attempt rebase %s --onto %s"
                        .formatted(attempt.name(), target));
    }

    static AitException stoppedAt(Git git, Attempt attempt, String complaint, boolean waits) {
        List<String> files = git.files().status().unmerged();
        AitException stop = files.isEmpty()
                ? new AitException(ErrorCode.GIT_FAILED, "cannot rebase %s: %s".formatted(attempt.name(), complaint))
                : new AitException(
                        ErrorCode.CONFLICT,
                        "the rebase of %s stopped at conflicts in: %s".formatted(attempt.name(), Texts.some(files)));
        return waits && git.files().operationInProgress().isPresent() ? withNextSteps(stop, attempt) : stop;
    }

    static AitException withNextSteps(AitException stop, Attempt attempt) {
        return stop.hint("mend the files in %s, then: ait attempt rebase %s --continue"
                        .formatted(attempt.workspaceRef(), attempt.name()))
                .hint("or go back with: ait attempt rebase %s --abort".formatted(attempt.name()));
    }

    static AitException dropsMergedChanges(Attempt attempt) {
        return new AitException(
                        ErrorCode.CONFLICT,
                        "a rebase would drop changes that %s made in a merge commit".formatted(attempt.name()))
                .hint("merge instead: ait attempt rebase %s --merge".formatted(attempt.name()));
    }

    static AitException differsFromDiff(Attempt attempt, String target, List<String> files) {
        return new AitException(
                        ErrorCode.CONFLICT,
                        "a rebase onto %s would not land what the diff of %s shows in: %s"
                                .formatted(target, attempt.name(), Texts.some(files)))
                .hint("git skips a commit that %s has had, even if it was reverted there".formatted(target))
                .hint("nothing has changed; to land all of it: " + promoteBy("merge", attempt, target));
    }

    static String promoteBy(String strategy, Attempt attempt, String target) {
        return "ait attempt promote %s --strategy %s%s"
                .formatted(
                        attempt.name(),
                        strategy,
                        target.equals(attempt.baseRefName()) ? "" : " --to " + Texts.shellWord(target));
    }

    /** Throws if the agent has begun a new history. A merge with that would not be what the diff shows. */
    static void requireSharedHistory(Git git, Attempt attempt) {
        if (git.commits().mergeBase(attempt.baseRefOid(), attempt.headOid()).isEmpty()) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "the commits of %s share no history with its base".formatted(attempt.name()))
                    .hint("to keep its files as changes to the base: git -C %s reset --soft %s"
                            .formatted(Texts.shellWord(attempt.workspaceRef()), attempt.baseRefOid()));
        }
    }
}
