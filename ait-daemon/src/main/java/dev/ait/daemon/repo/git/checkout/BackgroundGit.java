package dev.ait.daemon.repo.git.checkout;

import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitProcess;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Program;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs work that only speeds up later requests, one task at a time, with git at the lowest priority. */
public final class BackgroundGit implements AutoCloseable {
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(10);

    /** The user did not ask for this work, so git runs no hook, starts no file monitor and fetches nothing. */
    private static final List<String> UNOBTRUSIVE = Stream.of(
                    "core.hooksPath=/dev/null", "core.fsmonitor=false", "core.splitIndex=false", "protocol.allow=never")
            .flatMap(setting -> Stream.of("-c", setting))
            .toList();

    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(
            1, new DefaultThreadFactory("chores", true), new ThreadPoolExecutor.DiscardPolicy());
    private final Set<String> waiting = ConcurrentHashMap.newKeySet();
    private @Nullable GitProcess running;

    /** Schedules a task, unless one with the same description is already waiting. */
    @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failure.
    public void schedule(String what, Duration delay, Runnable work) {
        if (waiting.add(what)) {
            thread.schedule(
                    () -> {
                        waiting.remove(what);
                        try {
                            work.run();
                        } catch (RuntimeException e) {
                            if (!isClosed()) {
                                Log.error("cannot " + what, e);
                            }
                        }
                    },
                    delay.toMillis(),
                    TimeUnit.MILLISECONDS);
        }
    }

    public boolean isClosed() {
        return thread.isShutdown();
    }

    /** Interrupts the running task, and waits until it has ended. */
    @Override
    public void close() {
        synchronized (this) {
            thread.shutdownNow();
            if (running != null) {
                running.stop();
            }
        }
        Pause.until(thread::isTerminated, CLOSE_TIMEOUT);
    }

    /** Runs git, which must succeed. Call it only from a scheduled task. */
    String run(Git git, String input, List<String> args) {
        Program program = git.with("GIT_NO_LAZY_FETCH", "1")
                .program(Stream.concat(UNOBTRUSIVE.stream(), args.stream()).toList());
        List<String> argv = new ArrayList<>(program.argv());
        Stream.concat(
                        Stream.of(Path.of("/usr/bin/nice")).filter(Files::isExecutable),
                        git.caller().onPath("nice"))
                .findFirst()
                .ifPresent(nice -> argv.addAll(0, List.of(nice.toString(), "-n", "19")));
        GitProcess process;
        synchronized (this) {
            if (isClosed()) {
                throw new AitException(ErrorCode.BUSY, "the daemon is stopping");
            }
            process = new GitProcess(new Program(argv, program.cwd(), program.env(), program.output()), git.caller());
            running = process;
        }
        GitProcess.Result result = process.finish(input);
        return new GitProcess.Result(GitProcess.verb(args), result.status(), result.output(), result.error())
                .orThrow()
                .text();
    }
}
