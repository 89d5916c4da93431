package dev.ait.daemon.admin.setup;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.RepoLayout;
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
     * @param offers the completion table, used if an installed shell script is out of date
     */
    public record Options(
            List<String> agents, boolean wrappers, boolean direnv, Supplier<Map<String, String>> offers) {}

    public RepoSetup(RepoLayout layout, Adapters adapters) {
        this.layout = layout;
        this.adapters = adapters;
    }

    /** The shell line that puts the wrappers on PATH. bash, zsh and fish all read it. */
    public static String activation(RepoLayout layout) {
        return "export PATH=%s:\"$PATH\"".formatted(Texts.shellWord(layout.bin().toString()));
    }

    public synchronized InitResult init(Caller caller, Options options) {
        List<Adapter> named = options.agents().stream().map(adapters::get).toList();
        WrapperDirectory directory = new WrapperDirectory(layout);
        requireUsable(caller, directory);
        AitDirectory.ensure(layout);
        SetupChanges changes = new SetupChanges();
        Map<String, Adapter> binaries = choose(caller, directory, named, options.wrappers());
        directory.write(caller, binaries, changes);
        if (options.direnv()) {
            new Direnv(layout, caller).install(changes);
        }
        GlobalSetupInstaller.install(caller, named.isEmpty() ? binaries.values() : named, changes);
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

    /** Chooses the commands to wrap. Existing wrappers stay, whichever agents are named. */
    private Map<String, Adapter> choose(Caller caller, WrapperDirectory directory, List<Adapter> named, boolean add) {
        Map<String, Adapter> binaries = new LinkedHashMap<>();
        for (Adapter adapter : adapters.all()) {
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
