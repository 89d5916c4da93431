package dev.ait.daemon.attempt.promote;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.attempt.hosted.GitHubCli;
import dev.ait.daemon.attempt.hosted.Publisher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.share.CommitNoteSharing;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.daemon.repo.store.LinkTable.Publication;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.files.SandboxPolicy;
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
import java.nio.file.Path;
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
    private final CommitNoteSharing sharing;

    public record Options(
            @Nullable String remote,
            @Nullable String to,
            @Nullable String title,
            boolean draft,
            @Nullable String branch) {
        public static final Options DEFAULT = new Options(null, null, null, false, null);
    }

    public PullRequests(
            Repo repo,
            Rebaser rebaser,
            AttemptCommitter committer,
            AttemptReader reader,
            ProjectHooks hooks,
            CommitNoteSharing sharing) {
        this.sharing = sharing;
        this.repo = repo;
        this.rebaser = rebaser;
        this.committer = committer;
        this.reader = reader;
        this.hooks = hooks;
    }

    public PullRequest open(Caller caller, String attemptId, Options options) {
        GitHubCli.requireInstalled(caller);
        return repo.withAttempt(caller, attemptId, found -> {
            Attempt ready = rebaser.prepare(caller, found);
            Publisher publisher = new Publisher(repo, caller);
            String target = TargetBranch.of(repo.git(caller), ready, options.to(), "--to")
                    .branch();
            Attempt attempt = committer.commitAndRecord(
                    caller, rebaser.carriedCommits().leaveOutUnlessPushed(caller, ready), null, StageMode.ALL);
            if (attempt.headOid().equals(attempt.baseRefOid())) {
                throw new AitException(ErrorCode.WRONG_STATE, attempt.name() + " has no changes");
            }
            Publication place = publisher.destination(attempt, target, options.remote(), options.branch());
            Optional<String> openOn =
                    options.to() == null || place.joined() ? publisher.openBase(attempt, place) : Optional.empty();
            String base = openOn.orElseGet(() -> publisher.baseFor(target));
            Publication pushed = publisher.push(attempt, place);
            // A contributor's fork, which is none of the user's remotes, does not get the team's notes.
            if (!pushed.joined()
                    || new RemoteBranches(repo.git(caller)).remotes().contains(pushed.remote())) {
                sharing.followPush(caller, pushed.remote(), attempt.headOid());
            }
            PullRequest request = openOn.isPresent()
                    ? new PullRequest(
                            attemptId,
                            pushed.remote(),
                            pushed.branch(),
                            base,
                            requireNonNull(pushed.pullRequest()),
                            false)
                    : create(caller, attempt, pushed, publisher.head(pushed), base, options);
            String url = repo.redactor(caller).redact(request.url());
            repo.store().update(tx -> {
                tx.evidence().log(attemptId, Observation.Kind.PUSHED, url.isEmpty() ? pushed.remote() : url);
                if (!url.isEmpty()) {
                    tx.links().save(attemptId, pushed.opened(url));
                }
            });
            return request;
        });
    }

    private PullRequest create(
            Caller caller, Attempt attempt, Publication pushed, String head, String base, Options options) {
        List<String> argv = new ArrayList<>(List.of(
                "gh",
                "pr",
                "create",
                "--head",
                head,
                "--base",
                base,
                "--title",
                requireNonNullElse(options.title(), CommitMessageGenerator.subject(attempt)),
                "--body",
                body(caller, attempt)));
        if (options.draft()) {
            argv.add("--draft");
        }
        // gh needs the credentials that a sandbox hides.
        Path directory = SandboxPolicy.isSandboxed(repo, attempt) || HostPolicy.isHosted(repo.layout(), attempt.id())
                ? repo.layout().root()
                : attempt.workspace();
        UserCommand.Outcome gh = hooks.command(caller, HookContext.of(attempt), directory, argv)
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
                            .formatted(pushed.branch(), gh.errors().strip()));
        }
        return new PullRequest(attempt.id(), pushed.remote(), pushed.branch(), base, url.orElse(""), gh.ok());
    }

    private String body(Caller caller, Attempt attempt) {
        AttemptDetail detail = reader.detail(attempt.id());
        Intent intent = repo.store().read(tx -> tx.intents().get(attempt.intentId()));
        String tree = repo.git(caller).trees().of(attempt.headOid());
        List<String> lines = new ArrayList<>(List.of("## Intent", "", intent.title(), ""));
        repo.store()
                .read(tx -> tx.links().issue(attempt.id()))
                .map(issue -> "Closes " + issue)
                .or(() -> Optional.ofNullable(intent.description()))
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
