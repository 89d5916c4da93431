package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.schema.wire.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The repository's git hooks, as git finds them from one directory. */
public final class GitHooks {
    static final String USUAL_MESSAGE_FILE = ".git/COMMIT_EDITMSG";

    private final Git git;
    private final Path directory;
    private final GitConfig config;

    public GitHooks(Git git) {
        this.git = git;
        this.config = new GitConfig(git);
        this.directory = git.files().hooksDirectory();
    }

    /** The value of {@code core.hooksPath}, if that directory does not exist. */
    public Optional<String> missingPath() {
        return config.value("core.hookspath").filter(path -> !Disk.exists(directory));
    }

    /** Whether there may be any git hook. Returns true if that cannot be determined. */
    public boolean any() {
        return areConfigured()
                || (Files.isDirectory(directory)
                        && (!Files.isReadable(directory)
                                || Disk.list(directory).stream()
                                        .anyMatch(file -> Files.isExecutable(file)
                                                && !file.toString().endsWith(".sample"))));
    }

    public boolean mayHave(String name) {
        return Files.isExecutable(directory.resolve(name)) || areConfigured();
    }

    /**
     * Runs the post-checkout hook as {@code git worktree add} does: it is found from this directory, and started in the
     * new worktree without GIT_DIR.
     */
    public void postCheckout(Git worktree, String commit) {
        if (!mayHave("post-checkout")) {
            return;
        }
        List<String> args = List.of("0".repeat(commit.length()), commit, "1");
        GitProcess hook;
        if (areConfigured()) {
            hook = worktree.start(Stream.concat(
                            Stream.of(
                                    "-c",
                                    "core.hooksPath=" + directory,
                                    "hook",
                                    "run",
                                    "--ignore-missing",
                                    "post-checkout",
                                    "--"),
                            args.stream())
                    .toList());
        } else {
            // 'git hook run' would set GIT_DIR, which would misdirect a hook that works in another repository.
            String helpers = git.run("--exec-path");
            Map<String, @Nullable String> env =
                    new HashMap<>(git.program(List.of()).env());
            env.put("GIT_EXEC_PATH", helpers);
            env.put("GIT_PREFIX", "");
            env.put("PATH", helpers + ":" + git.caller().variable("PATH").orElse("/usr/bin:/bin"));
            List<String> argv = new ArrayList<>(List.of(
                    "/bin/sh",
                    "-c",
                    "exec \"$0\" \"$@\" >&2 </dev/null",
                    directory.resolve("post-checkout").toString()));
            argv.addAll(args);
            hook = new GitProcess(
                    new Program(argv, worktree.directory().toString(), env, Program.Output.INHERIT), git.caller());
            hook.endWith(git.caller().user());
        }
        GitProcess.Result result = hook.finish("");
        new GitProcess.Result("worktree", result.status(), result.output(), result.error()).orThrow();
    }

    /**
     * Runs a commit-msg hook that ignores its argument and reads {@value #USUAL_MESSAGE_FILE}, which a linked worktree
     * cannot have. It runs in a directory of links to the worktree's files, which does have it. Returns its complaint.
     */
    Optional<String> commitMsgAsInMainCheckout(Path message) {
        Path gitDir = git.files().location().gitDir();
        Path standIn = gitDir.resolve("ait-hook-" + Ids.next());
        try {
            Disk.list(git.directory()).stream()
                    .filter(entry -> !entry.endsWith(".git"))
                    .forEach(entry -> Disk.link(standIn.resolve(entry.getFileName()), entry));
            Disk.link(standIn.resolve(USUAL_MESSAGE_FILE), message);
            return Git.in(standIn, git.caller())
                    .with("GIT_DIR", gitDir.toString())
                    .with("GIT_WORK_TREE", standIn.toString())
                    .tryRun("", List.of("hook", "run", "commit-msg", "--", message.toString()))
                    .failureMessage();
        } finally {
            Disk.delete(standIn);
        }
    }

    /** Newer versions of git also read hooks from the configuration. */
    private boolean areConfigured() {
        return config.keys().anyMatch(key -> key.startsWith("hook."));
    }
}
