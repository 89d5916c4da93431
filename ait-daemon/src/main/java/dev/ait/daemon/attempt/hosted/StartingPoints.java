package dev.ait.daemon.attempt.hosted;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.SpellingSuggestions;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.BatchQueries;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.daemon.repo.store.LinkTable;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns {@code --branch}, {@code --pr} and {@code --issue} into a {@link StartingPoint}. */
public final class StartingPoints {
    private static final Pattern NUMBER_OR_URL = Pattern.compile("#?[0-9]{1,9}|https?://\\S+");

    private final Repo repo;
    private final Caller caller;
    private final Git git;
    private final RemoteBranches remotes;

    /** The options as they were typed. */
    public record Choice(
            @Nullable String branch,
            @Nullable String pullRequest,
            @Nullable String issue) {}

    public StartingPoints(Repo repo, Caller caller) {
        this.repo = repo;
        this.caller = caller;
        this.git = repo.gitAtRoot(caller);
        this.remotes = new RemoteBranches(git);
    }

    /** Empty if nothing was chosen. A branch that only a remote has gets a local one, for the work to land on. */
    public Optional<StartingPoint> resolve(Choice choice) {
        if (choice.pullRequest() != null) {
            return Optional.of(pullRequest(choice.pullRequest()));
        }
        if (choice.issue() == null) {
            return Optional.ofNullable(choice.branch()).map(branch -> onBranch(localBranch(branch, true)));
        }
        JsonNode issue = view("issue", choice.issue(), "number,title,body,url,state");
        String url = issue.path("url").asText();
        if (url.matches(".*/pull/[0-9]+")) {
            throw new AitException(ErrorCode.USAGE, url + " is a pull request")
                    .hint("start from it with --pr " + Texts.shellWord(choice.issue()));
        }
        if (!issue.path("state").asText().equals("OPEN")) {
            caller.user().warn(url + " is closed");
        }
        String branch = choice.branch() == null ? null : localBranch(choice.branch(), true);
        String title = issue.path("title").asText();
        return Optional.of(new StartingPoint(branch, branch, title, title, textOf(issue), url, null));
    }

    /** As {@code --branch}, but without the network. Empty if no such branch is known. */
    public Optional<StartingPoint> ofKnownBranch(String name) {
        return git.refs().branchTip(name).isPresent() || !candidates(name).isEmpty()
                ? Optional.of(onBranch(localBranch(name, false)))
                : Optional.empty();
    }

    private static StartingPoint onBranch(String branch) {
        return new StartingPoint(branch, branch, branch, null, null, null, null);
    }

    private String localBranch(String typed, boolean mayFetch) {
        String name = Refs.shortName(typed);
        if (!Refs.isValidBranchName(name)) {
            throw new AitException(ErrorCode.USAGE, "'%s' is not a valid branch name".formatted(typed));
        }
        if (git.refs().branchTip(name).isPresent()) {
            warnIfBehind(name);
            return name;
        }
        if (mayFetch) {
            fetch(name);
        }
        List<OnRemote> found = candidates(name);
        if (found.isEmpty()) {
            throw new AitException(ErrorCode.NOT_FOUND, "there is no branch '%s', here or on a remote".formatted(name))
                    .hint(SpellingSuggestions.nearest(
                                    name,
                                    new BatchQueries(git)
                                            .branches().stream()
                                                    .map(BatchQueries.Branch::ownName)
                                                    .toList())
                            .map("did you mean '%s'?"::formatted)
                            .orElse("to make it: git branch " + Texts.shellWord(name)));
        }
        if (found.size() > 1) {
            throw new AitException(ErrorCode.AMBIGUOUS, "several remotes have a branch '%s'".formatted(name))
                    .hint("name one of them: "
                            + Texts.some(found.stream().map(OnRemote::name).toList()));
        }
        OnRemote only = found.get(0);
        if (git.refs().branchTip(only.branch()).isPresent()) {
            warnIfBehind(only.branch());
        } else {
            track(only.branch(), git.refs().resolve(only.ref()).orElseThrow(), only.remote(), only.branch());
        }
        return only.branch();
    }

    private record OnRemote(String remote, String branch) {
        String name() {
            return remote + "/" + branch;
        }

        String ref() {
            return RemoteBranches.trackingRef(remote, branch);
        }
    }

    /** What the name could mean: {@code REMOTE/BRANCH}, or else that branch on any remote. */
    private List<OnRemote> readings(String name) {
        List<String> all = remotes.remotes();
        return all.stream()
                .filter(remote -> name.startsWith(remote + "/"))
                .findFirst()
                .map(remote -> List.of(new OnRemote(remote, name.substring(remote.length() + 1))))
                .orElseGet(() ->
                        all.stream().map(remote -> new OnRemote(remote, name)).toList());
    }

    /** The readings that exist. As in git, {@code checkout.defaultRemote} decides between several. */
    private List<OnRemote> candidates(String name) {
        List<OnRemote> found = readings(name).stream()
                .filter(reading -> Refs.isValidBranchName(reading.branch())
                        && git.refs().resolve(reading.ref()).isPresent())
                .toList();
        return git.config("checkout.defaultRemote")
                .flatMap(preferred -> found.stream()
                        .filter(each -> each.remote().equals(preferred))
                        .findFirst())
                .map(List::of)
                .orElse(found);
    }

