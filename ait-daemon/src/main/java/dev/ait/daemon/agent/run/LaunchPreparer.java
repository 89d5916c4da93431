package dev.ait.daemon.agent.run;

import dev.ait.daemon.agent.adapter.AgentArguments;
import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.agent.adapter.AgentUse;
import dev.ait.daemon.agent.adapter.WrapperScripts;
import dev.ait.daemon.agent.notify.TerminalUse;
import dev.ait.daemon.agent.run.RunStarter.Started;
import dev.ait.daemon.agent.unwrapped.SideAttempts;
import dev.ait.daemon.attempt.hosted.StartingPoint;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.memory.MemoryInjector;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.workspace.dependency.WorktreeVariables;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.wire.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Builds what a launcher is to start in an attempt: the program, its directory, its environment and its context. */
final class LaunchPreparer {
    private final Repo repo;
    private final MemoryInjector injector;
    private final CheckoutWatch watch;

    LaunchPreparer(Repo repo, MemoryInjector injector, CheckoutWatch watch) {
        this.repo = repo;
        this.injector = injector;
        this.watch = watch;
    }

    /** Returns the caller, moved to the directory that the command line tells the agent to work in. */
    Caller whereAgentWorks(Caller caller, RunSpec spec) {
        String typed = spec.commandLine().directory();
        if (typed == null) {
            return caller;
        }
        Path directory = RealPaths.of(ByteStrings.resolve(caller.cwd(), typed));
        while (!Files.isDirectory(directory)) {
            directory = Disk.parent(directory);
        }
        Caller there = new Caller(directory, caller.env(), caller.user());
        if (repo.checkoutOf(there).isEmpty()) {
            throw new AitException(
                            ErrorCode.INVALID_INPUT, "'%s' is not in a checkout of this repository".formatted(typed))
                    .hint("start it from the repository that it is to work in");
        }
        return there;
    }

    /** {@code seen} is the status of the caller's checkout, if it has just been read. */
    Started start(
            Caller caller,
            Attempt attempt,
            RunSpec spec,
            String directory,
            @Nullable String runId,
            @Nullable GitStatus seen) {
        if (runId == null) {
            if (SandboxPolicy.isSandboxed(repo, attempt)) {
                throw new AitException(ErrorCode.BUSY, "an agent is still running in the sandbox of " + attempt.name())
                        .hint("end it first");
            }
            SandboxPolicy.refuseIfWanted(repo, caller, attempt.name() + ", which began without a sandbox,");
            if (HostPolicy.isHosted(repo.layout(), attempt.id())) {
                throw new AitException(ErrorCode.BUSY, "an agent is still running on the host of " + attempt.name())
                        .hint("wait for it, or: ait attempt kill " + attempt.name());
            }
            HostPolicy.refuseIfAsked(caller, attempt.name() + ", which began on this machine,");
        }
        boolean hosted = !HostPolicy.asked(caller).isEmpty();
        // A wrapper would only prepare the agent again.
        String program = hosted || spec.adapter().binaries().isEmpty()
                ? spec.program()
                : WrapperScripts.bypassWrapper(caller, spec.program());
        Optional<MemoryInjector.Context> memory = runId == null ? Optional.empty() : recall(caller, attempt, spec);
        AgentLaunch.Site site = new AgentLaunch.Site(
                attempt.id(),
                repo.checkoutOf(whereAgentWorks(caller, spec))
                        .orElse(repo.layout().root()),
                attempt.workspace(),
                directoryIn(caller, attempt, directory),
                runId == null ? null : publishContext(attempt, lines(spec.context(), origin(attempt, spec)), memory));
        AgentArguments arguments = arguments(attempt, spec);
        AgentLaunch launch = new AgentLaunch(caller, repo.layout(), spec.adapter(), program, arguments, site);
        memory.ifPresent(context ->
                launch.setVariable(AgentLaunch.CONTEXT_VARIABLE, context.file().toString()));
        if (!attempt.isInPlace()) {
            WorktreeVariables.forAgent(repo, caller, attempt.workspace()).forEach(launch::setVariable);
        }
        spec.command().env().forEach(launch::setVariable);
        if (!hosted) {
            spec.adapter().prepare(launch);
        }
        new SandboxedLaunch(repo).allowCommands(launch, attempt, spec);
        new AgentUse(repo.layout()).recordRun(spec.adapter());
        Git.LOCAL_VARIABLES.stream().filter(caller.env()::containsKey).forEach(name -> launch.setVariable(name, null));
        // Some agents trust PWD over their real directory.
        launch.setVariable("PWD", site.cwd().toString());
        launch.setVariable("AIT_INTENT_ID", attempt.intentId());
        launch.setVariable(Caller.ATTEMPT_VARIABLE, attempt.id());
        launch.setVariable("AIT_ATTEMPT_NAME", attempt.name());
        launch.setVariable("AIT_WORKSPACE_REF", attempt.workspaceRef());
        launch.setVariable(
                "AIT_PORT", attempt.port() == null ? null : attempt.port().toString());
        if (runId != null) {
            launch.setVariable(TerminalUse.VARIABLE, caller.user().terminal().device());
        }
        launch.setVariable("AIT_ADAPTER", spec.adapter().name());
        launch.setVariable("AIT_STATE_DIR", repo.layout().state().toString());
        if (runId == null) {
            return new Started(attempt, launch.program(Program.Output.INHERIT), null);
        }
        if (!attempt.isInPlace()) {
            if (!spec.arguments().toList().equals(arguments.toList())) {
                SideAttempts.noteSkippedHook(repo, caller, spec.adapter(), attempt);
            }
            Log.failures("look at the checkout", () -> watch.begin(caller, attempt.id(), seen));
        }
        Disk.publish(repo.layout().runLock(runId), "", "rw-------");
        Program.Output shown = spec.adapter().hasHooks() ? Program.Output.TEE : Program.Output.PTY;
        Program bare = launch.program(spec.capture() ? Program.Output.CAPTURE : shown);
        return new Started(
                attempt,
                hosted
                        ? new HostedLaunch(repo).wrap(caller, attempt, spec, runId, bare)
                        : new SandboxedLaunch(repo).wrap(caller, attempt, spec, runId, bare),
                runId);
    }

