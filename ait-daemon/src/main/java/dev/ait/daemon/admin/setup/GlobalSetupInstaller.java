package dev.ait.daemon.admin.setup;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentUse;
import dev.ait.daemon.agent.adapter.GlobalSetup;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.result.Finding;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Optional;

/**
 * Installs, removes and checks agents' {@link GlobalSetup} files, which all repositories share. Changes need consent.
 */
final class GlobalSetupInstaller {
    private GlobalSetupInstaller() {}

    static void install(Caller caller, Collection<Adapter> adapters, SetupChanges changes) {
        for (Adapter adapter : new LinkedHashSet<>(adapters)) {
            of(caller, adapter).filter(setup -> !setup.isInstalled(caller)).ifPresent(setup -> {
                Path location = setup.location(caller);
                if (caller.user().confirm("Install %s, in %s?".formatted(setup.description(), location))) {
                    changes.write(location, () -> setup.install(caller));
                } else {
                    caller.user()
                            .hint("to record the tool calls of %s: %s".formatted(adapter.name(), command(adapter)));
                }
            });
        }
    }

    static void remove(Caller caller, Collection<Adapter> adapters, SetupChanges changes) {
        for (Adapter adapter : adapters) {
            of(caller, adapter)
                    .filter(setup -> Disk.exists(setup.location(caller)))
                    .ifPresent(setup -> {
                        Path location = setup.location(caller);
                        if (caller.user()
                                .confirm("Remove %s too? Other repositories that use ait share it."
                                        .formatted(location))) {
                            changes.write(location, () -> setup.remove(caller));
                        } else {
                            caller.user()
                                    .hint("%s stays for other repositories; 'ait deinit --yes' removes it"
                                            .formatted(location));
                        }
                    });
        }
    }

    /** Whether the user has run the agent here, or has set it up before. */
    static boolean isWanted(Optional<RepoLayout> layout, Caller caller, Adapter adapter) {
        return layout.filter(known -> new AgentUse(known).hasRun(adapter)).isPresent()
                || of(caller, adapter)
                        .filter(setup -> Disk.exists(setup.location(caller)))
                        .isPresent();
    }

    static Optional<Finding> check(Caller caller, Adapter adapter) {
        return of(caller, adapter)
                .map(setup -> setup.isInstalled(caller)
                        ? new Finding(
                                "hooks",
                                adapter.name(),
                                Finding.Level.OK,
                                "hooks are in " + setup.location(caller),
                                null)
                        : new Finding(
                                "hooks",
                                adapter.name(),
                                Finding.Level.WARNING,
                                "the hooks of %s are missing from %s, or out of date"
                                        .formatted(adapter.name(), setup.location(caller)),
                                command(adapter)));
    }

    private static Optional<GlobalSetup> of(Caller caller, Adapter adapter) {
        return adapter.globalSetup().filter(setup -> caller.variable("HOME").isPresent());
    }

    private static String command(Adapter adapter) {
        return "ait adapter setup %s --yes".formatted(adapter.name());
    }
}
