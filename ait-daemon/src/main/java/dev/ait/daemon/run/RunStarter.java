package dev.ait.daemon.run;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.agent.Call;
import dev.ait.daemon.agent.HookIntake;
import dev.ait.daemon.agent.Launch;
import dev.ait.daemon.agent.RealPaths;
import dev.ait.daemon.agent.Wrappers;
import dev.ait.daemon.attempt.AttemptCreator;
import dev.ait.daemon.attempt.AttemptFinder;
import dev.ait.daemon.attempt.Intents;
import dev.ait.daemon.attempt.RunLedger;
import dev.ait.daemon.attempt.Verifier;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Redactor;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.git.Git;
import dev.ait.daemon.git.Status;
import dev.ait.daemon.memory.Handover;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.store.AttemptUpdate;
import dev.ait.daemon.store.Observation;
import dev.ait.daemon.store.RunTable.Run;
import dev.ait.daemon.store.SessionTable.Session;
import dev.ait.daemon.store.Tx;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCreated;
import dev.ait.schema.result.Intent;
import dev.ait.schema.wire.EventPayload;
import dev.ait.schema.wire.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The first half of a run: finds or makes the attempt, and tells the launcher what to start. */
public final class RunStarter {
    private static final int MAX_COMMAND = 4096;
    private static final int MAX_PROMPT = 64 * 1024;

    private final Repo repo;
    private final Handover handover;
    private final AttemptCreator creator;
    private final AttemptFinder finder;
    private final RunLedger ledger;
    private final Verifier verifier;
    private final Reopener reopener;
    private final CheckoutWatch watch;

    /** What a launcher is to start. With no {@code runId} it joins a run that someone else will finish. */
    public record Started(
            Attempt attempt, Program program, @Nullable String runId) {}

    public RunStarter(
            Repo repo,
            Handover handover,
            AttemptCreator creator,
            AttemptFinder finder,
            RunLedger ledger,
            Verifier verifier,
            Reopener reopener,
            CheckoutWatch watch) {
        this.repo = repo;
        this.handover = handover;
        this.creator = creator;
        this.finder = finder;
        this.ledger = ledger;
        this.verifier = verifier;
        this.reopener = reopener;
        this.watch = watch;
    }

    /** In a new attempt, unless the command goes on with a conversation that has one. */
    public Started start(Caller caller, RunSpec spec) {
        if (spec.commitMessage() != null && spec.commitMessage().isBlank()) {
            throw new AitException(ErrorCode.USAGE, "the commit message is empty");
        }
        Caller there = whereAgentWorks(caller, spec);
        Optional<Session> session = conversation(there, spec, finder.here(there));
        if (session.isPresent()
                && (spec.opening().name() != null || spec.opening().base() != null)) {
            throw new AitException(
                            ErrorCode.USAGE,
                            "that conversation goes on in "
                                    + repo.attempt(session.get().attemptId()).name())
                    .hint("leave out --name and --base");
        }
        return session.map(found -> startIn(caller, found.attemptId(), spec, found.directory()))
                .orElseGet(() -> startNew(caller, there, spec));
    }

    /** Through a wrapper: a call from inside an attempt also stays there. */
    public Started startWrapped(Caller caller, RunSpec spec) {
        Caller there = whereAgentWorks(caller, spec);
        Optional<Attempt> outer = caller.variable(HookIntake.ATTEMPT_VARIABLE)
                .filter(id -> ledger.liveRun(id).isPresent())
                .map(repo::attempt)
                .or(() -> finder.here(there));
        Optional<Session> session = conversation(there, spec, outer);
        Optional<String> attemptId = session.map(Session::attemptId).or(() -> outer.map(Attempt::id));
        if (attemptId.isEmpty()) {
            return startNew(caller, there, spec);
        }
        String directory = session.map(Session::directory).orElseGet(() -> subdirectory(caller));
        // A git hook can call an agent while the outer run's finish holds the lock.
        return attemptId.equals(outer.map(Attempt::id))
                        && ledger.liveRun(attemptId.get()).isPresent()
                ? started(caller, outer.orElseThrow(), spec, directory, null, null)
                : startIn(caller, attemptId.get(), spec, directory);
    }

