package dev.ait.daemon.attempt.promote;

import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.WorkingTreeState;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lands several attempts with one move of the branch, and as one entry of the history. The branch never points at the
 * commits in between, which nobody may have checked.
 */
public final class BatchPromoter {
    private final Repo repo;
    private final Promoter promoter;
    private final Rebaser rebaser;
    private final RewriteTransaction reworks;
    private final BranchMover landing;
    private final UndoRecorder recorder;

    /** {@code tree} is what the branch is to hold with this attempt and all ahead of it. */
    public record Car(
            String attemptId, String tree, @Nullable String message) {}

    /** The branch, and the tip that the cars' trees were worked out on. */
    public record Route(String branch, String tip, PromoteStrategy strategy) {
        String ref() {
            return Refs.HEADS + branch;
        }
    }

    /** Unless it is {@code Arrived}, the branch and every attempt are as they were. */
    public sealed interface Outcome {
        record Arrived() implements Outcome {}

        record Overtaken() implements Outcome {}

        record Refused(String attemptId, String reason) implements Outcome {}
    }

    /** Unwinds the rewrites of the cars ahead. */
    private static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1L;
        private final transient Outcome outcome;

        Stop(Outcome outcome) {
            super(null, null, false, false);
            this.outcome = outcome;
        }
    }

    public BatchPromoter(
            Repo repo,
            Promoter promoter,
            Rebaser rebaser,
            RewriteTransaction reworks,
            BranchMover landing,
            UndoRecorder recorder) {
        this.repo = repo;
        this.promoter = promoter;
        this.rebaser = rebaser;
        this.reworks = reworks;
        this.landing = landing;
        this.recorder = recorder;
    }

    /** The caller has checked the last car's tree, so {@code pre_merge} does not run here. */
    public Outcome land(Caller caller, List<Car> cars, Route route, String summary) {
        List<String> ids = cars.stream().map(Car::attemptId).toList();
        TargetBranch target = new TargetBranch(route.branch(), route.tip());
        try {
            repo.withAttempts(ids, () -> {
                landing.requireClear(
                        caller,
                        route.ref(),
                        route.tip(),
                        cars.get(cars.size() - 1).tree());
                ids.forEach(id -> rebaser.ready(caller, repo.attempt(id)));
                recorder.record(caller, "promote", summary, ids, () -> {
                    Set<String> dirty = ids.stream()
                            .filter(id -> isDirty(caller, repo.attempt(id)))
                            .collect(Collectors.toSet());
                    couple(caller, cars, route, new ArrayList<>());
                    ids.forEach(
                            id -> promoter.afterLanding(caller, repo.attempt(id), target, false, dirty.contains(id)));
                });
                return true;
            });
        } catch (Stop stop) {
            return stop.outcome;
        }
        promoter.runPostMerge(caller, ids.get(ids.size() - 1), target);
        return new Outcome.Arrived();
    }

    /** Puts an attempt at another base and head, with these files. {@code ait undo} brings its old commits back. */
    public void restack(Caller caller, String attemptId, String base, String head, String files) {
        repo.withAttempt(attemptId, found -> {
            Attempt attempt = rebaser.ready(caller, found);
            recorder.record(
                    caller,
                    "rebase",
                    "rebase %s for the merge queue".formatted(attempt.name()),
                    List.of(attemptId),
                    () -> {
                        AttemptFiles.of(repo, caller, attempt, true).moveTo(WorkingTreeState.clean(files));
                        Git.in(attempt.workspace(), caller).committing().pointAt(head);
                        repo.store()
                                .update(tx -> tx.attempt(attemptId)
                                        .base(base, attempt.baseRefName())
                                        .save());
                        reworks.observe(caller, attemptId);
                    });
            return true;
        });
    }

    /** Each rewrite stays open around those behind it and the move, so that all stand or none does. */
    private void couple(Caller caller, List<Car> cars, Route route, List<String> heads) {
        String onto = heads.isEmpty() ? route.tip() : heads.get(heads.size() - 1);
        if (heads.size() == cars.size()) {
            arrive(caller, cars, route, heads, onto);
            return;
        }
        Car car = cars.get(heads.size());
        reworks.attempt(caller, repo.attempt(car.attemptId()), () -> {
            heads.add(shape(caller, car, route, onto));
            couple(caller, cars, route, heads);
        });
    }

    private String shape(Caller caller, Car car, Route route, String onto) {
        Git git = repo.git(caller);
        if (git.trees().of(onto).equals(car.tree())) {
            return onto;
        }
        Attempt attempt = repo.attempt(car.attemptId());
        try {
            if (!git.history().contains(onto, attempt.baseRefOid())) {
                attempt = rebaser.replay(caller, attempt, onto, route.branch());
            }
            attempt = promoter.shape(
                    caller, attempt, new TargetBranch(route.branch(), onto), onto, route.strategy(), car.message());
        } catch (AitException e) {
            throw new Stop(new Outcome.Refused(car.attemptId(), e.getMessage()));
        }
        if (!git.trees().of(attempt.headOid()).equals(car.tree())) {
            throw new Stop(new Outcome.Refused(car.attemptId(), "its commits do not give the files that were checked"));
        }
        return attempt.headOid();
    }

    private void arrive(Caller caller, List<Car> cars, Route route, List<String> heads, String last) {
        Attempt mover = repo.attempt(cars.get(cars.size() - 1).attemptId());
        Map<String, String> promoted = new LinkedHashMap<>();
        IntStream.range(0, cars.size()).forEach(i -> promoted.put(cars.get(i).attemptId(), heads.get(i)));
        if (last.equals(route.tip())) {
            repo.store()
                    .update(tx -> promoted.forEach((id, oid) -> BranchMover.recordPromotion(tx, id, route.ref(), oid)));
        } else if (!landing.move(caller, mover, route.ref(), route.tip(), last, promoted)) {
            throw new Stop(new Outcome.Overtaken());
        }
    }

    private boolean isDirty(Caller caller, Attempt attempt) {
        return !AttemptFiles.of(repo, caller, attempt, true)
                .snapshot()
                .equals(repo.git(caller).trees().of(attempt.headOid()));
    }
}
