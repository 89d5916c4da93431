package dev.ait.daemon.swarm;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.attempt.IntentService;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.repo.store.SwarmTable;
import dev.ait.daemon.swarm.plan.AgentRoster;
import dev.ait.daemon.swarm.plan.PlanParser;
import dev.ait.daemon.swarm.turn.DetachedLaunchers;
import dev.ait.daemon.swarm.turn.SwarmReader;
import dev.ait.daemon.swarm.work.Devlog;
import dev.ait.daemon.swarm.work.ReadinessCheck;
import dev.ait.daemon.swarm.work.SubtaskWorker;
import dev.ait.daemon.swarm.work.SwarmAttempts;
import dev.ait.daemon.swarm.work.SwarmPrompts;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.result.SwarmPlan;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Starts swarms and reviews. It first asks for any approval that they need, and refuses anything that would make every
 * subtask fail.
 */
public final class SwarmStarter {
    private static final int MAX_TITLE = 200;

    private static final int DEFAULT_ROUNDS = 5;

    private final Repo repo;
    private final SwarmReader swarms;
    private final AgentRoster roster;
    private final ReadinessCheck readiness;

    private record Draft(
            String name,
            Swarm.Kind kind,
            String task,
            Swarm.Options options,
            List<SwarmPlan.Step> steps,
            @Nullable Attempt existing,
            boolean carry) {}

    public SwarmStarter(Repo repo, SwarmReader swarms, AgentRoster roster, ReadinessCheck readiness) {
        this.repo = repo;
        this.swarms = swarms;
        this.roster = roster;
        this.readiness = readiness;
    }

    /** Validates the request before planning, so that the user does not pay for a plan that would then be refused. */
    public void validate(Caller caller, AgentAssignment assignment, SwarmLimits limits) {
        baseAtHead(caller);
        HostPolicy.forNew(repo, caller);
        options(caller, limits, DEFAULT_ROUNDS);
        assignment.require(caller, roster);
    }

    public Swarm split(Caller caller, SwarmPlan plan, AgentAssignment assignment, SwarmLimits limits) {
        Swarm.Options options = options(caller, limits, DEFAULT_ROUNDS);
        return start(
                caller,
                new Draft(
                        freeName(caller, plan.task()),
                        Swarm.Kind.SPLIT,
                        plan.task(),
                        options,
                        assignment.assign(caller, roster, plan.subtasks()),
                        null,
                        limits.carry()));
    }

    public Swarm bestOf(Caller caller, String task, int count, AgentAssignment assignment, SwarmLimits limits) {
        SwarmLimits.requireWithin("--best-of", count, PlanParser.MAX_SUBTASKS);
        List<SwarmPlan.Step> steps = IntStream.rangeClosed(1, count)
                .mapToObj(n -> PlanParser.step(Integer.toString(n), task, List.of()))
                .toList();
        Swarm.Options options = options(caller, limits, 1);
        return start(
                caller,
                new Draft(
                        freeName(caller, task),
                        Swarm.Kind.BEST_OF,
                        task,
                        options,
                        assignment.assign(caller, roster, steps),
                        null,
                        limits.carry()));
    }

    public Swarm review(Caller caller, String task, @Nullable String maker, boolean planFirst, SwarmLimits limits) {
        String name = freeName(caller, task);
        List<SwarmPlan.Step> steps = new ArrayList<>();
        if (planFirst) {
            steps.add(new SwarmPlan.Step(
                    "plan",
                    SubtaskTable.PLAN_ROLE,
                    SwarmPrompts.plan(task, Devlog.planPath(name), name, LocalDate.now(repo.clock())),
                    List.of(),
                    List.of(),
                    null));
        }
        steps.add(PlanParser.step("work", task, planFirst ? List.of("plan") : List.of()));
        AgentAssignment assignment = new AgentAssignment(
                List.of(maker != null ? maker : roster.forRole(caller, PlanParser.DEFAULT_ROLE)), Map.of());
        return start(
                caller,
                new Draft(
                        name,
                        Swarm.Kind.REVIEW,
                        task,
                        options(caller, limits.forReview(caller, roster), DEFAULT_ROUNDS),
                        assignment.assign(caller, roster, steps),
                        null,
                        limits.carry()));
    }

