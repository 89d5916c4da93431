package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.FileCopier;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One family of tools. To support another, implement this and list it in {@link DependencyFinder}. */
interface Ecosystem {
    /** For messages. It is also stored, so it never changes. */
    String name();

    /** What a worktree should get from the checkout. */
    List<Dependency> find(CheckoutScan checkout, Caller caller);

    /** Whether these shell commands of a project's install the same things. */
    default boolean isInstalledBy(String commands) {
        return false;
    }

    /** Makes a dependency in the worktree. Packages are copied without this. */
    default void create(Dependency dependency, PathMapping toWorktree, Caller caller) {
        Path origin = Path.of(dependency.origin());
        Path target = dependency.in(toWorktree.to());
        FileCopier.copy(origin, target);
        relocate(dependency, toWorktree);
    }

    /** Corrects the paths in a dependency that has been copied or moved from one working tree to another. */
    default void relocate(Dependency dependency, PathMapping move) {
        move.retargetLink(dependency.in(move.to()));
    }

    /** Where a lock file asks for other packages than those installed. {@code source} is where they came from. */
    default Optional<StaleInstall> compareWithLockFile(Dependency dependency, Path worktree, Path source) {
        return Optional.empty();
    }

    /**
     * The ways in which a command would load the checkout's code instead of the worktree's, each as a sentence.
     *
     * @param env the command's environment
     */
    default List<String> leaks(Path worktree, CheckoutScan checkout, Map<String, String> env) {
        return List.of();
    }

    /** {@code command} brings the packages in line with the lock file, when it is run beside it. */
    record StaleInstall(Path lockFile, String command) {}
}
