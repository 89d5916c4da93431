package dev.ait.daemon.admin.setup;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentUse;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.CommandApprovals;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.Setting;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RepoInfo;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.daemon.workspace.spare.SpareService;
import dev.ait.schema.AitException;
import dev.ait.schema.Build;
import dev.ait.schema.result.AgentStatus;
import dev.ait.schema.result.Diagnosis;
import dev.ait.schema.result.Finding;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds what keeps agents from running through ait, and suggests a fix for each problem. It changes nothing. */
public final class Doctor {
    /** The name of the check that only the caller's shell can fix. */
    public static final String PATH_CHECK = "path";

    private static final Pattern GIT_VERSION = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})");
    private static final int OLDEST_GIT = 2_038;

    private final Optional<RepoLayout> layout;
    private final Caller caller;
    private final List<Finding> checks = new ArrayList<>();

    private Doctor(Optional<RepoLayout> layout, Caller caller) {
        this.layout = layout;
        this.caller = caller;
    }

    /**
     * Checks the named agent. With no name, checks those that are installed or wrapped, or with {@code all} every one.
     */
    public static Diagnosis examine(Optional<RepoLayout> layout, Caller caller, @Nullable String agent, boolean all) {
        return new Doctor(layout, caller).examine(agent, all);
    }

    private Diagnosis examine(@Nullable String named, boolean all) {
        List<String> aits = checkAit();
        boolean initialized =
                layout.filter(known -> new WrapperDirectory(known).isSetUp()).isPresent();
        if (checkGit()) {
            checkRepository(initialized);
        }
        Adapters adapters = checkConfig().map(new Adapters()::withWrappable).orElseGet(Adapters::new);
        checkShells();
        checkSandbox();
        List<AgentStatus> agents = new ArrayList<>();
        for (Adapter adapter : named == null ? adapters.all() : List.of(adapters.get(named))) {
            List<String> binaries = InstalledAgents.binariesInUse(layout, caller, adapter);
            if (named == null && !adapter.configuredCommand().isEmpty() && !isWrapped(adapter)) {
                continue;
            }
            if (binaries.isEmpty() && (all || named != null)) {
                binaries = adapter.binaries().stream().limit(1).toList();
            } else if (!binaries.isEmpty()
                    && (named != null || GlobalSetupInstaller.isWanted(layout, caller, adapter))) {
                GlobalSetupInstaller.check(caller, adapter).ifPresent(checks::add);
            }
            for (String binary : binaries) {
                agents.add(InstalledAgents.status(layout, caller, adapter, binary));
            }
        }
        boolean someAgentWorks =
                agents.stream().anyMatch(agent -> agent.wrapper() != null && agent.realBinary() != null);
        for (AgentStatus agent : agents) {
            Finding found = check(agent, named != null);
            checks.add(
                    someAgentWorks && isUnused(adapters.get(agent.adapter()), agent)
                            ? new Finding(found.name(), found.adapter(), Finding.Level.OK, found.detail(), null)
                            : found);
        }
        List<AgentStatus> inUse = agents.stream()
                .filter(agent -> agent.state() != AgentStatus.State.NOT_INSTALLED)
                .toList();
        if (inUse.isEmpty() && named == null) {
            add(
                    "binary",
                    Finding.Level.WARNING,
                    "no agent that ait knows is on PATH",
                    "install one ('ait adapter list' names them), or use 'ait run -- COMMAND'");
        }
        return new Diagnosis(
                checks.stream().noneMatch(check -> check.level() == Finding.Level.PROBLEM),
                !inUse.isEmpty() && inUse.stream().allMatch(agent -> agent.state() == AgentStatus.State.READY),
                Build.current().version(),
                aits,
                layout.map(known -> known.root().toString()).orElse(null),
                initialized,
                agents,
                List.copyOf(checks),
                List.of());
    }

    /** Says nothing to those who neither want a sandbox nor have bubblewrap. */
    private void checkSandbox() {
        boolean wanted;
        try {
            wanted = SandboxPolicy.isWanted(layout, caller) || SandboxPolicy.hasOwnCommand(caller);
        } catch (AitException brokenSettings) {
            return;
        }
        if (!wanted && caller.onPath("bwrap").findAny().isEmpty()) {
            return;
        }
        try {
            add("sandbox", Finding.Level.OK, SandboxPolicy.tryOut(layout, caller) + " works", null);
        } catch (AitException e) {
            add(
                    "sandbox",
                    wanted ? Finding.Level.PROBLEM : Finding.Level.OK,
                    e.getMessage(),
                    wanted ? e.hints().get(0) : null);
        }
    }

    private boolean isWrapped(Adapter adapter) {
        return layout.map(WrapperDirectory::new)
                .filter(directory -> adapter.binaries().stream().anyMatch(directory::has))
                .isPresent();
    }

    /** Whether the user chose not to wrap the agent, or has uninstalled it without ever running it here. */
    private boolean isUnused(Adapter adapter, AgentStatus agent) {
        return layout.map(AgentUse::new)
                .filter(use -> (agent.state() == AgentStatus.State.NOT_WRAPPED && use.isLeftOut(adapter))
                        || (agent.state() == AgentStatus.State.MISSING_BINARY && !use.hasRun(adapter)))
                .isPresent();
    }

    private List<String> checkAit() {
        List<Path> found = new ArrayList<>();
        caller.onPath("ait")
                .filter(next -> found.stream().noneMatch(seen -> InstalledAgents.isSame(seen, next)))
                .forEachOrdered(found::add);
        List<String> paths = found.stream().map(Path::toString).toList();
        List<String> launcher = caller.user().launcher();
        Optional<Path> self =
                Optional.of(Path.of(launcher.get(0))).filter(path -> launcher.size() == 1 && path.isAbsolute());
        String putFirst = self.map(path -> "export PATH=%s:\"$PATH\""
                        .formatted(Texts.shellWord(Disk.parent(path).toString())))
                .orElse("put ait's bin directory on PATH");
        if (found.isEmpty()) {
            add("ait", Finding.Level.WARNING, "ait is not on PATH", putFirst);
        } else if (self.isPresent() && !InstalledAgents.isSame(found.get(0), self.get())) {
            add(
                    "ait",
                    Finding.Level.PROBLEM,
                    "%s comes first on PATH, and shadows this ait, %s".formatted(found.get(0), self.get()),
                    "remove the other one (the Python ait goes with 'pipx uninstall ait-vcs'), or: " + putFirst);
        } else {
            String others = paths.size() > 1 ? "; later on PATH: " + Texts.some(paths.subList(1, paths.size())) : "";
            add("ait", Finding.Level.OK, "%s at %s%s".formatted(Build.current().version(), paths.get(0), others), null);
        }
        return paths;
    }

    private boolean checkGit() {
        String fix = "install git 2.38 or newer";
        if (caller.onPath("git").findAny().isEmpty()) {
            add("git", Finding.Level.PROBLEM, "git is not on PATH", fix);
            return false;
        }
        String version = new RepoInfo(Git.in(caller.cwd(), caller)).version();
        Matcher numbers = GIT_VERSION.matcher(version);
        boolean old = numbers.lookingAt()
                && Integer.parseInt(numbers.group(1)) * 1000 + Integer.parseInt(numbers.group(2)) < OLDEST_GIT;
        add(
                "git",
                old ? Finding.Level.PROBLEM : Finding.Level.OK,
                old ? "git " + version + " is too old" : version,
                old ? fix : null);
        return !old;
    }

    private void checkRepository(boolean initialized) {
        if (layout.isEmpty()) {
            add(
                    "repository",
                    Finding.Level.WARNING,
                    caller.cwd() + " is not in a git repository",
                    "change to one, or make one here with 'ait init'");
            return;
        }
        RepoLayout known = layout.get();
        if (initialized) {
            add("repository", Finding.Level.OK, known.root().toString(), null);
        } else {
            add("repository", Finding.Level.PROBLEM, "ait is not set up in " + known.root(), "ait init");
        }
        if (Git.repository(known.commonDir(), caller).refs().resolve("HEAD").isEmpty()
                && MainCheckout.exists(known, caller)) {
            add(
                    "repository",
                    Finding.Level.WARNING,
                    "there is no commit yet for an attempt to start from",
                    "git add -A && git commit --allow-empty -m Start");
        }
        if (AttemptNames.isPrefixTaken(Git.repository(known.commonDir(), caller))) {
            add("repository", Finding.Level.PROBLEM, AttemptNames.PREFIX_TAKEN, AttemptNames.FREE_PREFIX);
        }
        SpareService.ready(known)
                .forEach(spare -> add("spare", Finding.Level.OK, "a checkout is ready in " + spare, null));
        SpareService.problem(known)
                .ifPresent(problem -> add(
                        "spare",
                        Finding.Level.WARNING,
                        "no checkout is kept ready for new attempts: " + problem,
                        "the next attempt tries again; 'spares = 0' under [worktree] stops that"));
        WrapperDirectory directory = new WrapperDirectory(known);
        List<String> tracked = directory.tracked(caller);
        if (!tracked.isEmpty()) {
            add(
                    "wrappers",
                    Finding.Level.PROBLEM,
                    "the repository tracks %s, so .ait/bin is kept off PATH".formatted(Texts.some(tracked)),
                    "git rm -r .ait/bin");
        } else if (!directory.unrecognised().isEmpty()) {
            add(
                    "wrappers",
                    Finding.Level.PROBLEM,
                    ".ait/bin is kept off PATH, as these are not as ait wrote them: "
                            + Texts.some(directory.unrecognised()),
                    "ait repair");
        }
    }

    private Optional<Config> checkConfig() {
        // The findings are reported as checks, and not as warnings too.
        Caller quiet = new Caller(caller.cwd(), caller.env(), UserChannel.NONE);
        try {
            Config config = Config.load(layout, quiet);
            config.warnings().forEach(warning -> add("config", Finding.Level.WARNING, warning, null));
            List<String> pending =
                    layout.map(known -> new CommandApprovals(known).pending(config.all())).orElse(List.of()).stream()
                            .map(Setting::name)
                            .toList();
            if (!pending.isEmpty()) {
                add("config", Finding.Level.WARNING, "not approved: " + Texts.some(pending), "ait config approve");
            }
            return Optional.of(config);
        } catch (AitException broken) {
            add(
                    "config",
                    Finding.Level.PROBLEM,
                    broken.getMessage(),
                    broken.hints().stream().findFirst().orElse("correct that line"));
            return Optional.empty();
        }
    }

    private void checkShells() {
        for (ShellIntegration integration : ShellIntegration.installed(caller)) {
            String shell = integration.shell().text();
            String fix = "ait shell install --shell " + shell;
            if (!integration.isLoaded()) {
                add(
                        "shell",
                        Finding.Level.WARNING,
                        "the start-up file of %s does not load the integration".formatted(shell),
                        fix);
            } else if (!integration.isCurrent()) {
                add(
                        "shell",
                        Finding.Level.WARNING,
                        "the integration for %s is from another version of ait".formatted(shell),
                        fix);
            } else {
                add("shell", Finding.Level.OK, "integrated with " + shell, null);
            }
        }
    }

    private Finding check(AgentStatus agent, boolean named) {
        String adapter = agent.adapter();
        String command = agent.command();
        String install = "install %s, or add its directory to PATH".formatted(command);
        return switch (agent.state()) {
            case READY ->
                new Finding(
                        "wrapper",
                        adapter,
                        Finding.Level.OK,
                        "%s runs %s through ait".formatted(command, agent.realBinary()),
                        null);
            case NOT_INSTALLED ->
                new Finding(
                        "binary",
                        adapter,
                        named ? Finding.Level.PROBLEM : Finding.Level.OK,
                        command + " is not installed",
                        named ? install : null);
            case NOT_WRAPPED ->
                layout.isEmpty()
                        ? new Finding("binary", adapter, Finding.Level.OK, command + " is " + agent.realBinary(), null)
                        : new Finding(
                                "wrapper", adapter, Finding.Level.PROBLEM, command + " has no wrapper", "ait init");
            case DAMAGED_WRAPPER ->
                new Finding(
                        "wrapper",
                        adapter,
                        Finding.Level.PROBLEM,
                        "the wrapper of %s is missing, changed or not executable".formatted(command),
                        "ait repair");
            case MISSING_BINARY ->
                new Finding(
                        "binary",
                        adapter,
                        Finding.Level.PROBLEM,
                        "the real %s is not on PATH, only its wrapper".formatted(command),
                        install);
            case INACTIVE_PATH ->
                new Finding(
                        PATH_CHECK,
                        adapter,
                        Finding.Level.PROBLEM,
                        "%s is %s here, and runs without ait".formatted(command, agent.activeBinary()),
                        RepoSetup.activationAdvice(layout.orElseThrow(), caller));
        };
    }

    private void add(String name, Finding.Level level, String detail, @Nullable String fix) {
        checks.add(new Finding(name, null, level, detail, fix));
    }
}
