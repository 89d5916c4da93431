package dev.ait.daemon.admin.setup;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentUse;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.CommandApprovals;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.config.Setting;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.InitResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Sets a repository up for agents, and repairs it. A second run changes nothing. */
public final class RepoSetup {
    private final RepoLayout layout;
    private final Adapters adapters;

    /**
     * What to set up.
     *
     * @param agents adapters to wrap even if they are not installed; if empty, all that are installed
     * @param everyAgent whether to set up the own settings of agents that the user has not used yet, too
     * @param offers the completion table, used if an installed shell script is out of date
     */
    public record Options(
            List<String> agents,
            boolean wrappers,
            boolean direnv,
            boolean everyAgent,
            Supplier<Map<String, String>> offers) {}

    public RepoSetup(RepoLayout layout, Adapters adapters) {
        this.layout = layout;
        this.adapters = adapters;
    }

    /** The shell line that puts the wrappers on PATH. bash, zsh and fish all read it. */
    public static String activation(RepoLayout layout) {
        return "export PATH=%s:\"$PATH\"".formatted(Texts.shellWord(layout.bin().toString()));
    }

    public synchronized InitResult init(Caller caller, Options options) {
        WrapperDirectory directory = new WrapperDirectory(layout);
        Optional<Config> config = readConfig(caller, directory);
        Adapters known = config.map(adapters::withWrappable).orElse(adapters);
        List<Adapter> named = options.agents().stream().map(known::get).toList();
        List<Adapter> candidates = known.all().stream()
                .filter(adapter -> adapter.configuredCommand().isEmpty()
                        || mayWrap(caller, directory, config.orElseThrow(), adapter, named.contains(adapter)))
                .toList();
        requireUsable(caller, directory);
        AitDirectory.ensure(layout);
        SetupChanges changes = new SetupChanges();
        Map<String, Adapter> binaries = choose(caller, directory, candidates, named, options.wrappers());
        directory.write(caller, binaries, changes);
        if (options.direnv()) {
            new Direnv(layout, caller).install(changes);
        }
        AgentUse use = new AgentUse(layout);
        use.recordLeftOut(candidates.stream()
                .filter(adapter -> !binaries.containsValue(adapter)
                        && !InstalledAgents.binariesInUse(Optional.of(layout), caller, adapter)
                                .isEmpty())
                .toList());
        GlobalSetupInstaller.install(
                caller,
                named.isEmpty()
                        ? binaries.values().stream()
                                .filter(adapter -> options.everyAgent()
                                        || GlobalSetupInstaller.isWanted(Optional.of(layout), caller, adapter))
                                .toList()
                        : named,
                changes);
        ShellIntegration.installed(caller).stream()
                .filter(shell -> !shell.isCurrent())
                .forEach(shell -> shell.writeScript(options.offers().get(), changes));
        boolean active = !binaries.isEmpty()
                && binaries.keySet().stream()
                        .allMatch(binary -> caller.onPath(binary)
                                .findFirst()
                                .filter(first -> InstalledAgents.isSame(first, directory.wrapper(binary)))
                                .isPresent());
        return new InitResult(
                layout.root().toString(),
                layout.ait().toString(),
                layout.database().toString(),
                layout.socketLink().toString(),
                binaries.keySet().stream()
                        .map(binary -> directory.wrapper(binary).toString())
                        .toList(),
                active,
                activation(layout),
                changes.list());
    }

    /** What to type so that the wrappers come first on PATH. */
    public static String activationAdvice(RepoLayout layout, Caller caller) {
        String now = "eval \"$(ait init --shell)\" activates the wrappers in this shell";
        if (ShellIntegration.installed(caller).stream()
                .anyMatch(shell -> shell.isLoaded() && ShellKind.of(caller).equals(Optional.of(shell.shell())))) {
            return now + ", and a new shell does so by itself";
        }
        return now + "; 'ait shell install' does so in every shell"
                + (new Direnv(layout, caller).isUsable() ? ", as does direnv once it is hooked in and allowed" : "");
    }

    /** Broken settings stop the set-up only if that would remove the wrapper of an agent that they define. */
    private Optional<Config> readConfig(Caller caller, WrapperDirectory directory) {
        try {
            return Optional.of(Config.load(layout, caller));
        } catch (AitException broken) {
            if (directory.written().stream()
                    .allMatch(name -> adapters.all().stream()
                            .anyMatch(known -> known.binaries().contains(name)))) {
                return Optional.empty();
            }
            throw broken;
        }
    }

    /**
     * An agent from the configuration is wrapped on request, or if its program has the agent's name. A project's file
     * needs approval for that, as it could otherwise shadow any command.
     */
    private boolean mayWrap(Caller caller, WrapperDirectory directory, Config config, Adapter adapter, boolean named) {
        Setting<List<String>> command = config.get(ConfigKeys.AGENT_COMMAND, adapter.name());
        CommandApprovals approvals = new CommandApprovals(layout);
        if (named && adapter.binaries().isEmpty()) {
            throw new AitException(ErrorCode.USAGE, "a wrapper cannot be called '%s'".formatted(adapter.name()))
                    .hint("give the agent another name in " + command.source());
        }
        if (named) {
            approvals.require(caller, command);
            return true;
        }
        return adapter.binaries().stream().anyMatch(directory::has)
                || (("/" + command.value().get(0)).endsWith("/" + adapter.name())
                        && approvals.pending(List.of(command)).isEmpty());
    }

    /** Chooses the commands to wrap. Existing wrappers stay, whichever agents are named. */
    private Map<String, Adapter> choose(
            Caller caller, WrapperDirectory directory, List<Adapter> candidates, List<Adapter> named, boolean add) {
        Map<String, Adapter> binaries = new LinkedHashMap<>();
        for (Adapter adapter : candidates) {
            List<String> chosen =
                    adapter.binaries().stream().filter(directory::has).toList();
            if (add && (named.isEmpty() || named.contains(adapter))) {
                chosen = InstalledAgents.binariesInUse(Optional.of(layout), caller, adapter);
            }
            if (add
                    && chosen.isEmpty()
                    && named.contains(adapter)
                    && !adapter.binaries().isEmpty()) {
                chosen = adapter.binaries().subList(0, 1);
                caller.user().warn("%s is not on PATH; its wrapper works once it is".formatted(chosen.get(0)));
            }
            chosen.forEach(binary -> binaries.put(binary, adapter));
        }
        return binaries;
    }

    private void requireUsable(Caller caller, WrapperDirectory directory) {
        List<String> tracked = directory.tracked(caller);
        if (!tracked.isEmpty()) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "the repository tracks files where the wrappers go, and ait will not put them on PATH: "
                                    + Texts.some(tracked))
                    .hint("'git rm -r .ait/bin' removes them; 'ait run' works without wrappers");
        }
        if (layout.bin().toString().contains(":")) {
            throw new AitException(
                            ErrorCode.WRONG_STATE, "%s cannot be on PATH, as it has a ':'".formatted(layout.bin()))
                    .hint("rename the directory; 'ait run' works without wrappers");
        }
    }
}
