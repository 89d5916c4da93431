package dev.ait.daemon.attempt.clean;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.CleanReport.Item;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Deletes attempts' branches on remotes, once the remote's own target branch has their work. */
final class RemoteBranchCleaner {
    private final Git git;
    private final RemoteBranches remotes;
    private final boolean dryRun;
    private final List<Pushed> pushed = new ArrayList<>();

    private record Pushed(Attempt attempt, String remote, String target) {}

    /** Fetches the target branches of pushed attempts. Uses no network in a dry run, or if no attempt was pushed. */
    RemoteBranchCleaner(Repo repo, Caller caller, boolean dryRun) {
        this.git = repo.gitAtRoot(caller);
        this.remotes = new RemoteBranches(git);
        this.dryRun = dryRun;
        for (String remote : remotes.remotes()) {
            for (String name : git.refs().namesUnder(RemoteBranches.trackingRef(remote, AttemptNames.BRANCH_PREFIX))) {
                repo.store()
                        .read(tx -> tx.attempts().named(name))
                        .filter(attempt -> attempt.baseRefName() != null)
                        .ifPresent(attempt ->
                                pushed.add(new Pushed(attempt, remote, requireNonNull(attempt.baseRefName()))));
            }
        }
        if (!dryRun) {
            pushed.stream()
                    .map(branch -> List.of(branch.remote(), branch.target()))
                    .distinct()
                    .forEach(pair -> remotes.fetch(pair.get(0), pair.get(1))
                            .ifPresent(complaint ->
                                    caller.user().warn("cannot fetch from %s: %s".formatted(pair.get(0), complaint))));
        }
    }

    List<Item> deleteMerged(Predicate<Attempt> closed) {
        return pushed.stream()
                .filter(branch -> closed.test(branch.attempt()))
                .flatMap(branch -> git
                        .refs()
                        .resolve(RemoteBranches.trackingRef(
                                branch.remote(), branch.attempt().branch()))
                        .map(tip -> delete(branch, tip))
                        .stream())
                .toList();
    }

    private Item delete(Pushed branch, String tip) {
        String name = branch.remote() + "/" + branch.attempt().branch();
        if (new LandedDetector(git)
                .findCommit(RemoteBranches.trackingRef(branch.remote(), branch.target()), tip)
                .isEmpty()) {
            return new Item(name, branch.attempt().id(), "keep", "not merged on " + branch.remote());
        }
        Optional<String> complaint = dryRun
                ? Optional.empty()
                : remotes.delete(branch.remote(), branch.attempt().branch(), tip);
        return new Item(
                name,
                branch.attempt().id(),
                complaint.isEmpty() ? "delete_remote" : "keep",
                complaint.orElse("merged on " + branch.remote()));
    }
}
