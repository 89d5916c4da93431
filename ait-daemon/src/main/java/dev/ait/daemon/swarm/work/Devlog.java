package dev.ait.daemon.swarm.work;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.attempt.promote.BranchMover;
import dev.ait.daemon.attempt.promote.LocalChanges;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RefChange;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.TreeEdits;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReviewRound;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes approved plans and review transcripts to the orphan branch {@code devlog}. It never pushes the branch. */
public final class Devlog {
    private static final String REF = Refs.HEADS + "devlog";
    private static final int MAX_RACES = 3;
    private static final Pattern FRONT_MATTER = Pattern.compile("---\\R(.*?)\\R---(?:\\R|$)", Pattern.DOTALL);

    private final Repo repo;
    private final BranchMover mover;

    public Devlog(Repo repo, BranchMover mover) {
        this.repo = repo;
        this.mover = mover;
    }

    public static String planPath(String swarmName) {
        return "plans/plan-%s.md".formatted(swarmName);
    }

    /** Reads the swarm's plan from a commit. */
    Optional<String> plan(Caller caller, String commit, String swarmName) {
        return repo.git(caller).trees().read(commit, planPath(swarmName)).map(bytes -> new String(bytes, UTF_8));
    }

    /** Why the commit's plan is not ready for review, or empty if it is. */
    Optional<String> planProblem(Caller caller, String commit, String swarmName) {
        Optional<String> plan = plan(caller, commit, swarmName);
        if (plan.isEmpty()) {
            return Optional.of("there is no " + planPath(swarmName));
        }
        Matcher matter = FRONT_MATTER.matcher(plan.get());
        List<String> lines = matter.lookingAt() ? matter.group(1).lines().toList() : List.of();
        List<String> missing = Stream.of("title", "task_id", "date")
                .filter(key -> lines.stream().noneMatch(line -> line.matches(key + ": +\\S.*")))
                .toList();
        return missing.isEmpty()
                ? Optional.empty()
                : Optional.of("%s must begin with YAML front matter that has: %s"
                        .formatted(planPath(swarmName), Texts.some(missing)));
    }

    void addPlan(Caller caller, Attempt attempt, String swarmName) {
        add(
                caller,
                attempt,
                planPath(swarmName),
                plan(caller, attempt.headOid(), swarmName).orElseThrow(),
                "Add the plan for " + swarmName);
    }

    void addTranscript(Caller caller, Attempt attempt, SubtaskTable.Row task, List<ReviewRound> rounds) {
        StringBuilder text = new StringBuilder("# %s\n\nAttempt %s (%s), made by %s.\n\n[TASK] %s\n"
                .formatted(
                        Texts.firstLine(task.step().task()),
                        attempt.name(),
                        attempt.id(),
                        task.agent(),
                        task.step().task()));
        for (ReviewRound round : rounds) {
            text.append("\n## Round %d, commit %s\n\n[REVIEW] %s\n\nChecked by %s:\n\n[%s] %s\n"
                    .formatted(
                            round.round(),
                            round.commit(),
                            round.request(),
                            round.checker(),
                            round.verdict(),
                            round.feedback()));
        }
        add(
                caller,
                attempt,
                "transcripts/history-%s.md".formatted(attempt.name()),
                text.toString(),
                "Add the transcript of " + attempt.name());
    }

    /**
     * Commits one file. The branch is moved in the same way as for a promotion, since the user may have it checked out.
     */
    private synchronized void add(Caller caller, Attempt attempt, String path, String content, String message) {
        Git git = repo.git(caller);
        for (int race = 0; race < MAX_RACES; race++) {
            Optional<String> tip = git.refs().resolve(REF);
            String tree = new TreeEdits(git)
                    .withFile(tip.orElse(null), path, repo.redactor(caller).redact(content));
            if (tip.map(git.trees()::of).equals(Optional.of(tree))
                    || mover.move(
                            caller,
                            attempt,
                            new RefChange(
                                    REF,
                                    tip.orElse(null),
                                    git.trees().hiddenCommit(tree, tip.stream().toList(), message)),
                            LocalChanges.STOP_THE_MOVE)) {
                return;
            }
        }
        throw new AitException(ErrorCode.BUSY, "the devlog branch keeps moving");
    }
}
