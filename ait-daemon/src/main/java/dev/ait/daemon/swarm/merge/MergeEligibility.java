package dev.ait.daemon.swarm.merge;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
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

/** Says, for one merge, what may land and why the rest may not. It remembers both across passes. */
final class MergeEligibility implements MergePass.Judge {
    private final Repo repo;
    private final Caller caller;
    private final CommitGate gate;
    private final MergeRepairs repairs;
    private final SwarmTable.Row swarm;
    private final Rules rules;
    private final Map<String, SwarmMerge.Entry> refused = new HashMap<>();
    private final Map<String, Optional<CommitGate.Failure>> verdicts = new HashMap<>();
    private final Map<String, Integer> tries = new HashMap<>();

    /**
     * How the merge goes about it.
     *
     * @param settled the subtasks that have landed or have nothing to land
     */
    record Rules(boolean dryRun, OnConflict onConflict, long maxRepairs, Set<String> settled) {}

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
    public boolean holds(SubtaskTable.Row task, Set<String> ahead, boolean peek) {
        if (refused.containsKey(task.id())) {
            return true;
        }
        Optional<Map.Entry<SwarmMerge.State, String>> objection = objection(task, ahead);
        objection.filter(found -> !peek).ifPresent(found -> refuse(task, found.getKey(), found.getValue()));
        return objection.isPresent();
    }

    @Override
    public Optional<CommitGate.Failure> check(List<MergePass.Place> batch) {
        if (rules.dryRun() || gate.lines(caller, swarm.options()).isEmpty()) {
            return Optional.empty();
        }
        MergePass.Place last = batch.get(batch.size() - 1);
        return verdicts.computeIfAbsent(last.tree(), tree -> {
            List<Attempt> attempts = batch.stream()
                    .map(place -> repo.attempt(requireNonNull(place.task().attemptId())))
                    .toList();
            caller.user()
                    .progress("checking "
                            + Texts.some(attempts.stream().map(Attempt::name).toList()));
            return gate.run(caller, swarm.options(), attempts, last.commit());
        });
    }

    @Override
    public boolean mends(SubtaskTable.Row task, MergeRepairs.Trouble trouble) {
        boolean again = !rules.dryRun()
                && !caller.user().hasLeft()
                && (rules.onConflict() == OnConflict.ASK
                        || tries.merge(task.id(), 1, Integer::sum) <= rules.maxRepairs())
                && repairs.mend(caller, swarm, task, trouble, rules.onConflict());
        if (!again) {
            refuse(task, trouble.kind(), trouble.reason());
        }
        return again;
    }

    private Optional<Map.Entry<SwarmMerge.State, String>> objection(SubtaskTable.Row task, Set<String> ahead) {
        List<String> missing = task.step().dependsOn().stream()
                .filter(id -> !ahead.contains(id) && !rules.settled().contains(id))
                .toList();
        if (!missing.isEmpty()) {
            return Optional.of(Map.entry(
                    SwarmMerge.State.HELD, "it needs %s, which has not landed".formatted(Texts.some(missing))));
        }
        Attempt attempt = repo.attempt(requireNonNull(task.attemptId()));
        if (swarm.options().checker() != null
                && repo.store()
                        .read(tx -> tx.reviews().latest(attempt.id()))
                        .filter(round -> round.approves(attempt.headOid()))
                        .isEmpty()) {
            return Optional.of(Map.entry(SwarmMerge.State.UNAPPROVED, "its latest commit has not been approved"));
        }
        // A crash can have cut a repair short.
        List<String> marked = task.repairs() == 0 ? List.of() : repairs.markedFiles(caller, attempt);
        return marked.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        Map.entry(SwarmMerge.State.CONFLICT, "it has conflict markers in: " + Texts.some(marked)));
    }
}
