package dev.ait.daemon.server.web;

/** The daemon, as the web server needs it: requests and open pages decide when it may stop. */
public interface WebHost {
    /** False once the daemon is stopping. Otherwise {@link #endRequest} must follow. */
    boolean beginRequest();

    void endRequest();

    void pageOpened();

    void pageClosed();
}
