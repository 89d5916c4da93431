package dev.ait.daemon.repo.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.RealPaths;
import dev.ait.schema.AitException;
import dev.ait.schema.wire.Program;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs git in one directory, in one caller's environment. Its accessors return groups of related git operations. */
public final class Git {
    /** Variables that tie git to one repository. A caller inside a git hook has them set for another worktree. */
    public static final Set<String> LOCAL_VARIABLES = Set.of(
            "GIT_DIR",
            "GIT_WORK_TREE",
            "GIT_IMPLICIT_WORK_TREE",
            "GIT_COMMON_DIR",
            "GIT_INDEX_FILE",
            "GIT_PREFIX",
            "GIT_OBJECT_DIRECTORY",
            "GIT_ALTERNATE_OBJECT_DIRECTORIES",
            "GIT_GRAFT_FILE",
            "GIT_SHALLOW_FILE",
            "GIT_NO_REPLACE_OBJECTS",
            "GIT_REPLACE_REF_BASE",
            "GIT_INTERNAL_SUPER_PREFIX",
            "GIT_CONFIG");

    /** On macOS, batches would replace git's usual light sync with a much slower one. */
    private static final Map<String, String> SYNC_SETTINGS =
            System.getProperty("os.name").equals("Linux")
                    ? Map.of("core.fsync", "committed,reference", "core.fsyncMethod", "batch")
                    : Map.of("core.fsync", "committed,reference");

    static final Map<String, String> NO_HOOKS = Map.of("core.hooksPath", "/dev/null", "core.fsmonitor", "false");

    static final String INDEX_FILE = "GIT_INDEX_FILE";

    private static final int LOCK_RETRIES = 8;
    /** The status of git's own fatal errors. A hook's refusal gives another. */
    private static final int FATAL = 128;

    private static final Pattern HELD_LOCK = Pattern.compile("(index|HEAD|packed-refs)\\.lock");

    private final Path directory;
    private final Caller caller;
    private final Map<String, @Nullable String> envOverrides;

    private Git(Path directory, Caller caller, Map<String, @Nullable String> envOverrides) {
        this.directory = directory;
        this.caller = caller;
        this.envOverrides = envOverrides;
    }

    /**
     * Returns git at the top of a working tree. If its {@code .git} is gone, git fails rather than use an outer
     * repository.
     */
    public static Git in(Path checkout, Caller caller) {
        return plain(checkout, caller).with("GIT_CEILING_DIRECTORIES", String.valueOf(checkout.getParent()));
    }

    /** Returns git without a working tree, for refs and objects. */
    public static Git repository(Path commonDir, Caller caller) {
        return plain(commonDir, caller).with("GIT_DIR", commonDir.toString());
    }

    private static Git plain(Path directory, Caller caller) {
        Map<String, @Nullable String> envOverrides = new HashMap<>();
        LOCAL_VARIABLES.forEach(name -> envOverrides.put(name, null));
        Stream.of("LITERAL", "GLOB", "NOGLOB", "ICASE")
                .forEach(kind -> envOverrides.put("GIT_" + kind + "_PATHSPECS", null));
        envOverrides.put("PWD", directory.toString());
        envOverrides.put("GIT_OPTIONAL_LOCKS", "0");
        envOverrides.put("GIT_TERMINAL_PROMPT", "0");
        envOverrides.put("GIT_EDITOR", ":");
        // By default git syncs neither loose objects nor refs, so a power cut can leave a ref that names an empty
        // object.
        addSettings(envOverrides, caller, SYNC_SETTINGS);
        return new Git(directory, caller, envOverrides);
    }

