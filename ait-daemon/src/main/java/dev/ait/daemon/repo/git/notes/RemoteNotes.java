package dev.ait.daemon.repo.git.notes;

import dev.ait.daemon.base.Ids;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitProcess;
import dev.ait.daemon.repo.git.RemoteErrors;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A temporary local copy of a remote's notes ref. Closing deletes it. */
public final class RemoteNotes implements AutoCloseable {
    private final Git git;
    private final String remote;
    private final String ref;
    private final String prefix = "refs/ait/share/" + Ids.next() + "/";

    /** {@code remote} is a name or a URL. */
    public RemoteNotes(Git git, String remote, String ref) {
        this.git = git;
        this.remote = remote;
        this.ref = ref;
    }

    public GitNotes copy() {
        return new GitNotes(git, copyRef());
    }

    /** Whether the remote says that it has the ref. It never asks the user for credentials. */
    public boolean exists() {
        return git.with("GIT_ASKPASS", "false")
                .with("SSH_ASKPASS_REQUIRE", "never")
                .with("GCM_INTERACTIVE", "never")
                .tryRun("", List.of("ls-remote", "--exit-code", "--end-of-options", remote, ref))
                .ok();
    }

    /** Brings the copy up to date. If the remote has no such ref, there is no copy. */
    public void fetch() {
        close();
        // Use a pattern, because git fails on a plain name that the remote lacks.
        runRemote(
                        "fetch",
                        "--quiet",
                        "--no-tags",
                        "--no-recurse-submodules",
                        "--no-write-fetch-head",
                        "--no-auto-maintenance",
                        "--refmap=",
                        "--",
                        remote,
                        "+" + ref + "*:" + copyRef() + "*")
                .ifPresent(message -> {
                    throw RemoteErrors.of("fetch notes from", remote, message);
                });
    }

    /** Pushes the copy. Returns git's error message if it failed, as it does when someone else pushed first. */
    public Optional<String> push() {
        // Skip git's pre-push hook: a project may share its notes from there, which would recurse.
        return runRemote(
                "push",
                "--quiet",
                "--no-verify",
                "--no-follow-tags",
                "--recurse-submodules=no",
                "--",
                remote,
                copyRef() + ":" + ref);
    }

    /** The remote without any password that its URL has. */
    public String displayName() {
        return RemoteErrors.withoutLogin(remote);
    }

    @Override
    public void close() {
        String deletions = git.refs().namesUnder(prefix).stream()
                .map(name -> "delete " + prefix + name + "\n")
                .collect(Collectors.joining());
        if (!deletions.isEmpty()) {
            git.feed(deletions, "update-ref", "--stdin");
        }
    }

    private String copyRef() {
        return prefix + "notes";
    }

    /**
     * Tries without the terminal first, so that a lost race prints nothing, and then with it in case credentials are
     * needed.
     */
    private Optional<String> runRemote(String... args) {
        GitProcess.Result result = git.tryRun("", List.of(args));
        if (!result.ok() && result.status() != 1) {
            result = git.with("GIT_TERMINAL_PROMPT", "1")
                    .onTerminal(List.of(args))
                    .orElse(result);
        }
        return result.failureMessage();
    }
}
