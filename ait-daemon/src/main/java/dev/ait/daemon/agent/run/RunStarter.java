package dev.ait.daemon.agent.run;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.agent.adapter.ParsedCommandLine;
import dev.ait.daemon.agent.hook.HookRecorder;
import dev.ait.daemon.attempt.AttemptCreator;
import dev.ait.daemon.attempt.AttemptFinder;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.ChangeCarrier;
import dev.ait.daemon.attempt.InPlaceAttempts;
import dev.ait.daemon.attempt.IntentService;
import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.memory.MemoryInjector;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.SandboxRules;
import dev.ait.daemon.repo.git.SandboxedWorktree;
import dev.ait.daemon.repo.store.AttemptUpdate;
import dev.ait.daemon.repo.store.RunTable.Run;
import dev.ait.daemon.repo.store.SessionTable.Session;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.files.OwnBranch;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCreated;
import dev.ait.schema.result.Intent;
import dev.ait.schema.wire.EventPayload;
import dev.ait.schema.wire.Program;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The first half of a run: finds or creates the attempt, and tells the launcher what to start. */
public final class RunStarter {
    private static final int MAX_COMMAND = 4096;
    private static final int MAX_PROMPT = 64 * 1024;

    private final Repo repo;
    private final AttemptCreator creator;
    private final AttemptFinder finder;
    private final RunLiveness liveness;
    private final AttemptRefresher refresher;
    private final AttemptReopener reopener;
    private final LaunchPreparer launches;

    /**
     * What a launcher is to start. With no {@code runId}, the program joins a run that another launcher will finish.
     */
    public record Started(
            Attempt attempt, Program program, @Nullable String runId) {}

    public RunStarter(
            Repo repo,
            MemoryInjector injector,
            AttemptCreator creator,
            AttemptFinder finder,
            RunLiveness liveness,
            AttemptRefresher refresher,
            AttemptReopener reopener,
            CheckoutWatch watch) {
        this.repo = repo;
        this.creator = creator;
        this.finder = finder;
        this.liveness = liveness;
        this.refresher = refresher;
        this.reopener = reopener;
        this.launches = new LaunchPreparer(repo, injector, watch);
    }

    /** Starts a run in a new attempt or, if the command resumes a known session, in that session's attempt. */
    public Started start(Caller caller, RunSpec spec) {
        if (spec.commitMessage() != null && spec.commitMessage().isBlank()) {
            throw new AitException(ErrorCode.USAGE, "the commit message is empty");
        }
        Caller there = launches.whereAgentWorks(caller, spec);
        ConversationFinder.Resumption resumed = new ConversationFinder(repo).find(there, spec, finder.here(there));
        Optional<Session> session = Optional.ofNullable(resumed.session());
        if (session.isPresent()
                && (spec.opening().name() != null
                        || spec.opening().base() != null
                        || spec.opening().from() != null)) {
            throw new AitException(
                            ErrorCode.USAGE,
                            "that conversation goes on in "
                                    + repo.attempt(session.get().attemptId()).name())
                    .hint("leave out --name and --base, or --branch, --pr and --issue");
        }
        return session.map(found -> startIn(caller, found.attemptId(), resumed.spec(), found.directory()))
                .orElseGet(() -> startNew(caller, there, resumed.spec()));
    }

    /** As {@link #start}, for a wrapper. A call from inside an attempt also stays in that attempt. */
    public Started startWrapped(Caller caller, RunSpec typed) {
        Caller there = launches.whereAgentWorks(caller, typed);
        RunSpec spec = typed.carrying(ChangeCarrier.isDefault(Config.load(repo.layout(), there)));
        Optional<Attempt> outer = caller.variable(Caller.ATTEMPT_VARIABLE)
                .filter(id -> liveness.liveRun(id).isPresent())
                .map(repo::attempt)
                .or(() -> finder.here(there));
        if (outer.isEmpty() && prefersInPlace(there)) {
            return startInPlace(caller, spec);
        }
        ConversationFinder.Resumption resumed = new ConversationFinder(repo).find(there, spec, outer);
        Optional<Session> session = Optional.ofNullable(resumed.session());
        Optional<String> attemptId = session.map(Session::attemptId).or(() -> outer.map(Attempt::id));
        if (attemptId.isEmpty()) {
            return startNew(caller, there, resumed.spec());
        }
        String directory = session.map(Session::directory).orElseGet(() -> subdirectory(caller));
        // Join a live run without locking: a git hook can call an agent while that run's finish holds the lock.
        return attemptId.equals(outer.map(Attempt::id))
                        && liveness.liveRun(attemptId.get()).isPresent()
                ? launches.start(caller, outer.orElseThrow(), resumed.spec(), directory, null, null)
                : startIn(caller, attemptId.get(), resumed.spec(), directory);
    }

