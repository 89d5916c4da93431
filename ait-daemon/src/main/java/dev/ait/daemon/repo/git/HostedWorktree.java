package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.Json;
import dev.ait.schema.wire.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The mark of a worktree whose files come from another machine, and must not run on this one. It lies in the worktree's git
 * directory.
 *
 * @param guards the settings that git gets there: see {@link SandboxGuards}
 */
public record HostedWorktree(List<String> hosts, Map<String, String> guards) {
    /** Of a worktree whose programs run here. */
    public static final HostedWorktree NONE = new HostedWorktree(List.of(), Map.of());

    private static final String MARK = "ait-hosts.json";

    /** {@link #NONE} for any directory but the top of a marked worktree. */
    public static HostedWorktree at(Path top) {
        return SandboxedWorktree.gitDirOf(top)
                .map(gitDir -> gitDir.resolve(MARK))
                .filter(Files::isRegularFile)
                .flatMap(Disk::read)
                .map(text -> Json.read(text, HostedWorktree.class))
                .orElse(NONE);
    }

    public static boolean isMarked(Path top) {
        return !at(top).hosts().isEmpty();
    }

    /** Does nothing without hosts. */
    public void mark(Path top) {
        if (!hosts.isEmpty()) {
            Disk.publish(SandboxedWorktree.gitDirOf(top).orElseThrow().resolve(MARK), Json.compact(this), "rw-------");
        }
    }

    /** The caller, for git commands that check such files out before their worktree has its mark. */
    public Caller guard(Caller caller) {
        return guards.isEmpty() ? caller : SandboxGuards.apply(caller, guards);
    }

    /** Changes a git command so that it runs none of the worktree's files. */
    Program disarm(Program git, Caller caller) {
        if (guards.isEmpty()) {
            return git;
        }
        Map<String, @Nullable String> env = new HashMap<>(git.env());
        Git.addSettings(env, caller, guards);
        return new Program(git.argv(), git.cwd(), env, git.output());
    }
}
