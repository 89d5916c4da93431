package dev.ait.daemon.attempt.clean;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.daemon.repo.git.RemoteErrors;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.CleanReport.Item;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Deletes attempts' branches on remotes, once the remote's own target branch has their work. */
final class RemoteBranchCleaner {
    private final Git git;
    private final RemoteBranches remotes;
    private final boolean dryRun;
    private final Set<Pushed> pushed = new LinkedHashSet<>();

    /** {@code home} is the remote that the work is to be merged on, which for a fork is another. */
    private record Pushed(Attempt attempt, String remote, String branch, String home, String target) {}

    /** Fetches the target branches of pushed attempts. Uses no network in a dry run, or if no attempt was pushed. */
    RemoteBranchCleaner(Repo repo, Caller caller, boolean dryRun) {
        this.git = repo.gitAtRoot(caller);
        this.remotes = new RemoteBranches(git);
        this.dryRun = dryRun;
        List<String> all = remotes.remotes();
        for (String remote : all) {
            for (String name : git.refs().namesUnder(RemoteBranches.trackingRef(remote, AttemptNames.BRANCH_PREFIX))) {
                repo.store()
                        .read(tx -> tx.attempts().named(name))
                        .ifPresent(attempt -> add(attempt, remote, attempt.branch(), all));
            }
        }
        for (String id : repo.store().read(tx -> tx.links().published())) {
            repo.store()
                    .read(tx -> tx.links().publication(id))
                    .filter(place -> !place.joined() && all.contains(place.remote()))
                    .ifPresent(place -> add(repo.attempt(id), place.remote(), place.branch(), all));
        }
        if (!dryRun) {
            pushed.stream()
                    .map(branch -> List.of(branch.home(), branch.target()))
                    .distinct()
                    .forEach(pair -> {
                        caller.user().progress("fetching %s from %s".formatted(pair.get(1), pair.get(0)));
                        remotes.fetch(pair.get(0), pair.get(1))
                                .ifPresent(complaint -> caller.user()
                                        .warn(RemoteErrors.of("fetch from", pair.get(0), complaint)
                                                .getMessage()));
                    });
        }
    }

    List<Item> deleteMerged(Predicate<Attempt> closed) {
        return pushed.stream()
                .filter(branch -> closed.test(branch.attempt()))
                .flatMap(branch -> git
                        .refs()
                        .resolve(RemoteBranches.trackingRef(branch.remote(), branch.branch()))
                        .map(tip -> delete(branch, tip))
                        .stream())
                .toList();
    }

    private void add(Attempt attempt, String remote, String branch, List<String> all) {
        String target = attempt.baseRefName();
        if (target != null
                && git.refs()
                        .resolve(RemoteBranches.trackingRef(remote, branch))
                        .isPresent()) {
            String home = git.config("branch." + target + ".remote")
                    .filter(all::contains)
                    .orElse(remote);
            pushed.add(new Pushed(attempt, remote, branch, home, target));
        }
    }

    private Item delete(Pushed branch, String tip) {
        String name = branch.remote() + "/" + branch.branch();
        if (new LandedDetector(git)
                .findCommit(RemoteBranches.trackingRef(branch.home(), branch.target()), tip)
                .isEmpty()) {
            return new Item(name, branch.attempt().id(), "keep", "not merged on " + branch.home());
        }
        Optional<String> complaint = dryRun ? Optional.empty() : remotes.delete(branch.remote(), branch.branch(), tip);
        return new Item(
                name,
                branch.attempt().id(),
                complaint.isEmpty() ? "delete_remote" : "keep",
                complaint.orElse("merged on " + branch.home()));
    }
}
