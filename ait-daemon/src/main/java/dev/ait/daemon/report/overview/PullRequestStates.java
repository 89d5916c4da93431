package dev.ait.daemon.report.overview;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.attempt.hosted.CiChecks;
import dev.ait.daemon.attempt.hosted.GitHubCli;
import dev.ait.daemon.attempt.hosted.HostedRemotes;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.LinkTable.Publication;
import dev.ait.daemon.report.overview.BranchSnapshot.Pushed;
import dev.ait.schema.AitException;
import dev.ait.schema.Json;
import dev.ait.schema.result.ListRow;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Reads pull request and CI states with the caller's {@code gh}, for one listing. After the first failure it stops
 * calling {@code gh}.
 */
final class PullRequestStates {
    private static final Duration TIMEOUT = Duration.ofSeconds(15);

    private final Repo repo;
    private final Caller caller;
    private final GitHubCli gh;
    private final AtomicReference<@Nullable String> problem = new AtomicReference<>();
    private @Nullable HostedRemotes remotes;

    PullRequestStates(Repo repo, Caller caller) {
        this.repo = repo;
        this.caller = caller;
        this.gh = new GitHubCli(caller, repo.layout(), TIMEOUT);
    }

    /** Empty if the row's branch has never been pushed. */
    Optional<ListRow.Hosted> of(ListRow row, BranchSnapshot branches) {
        ListRow.Agent attempt = row.attempt();
        if (attempt == null) {
            return branches.pushedAs(row.branch()).flatMap(pushed -> of(pushed, null));
        }
        Optional<Publication> published = repo.store().read(tx -> tx.links().publication(attempt.id()));
        return published.isPresent()
                ? of(
                        new Pushed(published.get().remote(), published.get().branch()),
                        published.get().joined() ? published.get().pullRequest() : null)
                : repo.store()
                        .read(tx -> tx.links().ownBranch(attempt.id()))
                        .flatMap(branches::pushedAs)
                        .or(() -> branches.pushedAs(row.branch()))
                        .flatMap(pushed -> of(pushed, null));
    }

    /** The branch's latest pull request with its checks, or else the workflow runs of its latest push. */
    private Optional<ListRow.Hosted> of(Pushed pushed, @Nullable String url) {
        String fields = "--json=number,state,isDraft,url,statusCheckRollup,isCrossRepository,headRepositoryOwner";
        Optional<JsonNode> request = url != null
                ? Optional.of(ask("pr", "view", url, fields)).filter(JsonNode::isObject)
                : ask("pr", "list", "--head=" + pushed.branch(), "--state=all", "--limit=30", fields)
                        .valueStream()
                        .filter(candidate -> isFrom(pushed.remote(), candidate))
                        .findFirst();
        return request.map(PullRequestStates::describe).or(() -> workflowRuns(pushed));
    }

    Optional<String> problem() {
        return Optional.ofNullable(problem.get()).map(why -> "pull requests and CI are left out: " + why);
    }

    /** GitHub finds pull requests by the branch's name alone, in every fork. */
    private synchronized boolean isFrom(String remote, JsonNode request) {
        if (remotes == null) {
            remotes = new HostedRemotes(repo.git(caller));
        }
        return remotes.forkOwner(remote)
                .map(request.at("/headRepositoryOwner/login").asText()::equalsIgnoreCase)
                .orElse(!request.path("isCrossRepository").asBoolean());
    }

    private static ListRow.Hosted describe(JsonNode request) {
        String state = request.path("state").asText().toLowerCase(Locale.ROOT);
        return new ListRow.Hosted(
                request.path("number").asInt(),
                state.equals("open") && request.path("isDraft").asBoolean() ? "draft" : state,
                request.path("url").textValue(),
                CiChecks.of(request.path("statusCheckRollup").valueStream())
                        .verdict()
                        .orElse(null));
    }

    /** The branch has no pull request, so a run for one is a stranger's. */
    private Optional<ListRow.Hosted> workflowRuns(Pushed pushed) {
        List<JsonNode> runs = ask(
                        "run",
                        "list",
                        "--branch=" + pushed.branch(),
                        "--limit=50",
                        "--json=conclusion,headSha,event,workflowName,startedAt")
                .valueStream()
                .filter(run -> !run.path("event").asText().startsWith("pull_request"))
                .toList();
        return CiChecks.of(runs.stream()
                        .filter(run -> run.path("headSha").equals(runs.get(0).path("headSha"))))
                .verdict()
                .map(ci -> new ListRow.Hosted(null, null, null, ci));
    }

    private JsonNode ask(String... args) {
        try {
            return problem.get() == null ? gh.json(args) : Json.mapper().missingNode();
        } catch (AitException e) {
            problem.compareAndSet(null, e.getMessage());
            return Json.mapper().missingNode();
        }
    }
}
