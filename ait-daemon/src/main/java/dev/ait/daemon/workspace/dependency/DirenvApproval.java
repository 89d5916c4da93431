package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.HostedWorktree;
import dev.ait.daemon.repo.git.SandboxedWorktree;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Allows a worktree's {@code .envrc} in direnv, if the user has allowed the same text in the checkout. */
public final class DirenvApproval {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final String STATE = "Found RC allowed ";

    /** direnv prints the state as a word before 2.33, and as a number since. A denied file is in neither set. */
    private static final Set<String> ALLOWED = Set.of("true", "0");

    private static final Set<String> UNDECIDED = Set.of("false", "1");

    private final Caller caller;
    private final Path checkout;
    private final Path worktree;
    private final Optional<Path> direnv;

    public DirenvApproval(Repo repo, Caller caller, Path checkout, Path worktree) {
        this.caller = new Caller(caller.cwd(), caller.env(), UserChannel.NONE);
        this.checkout = checkout;
        this.worktree = worktree;
        // An .envrc may load other files of the worktree, in the user's own shell.
        direnv = DirenvFiles.program(caller, checkout, worktree)
                .filter(found -> SandboxedWorktree.around(worktree).isEmpty() && !HostedWorktree.isMarked(worktree))
                .filter(found -> Config.load(repo.layout(), this.caller).value(ConfigKeys.DEPENDENCIES));
    }

    /** Handles every {@code .envrc} in the worktree, on another thread. A failure is only logged. */
    public AsyncResult<Path> carryOverAll() {
        return AsyncResult.start(() -> {
            if (direnv.isPresent()) {
                Log.failures("allow the .envrc files in " + worktree, () -> {
                    carryOverTopFile();
                    Stream.concat(
                                    Dependencies.providedTo(worktree).stream(),
                                    Git.in(worktree, caller).files().tracked().stream())
                            .filter(path -> path.endsWith("/" + DirenvFiles.ENVRC))
                            .forEach(this::carryOver);
                });
            }
            return worktree;
        });
    }

    /** Handles the {@code .envrc} at the top of the worktree. */
    public void carryOverTopFile() {
        Log.failures("allow the .envrc in " + worktree, () -> carryOver(DirenvFiles.ENVRC));
    }

    private void carryOver(String path) {
        Path original = checkout.resolve(path);
        Path copy = worktree.resolve(path);
        Optional<String> text = read(original);
        if (direnv.isEmpty()
                || text.isEmpty()
                || !text.equals(read(copy))
                || !UNDECIDED.contains(state(copy))
                || !ALLOWED.contains(state(original))
                || !text.equals(read(original))) {
            return;
        }
        run(copy, "allow", copy.toString());
        // An agent may be at work already, and direnv allows whatever the file held when it read it.
        if (!text.equals(read(copy))) {
            run(copy, "deny", copy.toString());
        }
    }

    private String state(Path envrc) {
        return run(envrc, "status")
                .lines()
                .filter(line -> line.startsWith(STATE))
                .map(line -> line.substring(STATE.length()))
                .reduce((earlier, last) -> last)
                .orElse("");
    }

    private String run(Path envrc, String... arguments) {
        List<String> argv = Stream.concat(direnv.map(Path::toString).stream(), Stream.of(arguments))
                .toList();
        return Processes.output(Processes.builder(argv, Disk.parent(envrc), caller.env()), TIMEOUT)
                .orElse("");
    }

    private static Optional<String> read(Path file) {
        return Files.isRegularFile(file) ? Disk.read(file) : Optional.empty();
    }
}
