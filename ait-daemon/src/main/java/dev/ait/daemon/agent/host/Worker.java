package dev.ait.daemon.agent.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.WrapperScripts;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RepoInfo;
import dev.ait.daemon.workspace.host.FromWorker;
import dev.ait.daemon.workspace.host.Link;
import dev.ait.daemon.workspace.host.LinkLostException;
import dev.ait.daemon.workspace.host.ToWorker;
import dev.ait.schema.AitException;
import dev.ait.schema.Build;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** {@code ait worker}: does one job for the ait at the other end of two streams. It needs no repository and no daemon. */
public final class Worker {
    private static final Duration FIRST_SILENCE = Duration.ofSeconds(60);

    private Worker() {}

    /** Returns the exit status. */
    public static int serve(Caller caller, InputStream in, OutputStream out) {
        Path scratch;
        try {
            // The line feed ends whatever a login script has printed.
            out.write(("\n" + Link.GREETING + Build.current().version() + "\n").getBytes(UTF_8));
            out.flush();
            // A socket's path must be short.
            scratch = Files.createTempDirectory(Path.of("/tmp"), "ait-worker");
        } catch (IOException e) {
            Log.info("cannot start a worker: " + e);
            return 1;
        }
        // A cluster ends a job with a signal.
        Thread tidier = new Thread(() -> Disk.delete(scratch));
        Runtime.getRuntime().addShutdownHook(tidier);
        try (Link<ToWorker, FromWorker> link =
                new Link<>(ToWorker.class, in, out, scratch.resolve("pack"), FIRST_SILENCE, Long.MAX_VALUE)) {
            try {
                serve(caller, link, scratch);
                return 0;
            } catch (AitException e) {
                link.send(new FromWorker.Refusal(
                        e.getMessage(), e.hints().stream().findFirst().orElse("")));
            } catch (LinkLostException e) {
                throw e;
            } catch (RuntimeException e) {
                Log.error("the worker failed", e);
                link.send(new FromWorker.Refusal("ait has a bug: " + e, ""));
            }
            return 1;
        } catch (LinkLostException e) {
            return 0;
        } finally {
            Disk.delete(scratch);
            Runtime.getRuntime().removeShutdownHook(tidier);
        }
    }

    private static void serve(Caller caller, Link<ToWorker, FromWorker> link, Path scratch) {
        ToWorker order = null;
        while (order == null) {
            order = link.poll().orElse(null);
        }
        if (caller.onPath("git").findAny().isEmpty()) {
            throw new AitException(ErrorCode.NOT_FOUND, "git is not on PATH").hint("install git 2.38 or newer there");
        }
        if (!(order instanceof ToWorker.Open open)) {
            link.send(facts(caller));
            return;
        }
        Duration clockOffset = Duration.ofMillis(open.nowMs() - SystemClock.millis());
        link.setSilence(Duration.ofSeconds(open.silenceSeconds()));
        if (open.job().isRun()) {
            WorkerJob.program(caller, open.job());
        }
        try (WorkerCheckout checkout = new WorkerCheckout(caller, open, link::requireAlive)) {
            new WorkerJob(caller, link, open.job(), checkout, scratch, clockOffset).serve();
        }
    }

    private static FromWorker.Facts facts(Caller caller) {
        return new FromWorker.Facts(
                new RepoInfo(Git.in(caller.cwd(), caller)).version(),
                new Adapters()
                        .all().stream()
                                .filter(adapter -> adapter.binaries().stream()
                                        .flatMap(binary -> WrapperScripts.realProgram(caller, binary).stream())
                                        .anyMatch(adapter::recognises))
                                .map(Adapter::name)
                                .toList());
    }
}
