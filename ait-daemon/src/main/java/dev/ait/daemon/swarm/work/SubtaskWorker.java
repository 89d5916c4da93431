package dev.ait.daemon.swarm.work;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeMerges;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.repo.store.SwarmTable;
import dev.ait.daemon.swarm.turn.SubtaskEndedException;
import dev.ait.daemon.swarm.turn.SubtaskTurns;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Runs one subtask from start to end. Every step is idempotent, so after a crash the subtask is simply run again. */
public final class SubtaskWorker {
    /** The role of a subtask that reviews the work already in an existing attempt. */
    public static final String EXISTING_ROLE = "review-existing";

    private static final int MAX_REASON = 500;

    private final Repo repo;
    private final SwarmAttempts attempts;
    private final SubtaskTurns turns;
    private final CommitGate gate;
    private final ReviewLoop reviews;
    private final Devlog devlog;
    private final Set<String> checkingBase = ConcurrentHashMap.newKeySet();

    public SubtaskWorker(
            Repo repo, SwarmAttempts attempts, SubtaskTurns turns, CommitGate gate, ReviewLoop reviews, Devlog devlog) {
        this.repo = repo;
        this.attempts = attempts;
        this.turns = turns;
        this.gate = gate;
        this.reviews = reviews;
        this.devlog = devlog;
    }

    public void run(Caller caller, SwarmTable.Row swarm, SubtaskTable.Row task) {
        try {
            end(caller, task, Subtask.State.DONE, work(caller, swarm, task).orElse(null));
        } catch (SubtaskEndedException ended) {
            end(caller, task, ended.state(), ended.reason());
        } catch (AitException e) {
            end(caller, task, caller.user().hasLeft() ? Subtask.State.STOPPED : Subtask.State.FAILED, e.getMessage());
        } catch (RuntimeException e) {
            Log.error("a subtask failed", e);
            end(caller, task, Subtask.State.FAILED, "ait has a bug: " + e);
        }
    }

    /** Completes the subtask, and returns the remark to show beside its state, if there is one. */
    private Optional<String> work(Caller caller, SwarmTable.Row swarm, SubtaskTable.Row task) {
        List<SubtaskTable.Row> all = repo.store().read(tx -> tx.subtasks().of(swarm.id()));
        List<SubtaskTable.Row> prerequisites = all.stream()
                .filter(other -> task.step().dependsOn().contains(other.id()))
                .toList();
        String id = task.attemptId() != null
                ? task.attemptId()
                : attempts.create(
                        caller,
                        swarm,
                        task.agent() + ":main",
                        isPlan(task) ? "plan " + swarm.name() : task.step().task(),
                        base(caller, swarm, prerequisites),
                        (tx, created) -> tx.subtasks().setAttempt(task, created));
        boolean reviewed = swarm.options().checker() != null;
        if (reviewed) {
            reviews.anchor(caller, swarm, task, id);
        }
        String answer = task.step().role().equals(EXISTING_ROLE)
                ? ""
                : turns.run(
                        caller,
                        swarm.options(),
                        new SubtaskTurns.Key(task, SubtaskTurns.Purpose.WORK, 1),
                        id,
                        () -> SwarmPrompts.work(
                                swarm,
                                task.step(),
                                all.stream().map(SubtaskTable.Row::step).toList(),
                                plan(caller, swarm, prerequisites),
                                isPlan(task) ? List.of() : gate.commands(caller, swarm.options())));
        Attempt attempt = repo.attempt(id);
        if (repo.git(caller)
                .trees()
                .changes(attempt.baseRefOid(), attempt.headOid())
                .isEmpty()) {
            if (swarm.kind() == Swarm.Kind.REVIEW) {
                throw new SubtaskEndedException(
                        Subtask.State.FAILED, "it changed nothing, so there is nothing to review");
            }
            return Optional.of("it changed nothing");
        }
        if (isPlan(task)) {
            reviews.run(caller, swarm, task, id, answer, commit -> devlog.planProblem(caller, commit, swarm.name()));
            devlog.addPlan(caller, repo.attempt(id), swarm.name());
            attempts.discard(caller, id);
            return Optional.of("it is on devlog as " + Devlog.planPath(swarm.name()));
        }
        if (reviewed && swarm.kind() != Swarm.Kind.BEST_OF) {
            reviews.run(
                    caller,
                    swarm,
                    task,
                    id,
                    answer,
                    commit -> check(caller, swarm, task, id, commit)
                            .map(failure -> failure.reason() + "\n" + failure.output()));
            return Optional.empty();
        }
        Optional<CommitGate.Failure> failure = checkAndFix(caller, swarm, task, id);
        if (reviewed && failure.isEmpty()) {
            reviews.run(caller, swarm, task, id, answer, commit -> Optional.empty());
        }
        return failure.map(CommitGate.Failure::reason);
    }

