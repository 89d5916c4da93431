package dev.ait.daemon.attempt.hosted;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.daemon.repo.git.RemoteErrors;
import dev.ait.daemon.repo.store.LinkTable.Publication;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCommit;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses where an attempt is pushed, and pushes it there without overwriting anyone else's commits. */
public final class Publisher {
    private final Repo repo;
    private final Caller caller;
    private final Git git;
    private final RemoteBranches remotes;

    public Publisher(Repo repo, Caller caller) {
        this.repo = repo;
        this.caller = caller;
        this.git = repo.gitAtRoot(caller);
        this.remotes = new RemoteBranches(git);
    }

    /** What the user asks for comes first, then where it went before, then the agent's own branch, then the template. */
    public Publication destination(Attempt attempt, String base, @Nullable String remote, @Nullable String branch) {
        if (branch != null && (!Refs.isValidBranchName(branch) || branch.startsWith("refs/"))) {
            throw new AitException(ErrorCode.USAGE, "'%s' is not a valid branch name".formatted(branch));
        }
        Optional<Publication> known = known(attempt);
        String name = Optional.ofNullable(branch)
                .or(() -> known.map(Publication::branch))
                .or(() -> repo.store().read(tx -> tx.links().ownBranch(attempt.id())))
                .orElseGet(() -> PushedNames.of(repo, caller, attempt));
        String place = Optional.ofNullable(remote)
                .or(() -> known.filter(
                                before -> !before.joined() || before.branch().equals(name))
                        .map(Publication::remote)
                        .filter(this::exists))
                .orElseGet(() -> defaultRemote(base));
        return known.filter(before ->
                        before.remote().equals(place) && before.branch().equals(name))
                .orElse(new Publication(place, name, null, null, false));
    }

    /** The name that the target has on the remote. For a stacked attempt, that is where its parent was pushed. */
    public String baseFor(String target) {
        Optional<Attempt> parent = repo.store().read(tx -> tx.attempts().present()).stream()
                .filter(other -> other.branch().equals(target))
                .findFirst();
        return parent.map(found -> known(found)
                        .map(Publication::branch)
                        .orElseThrow(() -> new AitException(
                                        ErrorCode.WRONG_STATE,
                                        "it builds on %s, which has not been pushed".formatted(found.name()))
                                .hint("first: ait attempt pr " + found.name())))
                .orElse(target);
    }

    /** The base of the pull request that is open for the branch, if ait knows of one. */
    public Optional<String> openBase(Attempt attempt, Publication publication) {
        String url = publication.pullRequest();
        if (url == null) {
            return Optional.empty();
        }
        JsonNode request;
        try {
            request = new GitHubCli(caller, repo.layout()).json("pr", "view", url, "--json=state,baseRefName");
        } catch (AitException e) {
            if (publication.joined()) {
                throw e;
            }
            // 'gh pr create' finds an open one too.
            return Optional.empty();
        }
        String state = request.path("state").asText().toLowerCase(Locale.ROOT);
        if (publication.joined() && !state.equals("open")) {
            throw new AitException(ErrorCode.WRONG_STATE, "nothing was pushed, as %s is %s".formatted(url, state))
                    .hint("to open another: "
                            + Texts.shellLine(List.of(
                                    "ait",
                                    "attempt",
                                    "pr",
                                    attempt.name(),
                                    "--branch",
                                    attempt.name() + "-follow-up",
                                    "--to",
                                    request.path("baseRefName").asText())));
        }
        return Optional.of(request.path("baseRefName").asText()).filter(base -> state.equals("open"));
    }

    /** Pushes the attempt's head, and records that. */
    public Publication push(Attempt attempt, Publication to) {
        repo.requireLock(attempt.id());
        String tip = remotes.fetchPushed(to.remote(), to.branch()).orElse(null);
        if (tip != null) {
            requireReplaceable(attempt, to, tip);
        }
        remotes.push(to.remote(), attempt.branch(), to.branch(), tip).ifPresent(complaint -> {
            throw RemoteErrors.of("push %s to".formatted(to.branch()), to.remote(), complaint);
        });
        Publication pushed = to.pushed(attempt.headOid());
        repo.store().update(tx -> tx.links().save(attempt.id(), pushed));
        return pushed;
    }

    /** The branch as {@code gh pr create} wants it: with its owner, if that could be another than the base's. */
    public String head(Publication publication) {
        return new HostedRemotes(git)
                        .forkOwner(publication.remote())
                        .map(owner -> owner + ":")
                        .orElse("")
                + publication.branch();
    }

    static String pullCommand(Attempt attempt, Publication from) {
        return Texts.shellLine(
                List.of("git", "-C", attempt.workspaceRef(), "pull", "--no-rebase", from.remote(), from.branch()));
    }

