package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.SandboxedWorktree;
import dev.ait.schema.ByteStrings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes the variables that point into the checkout, or into another worktree, point into the one where a program is to run. */
public final class WorktreeVariables {
    /** Where code is loaded from or built to. These follow even if the worktree has nothing there yet. */
    static final Set<String> CODE_PATHS = Set.of(
            "PYTHONPATH",
            "MYPYPATH",
            "NODE_PATH",
            "PERL5LIB",
            "RUBYLIB",
            "CLASSPATH",
            "LD_LIBRARY_PATH",
            "DYLD_LIBRARY_PATH",
            "CARGO_TARGET_DIR",
            "UV_PROJECT_ENVIRONMENT");

    /** They say where the user is, or belong to a tool that keeps track of the checkout. */
    private static final Pattern NOT_THE_PROJECTS = Pattern.compile(
            "_.*|PWD|OLDPWD|HOME|SHELL|TMPDIR|HISTFILE|(?:AIT|GIT|XDG|DIRENV|SSH|VSCODE|CLAUDE|CODEX|GEMINI)_.*");

    private static final String GIT_SETTINGS = "GIT_CONFIG_PARAMETERS";

    private final Repo repo;
    private final Caller caller;
    private final Path destination;
    private final List<Path> origins = new ArrayList<>();
    private final Optional<Path> worktrees;

    /** In a variable, the entry {@code from} gives way to {@code to}, which is one entry or several joined by colons. */
    public record Replacement(String name, String from, String to) {}

    private WorktreeVariables(Repo repo, Caller caller, Path destination) {
        this.repo = repo;
        this.caller = caller;
        this.destination = destination;
        repo.checkoutOf(caller).ifPresent(origins::add);
        origins.add(repo.layout().root());
        worktrees = AttemptHome.find(repo.layout()).map(AttemptHome::worktrees);
    }

    /** The variables to change for a program that is to run in a working tree of this repository. */
    public static Map<String, String> changes(Repo repo, Caller caller, Path destination) {
        return Config.load(repo.layout(), caller).value(ConfigKeys.DEPENDENCIES)
                ? new WorktreeVariables(repo, caller, destination).changes()
                : Map.of();
    }

    /** As {@link #changes}, for the user's own shell. It must not find its programs among a sandboxed agent's files. */
    public static Map<String, String> forShell(Repo repo, Caller caller, Path destination) {
        return changes(
                repo,
                caller,
                SandboxedWorktree.around(destination).isPresent()
                        ? repo.layout().root()
                        : destination);
    }

    /**
     * The changes entry by entry, for a shell. It can make and reverse these even after something else has changed the
     * rest of a variable.
     */
    public static List<Replacement> replacements(Caller caller, Map<String, String> changes) {
        List<Replacement> all = new ArrayList<>();
        changes.forEach((name, value) -> {
            List<String> changed = List.of(value.split(":", -1));
            List<String> old = List.of(caller.env().getOrDefault(name, "").split(":", -1));
            int next = 0;
            for (int i = 0; i < old.size(); i++) {
                // An entry is either replaced by one other, or kept with new ones before it.
                List<String> candidates = changed.subList(next, changed.size() - (old.size() - i - 1));
                int count = Math.max(0, candidates.indexOf(old.get(i))) + 1;
                all.add(new Replacement(name, old.get(i), String.join(":", candidates.subList(0, count))));
                next += count;
            }
        });
        return all.stream()
                .filter(each -> !each.from().isEmpty() && !each.from().equals(each.to()))
                .distinct()
                .toList();
    }

    /** The caller, with those changes to their environment. */
    public static Caller applyTo(Repo repo, Caller caller, Path destination) {
        Map<String, String> env = new HashMap<>(caller.env());
        env.putAll(changes(repo, caller, destination));
        return new Caller(caller.cwd(), env, caller.user());
    }

    /** As {@link #changes}, for an agent, whose git must also leave out what was copied for it. */
    public static Map<String, String> forAgent(Repo repo, Caller caller, Path worktree) {
        Map<String, String> changes = new TreeMap<>(changes(repo, caller, worktree));
        ProvidedDependencies.of(worktree)
                .flatMap(provided -> provided.excludeSetting(Git.in(worktree, caller)))
                .filter(setting -> !caller.env().getOrDefault(GIT_SETTINGS, "").contains(setting))
                .ifPresent(setting -> changes.put(
                        GIT_SETTINGS,
                        caller.variable(GIT_SETTINGS)
                                        .map(others -> others + " ")
                                        .orElse("")
                                + setting));
        return changes;
    }

