package dev.ait.cli.command.swarm;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.core.Timeouts;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.swarm.SwarmLimits;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@code swarm run} and {@code review} share. */
final class LimitOptions {

    @Option(
            names = "--check",
            paramLabel = "CMD",
            order = 20,
            description = "A shell line that the work must pass, besides pre_merge. Repeatable. Default: swarm.check.")
    private List<String> checks = new ArrayList<>();

    @Option(
            names = "--checker",
            paramLabel = "AGENT",
            order = 21,
            description = "The agent that reviews the work. Nothing lands without its approval.")
    private @Nullable String checker;

    @Option(
            names = "--max-rounds",
            paramLabel = "N",
            order = 22,
            description = "The most reviews that an attempt gets. Default: 5; a best-of has one.")
    private @Nullable Integer maxRounds;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            order = 23,
            description = "The limit for each turn of an agent and each check, such as 90s, 20m or 1h30m.")
    private @Nullable String timeout;

    @Option(
            names = "--max-tokens",
            paramLabel = "N",
            order = 24,
            description = "End an agent whose attempt has used more tokens than this.")
    private @Nullable Long maxTokens;

    @Option(
            names = "--auto-merge",
            negatable = true,
            order = 25,
            description = "Land what passes at the end. Default: swarm.auto_merge.")
    private @Nullable Boolean autoMerge;

    @Option(
            names = "--carry",
            order = 26,
            description = "Give each attempt a copy of your uncommitted changes, which are no part of its work.")
    private boolean carry;

    @Option(
            names = {"-d", "--detach"},
            order = 27,
            description = "Return at once, and let it run in the background.")
    boolean detach;

    @Option(
            names = "--sandbox",
            negatable = true,
            order = 26,
            description = "Run each agent and check in a sandbox. Default: AIT_SANDBOX, or sandbox.enabled.")
    private @Nullable Boolean sandbox;

    @Option(
            names = "--host",
            paramLabel = "NAME",
            split = ",",
            order = 26,
            description = "Run each agent and check on a machine from [hosts.NAME]. Repeatable. Default: AIT_HOST.")
    private List<String> hosts = new ArrayList<>();

    Caller caller(Invocation call) {
        return HostPolicy.asking(SandboxPolicy.asking(call.caller(), sandbox), hosts);
    }

    SwarmLimits toLimits(@Nullable Integer maxAgents) {
        return new SwarmLimits(
                maxAgents,
                List.copyOf(checks),
                checker,
                maxRounds,
                timeout == null ? null : Timeouts.parse(timeout),
                maxTokens,
                autoMerge,
                carry);
    }
}
