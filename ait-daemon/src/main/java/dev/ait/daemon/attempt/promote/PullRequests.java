package dev.ait.daemon.attempt.promote;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.project.CommitMessageGenerator;
import dev.ait.daemon.workspace.project.HookContext;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.daemon.workspace.project.UserCommand;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.PullRequest;
import java.net.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Pushes an attempt's branch and opens a pull request for it through {@code gh}. Prompts stay on the machine. */
public final class PullRequests {
    private static final Pattern URL = Pattern.compile("https?://\\S+");
    private static final int MAX_FILES = 50;

    private final Repo repo;
    private final Rebaser rebaser;
    private final AttemptCommitter committer;
    private final AttemptReader reader;
    private final ProjectHooks hooks;

    public record Options(
            @Nullable String remote,
            @Nullable String to,
            @Nullable String title,
            boolean draft) {}

    public PullRequests(
            Repo repo, Rebaser rebaser, AttemptCommitter committer, AttemptReader reader, ProjectHooks hooks) {
        this.repo = repo;
        this.rebaser = rebaser;
        this.committer = committer;
        this.reader = reader;
        this.hooks = hooks;
    }

    public PullRequest open(Caller caller, String attemptId, Options options) {
        if (caller.onPath("gh").findAny().isEmpty()) {
            throw new AitException(
                            ErrorCode.NOT_FOUND,
                            "gh, GitHub's command-line tool, is not on PATH, so nothing was pushed")
                    .hint("install it, and run 'gh auth login'");
        }
        return repo.withAttempt(caller, attemptId, found -> {
            Attempt ready = rebaser.prepare(caller, found);
            RemoteBranches remotes = new RemoteBranches(repo.gitAtRoot(caller));
            String base = TargetBranch.of(repo.git(caller), ready, options.to(), "--to")
                    .branch();
            String remote = Optional.ofNullable(options.remote())
                    .or(() -> remotes.remoteFor(base))
                    .orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, "there is no remote to push to")
                            .hint("add one, or name one with --remote"));
            Attempt attempt = committer.commitAndRecord(caller, ready, null, StageMode.ALL);
            if (attempt.headOid().equals(attempt.baseRefOid())) {
                throw new AitException(ErrorCode.WRONG_STATE, attempt.name() + " has no changes");
            }
            remotes.push(remote, attempt.branch()).ifPresent(complaint -> {
                throw new AitException(
                        ErrorCode.GIT_FAILED,
                        "cannot push %s to %s: %s".formatted(attempt.branch(), remote, complaint));
            });
            return create(caller, attempt, remote, base, options);
        });
    }

    private PullRequest create(Caller caller, Attempt attempt, String remote, String base, Options options) {
        List<String> argv = new ArrayList<>(List.of(
                "gh",
                "pr",
                "create",
                "--head",
                attempt.branch(),
                "--base",
                base,
                "--title",
                requireNonNullElse(options.title(), CommitMessageGenerator.subject(attempt)),
                "--body",
                body(caller, attempt)));
        if (options.draft()) {
            argv.add("--draft");
        }
        UserCommand.Outcome gh = hooks.command(caller, HookContext.of(attempt), attempt.workspace(), argv)
                .separateStderr()
                .timeout(Duration.ofMinutes(2))
                .run();
        Optional<String> url = URL.matcher(gh.ok() ? gh.output() : gh.errors())
                .results()
                .map(match -> match.group())
                .reduce((first, last) -> last);
        if (!gh.ok() && !(gh.errors().contains("already exists") && url.isPresent())) {
            throw new AitException(
                    ErrorCode.GIT_FAILED,
                    "%s is pushed, but gh opened no pull request: %s"
                            .formatted(attempt.branch(), gh.errors().strip()));
        }
        repo.store()
                .update(tx -> tx.evidence()
                        .log(
                                attempt.id(),
                                Observation.Kind.PUSHED,
                                repo.redactor(caller).redact(url.orElse(remote))));
        return new PullRequest(attempt.id(), remote, attempt.branch(), base, url.orElse(""), gh.ok());
    }

    private String body(Caller caller, Attempt attempt) {
        AttemptDetail detail = reader.detail(attempt.id());
        Intent intent = repo.store().read(tx -> tx.intents().get(attempt.intentId()));
        String tree = repo.git(caller).trees().of(attempt.headOid());
        List<String> lines = new ArrayList<>(List.of("## Intent", "", intent.title(), ""));
        Optional.ofNullable(intent.description())
                .ifPresent(description -> lines.addAll(List.of(Texts.clip(description, 20_000), "")));
        lines.addAll(List.of(
                "## Evidence",
                "",
                "- Attempt: " + code(attempt.name()) + " " + attempt.id(),
                "- Agent: " + code(attempt.agentId())
                        + (attempt.agentModel() == null ? "" : " " + code(attempt.agentModel())),
                "- " + Texts.count(detail.evidenceSummary().observedToolCalls(), "tool call") + ", "
                        + Texts.count(detail.commits().size(), "commit")));
        repo.store()
                .read(tx -> tx.checks().forTree(attempt.id(), tree))
                .forEach(check -> lines.add(
                        "- Check %s: %s".formatted(check.passed() ? "passed" : "failed", code(check.command()))));
        List<String> files = detail.files(FileKind.CHANGED);
        lines.addAll(List.of("", "## " + Texts.count(files.size(), "file") + " changed", ""));
        files.stream().limit(MAX_FILES).forEach(file -> lines.add("- " + code(file)));
        return String.join("\n", lines).replace("\0", "");
    }

    /** Formats any text as a Markdown code span, even if it contains backticks. */
    private static String code(String text) {
        String fence = "`";
        while (text.contains(fence)) {
            fence += "`";
        }
        return fence + " " + Texts.clip(text, 300).replace('\n', ' ') + " " + fence;
    }
}
