package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Words a failed fetch or push. The reason comes from git or the server, without git's general advice. */
public final class RemoteErrors {
    private static final Pattern ADVICE =
            Pattern.compile("hint:.*|Please make sure you have the correct access rights|and the repository exists\\."
                    + "|fatal: Could not read from remote repository\\.|error: failed to push some refs.*");

    private RemoteErrors() {}

    /** {@code action} is what failed, up to the name of the remote, such as "fetch from". */
    public static AitException of(String action, String remote, String complaint) {
        String name = withoutLogin(remote);
        String reason = complaint
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !ADVICE.matcher(line).matches())
                .map(line -> withoutLogin(line.replaceFirst("^(fatal|error): ", "")))
                .collect(Collectors.joining("\n"));
        return new AitException(
                        ErrorCode.GIT_FAILED,
                        "cannot %s %s: %s".formatted(action, name, reason.isEmpty() ? "it does not answer" : reason))
                .hint(
                        reason.endsWith("does not appear to be a git repository")
                                ? "'git remote -v' lists the remotes"
                                : "to check your access: git ls-remote " + Texts.shellWord(name));
    }

    /** Takes user names and passwords out of the URLs in a text. */
    public static String withoutLogin(String text) {
        return text.replaceAll("(?<=://)[^/@\\s]*@", "");
    }
}
