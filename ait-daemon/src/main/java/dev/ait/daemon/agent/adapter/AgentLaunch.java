package dev.ait.daemon.agent.adapter;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Worktrees;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.Json;
import dev.ait.schema.wire.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The arguments and environment of a program that is about to start in an attempt, which its adapter may change. */
public final class AgentLaunch {
    public static final String CONTEXT_VARIABLE = "AIT_CONTEXT_FILE";

    private final Caller caller;
    private final RepoLayout layout;
    private final Adapter adapter;
    private final String program;
    private final Site site;
    private final Map<String, @Nullable String> env = new TreeMap<>();
    private AgentArguments arguments;

    /**
     * Where the program runs.
     *
     * @param origin the checkout that its command line was written for
     * @param cwd where it starts, in the worktree
     * @param context a file with what the model should know before its first prompt
     */
    public record Site(
            String attemptId,
            Path origin,
            Path workspace,
            Path cwd,
            @Nullable Path context) {}

    public AgentLaunch(
            Caller caller, RepoLayout layout, Adapter adapter, String program, AgentArguments arguments, Site site) {
        this.caller = caller;
        this.layout = layout;
        this.adapter = adapter;
        this.program = program;
        this.arguments = arguments;
        this.site = site;
        env.put(CONTEXT_VARIABLE, context().map(Path::toString).orElse(null));
    }

    /** The file that holds the context of an attempt's current run. */
    public static Path contextFile(RepoLayout layout, String attemptId) {
        return layout.agentFiles("context").resolve(attemptId + ".md");
    }

    /** Null removes the variable. */
    public void setVariable(String name, @Nullable String value) {
        env.put(name, value);
    }

    public Program program(Program.Output output) {
        List<String> argv =
                Stream.concat(Stream.of(program), arguments.toList().stream()).toList();
        return new Program(argv, site.cwd().toString(), env, output);
    }

    /** The value that the program would see for an environment variable. */
    public Optional<String> variable(String name) {
        return env.containsKey(name) ? Optional.ofNullable(env.get(name)) : caller.variable(name);
    }

    public Caller caller() {
        return caller;
    }

    public Site site() {
        return site;
    }

    /** The user's own working tree that the run belongs to: its origin, unless that is an attempt's worktree. */
    public Path checkout() {
        Path origin = site.origin();
        return AttemptHome.contains(layout, origin) || isOnAttemptBranch(origin) ? layout.root() : origin;
    }

    /** Recognizes an attempt in a {@code worktree.dir} of the user's choice. */
    private boolean isOnAttemptBranch(Path worktree) {
        return Worktrees.adminDirectory(layout.commonDir(), worktree).isPresent()
                && Git.in(worktree, caller)
                        .refs()
                        .currentBranch()
                        .filter(branch -> branch.startsWith("ait/"))
                        .isPresent();
    }

    public String programName() {
        return program.substring(program.lastIndexOf('/') + 1);
    }

    public Optional<Path> context() {
        return Optional.ofNullable(site.context());
    }

    public AgentArguments arguments() {
        return arguments;
    }

    public void setArguments(AgentArguments changed) {
        arguments = changed;
    }

    /** A private directory for files that the agent is to load. */
    public Path files() {
        return layout.agentFiles(adapter.name());
    }

    /** A private directory that the agent may write to, and that becomes {@link TranscriptSource#files}. */
    public Path records() {
        return Disk.exists(layout.sandbox(site.attemptId()))
                ? layout.conversations(site.attemptId(), adapter.name())
                : files();
    }

    /** The shell command that passes a hook's payload to ait. It succeeds silently if ait has been removed. */
    public String hookCommand() {
        return Texts.shellLine(caller.user().launcher()) + " hook " + adapter.name() + " 2>/dev/null "
                + adapter.emptyReply()
                        .map(reply -> "| grep . || echo " + Texts.shellWord(reply))
                        .orElse("|| true");
    }

    /** Fills a template from {@code hooks} with the hook commands, and writes it below {@link #files}. */
    public Path publish(String template, String path) {
        Path file = files().resolve(path);
        String worktree = "%s agent-worktree %s -- \"$(cat)\""
                .formatted(Texts.shellLine(caller.user().launcher()), adapter.name());
        Disk.publish(
                file,
                HookTemplates.fill(
                        template,
                        Map.of("\"@COMMAND@\"", Json.compact(hookCommand()), "\"@WORKTREE@\"", Json.compact(worktree))),
                "rw-------");
        return file;
    }

    /** Maps a path argument in the checkout to the same place in the worktree. Empty for a path outside both. */
    public Optional<Path> inWorktree(String typed) {
        Path path = RealPaths.of(ByteStrings.resolve(caller.cwd(), typed));
        if (path.startsWith(site.workspace())) {
            return Optional.of(path);
        }
        return path.startsWith(site.origin()) && !path.startsWith(layout.ait())
                ? Optional.of(site.workspace().resolve(site.origin().relativize(path)))
                : Optional.empty();
    }

    /** Rewrites the matching arguments, which give the agent's working directory, to point into the worktree. */
    public void redirect(Predicate<AgentArguments.Part> chosen) {
        arguments = arguments.replace(
                chosen,
                typed -> inWorktree(typed)
                        .flatMap(directory -> Files.isDirectory(ByteStrings.resolve(caller.cwd(), typed))
                                ? RealPaths.directoryIn(site.workspace(), directory)
                                : Optional.of(directory))
                        .orElse(site.workspace())
                        .toString());
    }
}
