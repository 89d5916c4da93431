package dev.ait.daemon.swarm.merge;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.promote.BatchPromoter;
import dev.ait.daemon.attempt.promote.PromoteStrategy;
import dev.ait.daemon.attempt.promote.TargetBranch;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.repo.store.SwarmTable;
import dev.ait.daemon.swarm.turn.SubtaskRevival;
import dev.ait.daemon.swarm.turn.SwarmReader;
import dev.ait.daemon.swarm.work.CommitGate;
import dev.ait.daemon.swarm.work.ReadinessCheck;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Named;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmMerge;
import dev.ait.schema.result.VerifiedStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Promotes a swarm's results in dependency order, as one undoable operation. */
public final class MergeQueue {
    private static final int MAX_RACES = 3;
    private static final Duration POLL = Duration.ofMillis(500);

    private final Repo repo;
    private final SwarmReader swarms;
    private final CommitGate gate;
    private final MergeRepairs repairs;
    private final BatchPromoter promoter;
    private final ReadinessCheck readiness;
    private final Set<String> merging = ConcurrentHashMap.newKeySet();

    /**
     * {@code only} limits the merge to the named subtasks, attempts or agents. A null {@code onConflict} uses the
     * configured policy.
     */
    public record Options(
            boolean dryRun, List<String> only, @Nullable OnConflict onConflict) {
        public static final Options DEFAULT = new Options(false, List.of(), null);
    }

    public MergeQueue(
            Repo repo,
            SwarmReader swarms,
            CommitGate gate,
            MergeRepairs repairs,
            BatchPromoter promoter,
            ReadinessCheck readiness) {
        this.repo = repo;
        this.swarms = swarms;
        this.gate = gate;
        this.repairs = repairs;
        this.promoter = promoter;
        this.readiness = readiness;
    }

    /**
     * Merges each time more subtasks finish, until the swarm ends. Each merge is a separate operation in the history.
     */
    public SwarmMerge mergeAsTheyFinish(Caller caller, String swarmId, Options options) {
        Set<String> seen = new HashSet<>();
        Swarm swarm = swarms.get(swarmId);
        for (; !swarm.state().hasEnded() && swarm.state() != Swarm.State.STALLED; swarm = swarms.get(swarmId)) {
            caller.requirePresent();
            if (seen.addAll(
                    swarm.mergeQueue().stream().map(SwarmMerge.Entry::subtask).toList())) {
                merge(caller, swarmId, new Options(false, options.only(), OnConflict.SKIP));
            }
            Pause.of(POLL);
        }
        return merge(caller, swarmId, options);
    }

    public SwarmMerge merge(Caller caller, String swarmId, Options options) {
        if (!merging.add(swarmId)) {
            throw new AitException(ErrorCode.BUSY, "this swarm is already being merged")
                    .hint("try again when that has ended");
        }
        try {
            SwarmMerge result =
                    mergeExclusively(caller, repo.store().read(tx -> tx.swarms().get(swarmId)), options);
            if (!options.dryRun()) {
                repo.store().update(tx -> tx.swarms().setLastMerge(swarmId, result.entries()));
            }
            return result;
        } finally {
            merging.remove(swarmId);
        }
    }

    private SwarmMerge mergeExclusively(Caller caller, SwarmTable.Row swarm, Options options) {
        Config config = Config.load(repo.layout(), caller);
        if (!options.dryRun()) {
            readiness.approveHooks(caller);
        }
        SubtaskRevival.settle(repo.store(), swarm.id());
        List<Subtask> all = swarms.get(swarm.id()).subtasks();
        List<Subtask> chosen = choose(swarm, all, options.only());
        Set<String> satisfied = new HashSet<>();
        MergeEligibility eligibility = new MergeEligibility(
                repo,
                caller,
                gate,
                repairs,
                swarm,
                new MergeEligibility.Rules(
                        options.dryRun(),
                        !options.only().isEmpty(),
                        requireNonNullElse(
                                options.onConflict(),
                                Named.find(OnConflict.class, config.value(ConfigKeys.SWARM_ON_CONFLICT))
                                        .orElseThrow()),
                        config.value(ConfigKeys.SWARM_REPAIR_ROUNDS),
                        satisfied));
        Set<String> chosenIds = chosen.stream().map(Subtask::id).collect(Collectors.toSet());
        List<SubtaskTable.Row> queue = new ArrayList<>();
        for (SubtaskTable.Row task : repo.store().read(tx -> tx.subtasks().of(swarm.id()))) {
            if (chosenIds.contains(task.id()) && !isPromoted(task)) {
                readiness
                        .prepare(
                                caller,
                                task,
                                options.only().isEmpty()
                                        ? ReadinessCheck.Choice.AUTOMATIC
                                        : ReadinessCheck.Choice.NAMED,
                                options.dryRun())
                        .ifPresent(reason -> eligibility.refuse(
                                task,
                                task.state() == Subtask.State.UNAPPROVED
                                        ? SwarmMerge.State.UNAPPROVED
                                        : SwarmMerge.State.HELD,
                                reason));
            }
            if (isPromoted(task) || (eligibility.refusal(task.id()).isEmpty() && hasNothingToLand(caller, task))) {
                satisfied.add(task.id());
            } else if (chosenIds.contains(task.id())) {
                queue.add(task);
            }
        }
        land(caller, swarm, queue, eligibility, options.dryRun(), config);
        return new SwarmMerge(
                swarm.id(),
                swarm.target(),
                options.dryRun(),
                chosen.stream()
                        .filter(task -> task.state() == Subtask.State.MERGED || !satisfied.contains(task.id()))
                        .map(task -> eligibility
                                .refusal(task.id())
                                .orElseGet(() -> new SwarmMerge.Entry(
                                        task.id(),
                                        task.attemptId(),
                                        task.attemptName(),
                                        options.dryRun() && !satisfied.contains(task.id())
                                                ? SwarmMerge.State.QUEUED
                                                : SwarmMerge.State.LANDED,
                                        null)))
                        .toList());
    }