    /**
     * Reviews an existing attempt. If no maker is given and its last agent cannot be run, nobody can revise the work,
     * so the review has one round.
     */
    public Swarm reviewExisting(
            Caller requester, Attempt found, @Nullable String task, @Nullable String maker, SwarmLimits limits) {
        if (!HostPolicy.isHosted(repo.layout(), found.id())) {
            HostPolicy.refuseIfAsked(requester, found.name() + ", which began on this machine,");
        }
        Caller caller = HostPolicy.in(repo, requester, found);
        if (repo.store()
                .read(tx -> tx.subtasks().ofAttempt(found.id()))
                .filter(row -> !row.state().hasEnded())
                .isPresent()) {
            throw new AitException(ErrorCode.BUSY, "a swarm is still working on " + found.name())
                    .hint("wait for it, or: ait swarm stop");
        }
        String agent = maker != null
                ? roster.require(caller, maker)
                : repo.store()
                        .read(tx -> tx.runs().latest(found.id()))
                        .flatMap(run -> roster.ifUsable(caller, run.adapter()))
                        .orElse(SubtaskTable.NO_AGENT);
        Swarm.Options options = options(
                caller, limits.forReview(caller, roster), agent.equals(SubtaskTable.NO_AGENT) ? 1 : DEFAULT_ROUNDS);
        Attempt attempt = readiness.commit(caller, found.id());
        Intent intent = repo.store().read(tx -> tx.intents().get(attempt.intentId()));
        String text = task != null
                ? task
                : repo.store()
                        .read(tx -> tx.subtasks().ofAttempt(attempt.id()))
                        .map(row -> row.step().task())
                        .orElse(intent.title() + (intent.description() == null ? "" : "\n\n" + intent.description()));
        SwarmPlan.Step step = new SwarmPlan.Step(
                "work", SubtaskWorker.EXISTING_ROLE, PlanParser.requireTask(text), List.of(), List.of(), agent);
        return start(
                caller,
                new Draft(
                        freeName(caller, "review " + attempt.name()),
                        Swarm.Kind.REVIEW,
                        text,
                        options,
                        List.of(step),
                        attempt,
                        false));
    }

    /** Adds a subtask, and restarts the swarm if it has ended. */
    public Swarm add(Caller caller, Swarm swarm, SwarmPlan.Step requested) {
        if (swarm.kind() != Swarm.Kind.SPLIT) {
            throw new AitException(ErrorCode.WRONG_STATE, swarm.name() + " has one task, and takes no others")
                    .hint("start another: ait swarm run TASK");
        }
        SwarmAttempts.requireSandboxIfWanted(repo, caller, swarm);
        SwarmPlan.Step assigned = redacted(
                caller,
                AgentAssignment.DEFAULT
                        .assign(SwarmAttempts.onHosts(repo, caller, swarm.id()), roster, List.of(requested))
                        .get(0));
        readiness.approveHooks(caller);
        repo.store().update(tx -> {
            if (tx.swarms().get(swarm.id()).state() == Swarm.State.STOPPING) {
                throw new AitException(ErrorCode.BUSY, swarm.name() + " is being stopped")
                        .hint("try again when it has");
            }
            SwarmPlan.Step step = PlanParser.validateAddition(
                    tx.subtasks().of(swarm.id()).stream()
                            .map(SubtaskTable.Row::step)
                            .toList(),
                    assigned);
            tx.subtasks().insert(swarm.id(), step, requireNonNull(step.agent()), null);
            tx.swarms().setState(swarm.id(), Swarm.State.RUNNING, null);
        });
        DetachedLaunchers.startKeeper(repo, caller, swarm.id());
        return swarms.get(swarm.id());
    }

