package dev.ait.daemon.attempt;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.git.Git;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes a commit whose message a {@code commit-msg} hook may refuse. */
public final class LintedCommit {
    private static final int MAX_LINE = 72;
    private static final Pattern TYPE = Pattern.compile(
            "(build|chore|ci|docs|feat|fix|perf|refactor|revert|style|test)(\\([^)]+\\))?!?: +",
            Pattern.CASE_INSENSITIVE);

    private LintedCommit() {}

    /** One way to commit: returns git's complaint, if any. */
    public interface Step {
        Optional<String> commit(String message);
    }

    /**
     * Commits, and returns the message that was taken. If the hook refuses a message that ait wrote, ait tries once more in
     * the form of Conventional Commits. A message that the user gave is never changed.
     *
     * @param hints the ways on if the hook refuses, given the subject to suggest
     */
    public static String make(Git git, String message, boolean byAit, Step step, Function<String, List<String>> hints) {
        String conventional = conventional(message);
        Optional<String> complaint = step.commit(message);
        if (complaint.isEmpty()) {
            return message;
        }
        if (byAit
                && !conventional.equals(message)
                && git.commitWriter().hookRefusedMessage()
                && step.commit(conventional).isEmpty()) {
            return conventional;
        }
        AitException refusal = new AitException(ErrorCode.COMMIT_REFUSED, "git refused the commit: " + complaint.get());
        if (git.commitWriter().hookRefusedMessage()) {
            hints.apply(Texts.firstLine(conventional)).forEach(refusal::hint);
        }
        throw refusal;
    }

    /** The message in the form of Conventional Commits, which commitlint, commitizen and most other linters ask for. */
    public static String conventional(String message) {
        String first = Texts.firstLine(message).strip();
        Matcher type = TYPE.matcher(first);
        boolean typed = type.lookingAt();
        String[] words = first.substring(typed ? type.end() : 0).split(" ", 2);
        String subject = (typed ? type.group().strip().toLowerCase(Locale.ROOT) : "chore:") + " "
                + words[0].toLowerCase(Locale.ROOT) + (words.length > 1 ? " " + words[1] : "");
        String body = message.lines()
                .skip(1)
                .map(LintedCommit::wrap)
                .collect(Collectors.joining("\n"))
                .strip();
        return Texts.clip(subject, MAX_LINE).replaceAll("[.\\s]+$", "") + (body.isEmpty() ? "" : "\n\n" + body);
    }

    private static String wrap(String line) {
        int space = line.lastIndexOf(' ', MAX_LINE);
        return line.length() <= MAX_LINE || space < MAX_LINE / 2
                ? line
                : line.substring(0, space) + "\n" + wrap(line.substring(space + 1));
    }
}
