package dev.ait.daemon.workspace.project;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.CommandApprovals;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKey;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.config.Host;
import dev.ait.daemon.repo.git.HostedWorktree;
import dev.ait.daemon.repo.git.Worktrees;
import dev.ait.daemon.workspace.dependency.WorktreeVariables;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.host.HostSession;
import dev.ait.daemon.workspace.host.Placement;
import dev.ait.daemon.workspace.host.ToWorker;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** Runs project hooks through {@code sh} once they are approved, and shows and logs their output. */
public final class ProjectHooks {
    static final int MAX_LOG = 1024 * 1024;

    private static final Set<ConfigKey<?>> SETS_UP = Set.of(ConfigKeys.POST_CREATE, ConfigKeys.PRE_REMOVE);

    private final Repo repo;
    private final CommandApprovals approvals;

    public ProjectHooks(Repo repo) {
        this.repo = repo;
        this.approvals = new CommandApprovals(repo.layout());
    }

    /** Asks for approval of all the hooks of an operation in one question. Call it before changing anything. */
    public void approve(Caller caller, List<ConfigKey<List<String>>> hooks) {
        if (!caller.user().skipsHooks()) {
            Config config = Config.load(repo.layout(), caller);
            approvals.requireAll(caller, hooks.stream().map(config::get).toList());
        }
    }

    /** Returns the hook's commands, which must be approved. With {@code --no-verify} there are none. */
    public List<String> lines(Caller caller, ConfigKey<List<String>> hook) {
        return caller.user().skipsHooks()
                ? List.of()
                : approvals.require(caller, Config.load(repo.layout(), caller).get(hook));
    }

    /**
     * Runs the hook in the attempt's worktree, and throws at the first command that fails. Returns whether the hook has
     * any commands.
     */
    public boolean run(Caller caller, ConfigKey<List<String>> hook, HookContext context) {
        return run(caller, hook, context, context.workspace(), (line, outcome) -> {});
    }

    public boolean run(
            Caller caller,
            ConfigKey<List<String>> hook,
            HookContext context,
            Path cwd,
            BiConsumer<String, UserCommand.Outcome> onOutcome) {
        List<String> lines = lines(caller, hook);
        // A host sets up each copy that it makes, and its mirror here needs neither that nor tearing down.
        if (lines.isEmpty()
                || (SETS_UP.contains(hook) && !hostsOf(caller, context, cwd).isEmpty())) {
            return false;
        }
        try (ProjectCommands commands = commands(caller, context, cwd)) {
            runLines(caller, hook, context, lines, commands, onOutcome);
        }
        return true;
    }

    private void runLines(
            Caller caller,
            ConfigKey<List<String>> hook,
            HookContext context,
            List<String> lines,
            ProjectCommands commands,
            BiConsumer<String, UserCommand.Outcome> onOutcome) {
        for (String line : lines) {
            caller.user().progress(name(hook) + ": " + line);
            UserCommand.Outcome outcome = commands.run(UserCommand.shell(line), caller.user()::progress);
            log(
                    context.attemptId(),
                    repo.redactor(caller)
                            .redact("%s %s: %s\n%s[status %d]\n"
                                    .formatted(
                                            repo.timestamp(), name(hook), line, outcome.output(), outcome.status())));
            onOutcome.accept(line, outcome);
            if (!outcome.ok()) {
                throw new AitException(
                                ErrorCode.CHECK_FAILED,
                                "the %s hook failed with status %d: %s".formatted(name(hook), outcome.status(), line))
                        .hint("--no-verify skips the hooks");
            }
        }
    }

    /** Opens the place where a directory's commands run: for a hosted worktree a host, and otherwise this machine. */
    public ProjectCommands commands(Caller caller, HookContext context, Path cwd) {
        List<String> hosts = hostsOf(caller, context, cwd);
        if (hosts.isEmpty()) {
            return (argv, output) ->
                    command(caller, context, cwd, argv).onOutputLine(output).run();
        }
        ToWorker.Job job = new ToWorker.Job(Ids.next(), cwd.toString(), context.branch(), Map.of(), "", "");
        return new HostedCommands(
                caller, plan(caller, context, job, hosts), repo.layout().state());
    }

    /** How a job goes to one of these hosts, and is set up there. */
    public HostSession.Plan plan(Caller caller, HookContext context, ToWorker.Job job, List<String> hosts) {
        return new HostSession.Plan(
                job,
                hosts.stream().map(name -> Host.named(caller, name)).toList(),
                Placement.of(repo.layout(), context.attemptId())
                        .map(Placement::host)
                        .orElse(""),
                lines(caller, ConfigKeys.POST_CREATE),
                context.variables(repo.layout()),
                Config.load(repo.layout(), caller).value(ConfigKeys.SWARM_RETRIES));
    }

