package dev.ait.cli.crash;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.RawConnection;
import dev.ait.cli.support.RunningProcess;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Pause;
import dev.ait.schema.Json;
import dev.ait.schema.result.AttemptCreated;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Kills the daemon, a launcher or both at random moments while harnesses, hooks and a user all work. Afterwards every
 * acknowledged event is there once, git and the database agree, and no line is lost. {@code -Dait.kills} and
 * {@code -Dait.seed} vary the run.
 */
class CrashLoadIT {
    private static final int KILLS = Integer.getInteger("ait.kills", 5);
    private static final long SEED = Long.getLong("ait.seed", 0);
    private static final int KILLS_PER_REPOSITORY = 25;
    private static final int MAX_DELAY_MS = 700;
    private static final String HOOK =
            "{\"hook_event_name\":\"PostToolUse\",\"tool_name\":\"Grep\",\"tool_input\":{\"pattern\":\"%s\"}}";
    private static final List<String> ENDINGS = List.of(
            "attempt promote $T",
            "attempt promote $T --strategy squash",
            "attempt promote $T --strategy merge",
            "attempt discard $T",
            "attempt rebase $T",
            "attempt rename $T $T-new");

    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();
    private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    private final Set<String> hooked = ConcurrentHashMap.newKeySet();
    private final Set<RunningProcess> launchers = ConcurrentHashMap.newKeySet();
    private final AtomicInteger commands = new AtomicInteger();
    private final AtomicBoolean working = new AtomicBoolean(true);

    static IntStream rounds() {
        return IntStream.range(0, (KILLS + KILLS_PER_REPOSITORY - 1) / KILLS_PER_REPOSITORY);
    }

    @ParameterizedTest
    @MethodSource("rounds")
    void wheneverItIsKilled(int round) throws InterruptedException, ExecutionException {
        Random random = new Random(SEED + round);
        AttemptCreated attempt = RawConnection.newAttempt(repo, "reporting");
        repo.sh("echo staged >staged; git add staged; echo mine >>hello.txt; echo notes >notes")
                .ok();
        String mine = repo.git("status", "--porcelain");
        box.outside().write("home/written", "staged\nmine\nnotes\n");
        long userSeed = random.nextLong();
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Future<?>> load = List.of(
                threads.submit(() -> report(attempt, "a")),
                threads.submit(() -> report(attempt, "b")),
                threads.submit(() -> callHooks(attempt)),
                threads.submit(() -> work(new Random(userSeed))));
        int kills = Math.min(KILLS_PER_REPOSITORY, KILLS - round * KILLS_PER_REPOSITORY);
        try {
            for (int done = 0; done < kills; ) {
                done += kill(random) ? 1 : 0;
            }
        } finally {
            working.set(false);
            threads.shutdown();
        }
        for (Future<?> worker : load) {
            worker.get();
        }

        repo.ait("daemon", "start").ok();
        Await.until(
                () -> ConsistencyAudit.faults(repo).toString(),
                () -> ConsistencyAudit.faults(repo).isEmpty());
        Await.until(
                "the spool",
                () -> Disk.list(box.state().resolve("spool")).stream()
                        .noneMatch(file -> file.toString().endsWith(".json")));
        assertThat(column("SELECT event_id FROM event WHERE tool = 'Edit'"))
                .containsAll(acknowledged)
                .doesNotHaveDuplicates()
                .isNotEmpty();
        assertThat(column("SELECT text FROM event WHERE tool = 'Grep'"))
                .containsAll(hooked)
                .doesNotHaveDuplicates();
        assertThat(column("SELECT tool_calls FROM attempt WHERE name = 'reporting'"))
                .isEqualTo(column("SELECT count(*) FROM event WHERE tool IN ('Edit', 'Grep')"));
        assertThat(repo.git("status", "--porcelain")).isEqualTo(mine);
        assertThat(ConsistencyAudit.lost(
                        repo, box.outside().read("home/written").lines().toList()))
                .isEmpty();
        repo.git("fsck", "--no-dangling");
        System.out.printf(
                "LOAD: %d kills, %d events, %d hooks, %s attempts, %s operations%n",
                kills,
                acknowledged.size(),
                hooked.size(),
                column("SELECT count(*) FROM attempt").get(0),
                column("SELECT count(*) FROM history").get(0));
    }

