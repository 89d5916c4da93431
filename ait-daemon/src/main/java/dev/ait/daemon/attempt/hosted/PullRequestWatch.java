package dev.ait.daemon.attempt.hosted;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.daemon.repo.store.LinkTable.Publication;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ListRow.Verdict;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Waits for a pull request's checks, and turns their failures and the reviewers' comments into a prompt. */
public final class PullRequestWatch {
    private static final Duration LONGEST_WAIT = Duration.ofHours(6);
    /** How long a push may take to start its checks. */
    private static final Duration START_OF_CHECKS = Duration.ofSeconds(60);

    private static final int MAX_POLL_SECONDS = 20;
    private static final int MAX_REVIEW_POLL_SECONDS = 60;
    private static final int MAX_FAILED_POLLS = 5;
    /** In characters. The prompt is one argument of a command line, which Linux limits to 128 KiB. */
    private static final int MAX_LOGS = 18_000;

    private static final int MAX_COMMENTS = 18_000;
    private static final int MAX_COMMENT = 4000;
    private static final int MAX_FAILURES = 6;
    private static final Pattern JOB = Pattern.compile("/actions/runs/[0-9]+/job/([0-9]+)");

    private final Repo repo;
    private final Caller caller;
    private final Attempt attempt;
    private final PullRequestAddress address;
    private final GitHubCli gh;
    private final TimeLimit startOfChecks;

    /**
     * What the agent is to deal with.
     *
     * @param summary the same in a few words, for the user
     */
    public record Feedback(String summary, String prompt, List<String> commentIds, boolean hasFailures) {}

    /** The attempt must have a pull request. */
    public PullRequestWatch(Repo repo, Caller caller, Attempt attempt) {
        this.repo = repo;
        this.caller = caller;
        this.attempt = attempt;
        this.address = PullRequestAddress.of(requireNonNullElse(publication().pullRequest(), ""));
        this.gh = new GitHubCli(caller, repo.layout());
        boolean hasWorkflows =
                repo.git(caller).trees().topLevelNames(attempt.headOid()).contains(".github");
        this.startOfChecks = TimeLimit.of(hasWorkflows ? START_OF_CHECKS : START_OF_CHECKS.dividedBy(6));
    }

    /**
     * Blocks until there is something for the agent to do. Empty if the pull request is closed, or if its checks have passed
     * and no review is left to wait for.
     *
     * @param patience how long to wait for an approval. If null, it is awaited only while a review is requested or required
     */
    public Optional<Feedback> await(@Nullable Duration patience) {
        ReviewComments reviews = new ReviewComments(gh, address, caller.user());
        TimeLimit limit = null;
        for (int poll = 0; ; poll++) {
            CiChecks checks = awaitChecks().orElse(null);
            if (checks == null) {
                return Optional.empty();
            }
            List<CiChecks.Run> unpassed = checks.with(Verdict.FAILED);
            List<CiChecks.Run> failed = unpassed.stream()
                    .filter(run -> !run.wasCancelled() && !run.result().equals("action_required"))
                    .toList();
            ReviewComments.Review review = retrying(() ->
                    reviews.except(repo.store().read(tx -> tx.links().answeredComments(attempt.id()))));
            if (!failed.isEmpty() || !review.comments().isEmpty()) {
                return Optional.of(feedback(failed, review.comments()));
            }
            if (!unpassed.isEmpty()) {
                throw new AitException(
                                ErrorCode.WRONG_STATE,
                                "these checks were cancelled or wait for approval: " + names(unpassed))
                        .hint("have them run at %s, and then: %s".formatted(address.url(), again(attempt)));
            }
            limit = limit == null ? TimeLimit.of(requireNonNullElse(patience, LONGEST_WAIT)) : limit;
            String passed = checks.runs().isEmpty()
                    ? "it has no checks"
                    : Texts.count(checks.runs().size(), "check") + " passed";
            if (limit.hasPassed() || !(review.outstanding() || (patience != null && !review.approved()))) {
                caller.user().progress(passed + ", and no comment is left to answer");
                if (review.outstanding()) {
                    caller.user().hint("a review is still to come; to wait for it: " + again(attempt));
                }
                return Optional.empty();
            }
            if (poll == 0) {
                caller.user().progress(passed + "; waiting for reviews");
            }
            pause((int) Math.min(
                    Math.min(poll + 1, MAX_REVIEW_POLL_SECONDS),
                    limit.remaining().toSeconds() + 1));
        }
    }

    /** Keeps the comments out of later rounds. */
    public static void markAnswered(Repo repo, Attempt attempt, List<String> commentIds) {
        repo.store().update(tx -> tx.links().addAnsweredComments(attempt.id(), commentIds));
    }

    /** The command that takes the watch up again. */
    public static String again(Attempt attempt) {
        return "ait attempt pr %s --follow".formatted(attempt.name());
    }

