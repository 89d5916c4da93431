package dev.ait.cli.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.ait.daemon.base.Ids;
import dev.ait.schema.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A small GitHub on loopback for the real {@code gh}, which reaches it as its proxy for {@code github.localhost}. Its
 * repositories are bare ones in the sandbox, and {@code team/app} is the one with the pull requests.
 */
public final class MockGitHub {
    public static final String WEB = "http://github.localhost/team/app";

    private static final Pattern OPERATION = Pattern.compile("(?:query|mutation)\\s+(\\w+)");
    private static final Pattern JOB_LOG = Pattern.compile("/repos/team/app/actions/jobs/([0-9]+)/logs");
    private static final Pattern PERMISSION = Pattern.compile("/repos/team/app/collaborators/(.+)/permission");

    public final List<Pull> pulls = new CopyOnWriteArrayList<>();
    public final Map<Integer, ObjectNode> issues = new ConcurrentHashMap<>();
    public final Map<String, String> jobLogs = new ConcurrentHashMap<>();
    /** By login. The user is {@code me}. */
    public final Map<String, String> permissions = new ConcurrentHashMap<>(Map.of("me", "write"));

    public final ArrayNode workflowRuns = Json.mapper().createArrayNode();
    /** The check runs of a commit, asked for at each look. */
    public volatile Function<String, List<ObjectNode>> checks = commit -> List.of();

    private final Shell shell;
    private final Shell outside;
    private final Path ssh;
    private final String proxy;

    /** A pull request. Tests change {@code fields} as GitHub's GraphQL API names them. */
    public record Pull(String owner, String branch, ObjectNode fields) {
        public String text(String field) {
            return fields.path(field).asText();
        }

        public ObjectNode comment(String author, String association, String body) {
            return note(fields.withArray("/comments/nodes"), author, body).put("authorAssociation", association);
        }

        public void review(String author, boolean canPush, String state, String body) {
            note(fields.withArray("/reviews/nodes"), author, body)
                    .put("state", state)
                    .put("authorCanPushToRepository", canPush);
        }

        public void thread(String author, String path, boolean resolved, String body) {
            ObjectNode thread = fields.withArray("/reviewThreads/nodes").addObject();
            thread.put("isResolved", resolved).put("path", path).put("line", 1);
            note(thread.withArray("/comments/nodes"), author, body).put("state", "SUBMITTED");
        }

        private static ObjectNode note(ArrayNode list, String author, String body) {
            ObjectNode note = list.addObject().put("id", Ids.next()).put("body", body);
            note.putObject("author").put("login", author);
            return note;
        }
    }

    /** The sandbox's repository becomes a clone of {@code team/app}. */
    public MockGitHub(Sandbox box) {
        Path gh = Path.of(requireNonNullElse(System.getenv("AIT_TOOLS_DIR"), ""), "conda/gh/bin/gh");
        Tools.assume(Files.isExecutable(gh), "gh is not installed: run .ci/install-conda-tools and set AIT_TOOLS_DIR");
        box.link("gh", gh);
        HttpServer server;
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", this::serve);
        server.start();
        box.onClose(() -> server.stop(0));
        outside = box.outside();
        ssh = outside.script("hub/ssh", "cd \"$(dirname \"$0\")\" && exec sh -c \"git ${2#git-}\"");
        proxy = "http://127.0.0.1:" + server.getAddress().getPort();
        shell = connect(box.repo());
        outside.git("clone", "-q", "--bare", "repo", "hub/team/app.git");
        shell.sh("git remote add origin %s && git push -qu origin main".formatted(url("team")))
                .ok();
    }

