package dev.ait.daemon.attempt;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.store.CheckpointTable;
import dev.ait.daemon.repo.store.EventLookup;
import dev.ait.daemon.repo.store.EvidenceTable;
import dev.ait.daemon.repo.store.LinkTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.TimelineEntry;
import dev.ait.schema.wire.EventPayload;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the turns in which an agent changed files, and sums each up in a line, for names and commit messages. */
final class WritingTurns {
    private static final int MAX_SUBJECT = 72;
    private static final int MAX_LINE = 120;
    private static final int MAX_NAMED_FILES = 3;

    private WritingTurns() {}

    private static final class Turn {
        final String id;
        final String prompt;
        final long startMs;
        final Set<String> files = new LinkedHashSet<>();
        String answer = "";
        long firstCommandMs = Long.MAX_VALUE;

        Turn(String id, String prompt, long startMs) {
            this.startMs = startMs;
            this.id = id;
            this.prompt = prompt;
        }
    }

    /**
     * The message for a commit of what the agent wrote since the last one: the first such turn as the subject, and the
     * others as a list. Empty if the user or a swarm gave the work its title, or if no turn is known to have written.
     */
    static Optional<String> commitMessage(Transaction tx, Attempt attempt, String headTree) {
        boolean titled = !tx.intents().isUntitled(attempt.intentId())
                || tx.subtasks().ofAttempt(attempt.id()).isPresent();
        // Once the work has been pushed, a commit has the title already.
        if (titled
                && tx.links()
                        .publication(attempt.id())
                        .map(LinkTable.Publication::pushedOid)
                        .isEmpty()) {
            return Optional.empty();
        }
        List<CheckpointTable.Checkpoint> chain = tx.checkpoints().of(attempt.id());
        // The agent's own commits are not in the timeline.
        int committed =
                chain.stream().map(CheckpointTable.Checkpoint::treeOid).toList().lastIndexOf(headTree);
        long since = tx.eventLookup().last(1, attempt.id(), 0, Long.MAX_VALUE, Observation.Kind.COMMITTED).stream()
                .mapToLong(EventLookup.Event::atMs)
                .findFirst()
                .orElse(Long.MIN_VALUE);
        List<String> lines = summaries(
                tx,
                attempt.id(),
                chain,
                committed < 0 ? since : Math.max(since, chain.get(committed).atMs()));
        return lines.stream()
                .findFirst()
                .map(first -> (Texts.clip(first, MAX_SUBJECT)
                                + lines.stream()
                                        .skip(1)
                                        .map(line -> "- " + line)
                                        .collect(Collectors.joining("\n", "\n\n", "")))
                        .strip());
    }

    /** One line for each turn that wrote after {@code sinceMs}, oldest first. */
    static List<String> summaries(
            Transaction tx, String attemptId, List<CheckpointTable.Checkpoint> chain, long sinceMs) {
        boolean inPlace = tx.attempts().get(attemptId).isInPlace();
        List<Turn> turns = turns(tx, attemptId, sinceMs);
        Set<Turn> writers = writers(
                turns,
                chain.stream()
                        .filter(checkpoint -> checkpoint.atMs() > sinceMs && mayBeAgents(checkpoint, inPlace))
                        .toList());
        List<String> lines = new ArrayList<>();
        String lastRequest = null;
        for (Turn turn : turns) {
            Optional<String> request = TurnWording.ofPrompt(turn.prompt);
            if (writers.contains(turn) && (request.isPresent() || lines.isEmpty())) {
                // A first prompt follows up on nothing, so it stands as it is.
                String fallback = requireNonNullElse(lastRequest, Texts.firstLine(turn.prompt));
                lines.add(request.or(() -> turn.id.equals(turns.get(0).id) && !turn.prompt.startsWith("/")
                                ? Optional.empty()
                                : describe(turn))
                        .orElse(fallback));
            }
            lastRequest = request.orElse(lastRequest);
        }
        return lines.stream()
                .filter(line -> !line.isEmpty())
                .map(line -> Texts.clip(line, MAX_LINE))
                .distinct()
                .toList();
    }

    /** A description needs less proof than blame does. In the user's own checkout, though, anything may write. */
    private static boolean mayBeAgents(CheckpointTable.Checkpoint checkpoint, boolean inPlace) {
        Blame.Origin author = checkpoint.credit().author();
        return author == Blame.Origin.AGENT
                || (author == Blame.Origin.UNKNOWN && checkpoint.cause() == null && !inPlace);
    }

    /** A checkpoint that names no prompt goes to the turns that reported an edit, or else to the last that ran a command. */
    private static Set<Turn> writers(List<Turn> turns, List<CheckpointTable.Checkpoint> checkpoints) {
        Set<Turn> writers = new HashSet<>();
        for (CheckpointTable.Checkpoint checkpoint : checkpoints) {
            String promptId = checkpoint.credit().promptId();
            if (promptId != null) {
                turns.stream().filter(turn -> turn.id.equals(promptId)).forEach(writers::add);
            } else {
                turns.stream().filter(turn -> !turn.files.isEmpty()).forEach(writers::add);
                turns.stream()
                        .filter(turn -> turn.firstCommandMs <= checkpoint.atMs()
                                || (!turn.files.isEmpty() && turn.startMs <= checkpoint.atMs()))
                        .reduce((earlier, later) -> later)
                        .ifPresent(writers::add);
            }
        }
        return writers;
    }

    /** For a prompt such as "yes, do that": what the agent says it did, or else the files that it edited. */
    private static Optional<String> describe(Turn turn) {
        List<String> names = turn.files.stream()
                .map(path -> path.substring(path.lastIndexOf('/') + 1))
                .distinct()
                .toList();
        return TurnWording.ofAnswer(turn.answer)
                .or(() -> names.stream()
                        .findFirst()
                        .map(first -> "Update "
                                + (names.size() <= MAX_NAMED_FILES
                                        ? String.join(", ", names)
                                        : first + " and " + Texts.count(names.size() - 1L, "other file"))));
    }

    private static List<Turn> turns(Transaction tx, String attemptId, long sinceMs) {
        List<Turn> turns = new ArrayList<>();
        for (EvidenceTable.Timed event : tx.evidence().events(attemptId)) {
            TimelineEntry entry = event.entry();
            String text = requireNonNullElse(entry.text(), "");
            if (entry.kind().equals(Observation.Kind.PROMPT.text())) {
                turns.add(new Turn(event.id(), text, event.atMs()));
            } else if (!turns.isEmpty() && entry.kind().equals(Observation.Kind.ANSWER.text())) {
                turns.get(turns.size() - 1).answer = text;
            } else if (!turns.isEmpty()
                    && event.atMs() > sinceMs
                    && EventPayload.Category.COMMAND.text().equals(entry.category())) {
                Turn turn = turns.get(turns.size() - 1);
                turn.firstCommandMs = Math.min(turn.firstCommandMs, event.atMs());
            } else if (!turns.isEmpty() && event.atMs() > sinceMs && !Boolean.FALSE.equals(entry.success())) {
                entry.files().stream()
                        .filter(file -> file.access() == EventPayload.Access.WRITE
                                && !file.path().startsWith("/"))
                        .forEach(file -> turns.get(turns.size() - 1).files.add(file.path()));
            }
        }
        return turns;
    }
}