    private void requireReplaceable(Attempt attempt, Publication to, String tip) {
        CommitGraph graph = git.commits();
        boolean isNew = to.pushedOid() == null && !to.joined();
        if (isNew && graph.contains(attempt.baseRefOid(), tip) && !isAttemptsName(attempt, to.branch())) {
            throw taken(attempt, to);
        }
        if (graph.contains(attempt.headOid(), tip) || (!to.joined() && tip.equals(to.pushedOid()))) {
            return;
        }
        Set<String> madeHere = Git.in(attempt.workspace(), caller).commits().madeInThisWorktree();
        Map<Boolean, List<String>> lost = graph.missingFrom(attempt.headOid(), tip).stream()
                .collect(Collectors.partitioningBy(
                        commit -> madeHere.contains(commit.oid())
                                || commit.attemptIds().contains(attempt.id()),
                        Collectors.mapping(CommitGraph.Commit::subject, Collectors.toList())));
        List<String> others = requireNonNull(lost.get(false));
        if (others.isEmpty()) {
            return;
        }
        boolean sharesWork = !requireNonNull(lost.get(true)).isEmpty()
                || graph.mergeBase(attempt.headOid(), tip)
                        .filter(fork -> !graph.contains(attempt.baseRefOid(), fork))
                        .isPresent();
        if (isNew && !sharesWork) {
            throw taken(attempt, to);
        }
        throw new AitException(
                        ErrorCode.CONFLICT,
                        "nothing was pushed, as %s on %s has commits that %s lacks: %s"
                                .formatted(to.branch(), to.remote(), attempt.name(), Texts.some(others)))
                .hint("take them in first: " + pullCommand(attempt, to));
    }

    private boolean isAttemptsName(Attempt attempt, String branch) {
        return branch.equals(attempt.branch())
                || repo.store().read(tx -> tx.links().ownBranch(attempt.id())).equals(Optional.of(branch));
    }

    private static AitException taken(Attempt attempt, Publication to) {
        return new AitException(
                        ErrorCode.CONFLICT,
                        "nothing was pushed, as %s already has a branch %s with other work"
                                .formatted(to.remote(), to.branch()))
                .hint("choose another name: ait attempt pr %s --branch %s"
                        .formatted(attempt.name(), Texts.shellWord(to.branch() + "-2")));
    }

    /** Where ait last pushed the attempt, or else where someone has pushed its commits with git. */
    private Optional<Publication> known(Attempt attempt) {
        return repo.store().read(tx -> tx.links().publication(attempt.id())).or(() -> {
            Stream<String> locals = Stream.concat(
                    repo.store().read(tx -> tx.links().ownBranch(attempt.id())).stream(), Stream.of(attempt.branch()));
            return locals.flatMap(local -> Stream.concat(upstreamWithWork(attempt, local).stream(), Stream.of(local)))
                    .flatMap(name -> remotes.tipsOf(name).keySet().stream()
                            .map(tracking -> new Publication(
                                    tracking.substring(0, tracking.length() - name.length() - 1),
                                    name,
                                    null,
                                    null,
                                    false)))
                    .findFirst();
        });
    }

    /** A branch may also follow the one that it was made from, which is not where it is pushed. */
    private Optional<String> upstreamWithWork(Attempt attempt, String local) {
        Set<String> own = repo.store().read(tx -> tx.commits().of(attempt.id())).stream()
                .map(AttemptCommit::commitOid)
                .collect(Collectors.toSet());
        return git.config("branch." + local + ".merge")
                .map(Refs::shortName)
                .filter(name -> !name.equals(attempt.baseRefName())
                        && remotes.tipsOf(name).values().stream().anyMatch(own::contains));
    }

    private boolean exists(String remote) {
        return remote.contains(":") || remote.contains("/") || remotes.remotes().contains(remote);
    }

    /** In a fork's clone the target often follows the upstream repository, to which the user may not push. */
    private String defaultRemote(String base) {
        String remote = remotes.remoteFor(base)
                .orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, "there is no remote to push to")
                        .hint("add one, or name one with --remote"));
        HostedRemotes hosted = new HostedRemotes(git);
        List<String> forks = remotes.remotes().stream()
                .filter(other -> !hosted.forkOwner(other).equals(hosted.forkOwner(remote)))
                .toList();
        return forks.isEmpty() || mayPush(hosted, remote).orElse(true)
                ? remote
                : forks.stream()
                        .sorted(Comparator.comparing(other -> !other.equals("origin")))
                        .filter(other -> mayPush(hosted, other).orElse(false))
                        .findFirst()
                        .orElse(remote);
    }

    /** Empty if GitHub does not say. */
    private Optional<Boolean> mayPush(HostedRemotes hosted, String remote) {
        try {
            return hosted.repositoryOf(remote)
                    .map(name -> new GitHubCli(caller, repo.layout())
                            .json("repo", "view", name, "--json=viewerPermission")
                            .path("viewerPermission")
                            .textValue())
                    .map(Set.of("ADMIN", "MAINTAIN", "WRITE")::contains);
        } catch (AitException e) {
            return Optional.empty();
        }
    }
}