    /** Points the gh and the git of a shell here. */
    public Shell connect(Shell other) {
        return other.with("GH_HOST", "github.localhost")
                .with("GH_TOKEN", "dummy")
                .with("GH_TELEMETRY", "false")
                .with("GH_NO_UPDATE_NOTIFIER", "1")
                .with("HTTP_PROXY", proxy)
                .with("HTTPS_PROXY", proxy)
                .with("NO_PROXY", "127.0.0.1")
                .with("GIT_SSH", ssh.toString())
                .with("GIT_SSH_VARIANT", "simple");
    }

    public static String url(String owner) {
        return "git@github.localhost:%s/app.git".formatted(owner);
    }

    /** The user's shell, in their clone. */
    public Shell shell() {
        return shell;
    }

    /** The bare repository of an owner. A fork is made at the first call. */
    public Shell repository(String owner) {
        String path = "hub/%s/app.git".formatted(owner);
        if (!outside.has(path)) {
            outside.git("clone", "-q", "--bare", "hub/team/app.git", path);
        }
        return outside.in(path);
    }

    /** Someone else pushes a commit with this file, to a branch that starts at main if it is new. */
    public String push(String owner, String branch, String file) {
        Path bare = repository(owner).dir();
        outside.sh("""
                set -e; rm -rf other; git clone -q %s other; cd other
                git switch -q %s || git switch -qc %2$s
                echo theirs > %s; git add -A; git commit -qm "Add %3$s"; git push -q origin HEAD""".formatted(bare, branch, file)).ok();
        return repository(owner).git("rev-parse", branch);
    }

    public Pull open(String owner, String branch, String title, String body) {
        int number = pulls.size() + 1;
        ObjectNode fields = Json.object()
                .put("id", "PR" + number)
                .put("number", number)
                .put("url", WEB + "/pull/" + number)
                .put("state", "OPEN")
                .put("title", title)
                .put("body", body)
                .put("baseRefName", "main")
                .put("headRefName", branch)
                .put("isCrossRepository", !owner.equals("team"))
                .put("maintainerCanModify", true);
        fields.putObject("headRepositoryOwner").put("login", owner);
        fields.putObject("headRepository").put("name", "app");
        repository("team")
                .git(
                        "fetch",
                        "-q",
                        repository(owner).dir().toString(),
                        "%s:refs/pull/%d/head".formatted(branch, number));
        pulls.add(new Pull(owner, branch, fields));
        return pulls.get(number - 1);
    }

    /** A job of the workflow CI. A null conclusion means that it is still running. */
    public static ObjectNode check(String name, String conclusion, int minute) {
        ObjectNode run = Json.object()
                .put("__typename", "CheckRun")
                .put("name", name)
                .put("status", conclusion == null ? "IN_PROGRESS" : "COMPLETED")
                .put("conclusion", conclusion)
                .put("startedAt", "2026-01-01T10:%02d:00Z".formatted(minute))
                .put("detailsUrl", WEB + "/actions/runs/1/job/" + minute);
        run.withObject("/checkSuite/workflowRun/workflow").put("name", "CI");
        return run;
    }

