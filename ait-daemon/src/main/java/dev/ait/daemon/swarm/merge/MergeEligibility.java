package dev.ait.daemon.swarm.merge;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.attempt.promote.PromotionGate;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.repo.store.SwarmTable;
import dev.ait.daemon.swarm.work.CommitGate;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.SwarmMerge;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Decides which subtasks may land in one merge, and records why the others may not. Refusals and check results are kept
 * across passes.
 */
final class MergeEligibility implements MergePass.Policy {
    private final Repo repo;
    private final Caller caller;
    private final CommitGate gate;
    private final MergeRepairs repairs;
    private final SwarmTable.Row swarm;
    private final Rules rules;
    private final Map<String, SwarmMerge.Entry> refused = new HashMap<>();
    private final Map<String, Optional<CommitGate.Failure>> verdicts = new HashMap<>();
    private final Map<String, Boolean> answers = new HashMap<>();
    private final Map<String, Integer> tries = new HashMap<>();

    /**
     * The settings of one merge.
     *
     * @param named whether a person named the subtasks, which may then land in spite of a mark or a rejection
     * @param satisfied the ids of the subtasks that have already landed or have nothing to land
     */
    record Rules(boolean dryRun, boolean named, OnConflict onConflict, long maxRepairs, Set<String> satisfied) {}

    private record Objection(SwarmMerge.State state, String reason) {}

    MergeEligibility(
            Repo repo, Caller caller, CommitGate gate, MergeRepairs repairs, SwarmTable.Row swarm, Rules rules) {
        this.repo = repo;
        this.caller = caller;
        this.gate = gate;
        this.repairs = repairs;
        this.swarm = swarm;
        this.rules = rules;
    }

    Optional<SwarmMerge.Entry> refusal(String subtask) {
        return Optional.ofNullable(refused.get(subtask));
    }

    void refuse(SubtaskTable.Row task, SwarmMerge.State state, String reason) {
        String name =
                task.attemptId() == null ? null : repo.attempt(task.attemptId()).name();
        refused.put(
                task.id(),
                new SwarmMerge.Entry(
                        task.id(),
                        task.attemptId(),
                        name,
                        state,
                        repo.redactor(caller).redact(reason)));
    }

    @Override
    public boolean isBlocked(SubtaskTable.Row task, Set<String> ahead, boolean firstInQueue) {
        if (refused.containsKey(task.id())) {
            return true;
        }
        Optional<Objection> objection = objection(task, ahead);
        objection.filter(found -> firstInQueue).ifPresent(found -> refuse(task, found.state(), found.reason()));
        return objection.isPresent();
    }

    @Override
    public Optional<CommitGate.Failure> check(String onto, List<MergePass.Merged> batch) {
        if (rules.dryRun() || gate.commands(caller, swarm.options()).isEmpty()) {
            return Optional.empty();
        }
        MergePass.Merged last = batch.get(batch.size() - 1);
        return verdicts.computeIfAbsent(last.tree(), tree -> {
            List<Attempt> attempts = batch.stream()
                    .map(merged -> repo.attempt(requireNonNull(merged.task().attemptId())))
                    .toList();
            caller.user()
                    .progress("checking "
                            + Texts.some(attempts.stream().map(Attempt::name).toList()));
            return gate.run(caller, swarm.options(), attempts, last.commit())
                    .or(() -> gate.runWithTargetVersion(caller, swarm.options(), attempts, onto, last.commit())
                            .filter(failure -> !mayOverrideMark()));
        });
    }

    @Override
    public boolean tryRepair(SubtaskTable.Row task, MergeRepairs.Problem problem) {
        boolean again = !rules.dryRun()
                && !caller.user().hasLeft()
                && (rules.onConflict() == OnConflict.ASK
                        || tries.merge(task.id(), 1, Integer::sum) <= rules.maxRepairs())
                && repairs.repair(caller, swarm, task, problem, rules.onConflict());
        if (!again) {
            refuse(task, problem.kind(), problem.reason());
        }
        return again;
    }

    /** Warns of what speaks against an attempt that is about to land, and records it. */
    void recordOverrides(String attemptId) {
        Attempt attempt = repo.attempt(attemptId);
        List<PromotionGate.Objection> objections = objections(attempt);
        objections.forEach(found -> caller.user().warn(attempt.name() + " " + found.reason()));
        new PromotionGate(repo, caller, attempt, false).record(objections);
    }

    private List<PromotionGate.Objection> objections(Attempt attempt) {
        return new PromotionGate(repo, caller, attempt, false).objections(gate.commands(caller, swarm.options()));
    }

    /** A name may be an agent's, and stand for many attempts, so a person at a terminal is asked about each. */
    private boolean isAccepted(Attempt attempt, PromotionGate.Objection objection) {
        return rules.named()
                && (rules.dryRun()
                        || !caller.user().canAsk()
                        || answers.computeIfAbsent(
                                "%s %s. Merge it anyway?".formatted(attempt.name(), objection.reason()),
                                caller.user()::confirm));
    }

    private boolean mayOverrideMark() {
        return rules.named()
                && !Config.load(repo.layout(), caller)
                        .value(ConfigKeys.PROMOTE_REQUIRE)
                        .contains("checks");
    }

    private Optional<Objection> objection(SubtaskTable.Row task, Set<String> ahead) {
        List<String> missing = task.step().dependsOn().stream()
                .filter(id -> !ahead.contains(id) && !rules.satisfied().contains(id))
                .toList();
        if (!missing.isEmpty()) {
            return Optional.of(new Objection(
                    SwarmMerge.State.HELD, "it needs %s, which has not landed".formatted(Texts.some(missing))));
        }
        Attempt attempt = repo.attempt(requireNonNull(task.attemptId()));
        if (swarm.options().checker() != null
                && repo.store()
                        .read(tx -> tx.reviews().latest(attempt.id()))
                        .filter(round -> round.approves(attempt.headOid()))
                        .isEmpty()) {
            return Optional.of(new Objection(SwarmMerge.State.UNAPPROVED, "its latest commit has not been approved"));
        }
        Optional<Objection> held = objections(attempt).stream()
                .filter(found -> found.requirement() != null || !isAccepted(attempt, found))
                .findFirst()
                .map(found -> new Objection(
                        SwarmMerge.State.HELD,
                        "it %s; to land it anyway: ait attempt promote %s%s"
                                .formatted(
                                        found.reason(),
                                        attempt.name(),
                                        found.requirement() == null ? "" : " --override")));
        if (held.isPresent()) {
            return held;
        }
        // A repair that a crash interrupted may have left conflict markers.
        List<String> marked = task.repairs() == 0 ? List.of() : repairs.filesWithConflictMarkers(caller, attempt);
        return marked.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new Objection(SwarmMerge.State.CONFLICT, "it has conflict markers in: " + Texts.some(marked)));
    }
}