    /** One kill in four may hit a daemon that is still starting. Returns whether there was a process to kill. */
    private boolean kill(Random random) {
        int choice = random.nextInt(4);
        Await.until("a daemon", () -> box.daemon().isPresent());
        if (random.nextInt(4) > 0) {
            repo.ait("daemon", "start");
        }
        // Let the user get past the first step of a command, even on a slow machine.
        int target = commands.get() + random.nextInt(2);
        Await.until("the user", () -> commands.get() >= target);
        Pause.of(Duration.ofMillis(random.nextInt(MAX_DELAY_MS)));
        boolean killed = false;
        if (choice >= 2) {
            for (RunningProcess launcher : launchers) {
                killed |= launcher.handle().destroyForcibly();
            }
        }
        Optional<ProcessHandle> daemon = choice == 3 ? Optional.empty() : box.daemon();
        daemon.ifPresent(ProcessHandle::destroyForcibly);
        daemon.ifPresent(Await::end);
        return killed || daemon.isPresent();
    }

    /** Sends each event until it is acknowledged, as a harness must. */
    private void report(AttemptCreated attempt, String prefix) {
        int next = 0;
        while (working.get()) {
            try (SocketChannel channel =
                    SocketChannel.open(UnixDomainSocketAddress.of(box.state().resolve("daemon.sock")))) {
                BufferedReader replies = new BufferedReader(Channels.newReader(channel, UTF_8));
                for (; working.get(); next++) {
                    Channels.newOutputStream(channel)
                            .write(Json.line(RawConnection.event(
                                    attempt,
                                    prefix + next,
                                    "tool_event",
                                    "{'tool_name':'Edit','category':'read','duration_ms':1,'success':true}")));
                    String reply = replies.readLine();
                    if (reply == null) {
                        break;
                    }
                    assertThat(reply).contains("\"ok\":true");
                    acknowledged.add(prefix + next);
                    Pause.of(Duration.ofMillis(10));
                }
            } catch (IOException noDaemon) {
                Pause.of(Duration.ofMillis(50));
            }
        }
    }

    /** A hook that exits with 0 has been acknowledged, by the daemon or by the spool. */
    private void callHooks(AttemptCreated attempt) {
        for (int next = 0; working.get(); next++) {
            Shell agent = repo.with("AIT_ATTEMPT_ID", attempt.attemptId()).with("CALL", HOOK.formatted("hook" + next));
            if (launch(agent, "hook claude-code <<END\n$CALL\nEND").status() == 0) {
                hooked.add("hook" + next);
            }
            Pause.of(Duration.ofMillis(300));
        }
    }

    private void work(Random random) {
        for (int next = 0; working.get(); next++) {
            Shell user = repo.with("T", "t" + next);
            launch(user, "run --name $T -- sh -c 'echo $T line >$T && echo $T line >>$HOME/written'");
            commands.incrementAndGet();
            launch(user, ENDINGS.get(random.nextInt(ENDINGS.size())));
            commands.incrementAndGet();
            if (random.nextInt(3) == 0) {
                launch(user, "undo");
            }
        }
    }

    private CommandResult launch(Shell shell, String arguments) {
        RunningProcess launcher = shell.start("sh", "-c", "exec ait " + arguments);
        launchers.add(launcher);
        CommandResult result = launcher.finish();
        launchers.remove(launcher);
        assertThat(result.err()).doesNotContain("ait has a bug");
        return result;
    }

    private List<String> column(String query) {
        return ConsistencyAudit.rows(repo, query).stream()
                .map(row -> row.get(0))
                .toList();
    }
}
