package dev.ait.daemon.swarm.work;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.notes.HandoffNotes;
import dev.ait.daemon.repo.store.SubtaskTable;
import dev.ait.daemon.repo.store.SwarmTable;
import dev.ait.daemon.repo.store.TurnTable;
import dev.ait.daemon.swarm.turn.SubtaskEndedException;
import dev.ait.daemon.swarm.turn.SubtaskTurns;
import dev.ait.daemon.swarm.turn.UnattendedChannel;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReviewRound;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Passes an attempt between its maker and a checker, using hand-off notes, until a commit is approved or the round
 * limit is reached.
 */
public final class ReviewLoop {
    /** The checker name recorded for a round that failed ait's own checks before any agent reviewed it. */
    static final String AUTOMATIC = "ait";

    public static final String ANCHORS = "refs/ait/anchors/";

    private final Repo repo;
    private final SubtaskTurns turns;
    private final SwarmAttempts attempts;
    private final Devlog devlog;

    public ReviewLoop(Repo repo, SubtaskTurns turns, SwarmAttempts attempts, Devlog devlog) {
        this.repo = repo;
        this.turns = turns;
        this.attempts = attempts;
        this.devlog = devlog;
    }

    /**
     * Creates an empty commit that carries the [TASK] hand-off note. The attempt's branch is moved to it only if the
     * branch has no work yet and will be squashed.
     */
    void anchor(Caller caller, SwarmTable.Row swarm, SubtaskTable.Row task, String attemptId) {
        Git git = repo.git(caller);
        repo.withAttempt(attemptId, attempt -> {
            if (git.refs().resolve(ANCHORS + attemptId).isEmpty()) {
                String base = attempt.baseRefOid();
                String anchor =
                        git.trees().hiddenCommit(git.trees().of(base), List.of(base), "Begin " + attempt.name());
                new HandoffNotes(git).append(anchor, "[TASK] " + task.step().task());
                if (swarm.kind() == Swarm.Kind.REVIEW && !task.step().role().equals(SubtaskWorker.EXISTING_ROLE)) {
                    Git.in(attempt.workspace(), caller).commitWriter().resetSoft(anchor);
                }
                git.refs().move(ANCHORS + attemptId, null, anchor, "ait: anchor");
            }
            return true;
        });
    }

    /**
     * Returns on approval, and otherwise throws {@link SubtaskEndedException}.
     *
     * @param precheck finds a problem with a commit that fails the round without asking the checker
     */
    void run(
            Caller caller,
            SwarmTable.Row swarm,
            SubtaskTable.Row task,
            String attemptId,
            String firstAnswer,
            Function<String, Optional<String>> precheck) {
        String answer = firstAnswer;
        List<ReviewRound> rounds = rounds(swarm, attemptId);
        boolean resumed = !rounds.isEmpty();
        // After a restart, continue from the last stored round.
        for (int number = Math.max(1, rounds.size()); ; number++) {
            ReviewRound round = round(caller, swarm, task, attemptId, number, answer, precheck);
            SubtaskTurns.Key revision = new SubtaskTurns.Key(task, SubtaskTurns.Purpose.REVISE, number);
            if (resumed
                    && turns.find(revision).isEmpty()
                    && !round.commit().equals(repo.attempt(attemptId).headOid())) {
                // The user has worked on it since, which earns it one more round.
                resumed = false;
                continue;
            }
            resumed = false;
            if (round.verdict() == ReviewRound.Verdict.APPROVED) {
                devlog.addTranscript(caller, repo.attempt(attemptId), task, rounds(swarm, attemptId));
                return;
            }
            boolean unclear = round.verdict() == ReviewRound.Verdict.UNCLEAR;
            if (number >= swarm.options().maxRounds()
                    || (unclear
                            && number > 1
                            && rounds(swarm, attemptId).get(number - 2).verdict() == ReviewRound.Verdict.UNCLEAR)) {
                throw new SubtaskEndedException(
                        Subtask.State.UNAPPROVED,
                        "not approved after %s: %s"
                                .formatted(Texts.count(number, "round"), Texts.firstLine(round.feedback())));
            }
            if (!unclear) {
                setState(task, Subtask.State.WORKING);
                answer = turns.run(
                        caller, swarm.options(), revision, attemptId, () -> SwarmPrompts.revise(task.step(), round));
            }
        }
    }

