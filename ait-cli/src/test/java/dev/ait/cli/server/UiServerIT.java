package dev.ait.cli.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.support.Await;
import dev.ait.cli.support.RawConnection;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.server.DaemonLock;
import dev.ait.schema.Json;
import dev.ait.schema.result.ReviewPage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The review page's server, as other programs meet it. */
class UiServerIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();
    private int port;

    @Test
    void listensOnlyWhenAskedStoresNoTokenAndRefusesABusyPort() throws IOException {
        repo.attempt("one", "echo more >> hello.txt");
        assertThat(box.state().resolve("ui.port")).doesNotExist();
        String token = redeem(ticket(repo));

        assertThat(post("summary", token, "{}")).startsWith("HTTP/1.1 200");
        assertThat(repo.sh("grep -rl %s .git .ait".formatted(token)).out()).isEmpty();
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            repo.ait("ui", "--no-open", "--port", "" + taken.getLocalPort()).refused("cannot listen on port");
        }
    }

    @Test
    void aPageHearsOfChangesAndHoldsOffTheIdleStopAndItsTokenEndsWithTheDaemon() throws IOException {
        Shell hasty = repo.with("AIT_IDLE_SECONDS", "2");
        ProcessHandle daemon;
        String token;
        try (Socket page = new Socket()) {
            // A connection to the daemon's socket bridges the time until the page has its own.
            hasty.ait("daemon", "start").ok();
            daemon = box.daemon().orElseThrow();
            try (RawConnection bridge = new RawConnection(box)) {
                bridge.ask("{\"type\":\"ping\"}");
                token = redeem(ticket(hasty));
                page.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
                send(
                        page,
                        "GET /live",
                        "",
                        host(),
                        origin(),
                        protocols(token),
                        "Connection: Upgrade",
                        "Upgrade: websocket",
                        "Sec-WebSocket-Version: 13",
                        "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==");
                awaitText(page, "101 Switching Protocols");
            }
            // Another repository's daemon, which starts later, is the clock.
            Shell other = box.newRepository("other").with("AIT_IDLE_SECONDS", "3");
            other.ait("daemon", "start").ok();
            DaemonLock.holder(other.dir().resolve(".git/ait/daemon.lock")).ifPresent(Await::end);
            assertThat(box.daemon()).contains(daemon);
            awaitText(
                    page,
                    hasty.ait("intent", "new", "Next")
                            .ok()
                            .json()
                            .get("intent_id")
                            .asText());
        }
        Await.end(daemon);

        int last = port;
        ticket(repo);
        assertThat(port).isEqualTo(last);
        assertThat(post("summary", token, "{}")).startsWith("HTTP/1.1 401");
    }

    private String ticket(Shell shell) {
        ReviewPage page = shell.ait("ui", "--no-open", "--json").ok().as(ReviewPage.class);
        port = page.port();
        assertThat(page.url()).startsWith("http://127.0.0.1:%d/#ticket=".formatted(port));
        return page.url().split("=", -1)[1];
    }

    private String redeem(String ticket) throws IOException {
        return Json.read(post("enter", ticket, "{}").split("\r\n\r\n", 2)[1], JsonNode.class)
                .get("result")
                .asText();
    }

    private String post(String call, String token, String body) throws IOException {
        return ask("POST /api/" + call, body, host(), origin(), "Authorization: Bearer " + token);
    }

    /** Java's HTTP client refuses to send another Host. */
    private String ask(String request, String body, String... headers) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            send(socket, request, body, String.join("\r\n", headers), "Connection: close");
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    private static void send(Socket socket, String request, String body, String... headers) throws IOException {
        socket.setSoTimeout((int) Duration.ofMinutes(2).toMillis());
        String head = request + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\nContent-Length: " + body.length();
        socket.getOutputStream().write((head + "\r\n\r\n" + body).getBytes(UTF_8));
    }

    private static void awaitText(Socket socket, String text) throws IOException {
        StringBuilder read = new StringBuilder();
        while (read.indexOf(text) < 0) {
            int next = socket.getInputStream().read();
            assertThat(next).as("more than %s", read).isNotNegative();
            read.append((char) next);
        }
    }

    private String host() {
        return "Host: 127.0.0.1:" + port;
    }

    private String origin() {
        return "Origin: http://127.0.0.1:" + port;
    }

    private static String protocols(String token) {
        return "Sec-WebSocket-Protocol: ait, " + token;
    }
}