    /** Sends a failing check back to the agent until it passes, the agent changes nothing, or the rounds run out. */
    private Optional<CommitGate.Failure> checkAndFix(
            Caller caller, SwarmTable.Row swarm, SubtaskTable.Row task, String attemptId) {
        long rounds = task.agent().equals(SubtaskTable.NO_AGENT)
                ? 0
                : Config.load(repo.layout(), caller).value(ConfigKeys.SWARM_REPAIR_ROUNDS);
        for (int round = 1; ; round++) {
            SubtaskTurns.Key key = new SubtaskTurns.Key(task, SubtaskTurns.Purpose.FIX, round);
            if (turns.find(key).isPresent()) {
                turns.await(caller, swarm.options(), key);
                continue;
            }
            String head = repo.attempt(attemptId).headOid();
            Optional<CommitGate.Failure> failure = check(caller, swarm, task, attemptId, head);
            if (failure.isEmpty() || round > rounds) {
                return failure;
            }
            String remark = repo.redactor(caller)
                    .redact("fix %d of %d: %s"
                            .formatted(round, rounds, failure.get().reason()));
            repo.store().update(tx -> tx.subtasks().setState(task, Subtask.State.WORKING, remark));
            turns.run(
                    caller, swarm.options(), key, attemptId, () -> SwarmPrompts.fix(swarm, task.step(), failure.get()));
            if (repo.attempt(attemptId).headOid().equals(head)) {
                return failure;
            }
        }
    }

    private Optional<CommitGate.Failure> check(
            Caller caller, SwarmTable.Row swarm, SubtaskTable.Row task, String attemptId, String commit) {
        if (gate.commands(caller, swarm.options()).isEmpty()) {
            return Optional.empty();
        }
        repo.store().update(tx -> tx.subtasks().setState(task, Subtask.State.CHECKING, null));
        Attempt attempt = repo.attempt(attemptId);
        Optional<CommitGate.Failure> failure = gate.run(caller, swarm.options(), List.of(attempt), commit);
        if (failure.isEmpty()) {
            // A mark is for a person to weigh, so it does not go back to the agent. A time-out leaves none, and is a
            // failure.
            failure = gate.runWithTargetVersion(caller, swarm.options(), List.of(attempt), attempt.baseRefOid(), commit)
                    .filter(found -> repo.store()
                            .read(tx -> tx.checks().ownVersions(attemptId))
                            .isEmpty());
            checkBase(caller, swarm, attempt);
        }
        boolean passed = failure.isEmpty();
        repo.store().update(tx -> tx.subtasks().setChecksPassed(task, passed));
        return failure;
    }

    /** The first subtask that passes finds out whether the checks would have passed without any work. */
    private void checkBase(Caller caller, SwarmTable.Row swarm, Attempt attempt) {
        if (!checkingBase.add(swarm.id())) {
            return;
        }
        try {
            if (repo.store().read(tx -> tx.swarms().basePasses(swarm.id())).isEmpty()) {
                boolean passes = gate.passOn(caller, swarm.options(), attempt, swarm.baseOid());
                repo.store().update(tx -> tx.swarms().setBasePasses(swarm.id(), passes));
            }
        } finally {
            checkingBase.remove(swarm.id());
        }
    }

    /** The commit that a subtask starts from: the swarm's base merged with the results of its prerequisites. */
    private String base(Caller caller, SwarmTable.Row swarm, List<SubtaskTable.Row> prerequisites) {
        Git git = repo.git(caller);
        String base = swarm.baseOid();
        for (SubtaskTable.Row other :
                prerequisites.stream().filter(row -> !isPlan(row)).toList()) {
            Attempt attempt = repo.attempt(requireNonNull(other.attemptId()));
            String result = requireNonNullElse(attempt.resultPromotionOid(), attempt.headOid());
            if (git.commits().contains(result, base)) {
                base = result;
            } else if (!git.commits().contains(base, result)) {
                TreeMerges.Merge merge = new TreeMerges(git).ofCommits(base, result);
                if (!merge.isClean()) {
                    throw new SubtaskEndedException(
                            Subtask.State.BLOCKED, "its prerequisites conflict in: " + Texts.some(merge.conflicts()));
                }
                base = git.trees().hiddenCommit(merge.tree(), List.of(base, result), "Combine prerequisites");
            }
        }
        return base;
    }

    private Optional<String> plan(Caller caller, SwarmTable.Row swarm, List<SubtaskTable.Row> prerequisites) {
        return prerequisites.stream()
                .filter(SubtaskWorker::isPlan)
                .findFirst()
                .flatMap(row -> devlog.plan(
                        caller, repo.attempt(requireNonNull(row.attemptId())).headOid(), swarm.name()));
    }

    private static boolean isPlan(SubtaskTable.Row task) {
        return task.step().role().equals(SubtaskTable.PLAN_ROLE);
    }

    private void end(Caller caller, SubtaskTable.Row task, Subtask.State state, @Nullable String reason) {
        String redacted =
                reason == null ? null : Texts.clip(repo.redactor(caller).redact(reason), MAX_REASON);
        repo.store().update(tx -> tx.subtasks().setState(task, state, redacted));
    }
}
