package dev.ait.daemon.workspace.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKey;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.SandboxGuards;
import dev.ait.daemon.repo.git.SandboxRules;
import dev.ait.daemon.repo.git.SandboxSession;
import dev.ait.daemon.repo.git.SandboxTool;
import dev.ait.daemon.repo.git.SandboxedWorktree;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.nio.file.Files;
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

    public static boolean hasOwnCommand(Caller caller) {
        return !Config.loadUser(quiet(caller)).value(ConfigKeys.SANDBOX_COMMAND).isEmpty();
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
                .hint("start a new attempt with 'ait run --sandbox', or go without a sandbox: AIT_SANDBOX=0");
    }

    /** The rules of the moment. Throws if no sandbox can be had. */
    public static SandboxRules rules(Repo repo, Caller caller) {
        Config own = Config.loadUser(quiet(caller));
        boolean network = own.value(ConfigKeys.SANDBOX_NETWORK)
                && Config.load(repo.layout(), quiet(caller)).value(ConfigKeys.SANDBOX_NETWORK);
        List<String> command = own.value(ConfigKeys.SANDBOX_COMMAND);
        SandboxTool tool = SandboxTool.of(caller, command, repo.layout().state());
        AsyncResult<Boolean> overlays = AsyncResult.start(() -> tool.requireWorking(network));
        if (caller.variable("HOME")
                .filter(home ->
                        RealPaths.of(Path.of(home)).startsWith(repo.layout().root()))
                .isPresent()) {
            throw refusal("a checkout that holds your home directory");
        }
        SandboxGuards guards = new SandboxGuards(repo.gitAtRoot(caller)).requireSupported();
        return new SandboxRules(
                command,
                network,
                paths(caller, own, ConfigKeys.SANDBOX_READ),
                paths(caller, own, ConfigKeys.SANDBOX_WRITE),
                own.value(ConfigKeys.SANDBOX_KEEP_ENV),
                overlays.get(),
                guards.settings());
    }

    /** Starts an empty sandbox with the user's settings, and returns the name of what makes it. Throws if that fails. */
    public static String tryOut(Optional<RepoLayout> layout, Caller caller) {
        List<String> command = Config.loadUser(quiet(caller)).value(ConfigKeys.SANDBOX_COMMAND);
        Path scratch = layout.map(RepoLayout::state)
                .filter(Files::isDirectory)
                .orElseGet(() -> RealPaths.of(Path.of(caller.variable("TMPDIR").orElse("/tmp"))));
        SandboxTool.of(caller, command, scratch).probe(true);
        return command.isEmpty() ? "bubblewrap" : command.get(0);
    }

    /** The rules for a worktree that is made anew, if the attempt is sandboxed. Its next run renews them. */
    public static Optional<SandboxRules> rulesAgain(Repo repo, Caller caller, Attempt attempt) {
        if (!isSandboxed(repo, attempt)) {
            return Optional.empty();
        }
        try {
            return Optional.of(rules(repo, caller));
        } catch (AitException noSandboxNow) {
            // The user must still get at the files.
            return Optional.of(SandboxRules.narrowest(new SandboxGuards(repo.gitAtRoot(caller)).settings()));
        }
    }

    /** The caller for git to check out a worktree with. Its commit may be the work of another sandbox. */
    public static Caller guarded(Caller caller, Optional<SandboxRules> rules) {
        return rules.map(known -> SandboxGuards.apply(caller, known.guards())).orElse(caller);
    }

    /** Fetches the commits of a run that has ended, if it was sandboxed. */
    public static void bringBack(Caller caller, Attempt attempt, String runId) {
        SandboxedWorktree.around(attempt.workspace())
                .ifPresent(worktree -> new SandboxSession(worktree, caller, runId).bringBack());
    }

    /** Once no run is alive: leaves only files and directories among the attempt's conversations, which ait reads outside. */
    public static void removeLinks(Repo repo, Attempt attempt) {
        removeLinks(repo.layout().sandbox(attempt.id()));
    }

    private static void removeLinks(Path path) {
        if (Files.isDirectory(path, NOFOLLOW_LINKS)
                && Files.isReadable(path)
                && Files.isExecutable(path)
                && Files.isWritable(path)) {
            Disk.list(path).forEach(SandboxPolicy::removeLinks);
        } else if (!Files.isRegularFile(path, NOFOLLOW_LINKS)) {
            Disk.delete(path);
        }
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
