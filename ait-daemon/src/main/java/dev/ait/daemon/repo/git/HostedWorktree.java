package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.wire.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The mark of a worktree whose files come from another machine, and must not run on this one. It lies in the worktree's git
 * directory, and names the hosts.
 */
public final class HostedWorktree {
    private static final String MARK = "ait-hosts";

    private HostedWorktree() {}

    /** Does nothing without hosts. */
    public static void mark(Path top, List<String> hosts) {
        if (!hosts.isEmpty()) {
            Disk.publish(
                    SandboxedWorktree.gitDirOf(top).orElseThrow().resolve(MARK), String.join("\n", hosts), "rw-------");
        }
    }

    /** None for any directory but the top of a marked worktree. */
    public static List<String> hosts(Path top) {
        return SandboxedWorktree.gitDirOf(top)
                .map(gitDir -> gitDir.resolve(MARK))
                .filter(Files::isRegularFile)
                .flatMap(Disk::read)
                .orElse("")
                .lines()
                .toList();
    }

    public static boolean isMarked(Path top) {
        return !hosts(top).isEmpty();
    }

    /** Changes a git command so that it runs no git hook, as those may be the worktree's own files. */
    static Program disarm(Program git, Caller caller) {
        Map<String, @Nullable String> env = new HashMap<>(git.env());
        Git.addSettings(env, caller, Git.NO_HOOKS);
        return new Program(git.argv(), git.cwd(), env, git.output());
    }
}
