package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Disk;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells the checkout's own code from what is installed in it. */
final class CheckoutCode {
    private CheckoutCode() {}

    /** Whether a real path is code of the checkout's that the worktree has its own version of. */
    static boolean is(Path path, Path checkout, Path worktree) {
        return path.startsWith(checkout)
                && !path.startsWith(worktree)
                && !path.startsWith(checkout.resolve(".ait"))
                && !("/" + checkout.relativize(path) + "/").matches(".*/(node_modules|site-packages)/.*")
                && Disk.exists(worktree.resolve(checkout.relativize(path)));
    }

    /** The other repository inside the checkout that a path lies in, unless the worktree has it too, as a submodule. */
    static Optional<Path> cloneAround(Path path, PathMapping toWorktree) {
        Path checkout = toWorktree.from();
        return Stream.iterate(path, above -> above.startsWith(checkout) && !above.equals(checkout), Disk::parent)
                .filter(above -> Disk.exists(above.resolve(".git")) && !Disk.exists(toWorktree.apply(above)))
                .findFirst();
    }
}
