package dev.ait.daemon.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class DaemonActivityTest {
    /** A timeout that has always passed already. */
    private static final Duration EXPIRED = Duration.ofSeconds(-1);

    private final DaemonActivity activity = new DaemonActivity();

    @Test
    void anOpenPagePreventsTheIdleStop() {
        DaemonWebHost host = new DaemonWebHost(activity);

        host.pageOpened();
        assertThat(activity.closeIfIdleFor(EXPIRED)).isFalse();
        host.pageClosed();
        assertThat(activity.closeIfIdleFor(EXPIRED)).isTrue();
    }

    @Test
    void theDaemonIsNotReplacedDuringAnotherRequest() {
        activity.begin();
        activity.begin();

        assertThat(activity.closeIfAlone()).isFalse();
        activity.end();
        assertThat(activity.closeIfAlone()).isTrue();
        assertThat(activity.begin()).isFalse();
    }

    @Test
    void theDaemonIsNotReplacedWhileAHarnessIsConnected() {
        activity.connected();
        activity.harnessConnected();
        activity.begin();

        assertThat(activity.closeIfAlone()).isFalse();
        activity.disconnected(true);
        assertThat(activity.closeIfAlone()).isTrue();
    }
}
