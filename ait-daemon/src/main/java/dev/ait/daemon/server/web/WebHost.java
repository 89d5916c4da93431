package dev.ait.daemon.server.web;

/** Tells the daemon of the web server's requests and open pages, which determine when it may stop. */
public interface WebHost {
    /** Returns false if the daemon is stopping. Otherwise the caller must call {@link #endRequest} later. */
    boolean beginRequest();

    void endRequest();

    void pageOpened();

    void pageClosed();
}