    private Optional<CiChecks> awaitChecks() {
        TimeLimit limit = TimeLimit.of(LONGEST_WAIT);
        String said = "";
        for (int poll = 0; !limit.hasPassed(); poll++) {
            JsonNode request =
                    retrying(() -> gh.json("pr", "view", address.url(), "--json=state,headRefOid,statusCheckRollup"));
            String state = request.path("state").asText().toLowerCase(Locale.ROOT);
            if (!state.equals("open")) {
                caller.user().progress("the pull request has been " + state);
                return Optional.empty();
            }
            boolean current =
                    request.path("headRefOid").asText().equals(publication().pushedOid());
            if (!current) {
                requireNoOtherPush();
            }
            CiChecks checks =
                    CiChecks.of(current ? request.path("statusCheckRollup").valueStream() : Stream.empty());
            List<CiChecks.Run> pending = checks.with(Verdict.PENDING);
            if (current && pending.isEmpty() && (!checks.runs().isEmpty() || startOfChecks.hasPassed())) {
                return Optional.of(checks);
            }
            String waiting = "waiting for " + (pending.isEmpty() ? "the checks to start" : names(pending));
            if (!waiting.equals(said)) {
                caller.user().progress(waiting);
                said = waiting;
            }
            pause(Math.min(poll + 1, MAX_POLL_SECONDS));
        }
        throw new AitException(
                        ErrorCode.BUSY, "the checks have not ended in %d hours".formatted(LONGEST_WAIT.toHours()))
                .hint("to wait on: " + again(attempt));
    }

    /** A long wait outlasts a short loss of the network. */
    private <T> T retrying(Supplier<T> request) {
        for (int tries = 1; ; tries++) {
            try {
                return request.get();
            } catch (AitException e) {
                if (tries == MAX_FAILED_POLLS) {
                    throw e.hint("to go on: " + again(attempt));
                }
                pause(tries * tries);
            }
        }
    }

    /** GitHub takes a moment to show a push, so the branch itself decides. */
    private void requireNoOtherPush() {
        Publication publication = publication();
        if (!new RemoteBranches(repo.gitAtRoot(caller))
                .fetchPushed(publication.remote(), publication.branch())
                .equals(Optional.ofNullable(publication.pushedOid()))) {
            throw new AitException(ErrorCode.CONFLICT, "someone else has pushed to " + address.url())
                    .hint("to go on: %s && %s".formatted(Publisher.pullCommand(attempt, publication), again(attempt)));
        }
    }

    /** It is read afresh, as the user may push with another command during a wait. */
    private Publication publication() {
        return repo.store().read(tx -> tx.links().publication(attempt.id())).orElseThrow();
    }

    private void pause(int seconds) {
        Pause.until(caller.user()::hasLeft, Duration.ofSeconds(seconds));
        caller.requirePresent();
    }

    private Feedback feedback(List<CiChecks.Run> failed, List<ReviewComments.Comment> comments) {
        StringBuilder prompt = new StringBuilder("%s of pull request #%s\n\n"
                        .formatted(failed.isEmpty() ? "Address the review" : "Fix the failed checks", address.number()))
                .append("Change the code in this directory to settle what follows. Do not weaken a test or a check to ")
                .append("make it pass. Your changes are committed and pushed when you end. ")
                .append(QuotedText.NOTICE + "\n");
        int shown = Math.min(failed.size(), MAX_FAILURES);
        for (CiChecks.Run run : failed.subList(0, shown)) {
            prompt.append("\nA check failed:\n")
                    .append(end(
                            QuotedText.lines(Texts.clip(run.name() + " " + run.url(), 300)),
                            log(run),
                            MAX_LOGS / shown));
        }
        int limit = prompt.length() + MAX_COMMENTS;
        List<String> ids = new ArrayList<>();
        // Those that do not fit stay unanswered, for the next round.
        for (ReviewComments.Comment comment : comments) {
            String quoted = QuotedText.lines(comment.place() + "\n" + Texts.clip(comment.text(), MAX_COMMENT));
            if (prompt.length() + quoted.length() <= limit) {
                prompt.append("\nThe reviewer %s wrote:\n".formatted(comment.author()))
                        .append(quoted);
                ids.add(comment.id());
            }
        }
        String summary = Stream.of(
                        failed.isEmpty() ? "" : names(failed) + " failed",
                        comments.isEmpty() ? "" : Texts.count(comments.size(), "comment") + " to answer")
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("; "));
        return new Feedback(summary, repo.redactor(caller).redact(prompt.toString()), ids, !failed.isEmpty());
    }

    /** The log of a job of GitHub Actions, up to its last error. What follows that is its cleaning up. */
    private String log(CiChecks.Run run) {
        Matcher job = JOB.matcher(run.url());
        if (!job.find()) {
            return "";
        }
        try {
            String log = gh.download(
                            "--hostname=" + address.host(),
                            "repos/%s/actions/jobs/%s/logs".formatted(address.repository(), job.group(1)))
                    .replaceAll("(?m)^\\x{FEFF}?[0-9-]{10}T[0-9:.]+Z ", "");
            int error = log.lastIndexOf("##[error]");
            int end = error < 0 ? -1 : log.indexOf('\n', error);
            return repo.redactor(caller).redact(end < 0 ? log : log.substring(0, end));
        } catch (AitException e) {
            caller.user().warn("the log of %s is left out: %s".formatted(run.name(), e.getMessage()));
            return "";
        }
    }

    /** The heading, and as many of the log's last lines as fit. */
    private static String end(String heading, String log, int limit) {
        String quoted = log.isBlank() ? "" : QuotedText.lines(log.replaceAll("(?m)^(.{500}).+", "$1…"));
        return heading
                + (quoted.length() <= limit
                        ? quoted
                        : quoted.substring(quoted.indexOf('\n', quoted.length() - limit) + 1));
    }

    private static String names(List<CiChecks.Run> runs) {
        return Texts.some(runs.stream().map(CiChecks.Run::name).toList());
    }
}
