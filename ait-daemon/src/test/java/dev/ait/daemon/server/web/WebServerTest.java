package dev.ait.daemon.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReviewPage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class WebServerTest {
    private static final String DISCARD = "{\"attempt\":\"one\"}";

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private int port;
    private String ticket;
    private String token;

    @BeforeEach
    void openPage() {
        WebServer server = new WebServer(repo.services(), new WebHost() {
            @Override
            public boolean beginRequest() {
                return true;
            }

            @Override
            public void endRequest() {}

            @Override
            public void pageOpened() {}

            @Override
            public void pageClosed() {}
        });
        repo.onClose(server::close);
        ReviewPage page = server.open(repo.caller(), null);
        port = page.port();
        ticket = page.url().split("=", -1)[1];
        token = body(post("enter", ticket, "{}")).get("result").asText();
    }

    @Test
    void aTicketWorksOnceAndIsNotAToken() {
        assertThat(post("enter", ticket, "{}")).startsWith("HTTP/1.1 401");
        assertThat(post("summary", ticket, "{}")).startsWith("HTTP/1.1 401");
        assertThat(post("summary", token, "{}")).startsWith("HTTP/1.1 200");
    }

    @Test
    void onlyAPostWithTheBearerTokenChangesAnything() {
        Attempt attempt = repo.attempt("one", "touch a");

        assertThat(post("discard", ticket, DISCARD)).startsWith("HTTP/1.1 401");
        assertThat(send("POST /api/discard", DISCARD, host(), origin(), "Cookie: token=" + token))
                .startsWith("HTTP/1.1 401");
        assertThat(send("GET /api/discard?attempt=one", DISCARD, host(), origin(), bearer()))
                .startsWith("HTTP/1.1 405");
        assertThat(send("OPTIONS /api/discard", "", host(), origin()))
                .startsWith("HTTP/1.1 405")
                .doesNotContain("access-control");
        assertThat(attempt.workspace()).isDirectory();

        assertThat(post("discard", token, DISCARD)).startsWith("HTTP/1.1 200");
        assertThat(attempt.workspace()).doesNotExist();
    }

    @Test
    void otherOriginsAreRefusedEvenWithTheToken() {
        Attempt attempt = repo.attempt("one", "touch a");

        for (String other :
                List.of("X-No: origin", "Origin: null", "Origin: http://127.0.0.1:1", "Origin: http://example.test")) {
            assertThat(send("POST /api/discard", DISCARD, host(), other, bearer()))
                    .as(other)
                    .startsWith("HTTP/1.1 403");
            assertThat(send("GET /live", "", host(), other, "Sec-WebSocket-Protocol: ait, " + token))
                    .as(other)
                    .startsWith("HTTP/1.1 403");
        }
        assertThat(attempt.workspace()).isDirectory();
    }

    @Test
    void otherHostNamesAreRefusedEvenWithTheToken() {
        for (String name : List.of("example.test:" + port, "127.0.0.1.example.test")) {
            assertThat(send("POST /api/discard", DISCARD, "Host: " + name, "Origin: http://" + name, bearer()))
                    .as(name)
                    .startsWith("HTTP/1.1 403");
            assertThat(send("GET /", "", "Host: " + name)).as(name).startsWith("HTTP/1.1 403");
        }
    }

    @Test
    void theWebSocketNeedsTheToken() {
        assertThat(send("GET /live", "", host(), origin(), "Sec-WebSocket-Protocol: ait, wrong"))
                .startsWith("HTTP/1.1 401");
    }

    @Test
    void onlyThePagesOwnFilesAreServed() {
        assertThat(send("GET /main.js", "", host())).startsWith("HTTP/1.1 200");
        for (String path : List.of("/../PageApi.class", "/%2e%2e/page/main.js", "/core", "/lib/other.js")) {
            assertThat(send("GET " + path, "", host())).as(path).startsWith("HTTP/1.1 404");
        }
    }

    @Test
    void thePageHasAStrictPolicyAndNoToken() {
        assertThat(send("GET /", "", host()))
                .startsWith("HTTP/1.1 200")
                .contains("default-src 'none'", "frame-ancestors 'none'", "nosniff")
                .doesNotContain("unsafe-", "set-cookie", token);
    }

    @Test
    void badArgumentsAreNamed() {
        repo.outside.write("private.txt", "mine\n");

        assertThat(post("blame", token, "{\"path\":\"../private.txt\"}")).contains("HTTP/1.1 400", "is outside");
        assertThat(post("board", token, "[")).contains("HTTP/1.1 400", "a JSON object");
        assertThat(post("board", token, "{\"offset\":-1}")).contains("HTTP/1.1 400", "'offset' must be a number");
        assertThat(post("undo", token, "{}")).contains("HTTP/1.1 400", "'operation' is missing");
    }

    @Test
    void aProjectHookRunsOnlyOnceItsExactQuestionIsAgreedTo() {
        repo.attempt("one", "touch a");
        repo.checkout.commit(".ait.toml", "[hooks]\npre_merge = [\"touch %s/ran\"]\n".formatted(repo.outside.path()));
        String promote = "{\"attempt\":\"one\",\"agreed\":[%s]}";

        String refusal = post("promote", token, promote.formatted("\"yes\""));
        assertThat(refusal).contains("not_approved");
        assertThat(repo.outside.has("ran")).isFalse();

        assertThat(post("promote", token, promote.formatted(body(refusal).get("question"))))
                .startsWith("HTTP/1.1 200");
        assertThat(repo.outside.has("ran")).isTrue();
    }

    private String post(String call, String credentials, String body) {
        return send("POST /api/" + call, body, host(), origin(), "Authorization: Bearer " + credentials);
    }

    /** Uses a plain socket, because Java's HTTP client refuses to send another Host. */
    private String send(String request, String body, String... headers) {
        String head = request + " HTTP/1.1\r\n" + String.join("\r\n", headers)
                + "\r\nConnection: close\r\nContent-Length: " + body.getBytes(UTF_8).length;
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout((int) Duration.ofMinutes(2).toMillis());
            socket.getOutputStream().write((head + "\r\n\r\n" + body).getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static JsonNode body(String response) {
        return Json.read(response.split("\r\n\r\n", 2)[1], JsonNode.class);
    }

    private String host() {
        return "Host: 127.0.0.1:" + port;
    }

    private String origin() {
        return "Origin: http://127.0.0.1:" + port;
    }

    private String bearer() {
        return "Authorization: Bearer " + token;
    }
}
