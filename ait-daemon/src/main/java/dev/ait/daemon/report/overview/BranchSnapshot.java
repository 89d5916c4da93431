package dev.ait.daemon.report.overview;

import dev.ait.daemon.repo.git.BatchQueries;
import dev.ait.daemon.repo.git.Git;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The repository's branches at one moment. */
final class BranchSnapshot {
    private final List<BatchQueries.Branch> all;
    private final Map<String, BatchQueries.Branch> byName = new HashMap<>();
    private final Set<String> onRemotes = new HashSet<>();

    BranchSnapshot(Git git) {
        all = new BatchQueries(git).branches();
        for (BatchQueries.Branch branch : all) {
            // As in git, a local branch hides a remote one of the same name.
            byName.merge(branch.name(), branch, (one, other) -> one.remote() ? other : one);
            if (branch.remote()) {
                onRemotes.add(branch.ownName());
            }
        }
    }

    List<BatchQueries.Branch> nonSymbolic() {
        return all.stream().filter(branch -> branch.pointsTo() == null).toList();
    }

    Optional<BatchQueries.Branch> find(@Nullable String name) {
        return Optional.ofNullable(byName.get(name));
    }

    Optional<String> tip(@Nullable String name) {
        return find(name).map(BatchQueries.Branch::tip);
    }

    /** The local branch with the same name as a remote's default branch, or else the checkout's branch. */
    Optional<String> trunk(@Nullable String ofCheckout) {
        return all.stream()
                .filter(branch -> branch.remote() && branch.ownName().equals("HEAD"))
                .sorted(Comparator.comparing(branch -> !branch.name().equals("origin/HEAD")))
                .flatMap(branch -> find(branch.pointsTo()).stream())
                .map(BatchQueries.Branch::ownName)
                .filter(byName::containsKey)
                .findFirst()
                .or(() -> find(ofCheckout).map(BatchQueries.Branch::name));
    }

    /** The name under which a remote has the branch, or once had it. */
    Optional<String> pushedAs(@Nullable String name) {
        return find(name)
                .filter(branch -> onRemotes.contains(branch.ownName())
                        || (branch.upstream() != null && branch.upstream().endsWith("/" + name)))
                .map(BatchQueries.Branch::ownName);
    }
}