    /** Runs one more round, for a commit that was made to repair a merge. */
    public void reviewAgain(
            Caller caller, SwarmTable.Row swarm, SubtaskTable.Row task, String attemptId, String answer) {
        try {
            ReviewRound round = round(
                    caller,
                    swarm,
                    task,
                    attemptId,
                    rounds(swarm, attemptId).size() + 1,
                    answer,
                    commit -> Optional.empty());
            if (round.verdict() == ReviewRound.Verdict.APPROVED) {
                devlog.addTranscript(caller, repo.attempt(attemptId), task, rounds(swarm, attemptId));
            }
        } finally {
            repo.store().update(tx -> tx.subtasks().setState(task, task.state(), task.reason()));
        }
    }

    private ReviewRound round(
            Caller caller,
            SwarmTable.Row swarm,
            SubtaskTable.Row task,
            String attemptId,
            int number,
            String answer,
            Function<String, Optional<String>> precheck) {
        if (rounds(swarm, attemptId).size() < number) {
            String commit = repo.attempt(attemptId).headOid();
            Optional<String> problem = precheck.apply(commit);
            ReviewRound opened = openRound(
                    caller,
                    swarm,
                    attemptId,
                    number,
                    commit,
                    answer,
                    problem.isPresent()
                            ? AUTOMATIC
                            : requireNonNull(swarm.options().checker()));
            problem.ifPresent(text ->
                    close(caller, swarm, opened, new HandoffTags.Decision(ReviewRound.Verdict.REVISE, text), false));
        }
        ReviewRound round = rounds(swarm, attemptId).get(number - 1);
        if (round.verdict() == null) {
            setState(task, Subtask.State.REVIEWING);
            askChecker(caller, swarm, task, round);
        }
        return rounds(swarm, attemptId).get(number - 1);
    }

    /**
     * Opens a round. The maker's own [REVIEW] note is kept, and ait appends one if there is none or it does not name
     * the commit.
     */
    private ReviewRound openRound(
            Caller caller,
            SwarmTable.Row swarm,
            String attemptId,
            int number,
            String commit,
            String answer,
            String checker) {
        HandoffNotes notes = new HandoffNotes(repo.git(caller));
        boolean again = rounds(swarm, attemptId).stream()
                .anyMatch(earlier -> earlier.commit().equals(commit));
        Optional<String> noted = again
                ? Optional.empty()
                : HandoffTags.request(notes.read(commit)).map(repo.redactor(caller)::redact);
        String naming = "Evaluate commit " + commit;
        String request = noted.or(() -> HandoffTags.request(answer))
                .map(text -> text.contains(commit.substring(0, 7)) ? text : naming + ": " + text)
                .orElse(naming);
        if (!noted.equals(Optional.of(request))) {
            notes.append(commit, "[REVIEW] " + (noted.isPresent() ? naming : request));
        }
        ReviewRound round =
                new ReviewRound(attemptId, number, commit, checker, request, null, "", repo.timestamp(), null);
        String before = repo.redactor(caller).redact(notes.read(commit));
        repo.store().update(tx -> tx.reviews().open(swarm.id(), round, before));
        return round;
    }

