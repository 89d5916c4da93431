package dev.ait.daemon.workspace.dependency;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.repo.AttemptHome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * A build may name a directory beside the checkout, as in {@code path = "../library"}. A link beside the worktrees lets
 * the same relative path work from them.
 */
final class NeighbourLinks {
    private static final Pattern OUTWARD = Pattern.compile("(?<![\\w./])((?:\\.\\./)+)([\\w@+-][\\w@+.-]*)");

    /** Manifests further down are mostly a large project's test data. */
    private static final int MAX_DEPTH = 2;

    private static final int MAX_MANIFESTS = 100;

    private NeighbourLinks() {}

    /** Links are made only inside {@code home}, which belongs to ait. */
    static void create(CheckoutScan checkout, Path worktree, Path home) {
        List<String> manifests = checkout
                .manifests(
                        "Cargo.toml",
                        "go.mod",
                        "go.work",
                        "pom.xml",
                        "settings.gradle",
                        "settings.gradle.kts",
                        "package.json",
                        "pyproject.toml",
                        "requirements.txt")
                .stream()
                .filter(path -> depth(path) <= MAX_DEPTH)
                .sorted(Comparator.comparingLong(NeighbourLinks::depth))
                .limit(MAX_MANIFESTS)
                .toList();
        for (String manifest : manifests) {
            Path file = worktree.resolve(manifest);
            String text =
                    Files.isRegularFile(file, NOFOLLOW_LINKS) ? Disk.read(file).orElse("") : "";
            if (!text.contains("../")) {
                continue;
            }
            OUTWARD.matcher(text).results().map(MatchResult::group).distinct().forEach(way -> {
                Path link = file.resolveSibling(way).normalize();
                Path target =
                        checkout.root().resolve(manifest).resolveSibling(way).normalize();
                if (link.startsWith(home)
                        && !link.startsWith(worktree)
                        && !Disk.exists(link)
                        && Files.exists(target)
                        && !checkout.root().startsWith(RealPaths.of(target))
                        && !target.startsWith(checkout.root())
                        && !AttemptHome.isReserved(home, link)) {
                    Disk.link(link, RealPaths.of(target));
                }
            });
        }
    }

    private static long depth(String path) {
        return path.chars().filter(character -> character == '/').count();
    }
}