    /** Whether {@code AIT_IN_PLACE}, or else {@code run.in_place}, asks for runs in the checkout itself. */
    public boolean prefersInPlace(Caller caller) {
        return caller.variable("AIT_IN_PLACE")
                .map(value -> !value.matches("(?i)0|false|no|off"))
                .orElseGet(() -> Config.load(repo.layout(), caller).value(ConfigKeys.IN_PLACE));
    }

    /** Starts a run in the caller's checkout itself. If that is an attempt's worktree, the run is that attempt's. */
    public Started startInPlace(Caller caller, RunSpec spec) {
        Caller there = launches.whereAgentWorks(caller, spec);
        Optional<Attempt> here = finder.here(there);
        if (here.isPresent()) {
            return startIn(caller, here.get().id(), spec, subdirectory(caller));
        }
        SandboxPolicy.refuseIfWanted(repo, caller, "a run in place");
        HostPolicy.refuseIfAsked(caller, "a run in place");
        Path checkout = repo.checkoutOf(there)
                .orElseThrow(() -> new AitException(ErrorCode.WRONG_STATE, "there is no checkout here to work in")
                        .hint("go to one, or use: ait run --no-in-place"));
        AitDirectory.ensure(repo.layout());
        Intent intent = intent(caller, spec);
        Attempt attempt = InPlaceAttempts.create(
                repo,
                Git.in(checkout, caller),
                intent,
                spec.effectiveAgentId(),
                spec.opening().name(),
                insertion(spec, intent));
        Optional.ofNullable(spec.opening().from())
                .ifPresent(from -> repo.store().update(tx -> from.record(tx, attempt.id())));
        if (takesNameFromWork(caller, spec)) {
            repo.store().update(tx -> tx.aliases().keepName(attempt.id()));
        }
        return startIn(caller, attempt.id(), spec, subdirectory(caller));
    }

    /** Starts another run in an attempt. {@code directory} is relative to the top of its worktree. */
    public Started startIn(Caller requester, String attemptId, RunSpec spec, String directory) {
        Attempt existing = repo.attempt(attemptId);
        if (!HostPolicy.isHosted(repo.layout(), attemptId)) {
            HostPolicy.refuseIfAsked(requester, existing.name() + ", which began on this machine,");
        }
        Caller caller = HostPolicy.in(repo, requester, existing);
        new HostedLaunch(repo).check(caller, spec);
        return repo.withAttempt(caller, attemptId, found -> {
            Attempt idle = liveness.requireIdle(caller, found);
            Optional<SandboxRules> sandbox = new SandboxedLaunch(repo).check(caller, idle, spec);
            boolean gone = !idle.isInPlace() && !AttemptRefresher.isOnDisk(idle);
            // Edits from before this run must not be credited to the agent.
            Attempt reopened = reopener.reopen(caller, idle);
            sandbox.ifPresent(rules -> SandboxedWorktree.mark(reopened.workspace(), caller, rules));
            if (gone && spec.opening().carry()) {
                reopener.carryInto(caller, reopened);
            }
            Attempt attempt = refresher.checkpointAndRefresh(caller, reopened);
            new OwnBranch(repo, caller, attempt).resume();
            Run run = newRun(caller, Ids.next(), attemptId, spec, gone, AttemptReopener.landedRange(idle));
            repo.store().update(tx -> recordStart(tx, run));
            return launches.start(caller, attempt, spec, directory, run.id(), null);
        });
    }

    private Intent intent(Caller caller, RunSpec spec) {
        String binary = spec.adapter().binaries().stream().findFirst().orElse(null);
        Optional<String> prompt = spec.prompt()
                .or(() -> Optional.of(Texts.shellLine(spec.command().argv())).filter(line -> binary == null));
        Redactor redactor = repo.redactor(caller);
        String title = spec.opening().title() != null
                ? spec.opening().title()
                : prompt.map(text -> Texts.clip(Texts.firstLine(redactor.redact(text)), HookRecorder.MAX_TITLE))
                        .orElse(binary + " session");
        return IntentService.compose(
                repo,
                caller,
                new IntentService.Draft(
                        title,
                        spec.opening().description(),
                        requireNonNullElse(spec.opening().kind(), spec.adapter().name() + "-run"),
                        List.of()));
    }