    private Map<String, String> changes() {
        Map<String, String> env = new TreeMap<>(caller.env());
        // In a repository of dotfiles, every variable points into the checkout.
        boolean isHome = caller.variable("HOME")
                .filter(home -> ByteStrings.resolve(caller.cwd(), home)
                        .startsWith(repo.layout().root()))
                .isPresent();
        env.replaceAll((name, value) -> value.contains("/")
                        && !NOT_THE_PROJECTS.matcher(name).matches()
                        && (!isHome || CODE_PATHS.contains(name))
                ? Arrays.stream(value.split(":", -1))
                        .flatMap(entry -> follow(name, entry))
                        .collect(Collectors.joining(":"))
                : value);
        ProvidedDependencies.of(destination).stream()
                .flatMap(provided -> provided.all().stream())
                .filter(dependency -> dependency.kind() == Dependency.Kind.ENVIRONMENT
                        && Files.isDirectory(dependency.in(destination)))
                .forEach(environment -> activate(environment, env));
        if (!destination.equals(repo.layout().root())
                && Disk.exists(destination.resolve("Cargo.toml"))
                && CargoCrates.sharedTarget(destination, env).isPresent()) {
            // In a shared directory, Cargo can take one working tree's build for another's.
            env.put("CARGO_TARGET_DIR", destination.resolve("target").toString());
        }
        env.entrySet().removeAll(caller.env().entrySet());
        return env;
    }

    private Stream<String> follow(String name, String entry) {
        Optional<Path> moved = entry.startsWith("/")
                ? inDestination(ByteStrings.resolve(destination, entry).normalize())
                : Optional.empty();
        if (moved.isEmpty()) {
            return Stream.of(entry);
        }
        // After the colon of a URL such as sqlite:////path, every slash counts.
        String there = entry.replaceFirst("(?s)^(/*)/.*", "$1") + ByteStrings.of(moved.get());
        if (Files.exists(moved.get()) || CODE_PATHS.contains(name)) {
            return Stream.of(there);
        }
        // Tools that only the checkout has stay in reach, behind any that the worktree will build.
        boolean listed =
                List.of(caller.env().getOrDefault(name, "").split(":", -1)).contains(there);
        return name.equals("PATH") && !listed ? Stream.of(there, entry) : Stream.of(entry);
    }

    private Optional<Path> inDestination(Path path) {
        Stream<Path> sibling = worktrees
                .filter(directory -> path.startsWith(directory) && !path.equals(directory))
                .map(directory -> directory.resolve(directory.relativize(path).getName(0)))
                .stream();
        if (path.startsWith(destination) && !destination.equals(repo.layout().root())) {
            return Optional.empty();
        }
        // A shell keeps the path by which it came, which may lead through a link.
        Path real = origins.stream().anyMatch(path::startsWith) ? path : throughLink(path);
        return Stream.concat(sibling, origins.stream())
                .filter(origin -> real.startsWith(origin) && !origin.equals(destination))
                .findFirst()
                .map(origin -> origin.relativize(real))
                .filter(inside -> !inside.startsWith(".ait") && !inside.startsWith(".git"))
                .map(destination::resolve);
    }

    private Path throughLink(Path path) {
        Path shown = ByteStrings.resolve(caller.cwd(), caller.env().getOrDefault("PWD", ""));
        Path real = RealPaths.of(caller.cwd());
        Path top = origins.get(0);
        if (!real.startsWith(top) || shown.equals(real) || !RealPaths.of(shown).equals(real)) {
            return path;
        }
        Path shownTop = shown.resolve(real.relativize(top)).normalize();
        return RealPaths.of(shownTop).equals(top) ? new PathMapping(shownTop, top).apply(path) : path;
    }

    /** Puts a thin environment in the place of the one that it was made from, wherever the caller has that active. */
    private void activate(Dependency environment, Map<String, String> env) {
        String origin = environment.origin();
        String thin = environment.in(destination).toString();
        Stream.of("VIRTUAL_ENV", "UV_PROJECT_ENVIRONMENT")
                .filter(name -> origin.equals(env.get(name)))
                .forEach(name -> env.put(name, thin));
        List<String> path = new ArrayList<>(List.of(env.getOrDefault("PATH", "").split(":", -1)));
        boolean virtual = Files.exists(Path.of(origin, PythonInstallation.CONFIG));
        if (!path.contains(thin + "/bin") && (!virtual || path.contains(origin + "/bin"))) {
            // Before it and not instead of it, as a conda environment has more in it than Python.
            path.add(virtual ? path.indexOf(origin + "/bin") : firstWithPython(path), thin + "/bin");
            env.put("PATH", String.join(":", path));
        }
    }

    /** ait's wrappers stay in front. */
    private static int firstWithPython(List<String> path) {
        return (int)
                path.stream().takeWhile(entry -> entry.endsWith("/.ait/bin")).count();
    }
}
