package dev.ait.daemon.workspace.host;

import static java.util.Objects.requireNonNull;

/** The other end of a {@link Link} has gone, fallen silent or broken the protocol. The message completes a sentence about it. */
public final class LinkLostException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean malformed;

    LinkLostException(String message, boolean malformed) {
        super(message);
        this.malformed = malformed;
    }

    /** Whether it sent something that it must not, so that another try would fare no better. */
    public boolean isMalformed() {
        return malformed;
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }
}
