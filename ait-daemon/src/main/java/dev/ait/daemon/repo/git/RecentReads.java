package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.TimeLimit;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets the steps of one operation share what they read from a worktree, as each scan of a large one takes a tenth of a
 * second. While this is open, its thread gets the earlier answer unless it has since run a program that may write, or
 * the answer is no longer new.
 *
 * <p>An edit can come just after any scan, so the steps already have to cope with a slightly old answer: git refuses to
 * overwrite a file that has changed, and a removal makes a scan of its own.
 */
public final class RecentReads implements AutoCloseable {
    /** An older answer has been through a wait, such as for a lock or for the user. */
    private static final Duration MAX_AGE = Duration.ofSeconds(1);

    private static final Set<String> READING_VERBS = Set.of(
            "cat-file",
            "check-attr",
            "check-ignore",
            "commit-tree",
            "diff-index",
            "diff-tree",
            "for-each-ref",
            "hash-object",
            "log",
            "ls-files",
            "ls-tree",
            "merge-base",
            "merge-tree",
            "mktree",
            "rev-list",
            "rev-parse",
            "show-ref",
            "status",
            "write-tree");

    private static final ThreadLocal<@Nullable RecentReads> OPEN = new ThreadLocal<>();

    private final Path worktree;
    private final Duration maxAge;
    private final @Nullable RecentReads outer = OPEN.get();
    private final Map<List<?>, Answer> answers = new HashMap<>();

    private record Answer(Object value, TimeLimit life) {}

    RecentReads(Path worktree, Duration maxAge) {
        this.worktree = worktree;
        this.maxAge = maxAge;
        OPEN.set(this);
    }

    public static RecentReads of(Path worktree) {
        return new RecentReads(worktree, MAX_AGE);
    }

    /** Call it when this thread may have changed a worktree's files, index or HEAD, or must see them as they are now. */
    public static void forget() {
        for (RecentReads reads = OPEN.get(); reads != null; reads = reads.outer) {
            reads.answers.clear();
        }
    }

    /** {@code question} must hold all that the answer depends on, besides the worktree. The answer must not be changed. */
    @SuppressWarnings("unchecked") // Equal questions have answers of one type.
    static <T> T answer(Git git, List<?> question, Supplier<T> read) {
        RecentReads reads = OPEN.get();
        if (reads == null || !reads.worktree.equals(git.directory()) || git.hasScratchIndex()) {
            return read.get();
        }
        Answer known = reads.answers.get(question);
        if (known == null || known.life().hasPassed()) {
            known = new Answer(read.get(), TimeLimit.of(reads.maxAge));
            reads.answers.put(question, known);
        }
        return (T) known.value();
    }

    /** Whether git, with these arguments, may change a worktree's files, index or HEAD. Any command that is not known may. */
    static boolean mayWrite(List<String> args, boolean scratchIndex) {
        String verb = GitProcess.verb(args);
        return switch (verb) {
            case "config" -> !args.contains("--get") && !args.contains("--list");
            case "worktree" -> !args.contains("list");
            case "symbolic-ref" -> !args.get(args.size() - 1).equals("HEAD");
            case "update-ref" -> args.stream().noneMatch(arg -> arg.startsWith("refs/ait/"));
            case "update-index", "read-tree" -> !scratchIndex || args.contains("-u");
            default -> !READING_VERBS.contains(verb);
        };
    }

    @Override
    public void close() {
        OPEN.set(outer);
    }
}