    /** A remote that cannot be reached leaves what was fetched before. */
    private void fetch(String name) {
        for (OnRemote reading : readings(name)) {
            try {
                caller.user().progress("fetching " + reading.name());
                // A clone of a single branch keeps no others by itself.
                remotes.fetchTip(reading.remote(), Refs.HEADS + reading.branch())
                        .ifPresent(tip -> git.refs()
                                .move(
                                        reading.ref(),
                                        git.refs().resolve(reading.ref()).orElse(null),
                                        tip,
                                        "ait: fetch"));
            } catch (AitException e) {
                caller.user().warn(e.getMessage());
            }
        }
    }

    private void warnIfBehind(String branch) {
        String upstream = branch + "@{upstream}";
        if (git.config("branch." + branch + ".remote")
                .flatMap(remote -> git.refs().resolve(RemoteBranches.trackingRef(remote, branch)))
                .filter(tip -> !git.commits().contains(Refs.HEADS + branch, tip))
                .isPresent()) {
            caller.user().warn("starting from your branch %s, which lacks commits of %s".formatted(branch, upstream));
        }
    }

    private StartingPoint pullRequest(String typed) {
        JsonNode request = view(
                "pr", typed, "title,body,url,state,headRefName,headRepository,headRepositoryOwner,maintainerCanModify");
        PullRequestAddress address = PullRequestAddress.of(request.path("url").asText());
        String branch = request.path("headRefName").asText();
        String state = request.path("state").asText().toLowerCase(Locale.ROOT);
        if (!state.equals("open")
                || !Refs.isValidBranchName(branch)
                || !request.at("/headRepository/name").isTextual()) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            address.url() + (state.equals("open") ? " has no branch to push to" : " is " + state))
                    .hint("to work on its code anyway: gh pr checkout " + address.url());
        }
        String source = request.at("/headRepositoryOwner/login").asText() + "/"
                + request.at("/headRepository/name").asText();
        HostedRemotes hosted = new HostedRemotes(git);
        boolean isStrangers = hosted.named(source).isEmpty() && !source.equalsIgnoreCase(address.repository());
        caller.user().progress("fetching pull request #" + address.number());
        String tip = remotes.fetchTip(
                        hosted.reach(address, isStrangers ? address.repository() : source),
                        isStrangers ? "refs/pull/%s/head".formatted(address.number()) : Refs.HEADS + branch)
                .orElseThrow(() ->
                        new AitException(ErrorCode.NOT_FOUND, "the branch of %s is gone".formatted(address.url())));
        if (isStrangers && !request.path("maintainerCanModify").asBoolean()) {
            caller.user().warn("its author does not let maintainers push to " + address.url());
        }
        String remote = hosted.reach(address, source);
        String stem = "pr-" + address.number();
        // A fork's branch may have any name, such as main, and is then not the user's branch of that name.
        boolean keepsName = !isStrangers
                && !branch.startsWith(AttemptNames.BRANCH_PREFIX)
                && git.config("branch." + branch + ".remote").orElse(remote).equals(remote);
        String local = keepsName ? branch : stem;
        bringUpToDate(local, tip, remote, branch);
        return new StartingPoint(
                git.refs().branchTip(local).equals(Optional.of(tip)) ? local : tip,
                local,
                stem,
                null,
                textOf(request),
                null,
                new LinkTable.Publication(remote, branch, null, address.url(), true));
    }

    /** Creates the local branch, or fast-forwards it if it is checked out nowhere. */
    private void bringUpToDate(String local, String tip, String remote, String branch) {
        Optional<String> old = git.refs().branchTip(local);
        if (old.isEmpty()) {
            track(local, tip, remote, branch);
        } else if (git.commits().contains(tip, old.get())
                && git.worktrees().list().stream().noneMatch(worktree -> local.equals(worktree.branch()))) {
            git.refs().move(Refs.HEADS + local, old.get(), tip, "ait: fast-forward");
        } else if (!old.get().equals(tip)) {
            caller.user().warn("starting from the pull request, from which your branch %s differs".formatted(local));
        }
    }

    private void track(String local, String tip, String remote, String branch) {
        git.refs().namesUnder(Refs.HEADS).stream()
                .filter(other -> other.startsWith(local + "/") || local.startsWith(other + "/"))
                .findFirst()
                .ifPresent(other -> {
                    throw new AitException(
                                    ErrorCode.CONFLICT,
                                    "git cannot make a branch %s beside your %s".formatted(local, other))
                            .hint("rename yours: "
                                    + Texts.shellLine(
                                            List.of("git", "branch", "-m", other, other.replace('/', '-') + "-old")));
                });
        remotes.track(local, tip, remote, branch);
        caller.user().progress("made the branch %s, which follows %s on %s".formatted(local, branch, remote));
    }

    private JsonNode view(String kind, String typed, String fields) {
        if (!NUMBER_OR_URL.matcher(typed).matches()) {
            throw new AitException(
                            ErrorCode.USAGE,
                            "--%s takes a number or a URL, not '%s'".formatted(kind, Texts.clip(typed, 80)))
                    .hint("'gh %s list' shows the numbers".formatted(kind));
        }
        GitHubCli.requireInstalled(caller);
        try {
            return new GitHubCli(caller, repo.layout())
                    .json(kind, "view", typed.replaceFirst("^#", ""), "--json=" + fields);
        } catch (AitException e) {
            throw e.hint(
                    "'gh %s list' shows the open ones, and 'gh auth status' whether you are logged in".formatted(kind));
        }
    }

    private static String textOf(JsonNode item) {
        return (item.path("title").asText() + "\n\n"
                        + QuotedText.visible(item.path("body").asText("")))
                .strip();
    }
}
