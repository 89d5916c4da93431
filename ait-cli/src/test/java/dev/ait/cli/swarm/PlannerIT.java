package dev.ait.cli.swarm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.schema.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PlannerIT {
    private static final String PLAN = """
            {"subtasks": [{"id": "test", "role": "tester", "task": "touch {tested}", "depends_on": ["code"]},
                          {"id": "code", "role": "coder", "task": "touch code", "files": ["code"], "agent": "ignored"}]}""";
    private static final String KEY = "dummy-planner-key";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();
    private final Queue<Canned> replies = new ConcurrentLinkedQueue<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();

    /** With status 0, there is no answer. */
    private record Canned(int status, String body) {}

    @Test
    void anAgentPlansInAThrowawayCheckoutAndAMalformedPlanIsRetriedOnce() {
        box.outside().write("answer", "Here it is:\n```json\n" + PLAN + "\n```\nGood luck {friend}");
        new ScriptedAgents(box)
                .add(
                        "second-try",
                        "touch litter; case $1 in *'could not be used'*) cat $BOX/answer ;; *) echo '{\"subtasks\": []}' ;; esac")
                .add("babbler", "echo call >> $BOX/calls; echo \"$1\"")
                .add("tester", "echo by tester > tested");

        assertThat(repo.ait("swarm", "plan", "Do it", "--planner", "second-try", "-o", "../saved.json")
                        .text())
                .containsSubsequence("code  coder", "touch code", "test  tester  after code");
        repo.ait("swarm", "run", "Do it", "--agent", "babbler").refused("no terminal");
        repo.ait("swarm", "run", "Do it", "--agent", "babbler", "--yes").refused("no plan, twice");
        assertThat(box.outside().read("calls")).isEqualTo("call\ncall\n");
        assertThat(repo.ait("swarm", "list", "--json").json()).isEmpty();
        assertThat(repo.git("status", "--porcelain")).isEmpty();
        assertThat(repo.git("worktree", "list").lines()).hasSize(1);

        repo.ait("swarm", "run", "--tasks", "../saved.json", "--coder", "sh", "--tester", "tester", "--auto-merge")
                .ok();
        assertThat(repo.read("tested")).isEqualTo("by tester\n");
    }

    @Test
    void anOverloadedOrSilentEndpointIsRetried() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.createContext("/", this::serve);
        server.start();
        box.onClose(() -> server.stop(0));
        String url = "http://127.0.0.1:" + server.getAddress().getPort();
        String quoted = Json.compact(PLAN);

        plan(
                        "anthropic",
                        url,
                        60,
                        new Canned(529, "{\"error\": {\"message\": \"Overloaded\"}}"),
                        new Canned(200, "{\"content\": [{\"type\": \"text\", \"text\": %s}]}".formatted(quoted)))
                .ok();
        assertThat(requests)
                .hasSize(2)
                .allSatisfy(request -> assertThat(request)
                        .contains("/v1/messages", KEY, "2023-06-01", "max_tokens", "sub/numbers.txt"));

        plan("ollama", url, 1, new Canned(0, ""), new Canned(0, ""), new Canned(0, ""))
                .refused("no answer within 1 s");
    }

    private CommandResult plan(String provider, String url, int timeout, Canned... script) {
        requests.clear();
        replies.addAll(List.of(script));
        box.outside().write("home/.config/ait/config.toml", """
                [planner]
                provider = "%s"
                url = "%s"
                model = "some-model"
                api_key_env = "PLANNER_TOKEN"
                timeout_seconds = %d
                """.formatted(provider, url, timeout));
        return repo.with("PLANNER_TOKEN", KEY).ait("swarm", "plan", "Do it");
    }

    private void serve(HttpExchange exchange) throws IOException {
        requests.add(
                exchange.getRequestURI() + " " + exchange.getRequestHeaders().values()
                        + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
        Canned reply = replies.remove();
        if (reply.status() != 0) {
            exchange.sendResponseHeaders(reply.status(), 0);
            exchange.getResponseBody().write(reply.body().getBytes(UTF_8));
            exchange.close();
        }
    }
}