    private static Consumer<Transaction> insertion(RunSpec spec, Intent intent) {
        return spec.opening().title() == null
                ? tx -> tx.intents().insertUntitled(intent)
                : tx -> tx.intents().insert(intent);
    }

    private Started startNew(Caller caller, Caller there, RunSpec spec) {
        new HostedLaunch(repo).check(caller, spec);
        ParsedCommandLine parsed = spec.commandLine();
        String binary = spec.adapter().binaries().stream().findFirst().orElse(null);
        Intent intent = intent(caller, spec);
        String stem = requireNonNullElse(
                parsed.worktreeName(),
                spec.opening().title() == null && spec.prompt().isEmpty() && binary != null ? binary : intent.title());
        String runId = Ids.next();
        AtomicReference<GitStatus> seen = new AtomicReference<>();
        AttemptCreated created = creator.create(
                new SandboxedLaunch(repo).forNew(there, spec),
                new AttemptCreator.Spec(
                        intent.id(),
                        spec.effectiveAgentId(),
                        spec.opening().name(),
                        stem,
                        spec.opening().base(),
                        spec.opening().adopt(),
                        spec.opening().carry()),
                insertion(spec, intent),
                (tx, attemptId) -> {
                    Optional.ofNullable(spec.opening().from()).ifPresent(from -> from.record(tx, attemptId));
                    recordStart(tx, newRun(caller, runId, attemptId, spec, true, null));
                    if (takesNameFromWork(caller, spec)) {
                        tx.aliases().keepName(attemptId);
                    }
                },
                seen::set);
        if (parsed.resume() != null && !(parsed.resume() instanceof ParsedCommandLine.Resume.Named)) {
            caller.user()
                    .warn("no attempt has a conversation with %s to go on with"
                            .formatted(spec.adapter().name()));
        }
        return launches.start(
                caller,
                repo.attempt(created.attemptId()),
                spec,
                subdirectory(caller),
                runId,
                repo.checkoutOf(there).equals(repo.checkoutOf(caller)) ? seen.get() : null);
    }

    /** A script that gave a prompt may rely on the name that comes from it. A person's first prompt may be a mere question. */
    private static boolean takesNameFromWork(Caller caller, RunSpec spec) {
        return !spec.adapter().binaries().isEmpty()
                && spec.opening().name() == null
                && spec.opening().title() == null
                && spec.commandLine().worktreeName() == null
                && (spec.prompt().isEmpty() || caller.user().terminal().stdin());
    }

    private Run newRun(
            Caller caller,
            String runId,
            String attemptId,
            RunSpec spec,
            boolean ownsWorkspace,
            @Nullable String landedRange) {
        Redactor redactor = repo.redactor(caller);
        boolean detached = spec.commandLine().detached();
        return new Run(
                runId,
                attemptId,
                spec.adapter().name(),
                spec.effectiveAgentId(),
                spec.command().model(),
                Texts.clip(redactor.redact(Texts.shellLine(spec.command().argv())), MAX_COMMAND),
                spec.prompt()
                        .map(text -> Texts.clip(redactor.redact(text), MAX_PROMPT))
                        .orElse(null),
                ownsWorkspace,
                detached,
                landedRange,
                spec.autoCommit(),
                spec.commitMessage() == null ? null : redactor.redact(spec.commitMessage()),
                repo.clock().millis(),
                null);
    }

    private static void recordStart(Transaction tx, Run run) {
        AttemptUpdate update = tx.attempt(run.attemptId());
        Attempt attempt = tx.attempts().get(run.attemptId());
        if (!attempt.agentId().equals(run.agentId())) {
            update.forgetModel();
        }
        tx.runs().insert(run);
        tx.evidence()
                .add(
                        run.attemptId(),
                        new Observation(
                                Ids.next(),
                                Observation.Kind.STARTED,
                                Instant.ofEpochMilli(run.startedMs()),
                                run.command(),
                                null));
        update.agent(new EventPayload.Agent(
                        attempt.isCheckers() ? attempt.agentId() : run.agentId(),
                        run.adapter(),
                        "ait-run",
                        run.model()))
                .running()
                .save();
    }

    /** The caller's directory, relative to the top of their checkout. */
    private String subdirectory(Caller caller) {
        return repo.checkoutOf(caller)
                .map(checkout -> checkout.relativize(RealPaths.of(caller.cwd())))
                .filter(below -> !below.startsWith(".ait"))
                .map(Path::toString)
                .orElse("");
    }
}
