package dev.ait.daemon.repo.git;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Pushes, fetches and deletes single branches. It uses the terminal if there is one, as git may ask for credentials.
 */
public final class RemoteBranches {
    private final Git git;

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
     * Force-pushes the branch, unless the remote one has moved since it was last fetched. Returns git's error message
     * if it failed.
     */
    public Optional<String> push(String remote, String branch) {
        String seen = git.refs().resolve(trackingRef(remote, branch)).orElse("");
        return runRemote(
                "push", "--quiet", lease(branch, seen), "--", remote, Refs.HEADS + branch + ":" + Refs.HEADS + branch);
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
