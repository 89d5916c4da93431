package dev.ait.daemon.workspace.files;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.Host;
import dev.ait.daemon.repo.git.HostedWorktree;
import dev.ait.daemon.repo.git.SandboxGuards;
import dev.ait.daemon.repo.git.transfer.CloneSettings;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Decides which attempts work on other machines. An attempt does so from its creation and for good, or never. */
public final class HostPolicy {
    /** The hosts that a caller asks for, separated by commas. */
    public static final String VARIABLE = "AIT_HOST";

    /** As the variable's value, it lets one command run a hosted attempt's programs on this machine. */
    public static final String HERE = "local";

    private HostPolicy() {}

    /** The caller, asking for these hosts. None leaves that as it is. */
    public static Caller asking(Caller caller, List<String> hosts) {
        return hosts.isEmpty() ? caller : caller.with(Map.of(VARIABLE, String.join(",", hosts)));
    }

    /** The caller, asking for these hosts, or for none. */
    public static Caller askingOnly(Caller caller, List<String> hosts) {
        return caller.with(Map.of(VARIABLE, hosts.isEmpty() ? HERE : String.join(",", hosts)));
    }

    public static List<String> asked(Caller caller) {
        return caller.variable(VARIABLE).filter(value -> !value.equals(HERE)).stream()
                .flatMap(value -> Arrays.stream(value.split(",", -1)))
                .map(String::strip)
                .distinct()
                .toList();
    }

    /** As {@link #asked}, for new attempts. Throws if those could not work there. */
    public static List<String> forNew(Repo repo, Caller caller) {
        List<String> hosts = asked(caller);
        if (!hosts.isEmpty()) {
            hosts.forEach(name -> Host.named(caller, name));
            if (SandboxPolicy.isWanted(Optional.of(repo.layout()), caller)) {
                throw new AitException(ErrorCode.USAGE, "a run on a host cannot be sandboxed by ait")
                        .hint("pass --no-sandbox, and confine the worker with the host's command, as with a container");
            }
            CloneSettings.requireSupported(repo.gitAtRoot(caller), repo.layout().commonDir());
        }
        return hosts;
    }

    /** The mark for a worktree whose programs run on these hosts, if there are any. */
    public static HostedWorktree markFor(Repo repo, Caller caller, List<String> hosts) {
        return hosts.isEmpty()
                ? HostedWorktree.NONE
                : new HostedWorktree(hosts, new SandboxGuards(repo.gitAtRoot(caller)).settings());
    }

    /** The mark for an attempt's worktree, whose record git makes anew. */
    public static HostedWorktree markFor(Repo repo, Caller caller, Attempt attempt) {
        return markFor(repo, caller, recorded(repo.layout(), attempt.id()));
    }

    /** Makes a new attempt a hosted one. Does nothing without hosts. */
    public static void record(RepoLayout layout, String attemptId, List<String> hosts) {
        if (!hosts.isEmpty()) {
            Disk.publish(layout.hosted(attemptId).resolve("hosts"), String.join("\n", hosts), "rw-------");
        }
    }

    public static boolean isHosted(RepoLayout layout, String attemptId) {
        return Disk.exists(layout.hosted(attemptId));
    }

    /** The hosts that an attempt began with. */
    public static List<String> recorded(RepoLayout layout, String attemptId) {
        return Disk.read(layout.hosted(attemptId).resolve("hosts"))
                .orElse("")
                .lines()
                .toList();
    }

    /** Where something that began with the {@code recorded} hosts goes on. The variable replaces them, but adds none to local work. */
    public static List<String> current(Caller caller, List<String> recorded) {
        return recorded.isEmpty() || caller.variable(VARIABLE).isEmpty() ? recorded : asked(caller);
    }

    /** The caller, asking for the hosts on which the attempt goes on. */
    public static Caller in(Repo repo, Caller caller, Attempt attempt) {
        List<String> recorded = recorded(repo.layout(), attempt.id());
        return recorded.isEmpty() && asked(caller).isEmpty() ? caller : askingOnly(caller, current(caller, recorded));
    }

    /** For what cannot go to a host, such as "a run in place". */
    public static void refuseIfAsked(Caller caller, String what) {
        if (!asked(caller).isEmpty()) {
            throw new AitException(ErrorCode.USAGE, what + " cannot go to a host")
                    .hint("start a new attempt with 'ait run --host', or stay on this machine: AIT_HOST=local");
        }
    }
}
