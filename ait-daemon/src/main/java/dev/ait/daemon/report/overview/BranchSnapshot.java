package dev.ait.daemon.report.overview;

import dev.ait.daemon.repo.git.BatchQueries;
import dev.ait.daemon.repo.git.Git;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The repository's branches at one moment. */
final class BranchSnapshot {
    private final List<BatchQueries.Branch> all;
    private final Map<String, BatchQueries.Branch> byName = new HashMap<>();
    private final Map<String, List<String>> onRemotes = new HashMap<>();

    record Pushed(String remote, String branch) {}

    BranchSnapshot(Git git) {
        all = new BatchQueries(git).branches();
        for (BatchQueries.Branch branch : all) {
            // As in git, a local branch hides a remote one of the same name.
            byName.merge(branch.name(), branch, (one, other) -> one.remote() ? other : one);
            if (branch.remote()) {
                onRemotes
                        .computeIfAbsent(branch.ownName(), name -> new ArrayList<>())
                        .add(branch.name());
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

    /** Where a remote has the branch, or once had it. Of several remotes, the one that it follows, else origin. */
    Optional<Pushed> pushedAs(@Nullable String name) {
        return find(name)
                .flatMap(branch -> Stream.concat(
                                Stream.of(branch.remote() ? branch.name() : branch.upstream()),
                                onRemotes.getOrDefault(branch.name(), List.of()).stream()
                                        .sorted(Comparator.comparing(remote -> !remote.startsWith("origin/"))))
                        .filter(remote -> remote != null && remote.endsWith("/" + branch.ownName()))
                        .findFirst()
                        .map(remote -> new Pushed(remote.substring(0, remote.indexOf('/')), branch.ownName())));
    }
}
