package dev.ait.daemon.report.overview;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.workspace.project.UserCommand;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.ListRow;
import dev.ait.schema.result.ListRow.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads pull request and CI states with the caller's {@code gh}, for one listing. After the first failure it stops
 * calling {@code gh}.
 */
final class PullRequestStates {
    private static final Duration TIMEOUT = Duration.ofSeconds(15);
    private static final Map<String, String> PLAIN_OUTPUT = Map.of("GH_FORCE_TTY", "", "CLICOLOR_FORCE", "0");
    private static final Set<String> GOOD = Set.of("success", "neutral", "skipped");
    private static final Set<String> UNDECIDED = Set.of("", "pending", "expected");

    private final Caller caller;
    private final RepoLayout layout;
    private final AtomicReference<@Nullable String> problem = new AtomicReference<>();

    PullRequestStates(Caller caller, RepoLayout layout) {
        this.caller = caller;
        this.layout = layout;
    }

    /** The branch's latest pull request with its checks, or else the workflow runs of its latest push. */
    Optional<ListRow.Hosted> of(String branch) {
        JsonNode request = ask(
                        "pr",
                        "list",
                        "--head=" + branch,
                        "--state=all",
                        "--limit=1",
                        "--json=number,state,isDraft,url,statusCheckRollup")
                .path(0);
        if (request.isObject()) {
            String state = request.path("state").asText().toLowerCase(Locale.ROOT);
            return Optional.of(new ListRow.Hosted(
                    request.path("number").asInt(),
                    state.equals("open") && request.path("isDraft").asBoolean() ? "draft" : state,
                    request.path("url").textValue(),
                    verdict(request.path("statusCheckRollup").valueStream()).orElse(null)));
        }
        JsonNode runs = ask("run", "list", "--branch=" + branch, "--limit=20", "--json=conclusion,headSha");
        return verdict(runs.valueStream().filter(run -> run.path("headSha").equals(runs.at("/0/headSha"))))
                .map(ci -> new ListRow.Hosted(null, null, null, ci));
    }

    Optional<String> problem() {
        return Optional.ofNullable(problem.get()).map(why -> "pull requests and CI are left out: " + why);
    }

    /** A check run has a conclusion once it has ended, and a commit status has a state. */
    private static Optional<Verdict> verdict(Stream<JsonNode> checks) {
        Set<Verdict> verdicts = checks.map(check -> check.path(check.has("state") ? "state" : "conclusion")
                        .asText("")
                        .toLowerCase(Locale.ROOT))
                .map(word -> GOOD.contains(word)
                        ? Verdict.PASSED
                        : UNDECIDED.contains(word) ? Verdict.PENDING : Verdict.FAILED)
                .collect(Collectors.toSet());
        return Stream.of(Verdict.FAILED, Verdict.PENDING, Verdict.PASSED)
                .filter(verdicts::contains)
                .findFirst();
    }

    private JsonNode ask(String... args) {
        if (problem.get() != null) {
            return Json.mapper().missingNode();
        }
        try {
            return Json.mapper().readTree(run(args));
        } catch (JsonProcessingException e) {
            problem.compareAndSet(null, "gh did not answer in JSON");
        } catch (AitException e) {
            problem.compareAndSet(null, e.getMessage());
        }
        return Json.mapper().missingNode();
    }

    private String run(String... args) {
        if (caller.onPath("gh").findAny().isEmpty()) {
            throw new AitException(ErrorCode.NOT_FOUND, "gh is not on PATH");
        }
        List<String> argv = Stream.concat(Stream.of("gh"), Stream.of(args)).toList();
        UserCommand.Outcome gh = new UserCommand(caller, layout.state(), layout.root(), PLAIN_OUTPUT, argv)
                .separateStderr()
                .timeout(TIMEOUT)
                .run();
        if (!gh.ok()) {
            throw new AitException(ErrorCode.GIT_FAILED, "gh failed: " + Texts.firstLine(gh.errors()));
        }
        return gh.output();
    }
}