    /** Another run in an attempt, starting in a directory given from the top of its worktree. */
    public Started startIn(Caller caller, String attemptId, RunSpec spec, String directory) {
        return repo.withAttempt(attemptId, found -> {
            Attempt idle = ledger.requireIdle(caller, found);
            boolean gone = !Verifier.isOnDisk(idle);
            // What was edited before this run is not the agent's.
            Attempt attempt = verifier.verify(caller, reopener.reopen(caller, idle));
            Run run = newRun(caller, Ids.next(), attemptId, spec, gone, Reopener.landedRange(idle));
            repo.store().update(tx -> open(tx, run));
            return started(caller, attempt, spec, directory, run.id(), null);
        });
    }

    private Started startNew(Caller caller, Caller there, RunSpec spec) {
        Call call = spec.call();
        String binary = spec.adapter().binaries().stream().findFirst().orElse(null);
        Optional<String> prompt = spec.prompt()
                .or(() -> Optional.of(Texts.shellLine(spec.command().argv())).filter(line -> binary == null));
        Redactor redactor = Redactor.of(caller.env());
        String title = spec.opening().title() != null
                ? spec.opening().title()
                : prompt.map(text -> Texts.clip(Texts.firstLine(redactor.redact(text)), HookIntake.MAX_TITLE))
                        .orElse(binary + " session");
        Intent intent = Intents.compose(
                caller,
                new Intents.Draft(
                        title,
                        spec.opening().description(),
                        requireNonNullElse(spec.opening().kind(), spec.adapter().name() + "-run"),
                        List.of()));
        String stem = requireNonNullElse(
                call.worktreeName(),
                spec.opening().title() == null && prompt.isEmpty() && binary != null ? binary : intent.title());
        String runId = Ids.next();
        AtomicReference<Status> seen = new AtomicReference<>();
        AttemptCreated created = creator.create(
                there,
                new AttemptCreator.Spec(
                        intent.id(),
                        spec.effectiveAgentId(),
                        spec.opening().name(),
                        stem,
                        spec.opening().base(),
                        spec.opening().adopt()),
                tx -> tx.intents().insert(intent, spec.opening().title() == null),
                (tx, attemptId) -> open(tx, newRun(caller, runId, attemptId, spec, true, null)),
                seen::set);
        if (call.resume() != null && !(call.resume() instanceof Call.Resume.Named)) {
            caller.frontend()
                    .warn("no attempt has a conversation with %s to go on with"
                            .formatted(spec.adapter().name()));
        }
        return started(
                caller,
                repo.attempt(created.attemptId()),
                spec,
                subdirectory(caller),
                runId,
                repo.checkoutOf(there).equals(repo.checkoutOf(caller)) ? seen.get() : null);
    }

    private Optional<Session> conversation(Caller caller, RunSpec spec, Optional<Attempt> here) {
        return Optional.ofNullable(spec.call().resume())
                .flatMap(resume -> new Conversations(repo).find(caller, spec.adapter(), resume, here));
    }

    /** The caller, as if in the directory that the command line sends the agent to. */
    private Caller whereAgentWorks(Caller caller, RunSpec spec) {
        String typed = spec.call().directory();
        if (typed == null) {
            return caller;
        }
        Path directory = RealPaths.of(ByteStrings.resolve(caller.cwd(), typed));
        while (!Files.isDirectory(directory)) {
            directory = Disk.parent(directory);
        }
        Caller there = new Caller(directory, caller.env(), caller.frontend());
        if (repo.checkoutOf(there).isEmpty()) {
            throw new AitException(
                            ErrorCode.INVALID_INPUT, "'%s' is not in a checkout of this repository".formatted(typed))
                    .hint("start it from the repository that it is to work in");
        }
        return there;
    }