    private Swarm start(Caller caller, Draft draft) {
        Attempt existing = draft.existing();
        List<String> hosts = HostPolicy.forNew(repo, caller);
        boolean sandboxed = needsSandbox(caller, draft);
        SwarmBase base = existing == null ? baseAtHead(caller) : SwarmBase.of(existing);
        Redactor redactor = repo.redactor(caller);
        String task = redactor.redact(PlanParser.requireTask(draft.task()));
        List<SwarmPlan.Step> steps =
                draft.steps().stream().map(step -> redacted(caller, step)).toList();
        readiness.approveHooks(caller);
        String title = Texts.clip(Texts.firstLine(task), MAX_TITLE);
        Intent intent = IntentService.compose(
                repo,
                caller,
                new IntentService.Draft(
                        title,
                        title.equals(task) ? null : task,
                        draft.kind() == Swarm.Kind.REVIEW ? "review" : "swarm",
                        List.of()));
        SwarmTable.Row row = new SwarmTable.Row(
                Ids.next(),
                draft.name(),
                existing == null ? intent.id() : existing.intentId(),
                draft.kind(),
                task,
                base.branch(),
                base.commit(),
                draft.options(),
                Swarm.State.RUNNING,
                repo.timestamp(),
                null,
                repo.clock().millis(),
                null,
                List.of(),
                List.of());
        if (existing == null
                && !draft.carry()
                && repo.checkoutOf(caller).isPresent()
                && !repo.gitAtCaller(caller).files().status().isClean()) {
            caller.user().warn("the swarm starts from HEAD; uncommitted changes stay behind, unless you pass --carry");
        }
        repo.store().update(tx -> {
            if (tx.swarms().named(row.name()).isPresent()) {
                throw new AitException(ErrorCode.BUSY, "another swarm for this task has just started")
                        .hint("try again");
            }
            if (existing == null) {
                tx.intents().insert(intent);
                tx.intents().markUntitled(intent.id());
            }
            tx.swarms().insert(row);
            SwarmAttempts.host(tx, row.id(), hosts);
            if (sandboxed) {
                SwarmAttempts.sandbox(tx, row.id());
            }
            repo.checkoutOf(caller)
                    .filter(checkout -> draft.carry())
                    .ifPresent(checkout -> SwarmAttempts.carryFrom(tx, row.id(), checkout));
            steps.forEach(step -> tx.subtasks()
                    .insert(row.id(), step, requireNonNull(step.agent()), existing == null ? null : existing.id()));
        });
        DetachedLaunchers.startKeeper(repo, caller, row.id());
        return swarms.get(row.id());
    }

    /** Throws if the swarm needs a sandbox, and it or one of its agents cannot have one. */
    private boolean needsSandbox(Caller caller, Draft draft) {
        Attempt existing = draft.existing();
        if (existing != null && !SandboxPolicy.isSandboxed(repo, existing)) {
            SandboxPolicy.refuseIfWanted(repo, caller, existing.name() + ", which began without a sandbox,");
            return false;
        }
        if (existing == null && !SandboxPolicy.isWanted(Optional.of(repo.layout()), caller)) {
            return false;
        }
        SandboxPolicy.rules(repo, caller);
        Stream.concat(
                        draft.steps().stream().map(SwarmPlan.Step::agent),
                        Stream.ofNullable(draft.options().checker()))
                .filter(agent -> !SubtaskTable.NO_AGENT.equals(agent))
                .forEach(agent -> roster.sandboxHome(caller, requireNonNull(agent)));
        return true;
    }

    private SwarmPlan.Step redacted(Caller caller, SwarmPlan.Step step) {
        Redactor redactor = repo.redactor(caller);
        String task = redactor.redact(step.task());
        if (!task.equals(step.task())) {
            caller.user()
                    .warn("a task has what looks like a secret; a swarm's tasks are stored, so its agent sees "
                            + Redactor.MARK + " there");
        }
        return new SwarmPlan.Step(
                step.id(),
                step.role(),
                task,
                step.files().stream().map(redactor::redact).toList(),
                step.dependsOn(),
                step.agent());
    }

    private Swarm.Options options(Caller caller, SwarmLimits limits, int defaultRounds) {
        return limits.resolve(caller, repo, roster, defaultRounds);
    }

    private SwarmBase baseAtHead(Caller caller) {
        return SwarmBase.atHead(repo.gitAtCaller(caller).refs());
    }

    private String freeName(Caller caller, String task) {
        String stem = AttemptNames.slug(Texts.firstLine(repo.redactor(caller).redact(PlanParser.requireTask(task))));
        return repo.store()
                .read(tx -> Stream.iterate(1, n -> n + 1)
                        .map(n -> n == 1 ? stem : stem + "-" + n)
                        .filter(name -> tx.swarms().named(name).isEmpty())
                        .findFirst()
                        .orElseThrow());
    }
}
