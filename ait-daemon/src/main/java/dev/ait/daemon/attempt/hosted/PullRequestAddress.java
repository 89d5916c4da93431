package dev.ait.daemon.attempt.hosted;

import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The parts of a pull request's URL. */
record PullRequestAddress(String url, String host, String owner, String name, String number) {
    private static final Pattern URL = Pattern.compile("https?://([^/]+)/([^/]+)/([^/]+)/pull/([0-9]+)");

    static PullRequestAddress of(String url) {
        Matcher parts = URL.matcher(url);
        if (!parts.matches()) {
            throw new AitException(
                    ErrorCode.GIT_FAILED, "gh gave '%s', which is not a pull request's address".formatted(url));
        }
        return new PullRequestAddress(url, parts.group(1), parts.group(2), parts.group(3), parts.group(4));
    }

    String repository() {
        return owner + "/" + name;
    }
}