    private static Run newRun(
            Caller caller,
            String runId,
            String attemptId,
            RunSpec spec,
            boolean ownsWorkspace,
            @Nullable String landedRange) {
        Redactor redactor = Redactor.of(caller.env());
        boolean detached = spec.call().detached();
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
                System.currentTimeMillis(),
                null);
    }

    private static void open(Tx tx, Run run) {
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

    /** {@code seen} is the status of the caller's checkout, if it has just been taken. */
    private Started started(
            Caller caller,
            Attempt attempt,
            RunSpec spec,
            String directory,
            @Nullable String runId,
            @Nullable Status seen) {
        // A wrapper would only prepare the agent again.
        String program =
                spec.adapter().binaries().isEmpty() ? spec.program() : Wrappers.pastWrapper(caller, spec.program());
        Optional<Handover.Context> memory = runId == null ? Optional.empty() : recall(caller, attempt, spec);
        Launch.Site site = new Launch.Site(
                attempt.id(),
                repo.checkoutOf(whereAgentWorks(caller, spec))
                        .orElse(repo.layout().root()),
                attempt.workspace(),
                directoryIn(caller, attempt, directory),
                runId == null ? null : publishContext(attempt, spec.context(), memory));
        Launch launch = new Launch(
                caller, repo.layout(), spec.adapter(), program, spec.call().arguments(), site);
        memory.ifPresent(context ->
                launch.setVariable(Launch.CONTEXT_VARIABLE, context.file().toString()));
        spec.command().env().forEach(launch::setVariable);
        spec.adapter().prepare(launch);
        Git.LOCAL_VARIABLES.stream().filter(caller.env()::containsKey).forEach(name -> launch.setVariable(name, null));
        // Some agents trust PWD over their real directory.
        launch.setVariable("PWD", site.cwd().toString());
        launch.setVariable("AIT_INTENT_ID", attempt.intentId());
        launch.setVariable(HookIntake.ATTEMPT_VARIABLE, attempt.id());
        launch.setVariable("AIT_ATTEMPT_NAME", attempt.name());
        launch.setVariable("AIT_WORKSPACE_REF", attempt.workspaceRef());
        launch.setVariable(
                "AIT_PORT", attempt.port() == null ? null : attempt.port().toString());
        launch.setVariable("AIT_ADAPTER", spec.adapter().name());
        launch.setVariable("AIT_STATE_DIR", repo.layout().state().toString());
        if (runId == null) {
            return new Started(attempt, launch.program(Program.Output.INHERIT), null);
        }
        Log.failures("look at the checkout", () -> watch.begin(caller, attempt.id(), seen));
        Disk.publish(repo.layout().runLock(runId), "", "rw-------");
        Program.Output shown = spec.adapter().hasHooks() ? Program.Output.TEE : Program.Output.PTY;
        return new Started(attempt, launch.program(spec.capture() ? Program.Output.CAPTURE : shown), runId);
    }

    private Optional<Handover.Context> recall(Caller caller, Attempt attempt, RunSpec spec) {
        if (!spec.adapter().isAgent() && spec.context() == null) {
            return Optional.empty();
        }
        String task = spec.adapter().isAgent()
                ? lines(
                        spec.opening().title(),
                        spec.opening().description(),
                        spec.prompt().orElse(null))
                : lines(attempt.intentTitle(), spec.opening().description());
        return handover.atStart(
                caller,
                new Handover.Start(
                        attempt, spec.adapter().name(), task, spec.call().resume() != null));
    }

    private static String lines(@Nullable String... parts) {
        return Arrays.stream(parts)
                .filter(part -> part != null && !part.isEmpty())
                .collect(Collectors.joining("\n"));
    }

    private @Nullable Path publishContext(Attempt attempt, @Nullable String given, Optional<Handover.Context> memory) {
        String context = lines(given, memory.map(Handover.Context::text).orElse(null));
        Path file = Launch.contextFile(repo.layout(), attempt.id());
        if (context.isEmpty()) {
            Disk.delete(file);
            return null;
        }
        Disk.publish(file, context, "rw-------");
        return file;
    }

    /** Where the caller is, from the top of their checkout. */
    private String subdirectory(Caller caller) {
        return repo.checkoutOf(caller)
                .map(checkout -> checkout.relativize(RealPaths.of(caller.cwd())))
                .filter(below -> !below.startsWith(".ait"))
                .map(Path::toString)
                .orElse("");
    }

    private static Path directoryIn(Caller caller, Attempt attempt, String directory) {
        return RealPaths.directoryIn(attempt.workspace(), attempt.workspace().resolve(directory))
                .orElseGet(() -> {
                    caller.frontend().warn("starting at the top of the worktree, which has no place for " + directory);
                    return attempt.workspace();
                });
    }
}