    /** Adds settings to changes of the caller's environment, after those that either has already. */
    static void addSettings(Map<String, @Nullable String> env, Caller caller, Map<String, String> settings) {
        int count = Optional.ofNullable(env.get("GIT_CONFIG_COUNT"))
                .or(() -> caller.variable("GIT_CONFIG_COUNT"))
                .filter(text -> text.matches("[0-9]{1,4}"))
                .map(Integer::parseInt)
                .orElse(0);
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            env.put("GIT_CONFIG_KEY_" + count, setting.getKey());
            env.put("GIT_CONFIG_VALUE_" + count++, setting.getValue());
        }
        env.put("GIT_CONFIG_COUNT", String.valueOf(count));
    }

    /** The caller, in whose environment git runs no git hook. */
    public static Caller withoutHooks(Caller caller) {
        return SandboxGuards.apply(caller, NO_HOOKS);
    }

    public Refs refs() {
        return new Refs(this);
    }

    public CommitGraph commits() {
        return new CommitGraph(this);
    }

    public Trees trees() {
        return new Trees(this);
    }

    public WorkingTree files() {
        return new WorkingTree(this);
    }

    public Worktrees worktrees() {
        return new Worktrees(this);
    }

    public CommitWriter commitWriter() {
        return new CommitWriter(this);
    }

    public Path directory() {
        return directory;
    }

    /** The git directory that all of the repository's working trees share. */
    Path commonDir() {
        return directory.toString().equals(envOverrides.get("GIT_DIR"))
                ? directory
                : files().location().commonDir();
    }

    /** Where git keeps the objects. Empty if only git should look there, as for a sandboxed worktree. */
    public Optional<Path> objectDirectory() {
        String gitDir = envOverrides.get("GIT_DIR");
        if ((gitDir != null && !gitDir.equals(directory.toString()))
                || envOverrides.get("GIT_OBJECT_DIRECTORY") != null
                || SandboxedWorktree.around(directory).isPresent()) {
            return Optional.empty();
        }
        try {
            return Optional.of(commonDir().resolve("objects"));
        } catch (AitException notAtTheTop) {
            return Optional.empty();
        }
    }

    public Optional<String> config(String key) {
        return query("config", "--get", key);
    }

    /** Whether the disk takes names that differ only in case for the same, as a Mac's does. */
    public boolean diskIgnoresCase() {
        return Stream.of(".git", "HEAD").anyMatch(name -> Disk.ignoresCase(directory.resolve(name)));
    }

    /** Makes the directory a repository. */
    public void init() {
        run("init", "--quiet");
    }

    public Caller caller() {
        return caller;
    }

    public Git with(String variable, String value) {
        Map<String, @Nullable String> more = new HashMap<>(envOverrides);
        more.put(variable, value);
        return new Git(directory, caller, more);
    }

    /** Returns git that reads a checkout's top {@code .gitattributes}. Outside a working tree, it reads none by itself. */
    public Git withAttributesOf(Path checkout) {
        Path attributes = checkout.resolve(".gitattributes");
        return Files.isRegularFile(attributes, NOFOLLOW_LINKS)
                ? withSettings(Map.of("core.attributesFile", attributes.toString()))
                : this;
    }

    Git withSettings(Map<String, String> settings) {
        Map<String, @Nullable String> more = new HashMap<>(envOverrides);
        addSettings(more, caller, settings);
        return new Git(directory, caller, more);
    }

    boolean hasScratchIndex() {
        return envOverrides.get(INDEX_FILE) != null;
    }

    /** Returns git with ait's own identity as the author and the committer. */
    public Git asAit() {
        return with("GIT_AUTHOR_NAME", CommitWriter.FALLBACK_NAME)
                .with("GIT_AUTHOR_EMAIL", CommitWriter.FALLBACK_EMAIL)
                .with("GIT_COMMITTER_NAME", CommitWriter.FALLBACK_NAME)
                .with("GIT_COMMITTER_EMAIL", CommitWriter.FALLBACK_EMAIL);
    }

    /** Runs git, which must succeed, and returns its output without the last line feed. */
    public String run(String... args) {
        return feed("", args);
    }

    public String feed(String input, String... args) {
        return tryRun(input, List.of(args)).orThrow().text();
    }

    /** Runs a git query. Returns its output for exit status 0 and empty for 1, and throws for any other status. */
    public Optional<String> query(String... args) {
        GitProcess.Result result = tryRun("", List.of(args));
        return result.status() == 1
                ? Optional.empty()
                : Optional.of(result.orThrow().text());
    }

    /**
     * Runs git and returns its result, even a failure. If another process holds a lock, retries briefly; never removes
     * it.
     */
    public GitProcess.Result tryRun(String input, List<String> args) {
        for (int tries = 0; ; tries++) {
            GitProcess.Result result = start(args).finish(input);
            if (result.ok()
                    || tries == LOCK_RETRIES
                    || !HELD_LOCK.matcher(result.error()).find()
                    || !canRepeat(args, result)) {
                return result;
            }
            Pause.of(Duration.ofMillis(10L << tries));
        }
    }

    /** A command that failed in a git hook, or half-way, would do part of its work twice. */
    private boolean canRepeat(List<String> args, GitProcess.Result failure) {
        return switch (failure.verb()) {
            case "rebase", "merge" ->
                args.contains("--abort")
                        || args.contains("--continue")
                        || files().operationInProgress().isEmpty();
            case "commit", "worktree", "push", "hook" -> failure.status() == FATAL;
            default -> true;
        };
    }

    /** Runs git on the caller's terminal, where it can ask for a passphrase. Returns empty if there is no terminal. */
    public Optional<GitProcess.Result> onTerminal(List<String> args) {
        RecentReads.forget();
        return caller.user()
                .runOnTerminal(program(args))
                .map(status -> new GitProcess.Result(GitProcess.verb(args), status, new ByteArrayOutputStream(0), ""));
    }

    public GitProcess start(List<String> args) {
        return new GitProcess(program(args), caller);
    }

    /** In a sandboxed worktree, git runs none of its files. In a repository inside one, git itself is sandboxed. */
    public Program program(List<String> args) {
        Program git = armed(args);
        return SandboxedWorktree.around(directory)
                .map(worktree -> worktree.top().equals(RealPaths.of(directory))
                        ? worktree.disarm(git, caller)
                        : SandboxSession.once(worktree, caller, git, session -> List.of()))
                .orElseGet(() -> HostedWorktree.at(directory).disarm(git, caller));
    }

    /** The command as it is for any directory, with git's hooks. */
    Program armed(List<String> args) {
        List<String> argv = new ArrayList<>(
                List.of(caller.onPath("git").findFirst().map(Path::toString).orElse("git")));
        argv.addAll(args);
        return new Program(argv, directory.toString(), envOverrides, Program.Output.INHERIT);
    }

    /** The fields of NUL-terminated output. */
    public static List<String> fields(String output) {
        return output.isEmpty() ? List.of() : List.of(output.split("\0"));
    }

    public static String terminated(Collection<String> fields) {
        return fields.stream().map(field -> field + "\0").collect(Collectors.joining());
    }
}
