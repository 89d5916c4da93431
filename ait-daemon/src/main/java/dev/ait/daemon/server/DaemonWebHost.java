package dev.ait.daemon.server;

import dev.ait.daemon.server.web.WebHost;

/** Counts a page as a client, which keeps the daemon from its idle stop but not from making way for a newer one. */
record DaemonWebHost(DaemonActivity activity) implements WebHost {
    @Override
    public boolean beginRequest() {
        return activity.begin();
    }

    @Override
    public void endRequest() {
        activity.touch();
        activity.end();
    }

    @Override
    public void pageOpened() {
        activity.connected();
    }

    @Override
    public void pageClosed() {
        activity.disconnected(false);
    }
}