    /**
     * The agent's own option for a worktree is dropped, unless it names one that this conversation entered earlier. The
     * agent then asks for that worktree again, and goes on in it.
     */
    private AgentArguments arguments(Attempt attempt, RunSpec spec) {
        String worktree = spec.commandLine().worktreeName();
        return worktree != null && SideAttempts.isOpen(repo, attempt, worktree)
                ? spec.arguments()
                : spec.commandLine().arguments();
    }

    private Optional<MemoryInjector.Context> recall(Caller caller, Attempt attempt, RunSpec spec) {
        if (!spec.adapter().isAgent() && spec.context() == null) {
            return Optional.empty();
        }
        String task = spec.adapter().isAgent()
                ? lines(
                        spec.opening().title(),
                        spec.opening().description(),
                        spec.prompt().orElse(null))
                : lines(attempt.intentTitle(), spec.opening().description());
        return injector.atStart(
                caller,
                new MemoryInjector.Start(
                        attempt, spec.adapter().name(), task, spec.commandLine().resume() != null));
    }

    /** A conversation that goes on has been told already. */
    private @Nullable String origin(Attempt attempt, RunSpec spec) {
        return spec.commandLine().resume() != null
                ? null
                : repo.store()
                        .read(tx -> StartingPoint.briefing(
                                tx, attempt, spec.prompt().orElse("")))
                        .orElse(null);
    }

    private static String lines(@Nullable String... parts) {
        return Arrays.stream(parts)
                .filter(part -> part != null && !part.isEmpty())
                .collect(Collectors.joining("\n"));
    }

    private @Nullable Path publishContext(
            Attempt attempt, @Nullable String given, Optional<MemoryInjector.Context> memory) {
        String context = lines(given, memory.map(MemoryInjector.Context::text).orElse(null));
        Path file = AgentLaunch.contextFile(repo.layout(), attempt.id());
        if (context.isEmpty()) {
            Disk.delete(file);
            return null;
        }
        Disk.publish(file, context, "rw-------");
        return file;
    }

    private static Path directoryIn(Caller caller, Attempt attempt, String directory) {
        return RealPaths.directoryIn(attempt.workspace(), attempt.workspace().resolve(directory))
                .orElseGet(() -> {
                    caller.user().warn("starting at the top of the worktree, which has no place for " + directory);
                    return attempt.workspace();
                });
    }
}