    private void land(
            Caller caller,
            SwarmTable.Row swarm,
            List<SubtaskTable.Row> queue,
            MergeEligibility eligibility,
            boolean dryRun,
            Config config) {
        Git git = repo.git(caller);
        boolean squash = swarm.kind() == Swarm.Kind.REVIEW;
        PromoteStrategy strategy = squash
                ? PromoteStrategy.SQUASH
                : Named.find(PromoteStrategy.class, config.value(ConfigKeys.STRATEGY))
                        .orElseThrow();
        for (int races = 0; races < MAX_RACES; ) {
            String tip = git.refs()
                    .branchTip(swarm.target())
                    .orElseThrow(() -> new AitException(
                                    ErrorCode.NOT_FOUND, "the swarm's branch %s is gone".formatted(swarm.target()))
                            .hint("make it again with 'git branch'"));
            List<MergePass.Merged> accepted = MergePass.of(repo, git, eligibility, tip, queue);
            if (dryRun || accepted.isEmpty()) {
                return;
            }
            caller.requirePresent();
            List<BatchPromoter.Entry> batch = accepted.stream()
                    .map(merged -> new BatchPromoter.Entry(
                            requireNonNull(merged.task().attemptId()),
                            merged.tree(),
                            squash ? Texts.firstLine(swarm.task()) : null))
                    .toList();
            batch.forEach(entry -> eligibility.recordOverrides(entry.attemptId()));
            BatchPromoter.Outcome outcome = promoter.promote(
                    caller,
                    batch,
                    new TargetBranch(swarm.target(), tip),
                    strategy,
                    "merge %s of %s to %s"
                            .formatted(Texts.count(batch.size(), "attempt"), swarm.name(), swarm.target()));
            if (outcome instanceof BatchPromoter.Outcome.Refused refused) {
                queue.stream()
                        .filter(task -> refused.attemptId().equals(task.attemptId()))
                        .forEach(task -> eligibility.refuse(task, SwarmMerge.State.CONFLICT, refused.reason()));
            } else if (outcome instanceof BatchPromoter.Outcome.Overtaken) {
                races++;
            } else {
                return;
            }
        }
        throw new AitException(ErrorCode.BUSY, swarm.target() + " keeps moving").hint("try again");
    }

    private static List<Subtask> choose(SwarmTable.Row swarm, List<Subtask> all, List<String> names) {
        for (String name : names) {
            if (all.stream().noneMatch(task -> hasName(task, name))) {
                throw new AitException(
                                ErrorCode.NOT_FOUND,
                                "%s has no subtask, attempt or agent '%s'".formatted(swarm.name(), name))
                        .hint("ait swarm status " + swarm.name());
            }
        }
        List<Subtask> chosen = names.isEmpty()
                ? SwarmReader.toLand(swarm, all)
                : all.stream()
                        .filter(task -> names.stream().anyMatch(name -> hasName(task, name)))
                        .toList();
        if (swarm.kind() != Swarm.Kind.BEST_OF) {
            return chosen;
        }
        if (chosen.isEmpty()) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            swarm.name() + " has no winner" + (swarm.state().hasEnded() ? "" : " yet"))
                    .hint("ait swarm status " + swarm.name());
        }
        if (all.stream()
                        .filter(task -> chosen.contains(task) || task.state() == Subtask.State.MERGED)
                        .count()
                > 1) {
            throw new AitException(ErrorCode.WRONG_STATE, "only one attempt of a best-of can land")
                    .hint("name one attempt, after 'ait undo' if another has landed");
        }
        return chosen;
    }

    private static boolean hasName(Subtask task, String name) {
        return name.equals(task.id())
                || name.equals(task.attemptName())
                || name.equals(task.attemptId())
                || name.equals(task.agent());
    }

    private boolean isPromoted(SubtaskTable.Row task) {
        return task.attemptId() != null && repo.attempt(task.attemptId()).verifiedStatus() == VerifiedStatus.PROMOTED;
    }

    private boolean hasNothingToLand(Caller caller, SubtaskTable.Row task) {
        if (!task.state().hasResult()) {
            return false;
        }
        Attempt attempt = repo.attempt(requireNonNull(task.attemptId()));
        return task.step().role().equals(SubtaskTable.PLAN_ROLE)
                || repo.git(caller)
                        .trees()
                        .changes(attempt.baseRefOid(), attempt.headOid())
                        .isEmpty();
    }
}
