package dev.ait.daemon.agent.run;

import dev.ait.daemon.agent.adapter.AgentCommands;
import dev.ait.daemon.agent.adapter.AgentHome;
import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Mount;
import dev.ait.daemon.repo.git.SandboxRules;
import dev.ait.daemon.repo.git.SandboxSession;
import dev.ait.daemon.repo.git.SandboxedWorktree;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.wire.Program;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Puts a run's program in its attempt's sandbox, or refuses the run. */
final class SandboxedLaunch {
    private final Repo repo;

    SandboxedLaunch(Repo repo) {
        this.repo = repo;
    }

    /** Before a run in a new attempt: returns the caller, asking for a sandbox if one is wanted. */
    Caller forNew(Caller caller, RunSpec spec) {
        if (!SandboxPolicy.isWanted(Optional.of(repo.layout()), caller)) {
            return caller;
        }
        home(caller, spec);
        return SandboxPolicy.asking(caller, true);
    }

    /** Before a run in an attempt that exists. Returns its new rules, if it is sandboxed. */
    Optional<SandboxRules> check(Caller caller, Attempt attempt, RunSpec spec) {
        if (!SandboxPolicy.isSandboxed(repo, attempt)) {
            SandboxPolicy.refuseIfWanted(repo, caller, attempt.name() + ", which began without a sandbox,");
            return Optional.empty();
        }
        home(caller, spec);
        SandboxPolicy.removeLinks(repo, attempt);
        if (AttemptRefresher.isOnDisk(attempt)) {
            // Its state is in the real git directory, which the sandbox does not see.
            Git.in(attempt.workspace(), caller).files().operationInProgress().ifPresent(operation -> {
                throw new AitException(
                                ErrorCode.WRONG_STATE,
                                "a sandboxed run cannot go on with the %s in %s".formatted(operation, attempt.name()))
                        .hint("finish or abort it first");
            });
        }
        return Optional.of(SandboxPolicy.rules(repo, caller));
    }

    /** If the user has allowed it, lets an agent that has nobody to ask run any command in its sandbox. */
    void allowCommands(AgentLaunch launch, Attempt attempt, RunSpec spec) {
        if (spec.command().env().containsKey(AgentCommands.UNATTENDED_VARIABLE)
                && SandboxPolicy.isSandboxed(repo, attempt)
                && Config.loadUser(launch.caller()).value(ConfigKeys.SANDBOX_ALLOW_COMMANDS)) {
            launch.setArguments(launch.arguments().insert(0, spec.adapter().allowAnyCommand()));
        }
    }

    /** The program as the launcher is to start it. The server listens in the channel's directory once it is there. */
    Program wrap(Caller caller, Attempt attempt, RunSpec spec, String runId, Program program) {
        if (!SandboxPolicy.isSandboxed(repo, attempt)) {
            return program;
        }
        RepoLayout layout = repo.layout();
        SandboxSession session =
                new SandboxSession(SandboxedWorktree.around(attempt.workspace()).orElseThrow(), caller, runId).open();
        Path channel = layout.channels().resolve(runId);
        Path plugin = layout.agentFiles(spec.adapter().name());
        Disk.createDirectories(channel.resolve(layout.state().relativize(plugin)));
        List<Mount> mounts = new ArrayList<>(List.of(new Mount(Mount.Access.READ, channel, layout.state())));
        if (spec.adapter().hasHooks()) {
            mounts.add(Mount.read(plugin));
        }
        Path context = AgentLaunch.contextFile(layout, attempt.id());
        Stream.concat(
                        Stream.of(context),
                        Stream.ofNullable(program.env().get(AgentLaunch.CONTEXT_VARIABLE))
                                .map(Path::of))
                .filter(file -> file.startsWith(layout.state()))
                .forEach(file -> Disk.read(file)
                        .ifPresent(text ->
                                Disk.publish(channel.resolve(layout.state().relativize(file)), text, "rw-------")));
        AgentHome home = home(caller, spec);
        if (spec.adapter().isAgent()) {
            Path own = layout.conversations(attempt.id(), spec.adapter().name());
            Disk.createDirectories(own);
            Disk.createDirectories(channel.resolve(layout.state().relativize(own)));
            mounts.add(new Mount(Mount.Access.WRITE, own, home.conversations().orElse(own)));
        }
        mounts.addAll(home.mounts(session));
        Program.Output output = program.output() == Program.Output.TEE ? Program.Output.PTY : program.output();
        return session.wrap(new Program(program.argv(), program.cwd(), program.env(), output), mounts);
    }

    private static AgentHome home(Caller caller, RunSpec spec) {
        if (spec.commandLine().detached()) {
            throw SandboxPolicy.refusal("an agent's own background mode");
        }
        return spec.adapter()
                .sandboxHome(caller)
                .orElseThrow(() -> SandboxPolicy.refusal(spec.adapter().name()));
    }
}
