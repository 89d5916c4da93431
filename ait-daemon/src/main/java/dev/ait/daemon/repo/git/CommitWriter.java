package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Creates commits as the caller would: with their identity, git hooks and signing. */
public final class CommitWriter {
    public static final String FALLBACK_NAME = "ait";
    public static final String FALLBACK_EMAIL = "ait@localhost";

    private final Git git;

    CommitWriter(Git git) {
        this.git = git;
    }

    /** Commits the index. Returns git's error message if a git hook or signing failed. */
    public Optional<String> commit(String message, List<String> trailers) {
        return commitWithHooks(message, trailers, List.of());
    }

    /** Commits the index with the message and the author of a commit that has passed git's hooks. */
    public Optional<String> commitLike(String commit) {
        return asCaller(List.of("commit", "--quiet", "--no-verify", "--cleanup=verbatim", "--reuse-message=" + commit));
    }

    /** Recreates HEAD as the caller's own commit, with the same tree and parents. */
    public Optional<String> amend(String message, List<String> trailers) {
        return commitWithHooks(
                message, trailers, List.of("--amend", "--reset-author", "--allow-empty", "--no-post-rewrite"));
    }

    /** After a failed {@link #commit} or {@link #amend}: whether it got as far as a {@code commit-msg} hook. */
    public boolean hookRefusedMessage() {
        return Disk.exists(messageFile())
                && (SandboxedWorktree.around(git.directory()).isPresent() || new GitHooks(git).mayHave("commit-msg"));
    }

    public Optional<String> merge(String commit, String message) {
        return asCaller(List.of(
                "merge",
                "--quiet",
                "--ff",
                "--commit",
                "--no-squash",
                "--no-autostash",
                "--no-edit",
                "--message=" + message,
                commit));
    }

    /**
     * Replays the commits that {@code upstream} lacks onto a commit. Returns git's error message if it stopped or
     * failed.
     */
    public Optional<String> rebase(String onto, String upstream) {
        return asCaller(List.of(
                "rebase",
                "--quiet",
                "--merge",
                "--no-autostash",
                "--no-autosquash",
                "--no-update-refs",
                "--no-fork-point",
                "--onto",
                onto,
                upstream));
    }

    /** Continues a stopped {@code rebase} or {@code merge}. */
    public Optional<String> continueOperation(String operation) {
        // git would take a line of the message that begins with # for a comment.
        Optional<String> failure = git.files().hasStoppedAtAPick()
                        && git.files().hasStagedChanges()
                ? asCaller(List.of(
                        "commit", "--quiet", "--no-verify", "--cleanup=whitespace", "--reuse-message=REBASE_HEAD"))
                : Optional.empty();
        return failure.or(() -> asCaller(List.of(operation, "--continue")));
    }

    public void abort(String operation) {
        git.run(operation, "--abort");
    }

    /** Moves only the branch. The index and the files do not change. */
    public void resetSoft(String commit) {
        git.run("reset", "--quiet", "--soft", commit);
    }

    /** Resets the branch and the files to a commit. Fails rather than lose an uncommitted change. */
    public void resetKeep(String commit) {
        git.run("reset", "--quiet", "--keep", commit);
    }

    /** Puts the branch at HEAD and HEAD on the branch. No file changes. */
    public void attach(String branch, @Nullable String branchTip, String head) {
        git.refs().move(Refs.HEADS + branch, branchTip, head, "ait: follow the worktree");
        git.refs().pointHeadAt(branch);
    }

    /** Runs git's post-merge hook, and returns its error message if it failed. */
    public Optional<String> postMerge() {
        return git.start(List.of("hook", "run", "--ignore-missing", "post-merge", "--", "0"))
                .finish("")
                .failureMessage();
    }

    private Optional<String> commitWithHooks(String message, List<String> trailers, List<String> options) {
        List<String> args = commitArgs(message, trailers);
        args.addAll(options);
        Disk.delete(messageFile());
        Optional<SandboxedWorktree> sandboxed = SandboxedWorktree.around(git.directory());
        if (sandboxed.isPresent()) {
            return commitInSandbox(sandboxed.get(), args);
        }
        Optional<String> complaint = asCaller(args);
        if (complaint.filter(text -> text.contains(GitHooks.USUAL_MESSAGE_FILE)).isEmpty() || !hookRefusedMessage()) {
            return complaint;
        }
        // All other hooks have passed, and this one has not found the message.
        return new GitHooks(git).commitMsgAsInMainCheckout(messageFile()).or(() -> {
            List<String> judged = commitArgs(Disk.read(messageFile()).orElse(message), List.of());
            judged.addAll(options);
            judged.add("--no-verify");
            return asCaller(judged);
        });
    }

    /** The hooks run inside. The keys are hidden there, so the commit is signed afterwards. */
    private Optional<String> commitInSandbox(SandboxedWorktree worktree, List<String> command) {
        List<String> args = new ArrayList<>(missingIdentity());
        args.addAll(command);
        return new SandboxSession(worktree, git.caller(), Ids.next())
                .open()
                .commit(git.armed(args))
                .failureMessage()
                .or(() -> new GitConfig(git).isOn("commit.gpgsign")
                        ? asCaller(List.of(
                                "commit", "--quiet", "--amend", "--no-edit", "--allow-empty", "--cleanup=verbatim"))
                        : Optional.empty());
    }

    private Optional<String> asCaller(List<String> command) {
        AsyncResult<Boolean> signs = AsyncResult.start(() ->
                git.query("config", "--type=bool", "--get", "commit.gpgsign").equals(Optional.of("true")));
        List<String> args = new ArrayList<>(missingIdentity());
        args.addAll(command);
        return (signs.get() ? git.onTerminal(args) : Optional.<GitProcess.Result>empty())
                .orElseGet(() -> git.tryRun("", args))
                .failureMessage();
    }

    private List<String> missingIdentity() {
        if (Stream.of("GIT_AUTHOR_IDENT", "GIT_COMMITTER_IDENT")
                .allMatch(role -> git.tryRun("", List.of("var", role)).ok())) {
            return List.of();
        }
        String name = git.config("user.name").filter(value -> !value.isBlank()).orElse(FALLBACK_NAME);
        String email = git.config("user.email").orElse(FALLBACK_EMAIL);
        git.caller()
                .user()
                .hint(
                        "git does not know who you are, so ait commits as %s <%s>; set user.name and user.email with 'git config --global'"
                                .formatted(name, email));
        return List.of("-c", "user.name=" + name, "-c", "user.email=" + email);
    }

    private static List<String> commitArgs(String message, List<String> trailers) {
        List<String> args = new ArrayList<>(List.of(
                "-c",
                "trailer.ifExists=addIfDifferent",
                "commit",
                "--quiet",
                "--cleanup=whitespace",
                "--message=" + message));
        trailers.forEach(trailer -> args.add("--trailer=" + trailer));
        return args;
    }

    /** git writes it once {@code pre-commit} has passed. */
    private Path messageFile() {
        return git.files().location().gitDir().resolve("COMMIT_EDITMSG");
    }
}
