package dev.ait.daemon.workspace.files;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKey;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Bubblewrap;
import dev.ait.daemon.repo.git.SandboxRules;
import dev.ait.daemon.repo.git.SandboxSession;
import dev.ait.daemon.repo.git.SandboxedWorktree;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides which attempts are sandboxed, and by what rules. An attempt is sandboxed from its creation and for good, or never. */
public final class SandboxPolicy {
    /** Asks for a sandbox or, if it is off, for none, whatever the settings say. */
    public static final String VARIABLE = "AIT_SANDBOX";

    private SandboxPolicy() {}

    /** The caller, asking for a sandbox or for none. Null leaves that as it is. */
    public static Caller asking(Caller caller, @Nullable Boolean sandbox) {
        return sandbox == null ? caller : caller.with(Map.of(VARIABLE, sandbox ? "1" : "0"));
    }

    /** Whether the variable itself asks for one. */
    public static boolean isAsked(Caller caller) {
        return caller.variable(VARIABLE)
                .filter(value -> !value.matches("(?i)0|false|no|off"))
                .isPresent();
    }

    /** Whether the variable or else a setting asks for one, or a new attempt would start from a sandboxed worktree. */
    public static boolean isWanted(Optional<RepoLayout> layout, Caller caller) {
        return caller.variable(VARIABLE).isPresent()
                ? isAsked(caller)
                : Config.load(layout, quiet(caller)).value(ConfigKeys.SANDBOX)
                        || Config.loadUser(quiet(caller)).value(ConfigKeys.SANDBOX)
                        || SandboxedWorktree.around(caller.cwd()).isPresent();
    }

    public static boolean isSandboxed(Repo repo, Attempt attempt) {
        return Disk.exists(repo.layout().sandbox(attempt.id()));
    }

    /** For what cannot run in a sandbox, such as "a run in place". */
    public static void refuseIfWanted(Repo repo, Caller caller, String what) {
        if (isWanted(Optional.of(repo.layout()), caller)) {
            throw refusal(what);
        }
    }

    public static AitException refusal(String what) {
        return new AitException(ErrorCode.USAGE, what + " cannot be sandboxed")
                .hint(
                        "start a new attempt with Claude Code, Codex or a command, or go without a sandbox: AIT_SANDBOX=0");
    }

    /** The rules of the moment. Throws if no sandbox can be had. */
    public static SandboxRules rules(Repo repo, Caller caller) {
        Config own = Config.loadUser(quiet(caller));
        boolean network = own.value(ConfigKeys.SANDBOX_NETWORK)
                && Config.load(repo.layout(), quiet(caller)).value(ConfigKeys.SANDBOX_NETWORK);
        Bubblewrap bubblewrap = new Bubblewrap(caller);
        AsyncResult<Boolean> overlays = AsyncResult.start(() -> bubblewrap.probe(network));
        if (caller.variable("HOME")
                .filter(home ->
                        RealPaths.of(Path.of(home)).startsWith(repo.layout().root()))
                .isPresent()) {
            throw refusal("a checkout that holds your home directory");
        }
        SandboxedWorktree.requireSupported(repo.gitAtRoot(caller));
        return new SandboxRules(
                network,
                paths(caller, own, ConfigKeys.SANDBOX_READ),
                paths(caller, own, ConfigKeys.SANDBOX_WRITE),
                own.value(ConfigKeys.SANDBOX_KEEP_ENV),
                overlays.get());
    }

    /** Marks a sandboxed attempt's worktree after git's record of it has been made anew. */
    public static void markAgain(Repo repo, Caller caller, Attempt attempt) {
        if (isSandboxed(repo, attempt)) {
            // The next run widens these. Nothing here may fail, as the worktree would stay unmarked.
            SandboxedWorktree.mark(
                    attempt.workspace(), caller, new SandboxRules(false, List.of(), List.of(), List.of(), false));
            Log.failures(
                    "renew the sandbox's rules",
                    () -> SandboxedWorktree.mark(attempt.workspace(), caller, rules(repo, caller)));
        }
    }

    /** Fetches the commits of a run that has ended, if it was sandboxed. */
    public static void bringBack(Caller caller, Attempt attempt, String runId) {
        SandboxedWorktree.around(attempt.workspace())
                .ifPresent(worktree -> new SandboxSession(worktree, caller, runId).bringBack());
    }

    private static List<String> paths(Caller caller, Config config, ConfigKey<List<String>> key) {
        return config.value(key).stream()
                .map(text -> {
                    String path =
                            text.startsWith("~/") ? caller.variable("HOME").orElse("~") + text.substring(1) : text;
                    if (!path.startsWith("/")) {
                        throw new AitException(
                                        ErrorCode.INVALID_INPUT,
                                        "%s: %s has the relative path '%s'"
                                                .formatted(config.get(key).source(), key.name(), text))
                                .hint("start it with / or ~/");
                    }
                    return Path.of(path).normalize().toString();
                })
                .toList();
    }

    /** The command that is under way shows the settings' warnings itself. */
    private static Caller quiet(Caller caller) {
        return new Caller(caller.cwd(), caller.env(), UserChannel.NONE);
    }
}
