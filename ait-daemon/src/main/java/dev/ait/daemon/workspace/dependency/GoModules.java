package dev.ait.daemon.workspace.dependency;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.FileCopier;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.repo.git.Git;
import dev.ait.schema.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Go keeps its modules in a cache outside the project, but a {@code go.work} or a {@code vendor} is often untracked. */
final class GoModules implements Ecosystem {
    private static final String WORK = "go.work";
    private static final String WORK_SUMS = "go.work.sum";
    /** A directory in a {@code use} or {@code replace} line. */
    private static final Pattern DIRECTORY =
            Pattern.compile("(?m)(^\\s*(?:use\\s+)?|=>\\s*)(?:\"([./][^\"]*)\"|(?!//)([./][^\\s)]*))");

    @Override
    public String name() {
        return "Go";
    }

    @Override
    public List<Dependency> find(CheckoutScan checkout, Caller caller) {
        if (checkout.manifests("go.mod").isEmpty()) {
            return List.of();
        }
        List<Dependency> found =
                new ArrayList<>(checkout.files(this, checkout.untrackedNamed(WORK, WORK_SUMS, "go.sum"))
                        .toList());
        checkout.untrackedNamed("vendor")
                .filter(path -> Disk.exists(checkout.root().resolve(path).resolve("modules.txt")))
                .forEach(path -> found.add(checkout.dependency(this, Dependency.Kind.PACKAGES, path)));
        // Go would find a workspace above the checkout from the worktree too, and refuse the module as not in it.
        if (!Disk.exists(checkout.root().resolve(WORK))) {
            Stream.iterate(checkout.root().getParent(), Objects::nonNull, Path::getParent)
                    .map(above -> above.resolve(WORK))
                    .filter(Files::isRegularFile)
                    .findFirst()
                    .stream()
                    .flatMap(outer -> Stream.of(outer, outer.resolveSibling(WORK_SUMS)))
                    .filter(Files::isRegularFile)
                    .forEach(file -> found.add(new Dependency(
                            name(), Dependency.Kind.FILE, String.valueOf(file.getFileName()), file.toString())));
        }
        return found;
    }

    @Override
    public void create(Dependency dependency, PathMapping toWorktree, Caller caller) {
        Path origin = Path.of(dependency.origin());
        Path target = dependency.in(toWorktree.to());
        FileCopier.copy(RealPaths.of(origin), target);
        if (target.endsWith(WORK)) {
            PathMapping.edit(
                    target,
                    text -> DIRECTORY.matcher(text).replaceAll(found -> {
                        Path written = Disk.parent(origin)
                                .resolve(requireNonNullElse(found.group(2), found.group(3)))
                                .normalize();
                        Path used = staysInCheckout(written, toWorktree, caller) ? written : toWorktree.apply(written);
                        String path = used.startsWith(toWorktree.to())
                                ? "./" + Disk.parent(target).relativize(used)
                                : used.toString();
                        return Matcher.quoteReplacement(found.group(1) + Json.compact(path));
                    }));
        }
    }

    /** Whether a module is one that the worktree will never have. Go refuses to run if a listed one is missing. */
    private static boolean staysInCheckout(Path module, PathMapping toWorktree, Caller caller) {
        if (!module.startsWith(toWorktree.from()) || Disk.exists(toWorktree.apply(module))) {
            return false;
        }
        return CheckoutCode.cloneAround(module, toWorktree).isPresent()
                || !Git.in(toWorktree.from(), caller)
                        .files()
                        .ignoredAmong(
                                List.of(toWorktree.from().relativize(module).toString()))
                        .isEmpty();
    }
}
