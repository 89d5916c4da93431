package dev.ait.cli.render;

import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import java.util.stream.Collectors;

/** Prints the summary on stderr at the end of a run: what changed, and what to type next. */
public final class RunSummary {
    private static final int MAX_FILES = 5;

    /** What an attempt changed, and whether that needs the user's uncommitted changes. */
    public record Work(List<AttemptDiff.FileChange> changes, boolean buildsOnCarried) {}

    private RunSummary() {}

    /** For an attempt whose worktree the run's agent asked for. */
    public static void printSide(Console console, AttemptDetail detail, List<AttemptDiff.FileChange> changes) {
        Attempt attempt = detail.attempt();
        if (attempt.verifiedStatus().isDecided()) {
            console.note(
                    StyledText.dim("ait: "),
                    StyledText.bold(attempt.name()),
                    " was %s; for its work: ait attempt diff %s"
                            .formatted(attempt.verifiedStatus().text(), attempt.name()));
        } else {
            print(console, detail, new Work(changes, false), false);
        }
    }

    /** {@code workedElsewhere} says that the agent changed files in other attempts, whose summaries follow. */
    public static void print(Console console, AttemptDetail detail, Work work, boolean workedElsewhere) {
        List<AttemptDiff.FileChange> changes = work.changes();
        Attempt attempt = detail.attempt();
        String name = attempt.name();
        String ending = attempt.verifiedStatus() != VerifiedStatus.FAILED
                ? ""
                : switch (detail.outcome().outcomeClass()) {
                    case "failed_interrupted" -> "was interrupted and ";
                    case "needs_review" -> "could not commit, and ";
                    default -> "failed with status %d and ".formatted(attempt.resultExitCode());
                };
        if (changes.isEmpty()) {
            boolean hasHeldBack = !detail.files(FileKind.HELD_BACK).isEmpty();
            console.note(
                    StyledText.dim("ait: "),
                    StyledText.bold(name),
                    " " + ending
                            + (hasHeldBack
                                    ? "changed only held-back files"
                                    : workedElsewhere ? "did its work in other worktrees:" : "changed nothing"));
            return;
        }
        console.note(
                StyledText.dim("ait: "),
                StyledText.bold(name),
                " " + ending + "changed " + Texts.count(changes.size(), "file") + " (",
                StyledText.green("+"
                        + changes.stream()
                                .mapToLong(AttemptDiff.FileChange::insertions)
                                .sum()),
                " ",
                StyledText.red("-"
                        + changes.stream()
                                .mapToLong(AttemptDiff.FileChange::deletions)
                                .sum()),
                ")",
                attempt.isInPlace()
                        ? " in your checkout"
                        : attempt.headOid().equals(attempt.baseRefOid())
                                ? ", kept uncommitted in " + attempt.workspaceRef()
                                : " in " + Texts.count(detail.commits().size(), "commit"));
        String files = changes.stream()
                .limit(MAX_FILES)
                .map(AttemptDiff.FileChange::path)
                .collect(Collectors.joining(", "));
        console.note(
                "  ", files, changes.size() > MAX_FILES ? " and %d more".formatted(changes.size() - MAX_FILES) : "");
        if (console.showsHints()) {
            console.note(StyledText.dim("  review:  "), "ait diff " + name);
            if (attempt.isInPlace()) {
                console.note(StyledText.dim("  revert:  "), "ait attempt rewind %s --to 0".formatted(name));
            } else {
                if (work.buildsOnCarried()) {
                    console.note(StyledText.dim("  apply:   "), "ait apply " + name);
                }
                console.note(
                        StyledText.dim("  promote: "),
                        "ait promote " + name + (work.buildsOnCarried() ? " --with-mine" : "")
                                + (attempt.baseRefName() == null ? " --to BRANCH" : ""));
            }
        }
    }
}