    /** The attempt's own record also counts, as git may have lost the worktree and with it the mark. */
    private List<String> hostsOf(Caller caller, HookContext context, Path cwd) {
        List<String> marked = HostedWorktree.at(cwd).hosts();
        return HostPolicy.current(
                caller,
                marked.isEmpty() && AttemptHome.contains(repo.layout(), cwd)
                        ? HostPolicy.recorded(repo.layout(), context.attemptId())
                        : marked);
    }

    /** Starts the {@code post_start} commands, which run in parallel until they exit or the worktree is removed. */
    public void startBackground(Caller caller, HookContext context) {
        if (HostPolicy.isHosted(repo.layout(), context.attemptId())) {
            return;
        }
        Redactor redactor = repo.redactor(caller);
        for (String line : lines(caller, ConfigKeys.POST_START)) {
            // If the daemon exits, the first cat loses its reader. The second then drains the pipe, so the command
            // keeps running.
            List<String> argv = List.of(
                    "/bin/sh", "-c", "/bin/sh -c \"$1\" 2>&1 | { cat; cat >/dev/null; } 2>/dev/null", "ait", line);
            try {
                Process process =
                        command(caller, context, context.workspace(), argv).start();
                append(processList(context.attemptId()), identity(process.toHandle()) + "\n");
                log(context.attemptId(), redactor.redact("%s post_start: %s\n".formatted(repo.timestamp(), line)));
                Thread reader = new Thread(
                        () -> Log.failures(
                                "log post_start",
                                () -> process.inputReader(UTF_8)
                                        .lines()
                                        .forEach(text -> log(context.attemptId(), redactor.redact(text) + "\n"))),
                        "post-start");
                reader.setDaemon(true);
                reader.start();
            } catch (IOException e) {
                caller.user().warn("cannot start the post_start hook: " + e.getMessage());
            }
        }
    }

    /** The attempt's {@code post_start} processes that are still running. */
    public List<ProcessHandle> background(String attemptId) {
        return Disk.read(processList(attemptId))
                .orElse("")
                .lines()
                .flatMap(line ->
                        ProcessHandle.of(Long.parseLong(line.split(" ", 2)[0]))
                                .filter(process -> isSame(process, line))
                                .stream())
                .toList();
    }

    public void stopBackground(String attemptId) {
        background(attemptId).forEach(Processes::terminate);
        Disk.delete(processList(attemptId));
    }

    /** In a sandboxed worktree, the command is sandboxed too. */
    public UserCommand command(Caller caller, HookContext context, Path cwd, List<String> argv) {
        if (Disk.exists(repo.layout().sandbox(context.attemptId()))
                && AttemptHome.contains(repo.layout(), cwd)
                && !Worktrees.isLinked(repo.layout().commonDir(), cwd)) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "git has lost the worktree of %s, and with it its sandbox".formatted(context.name()))
                    .hint("this connects it again: ait attempt verify " + context.name());
        }
        return UserCommand.in(
                WorktreeVariables.applyTo(repo, caller, cwd),
                repo.layout().state(),
                cwd,
                context.variables(repo.layout()),
                argv,
                session -> List.of());
    }

    public static Path logFile(RepoLayout layout, String attemptId) {
        return layout.trace(attemptId + ".hooks");
    }

    private Path processList(String attemptId) {
        return repo.layout().state().resolve("background").resolve(attemptId);
    }

    private static String identity(ProcessHandle process) {
        return process.pid() + " "
                + process.info().startInstant().map(Instant::getEpochSecond).orElse(0L);
    }

    /** Each JVM calculates start times itself, so two of them can differ by a second for the same process. */
    private static boolean isSame(ProcessHandle process, String identity) {
        long recorded = Long.parseLong(identity.split(" ", 2)[1]);
        return process.info()
                .startInstant()
                .filter(start -> Math.abs(start.getEpochSecond() - recorded) <= 2)
                .isPresent();
    }

    private synchronized void log(String attemptId, String text) {
        Path file = logFile(repo.layout(), attemptId);
        if (file.toFile().length() > MAX_LOG) {
            String all = Disk.read(file).orElse("");
            Disk.publish(file, "[earlier output omitted]\n" + all.substring(all.length() / 2), "rw-------");
        }
        append(file, text);
    }

    private static void append(Path file, String text) {
        try {
            Files.createDirectories(Disk.parent(file));
            Files.write(file, text.getBytes(UTF_8), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw Disk.failure("write", file, e);
        }
    }

    private static String name(ConfigKey<?> hook) {
        return hook.name().substring("hooks.".length());
    }
}