    private void askChecker(Caller caller, SwarmTable.Row swarm, SubtaskTable.Row task, ReviewRound round) {
        SubtaskTurns.Key key = new SubtaskTurns.Key(task, SubtaskTurns.Purpose.REVIEW, round.round());
        String checkerAttempt = turns.find(key).map(TurnTable.Row::attemptId).orElseGet(() -> {
            String prompt = repo.redactor(caller).redact(prompt(caller, swarm, task, round));
            return attempts.create(
                    caller,
                    swarm,
                    round.checker() + Attempt.CHECKER_SUFFIX,
                    "review " + repo.attempt(round.attemptId()).name(),
                    round.commit(),
                    (tx, id) -> tx.turns().insert(key.id(), id, round.checker(), prompt));
        });
        String answer;
        try {
            answer = turns.await(caller, swarm.options(), key);
        } catch (SubtaskEndedException ended) {
            close(caller, swarm, round, new HandoffTags.Decision(ReviewRound.Verdict.UNCLEAR, ended.reason()), false);
            throw new SubtaskEndedException(Subtask.State.UNAPPROVED, "no verdict: " + ended.reason());
        } finally {
            Log.failures(
                    "remove a checker's worktree",
                    () -> attempts.discard(UnattendedChannel.of(caller, () -> false), checkerAttempt));
        }
        Optional<HandoffTags.Decision> noted = HandoffTags.verdict(addedToNote(caller, swarm, round));
        Optional<HandoffTags.Decision> answered = HandoffTags.verdict(answer);
        boolean disagree = noted.isPresent()
                && answered.isPresent()
                && noted.get().verdict() != answered.get().verdict();
        HandoffTags.Decision decision = disagree
                ? new HandoffTags.Decision(ReviewRound.Verdict.UNCLEAR, "the checker's note and its answer disagree")
                : noted.or(() -> answered)
                        .orElse(new HandoffTags.Decision(ReviewRound.Verdict.UNCLEAR, "the checker gave no verdict"));
        close(caller, swarm, round, decision, noted.isPresent());
    }

    /**
     * The text added to the hand-off note since the round opened. Earlier text is ignored because the maker may have
     * written it, and a maker must not approve its own work.
     */
    private String addedToNote(Caller caller, SwarmTable.Row swarm, ReviewRound round) {
        String before = repo.store().read(tx -> tx.reviews().noteBefore(swarm.id(), round));
        String now = repo.redactor(caller).redact(new HandoffNotes(repo.git(caller)).read(round.commit()));
        Set<String> old = before.lines().collect(Collectors.toSet());
        return now.startsWith(before)
                ? now.substring(before.length())
                : now.lines().filter(line -> !old.contains(line)).collect(Collectors.joining("\n"));
    }

    private void close(
            Caller caller, SwarmTable.Row swarm, ReviewRound round, HandoffTags.Decision decision, boolean noted) {
        if (!noted && decision.verdict() != ReviewRound.Verdict.UNCLEAR) {
            new HandoffNotes(repo.git(caller))
                    .append(
                            round.commit(),
                            "[%s] Commit %s: %s".formatted(decision.verdict(), round.commit(), decision.feedback()));
        }
        repo.store().update(tx -> tx.reviews().close(swarm.id(), round, decision.verdict(), decision.feedback()));
    }

    private String prompt(Caller caller, SwarmTable.Row swarm, SubtaskTable.Row task, ReviewRound round) {
        String base = repo.attempt(round.attemptId()).baseRefOid();
        ByteArrayOutputStream patch = new ByteArrayOutputStream();
        repo.git(caller).trees().writePatch(base, round.commit(), List.of(), patch);
        return SwarmPrompts.review(
                task.step().task(),
                round,
                rounds(swarm, round.attemptId()),
                repo.store().read(tx -> tx.checks().ownVersions(round.attemptId())),
                base,
                patch.toString(UTF_8));
    }

    private List<ReviewRound> rounds(SwarmTable.Row swarm, String attemptId) {
        return repo.store().read(tx -> tx.reviews().of(swarm.id(), attemptId));
    }

    private void setState(SubtaskTable.Row task, Subtask.State state) {
        repo.store().update(tx -> tx.subtasks().setState(task, state, null));
    }
}
