package dev.ait.daemon.repo.git;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Ids;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Pushes, fetches and deletes single branches. It uses the terminal if there is one, as git may ask for credentials.
 */
public final class RemoteBranches {
    private final Git git;

    public record Remote(String name, String url, String pushUrl) {}

    public RemoteBranches(Git git) {
        this.git = git;
    }

    public static String trackingRef(String remote, String branch) {
        return "refs/remotes/" + remote + "/" + branch;
    }

    public List<String> remotes() {
        return git.run("remote").lines().toList();
    }

    /** The remote-tracking branches of this name, such as {@code origin/main}, each with its commit. */
    public Map<String, String> tipsOf(String branch) {
        Map<String, String> tips = new TreeMap<>();
        git.run("for-each-ref", "--format=%(objectname) %(refname:lstrip=2)", trackingRef("*", branch))
                .lines()
                .map(line -> line.split(" ", 2))
                .forEach(fields -> tips.put(fields[1], fields[0]));
        return tips;
    }

    /** Where git would push the branch, else the only remote, else origin. */
    public Optional<String> remoteFor(String branch) {
        List<String> remotes = remotes();
        return Stream.of(
                        git.config("branch." + branch + ".pushRemote"),
                        git.config("remote.pushDefault"),
                        git.config("branch." + branch + ".remote"),
                        Optional.of(remotes.size() == 1 ? remotes.get(0) : "origin"))
                .flatMap(Optional::stream)
                .filter(remotes::contains)
                .findFirst();
    }

    /**
     * Sets the remote's branch to the local one, unless it is no longer at {@code seen}, or exists where that is null.
     * Returns git's error message if it failed.
     */
    public Optional<String> push(String remote, String local, String branch, @Nullable String seen) {
        return runRemote(
                "push",
                "--quiet",
                lease(branch, requireNonNullElse(seen, "")),
                "--",
                remote,
                Refs.HEADS + local + ":" + Refs.HEADS + branch);
    }

    /** Fetches a ref from a remote or URL, and returns its commit. Empty if there is no such ref. */
    public Optional<String> fetchTip(String remote, String ref) {
        String scratch = "refs/ait/fetched/" + Ids.next() + "/";
        try {
            // With a pattern, a missing ref is no failure.
            runRemote(
                            "fetch",
                            "--quiet",
                            "--no-tags",
                            "--no-prune",
                            "--no-recurse-submodules",
                            "--no-write-fetch-head",
                            "--",
                            remote,
                            "+" + ref + "*:" + scratch + "tip*")
                    .ifPresent(complaint -> {
                        throw RemoteErrors.of("fetch from", remote, complaint);
                    });
            return git.refs().resolve(scratch + "tip");
        } finally {
            git.refs().deleteAll(scratch);
        }
    }

    /** Like {@link #fetchTip}, for a branch at the place that pushes to the remote go to. */
    public Optional<String> fetchPushed(String remote, String branch) {
        return fetchTip(
                addresses().stream()
                        .filter(known ->
                                known.name().equals(remote) && !known.pushUrl().equals(known.url()))
                        .map(Remote::pushUrl)
                        .findFirst()
                        .orElse(remote),
                Refs.HEADS + branch);
    }

    /** Creates a local branch that follows a branch of a remote or URL. */
    public void track(String local, String tip, String remote, String branch) {
        git.refs().move(Refs.HEADS + local, null, tip, "ait: follow " + branch);
        git.run("config", "--", "branch." + local + ".remote", remote);
        git.run("config", "--", "branch." + local + ".merge", Refs.HEADS + branch);
    }

    public List<Remote> addresses() {
        Map<String, List<String>> urls = new LinkedHashMap<>();
        // For each remote, git lists the URL to fetch from and then those to push to.
        git.run("remote", "--verbose")
                .lines()
                .map(line -> line.replaceFirst(" \\((fetch|push)\\).*", "").split("\t", 2))
                .filter(fields -> fields.length == 2)
                .forEach(fields -> urls.computeIfAbsent(fields[0], name -> new ArrayList<>())
                        .add(fields[1]));
        return urls.entrySet().stream()
                .map(remote -> new Remote(
                        remote.getKey(),
                        remote.getValue().get(0),
                        remote.getValue().get(Math.min(1, remote.getValue().size() - 1))))
                .toList();
    }

    /** Deletes the remote branch, unless it is no longer at {@code tip}. Returns git's error message if it failed. */
    public Optional<String> delete(String remote, String branch, String tip) {
        return runRemote("push", "--quiet", lease(branch, tip), "--", remote, ":" + Refs.HEADS + branch);
    }

    public Optional<String> fetch(String remote, String branch) {
        return runRemote(
                "fetch",
                "--quiet",
                "--no-tags",
                "--no-recurse-submodules",
                "--",
                remote,
                "+" + Refs.HEADS + branch + ":" + trackingRef(remote, branch));
    }

    private static String lease(String branch, String expected) {
        return "--force-with-lease=" + Refs.HEADS + branch + ":" + expected;
    }

    private Optional<String> runRemote(String... args) {
        return git.with("GIT_TERMINAL_PROMPT", "1")
                .onTerminal(List.of(args))
                .orElseGet(() -> git.tryRun("", List.of(args)))
                .failureMessage();
    }
}
