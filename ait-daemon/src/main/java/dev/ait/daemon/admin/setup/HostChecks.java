package dev.ait.daemon.admin.setup;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.config.Host;
import dev.ait.daemon.workspace.host.FromWorker;
import dev.ait.daemon.workspace.host.HostConnection;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Finding;
import java.time.Duration;
import java.util.List;

/** Starts a worker on each of the user's hosts, all at once, and reports what it has. */
public final class HostChecks {
    private static final String NAME = "host";
    private static final Duration LIMIT = Duration.ofSeconds(20);

    private HostChecks() {}

    /** None if the settings are broken, which another check reports. */
    public static List<Finding> of(Caller caller) {
        List<String> names;
        try {
            names = Host.names(caller);
        } catch (AitException brokenSettings) {
            return List.of();
        }
        return names.stream().map(name -> AsyncResult.start(() -> check(caller, name))).toList().stream()
                .map(AsyncResult::get)
                .toList();
    }

    private static Finding check(Caller caller, String name) {
        try {
            Host host = Host.named(caller, name);
            return HostConnection.probe(caller, host, LIMIT)
                    .map(facts -> describe(host, facts))
                    .orElseGet(() -> new Finding(
                            NAME,
                            null,
                            Finding.Level.WARNING,
                            "the host %s started no worker in %d s, as when its queue is full"
                                    .formatted(name, LIMIT.toSeconds()),
                            "see what it waits for: %s </dev/null".formatted(Texts.shellLine(host.command()))));
        } catch (AitException e) {
            return new Finding(
                    NAME,
                    null,
                    Finding.Level.PROBLEM,
                    e.getMessage(),
                    e.hints().stream().findFirst().orElse(null));
        }
    }

    private static Finding describe(Host host, FromWorker.Facts facts) {
        boolean none = facts.agents().isEmpty();
        return new Finding(
                NAME,
                null,
                none ? Finding.Level.WARNING : Finding.Level.OK,
                HostConnection.printable("%s has %s, git %s and %s"
                        .formatted(
                                host.name(),
                                Texts.count(host.slots(), "slot"),
                                facts.git(),
                                none ? "no agent that ait knows" : Texts.some(facts.agents()))),
                none ? "install one there, on the PATH that the host's command gives the worker" : null);
    }
}
