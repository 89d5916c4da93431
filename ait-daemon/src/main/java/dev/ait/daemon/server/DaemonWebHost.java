package dev.ait.daemon.server;

import dev.ait.daemon.server.web.WebHost;

/**
 * Counts an open page as a connection. That prevents the daemon's idle shutdown, but not its replacement by a newer
 * build.
 */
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