    private void serve(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        Matcher log = JOB_LOG.matcher(path);
        Matcher permission = PERMISSION.matcher(path);
        Object answer = null;
        if (path.equals("/graphql")) {
            answer = graphQl(Json.mapper().readTree(exchange.getRequestBody()));
        } else if (log.matches()) {
            answer = jobLogs.get(log.group(1));
        } else if (permission.matches() && permissions.containsKey(permission.group(1))) {
            answer = Map.of("permission", permissions.get(permission.group(1)));
        } else if (path.equals("/repos/team/app/actions/runs")) {
            boolean onMain = exchange.getRequestURI().getQuery().contains("branch=main");
            answer = Map.of("workflow_runs", onMain ? workflowRuns : List.of());
        } else if (path.equals("/repos/team/app/actions/workflows")) {
            answer = Map.of("workflows", List.of(Map.of("id", 1, "name", "CI")));
        }
        byte[] body = (answer instanceof String text
                        ? text
                        : Json.compact(requireNonNullElse(answer, Map.of("message", "Not Found"))))
                .getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", answer instanceof String ? "text/plain" : "application/json");
        exchange.sendResponseHeaders(answer == null ? 404 : 200, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }

    private Object graphQl(JsonNode request) {
        Matcher operation = OPERATION.matcher(request.path("query").asText());
        JsonNode variables = request.path("variables");
        int number = variables.path("pr_number").asInt(variables.path("number").asInt());
        Optional<ObjectNode> pull = pulls.stream()
                .filter(each -> each.fields().path("number").asInt() == number)
                .map(this::current)
                .findFirst();
        String name = operation.find() ? operation.group(1) : "";
        return switch (name) {
            case "RepositoryInfo" ->
                data("repository", info(variables.path("owner").asText()));
            case "PullRequestByNumber", "Comments" ->
                pull.map(found -> data("repository", Map.of("pullRequest", found)))
                        .orElse(error("Could not resolve to a PullRequest with the number of %d.".formatted(number)));
            case "IssueByNumber" ->
                Optional.ofNullable(issues.get(number))
                        .or(() -> pull)
                        .map(found -> data("repository", Map.of("hasIssuesEnabled", true, "issue", found)))
                        .orElse(error("Could not resolve to an issue or pull request with the number of %d."
                                .formatted(number)));
            case "PullRequestForBranch", "PullRequestList" -> {
                String branch = variables
                        .path("headRefName")
                        .asText(variables.path("headBranch").asText());
                List<ObjectNode> found = new ArrayList<>(pulls.stream()
                        .filter(each -> each.branch().equals(branch))
                        .filter(each -> name.equals("PullRequestList")
                                || each.text("state").equals("OPEN"))
                        .map(this::current)
                        .toList());
                Collections.reverse(found);
                yield data("repository", Map.of("pullRequests", Map.of("nodes", found)));
            }
            case "PullRequestCreate" -> create(variables.path("input"));
            default -> error("the mock does not know " + request);
        };
    }

    private Object info(String owner) {
        return Map.of(
                "id",
                owner,
                "name",
                "app",
                "owner",
                Map.of("login", owner),
                "defaultBranchRef",
                Map.of("name", "main"),
                "viewerPermission",
                owner.equals("me") ? "ADMIN" : permissions.get("me").toUpperCase(Locale.ROOT));
    }

    /** As on GitHub, a head without an owner is looked for in the base repository. */
    private Object create(JsonNode input) {
        String[] head = input.path("headRefName").asText().split(":", 2);
        String owner = head.length == 2 ? head[0] : "team";
        String branch = head[head.length - 1];
        String base = input.path("baseRefName").asText();
        if (!input.path("repositoryId").asText().equals("team")
                || tip(owner, branch).isEmpty()
                || tip("team", base).isEmpty()) {
            return error("Head sha can't be blank, Base sha can't be blank");
        }
        Pull pull = open(
                owner, branch, input.path("title").asText(), input.path("body").asText());
        pull.fields()
                .put("baseRefName", base)
                .put("isDraft", input.path("draft").asBoolean());
        return data("createPullRequest", Map.of("pullRequest", pull.fields()));
    }

    private ObjectNode current(Pull pull) {
        String commit = tip(pull.owner(), pull.branch());
        ObjectNode fields = pull.fields().deepCopy().put("headRefOid", commit);
        fields.withArray("/statusCheckRollup/nodes")
                .addObject()
                .withArray("/commit/statusCheckRollup/contexts/nodes")
                .addAll(checks.apply(commit));
        return fields;
    }

    private String tip(String owner, String branch) {
        return repository(owner).git("for-each-ref", "--format=%(objectname)", "refs/heads/" + branch);
    }

    private static Object data(String field, Object value) {
        return Map.of("data", Map.of(field, value));
    }

    private static Object error(String message) {
        return Map.of("errors", List.of(Map.of("type", "NOT_FOUND", "message", message)));
    }
}
