package dev.ait.daemon.agent.notify;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.AttemptTable;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.project.HookContext;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.ReportedStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which events of a run the user is told of, and when. It never delays the agent. */
public final class AgentNotices {
    /** Someone who typed this recently is taken to be still looking at the terminal. */
    static final Duration ATTENTION = Duration.ofSeconds(15);

    /** A spooled hook that is older than this is no news. */
    private static final Duration MAX_AGE = Duration.ofMinutes(1);

    private static final int MAX_RUNS = 1000;

    public final AgentTerminals terminals;

    private final Repo repo;
    private final Notifier notifier;
    private final Executor background;

    /** By run: how its last turn ended. */
    private final LruCache<String, Notice.Event> lastTurns = new LruCache<>(MAX_RUNS);

    public AgentNotices(Repo repo, Executor background) {
        this.repo = repo;
        this.notifier = new Notifier(repo.layout());
        this.terminals = new AgentTerminals(repo.layout());
        this.background = background;
    }

    /** For a hook that has been stored, and that says that the agent waits or has ended its turn. */
    public void afterHook(Caller agent, String attemptId, Notice.Event event, @Nullable String text, Instant at) {
        Optional<RunTable.Run> run = agent.variable(Caller.ATTEMPT_VARIABLE)
                .flatMap(id -> repo.store().read(tx -> tx.runs().latest(id).filter(found -> isUsers(tx, found))));
        if (run.isEmpty() || at.plus(MAX_AGE).isBefore(repo.clock().instant())) {
            return;
        }
        if (event != Notice.Event.WAITING) {
            lastTurns.put(run.get().id(), event);
        }
        background.execute(() -> {
            Notice notice = notice(event, attemptId, repo.redactor(agent).redact(requireNonNullElse(text, "")));
            Optional<Instant> typed = TerminalUse.lastTyped(agent);
            Duration wait = typed.map(AgentNotices::attentionLeft).orElse(Duration.ZERO);
            if (wait.isZero()) {
                notifier.send(agent, notice);
                return;
            }
            // The user may have turned away just after typing, and would then never hear that the agent waits.
            CompletableFuture.delayedExecutor(wait.toMillis(), TimeUnit.MILLISECONDS, background)
                    .execute(() -> {
                        if (TerminalUse.lastTyped(agent)
                                        .filter(last -> last.isAfter(typed.orElseThrow()))
                                        .isEmpty()
                                && isStillWaiting(run.get(), attemptId, at)) {
                            notifier.send(agent, notice);
                        }
                    });
        });
    }

    /** For a run that has ended. One that the user interrupted, or whose last turn said the same, is no news. */
    public void afterRun(Caller caller, RunTable.Run run) {
        Attempt attempt = repo.attempt(run.attemptId());
        AttemptTable.Verdict verdict = repo.store().read(tx -> tx.attempts().verdict(attempt.id()));
        boolean crashed = attempt.reportedStatus() == ReportedStatus.CRASHED;
        int status = requireNonNullElse(attempt.resultExitCode(), 0);
        boolean failed = crashed || status != 0 || verdict.problem() != null;
        Notice.Event lastTurn = lastTurns.get(run.id());
        if ((verdict.interrupted() && !crashed)
                || lastTurn == Notice.Event.FAILED
                || (lastTurn != null && !failed)
                || !repo.store().read(tx -> isUsers(tx, run))) {
            return;
        }
        int files = repo.store()
                .read(tx -> tx.evidence().files(attempt.id(), FileKind.CHANGED).size());
        String detail = Stream.of(
                        verdict.problem(),
                        crashed ? "It ended without a report" : null,
                        status != 0 ? "It exited with status " + status : null,
                        files == 0 ? "It changed nothing" : "It changed " + Texts.count(files, "file"))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow();
        Notice notice = notice(failed ? Notice.Event.FAILED : Notice.Event.DONE, attempt.id(), detail);
        background.execute(() -> {
            if (TerminalUse.lastTyped(caller)
                    .map(AgentNotices::attentionLeft)
                    .orElse(Duration.ZERO)
                    .isZero()) {
                notifier.send(caller, notice);
            }
        });
    }

    private Notice notice(Notice.Event event, String attemptId, String detail) {
        Attempt attempt = repo.attempt(attemptId);
        return new Notice(
                event,
                attempt.name(),
                detail.isBlank() ? attempt.intentTitle() : detail,
                HookContext.of(attempt).variables(repo.layout()));
    }

    private boolean isStillWaiting(RunTable.Run run, String attemptId, Instant since) {
        return repo.store()
                .read(tx -> tx.runs().unfinished(run.attemptId()).isPresent()
                        && tx.eventLookup()
                                .last(
                                        1,
                                        attemptId,
                                        since.toEpochMilli() + 1,
                                        Long.MAX_VALUE,
                                        Observation.Kind.PROMPT,
                                        Observation.Kind.TOOL)
                                .isEmpty());
    }

    /** A swarm answers its own agents, and reports once, when it ends. */
    private static boolean isUsers(Transaction tx, RunTable.Run run) {
        return !tx.attempts().get(run.attemptId()).isCheckers()
                && (tx.turns().ofRun(run.id()).isEmpty()
                        || tx.subtasks().ofAttempt(run.attemptId()).isEmpty());
    }

    private static Duration attentionLeft(Instant typed) {
        Duration left = Duration.between(SystemClock.now(), typed.plus(ATTENTION));
        return left.isNegative() || left.compareTo(ATTENTION.multipliedBy(2)) > 0 ? Duration.ZERO : left;
    }
}
