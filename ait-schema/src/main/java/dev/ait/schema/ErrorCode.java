package dev.ait.schema;

import java.util.Arrays;
import java.util.Locale;

/** Why a command did not do what was asked. The lower-case names are public API. */
public enum ErrorCode {
    USAGE,
    NOT_A_REPOSITORY,
    NOT_FOUND,
    AMBIGUOUS,
    ALREADY_EXISTS,
    /** The attempt, intent or repository is not in a state that allows this. */
    WRONG_STATE,
    /** Blocked by an agent, a git operation or another command that is in progress. */
    BUSY,
    CONFLICT,
    /** Continuing would overwrite the user's own files. */
    WOULD_OVERWRITE,
    COMMIT_REFUSED,
    /** One of the project's hooks failed. */
    CHECK_FAILED,
    /** It needs the user's consent, which was not given. */
    NOT_APPROVED,
    INVALID_INPUT,
    GIT_FAILED,
    STORAGE,
    DAEMON_UNAVAILABLE,
    INTERNAL;

    public String wireName() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** A code from a later release reads as {@link #INTERNAL}. */
    public static ErrorCode fromWireName(String name) {
        return Arrays.stream(values())
                .filter(code -> code.wireName().equals(name))
                .findFirst()
                .orElse(INTERNAL);
    }

    public int exitStatus() {
        return this == USAGE ? 2 : 1;
    }
}
