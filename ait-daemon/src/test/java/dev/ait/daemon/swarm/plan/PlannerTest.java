package dev.ait.daemon.swarm.plan;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.SwarmPlan;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PlannerTest {
    private static final String PLAN = Json.compact("{\"subtasks\": [{\"task\": \"Write the code\"}]}");
    private static final String KEY = "dummy-planner-key";

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Queue<Response> responses = new ConcurrentLinkedQueue<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private String url;

    private record Response(int status, String body) {}

    @BeforeEach
    void startServer() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.createContext("/", this::serve);
        server.start();
        repo.onClose(() -> server.stop(0));
        url = "http://127.0.0.1:" + server.getAddress().getPort();
    }

    @Test
    void openAiGetsABearerTokenAtItsOwnPath() {
        url += "/v1/";
        responses.add(new Response(200, "{\"choices\": [{\"message\": {\"content\": %s}}]}".formatted(PLAN)));

        assertThat(plan("openai")).containsExactly("Write the code");
        assertThat(requests).singleElement().asString().contains("/v1/chat/completions", "Bearer " + KEY);
    }

    @Test
    void ollamaIsAskedNotToStreamAndToMakeRoomForThePrompt() {
        responses.add(new Response(200, "{\"message\": {\"content\": %s}}".formatted(PLAN)));

        assertThat(plan("ollama")).containsExactly("Write the code");
        assertThat(requests)
                .singleElement()
                .asString()
                .contains("/api/chat", "\"stream\":false", "\"options\":{\"num_ctx\":16384}");
    }

    @Test
    void aRejectedKeyIsNeitherRetriedNorShown() {
        responses.add(new Response(401, "{\"error\": {\"message\": \"Bad key " + KEY + "\"}}"));

        AitException refusal =
                assertRefused(ErrorCode.CHECK_FAILED, () -> plan("openai"), "401: Bad key", "PLANNER_TOKEN");

        assertThat(refusal.getMessage() + refusal.hints() + repo.user.progress).doesNotContain(KEY);
        assertThat(requests).hasSize(1);
    }

    @Test
    void anAccountWithoutCreditIsNotRetried() {
        responses.add(new Response(429, "{\"error\": {\"code\": \"insufficient_quota\", \"message\": \"Pay\"}}"));

        assertRefused(ErrorCode.CHECK_FAILED, () -> plan("openai"), "credit");
        assertThat(requests).hasSize(1);
    }

    @Test
    void aTruncatedAnswerIsRefused() {
        responses.add(new Response(200, "{\"stop_reason\": \"max_tokens\"}"));

        assertRefused(ErrorCode.CHECK_FAILED, () -> plan("anthropic"), "did not finish");
    }

    @Test
    void aProjectCannotRedirectTheKeyWithoutApproval() {
        repo.checkout.write(".ait.toml", "[planner]\nurl = \"%s/other\"\n".formatted(url));

        assertRefused(ErrorCode.NOT_APPROVED, () -> plan("openai"), "not approved");
        assertThat(requests).isEmpty();
    }

    private List<String> plan(String provider) {
        repo.configure("""
                [planner]
                provider = "%s"
                url = "%s"
                model = "some-model"
                api_key_env = "PLANNER_TOKEN"
                """.formatted(provider, url));
        Map<String, String> env = new HashMap<>(repo.checkout.env());
        env.put("PLANNER_TOKEN", KEY);
        Caller caller = repo.caller(new Dir(repo.checkout.path(), env));
        return repo.services().swarm.planner.plan(caller, "Do it", null, null).subtasks().stream()
                .map(SwarmPlan.Step::task)
                .toList();
    }

    private void serve(HttpExchange exchange) throws IOException {
        requests.add(
                exchange.getRequestURI() + " " + exchange.getRequestHeaders().values()
                        + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
        Response response = responses.remove();
        exchange.sendResponseHeaders(response.status(), 0);
        exchange.getResponseBody().write(response.body().getBytes(UTF_8));
        exchange.close();
    }
}
