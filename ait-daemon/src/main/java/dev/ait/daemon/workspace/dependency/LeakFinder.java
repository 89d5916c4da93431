package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.repo.Repo;
import dev.ait.schema.ByteStrings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finds out whether a check that runs in a worktree would really judge the checkout's code. */
public final class LeakFinder {
    private final Repo repo;
    private final DependencyFinder finder;

    public LeakFinder(Repo repo, DependencyFinder finder) {
        this.repo = repo;
        this.finder = finder;
    }

    /**
     * The ways in which a command that runs in the worktree would load the checkout's code instead, each as a sentence. It
     * looks whether or not ait provides dependencies.
     */
    public List<String> find(Caller caller, Path worktree, String command) {
        Path root = repo.layout().root();
        if (worktree.equals(root) || !Disk.exists(root.resolve(".git"))) {
            return List.of();
        }
        Map<String, String> env =
                new HashMap<>(WorktreeVariables.applyTo(repo, caller, worktree).env());
        CheckoutScan scan = finder.scan(caller, root);
        List<String> leaks = new ArrayList<>();
        Stream.of("PYTHONPATH", "NODE_PATH")
                .forEach(name -> Arrays.stream(env.getOrDefault(name, "").split(":", -1))
                        .filter(entry ->
                                CheckoutCode.is(RealPaths.of(ByteStrings.resolve(worktree, entry)), root, worktree))
                        .forEach(entry -> leaks.add("%s has %s".formatted(name, entry))));
        // A command can also name the checkout's own environment, as in $AIT_REPO_ROOT/.venv/bin/pytest.
        String named = command.replaceAll("[\"'{}]", "").replace("$AIT_REPO_ROOT", root.toString());
        scan.untracked()
                .map(root::resolve)
                .filter(prefix -> named.contains(prefix + "/bin/"))
                .findFirst()
                .ifPresent(prefix -> env.put("PATH", prefix + "/bin"));
        finder.ecosystems().forEach(ecosystem -> leaks.addAll(ecosystem.leaks(worktree, scan, env)));
        return leaks;
    }
}
