package dev.ait.daemon.memory.index;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.MemoryNoteTable;
import dev.ait.daemon.repo.store.MemoryNoteTable.Anchor;
import dev.ait.daemon.repo.store.MemoryNoteTable.Entry;
import dev.ait.daemon.repo.store.MemoryNoteTable.Kind;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.Check;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Gate;
import dev.ait.schema.result.ReviewRound;
import dev.ait.schema.result.Standing;
import dev.ait.schema.result.TimelineEntry;
import dev.ait.schema.result.VerifiedStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Composes an attempt's memory note from its record, without running git. */
public final class AttemptMemoryWriter {
    public static final String TOPIC = "attempt-memory";
    private static final int MAX_FILES = 200;
    private static final int MAX_SUMMARY = 700;
    private static final int MAX_REASON = 300;
    private static final int MAX_LISTED = 3;
    private static final int MAX_PROMPTS = 16 * 1024;
    private static final int MAX_TRANSCRIPT = 128 * 1024;

    private final Repo repo;
    private final AttemptReader reader;

    public AttemptMemoryWriter(Repo repo, AttemptReader reader) {
        this.repo = repo;
        this.reader = reader;
    }

    public static Standing standing(Transaction tx, Attempt attempt) {
        return switch (attempt.verifiedStatus()) {
            case PROMOTED -> Standing.SETTLED;
            case FAILED, DISCARDED -> Standing.DROPPED;
            case PENDING, SUCCEEDED ->
                tx.notes().sources().promotionUndone(attempt.id(), lastStart(tx, attempt))
                        ? Standing.DROPPED
                        : Standing.OPEN;
        };
    }

    MemoryDraft compose(String attemptId, MemoryRules policy) {
        AttemptDetail detail = reader.detail(attemptId);
        Attempt attempt = detail.attempt();
        Standing standing = repo.store().read(tx -> standing(tx, attempt));
        List<TimelineEntry> timeline = repo.store().read(tx -> tx.evidence().timeline(attemptId));
        Set<String> turnCommands = repo.store()
                .read(tx -> tx.runs().of(attemptId).stream()
                        .filter(run -> tx.turns().ofRun(run.id()).isPresent())
                        .map(RunTable.Run::command)
                        .collect(Collectors.toSet()));
        // The command line of an agent without hooks is a tool call, and has all of the prompt that ait wrote.
        timeline = timeline.stream()
                .filter(entry -> entry.text() == null || !turnCommands.contains(entry.text()))
                .toList();
        String output = Disk.read(repo.layout().trace(attemptId)).orElse("");
        Optional<SubtaskWords> subtask = repo.store().read(tx -> SubtaskWords.of(tx, attempt));
        String title = subtask.map(SubtaskWords::title).orElse(attempt.intentTitle());
        String prompts = prompts(detail, subtask);
        String transcript =
                String.join("\n", texts(timeline, "answer")) + "\n" + String.join("\n", texts(timeline, "tool")) + "\n"
                        + subtask.map(words -> words.withoutPrompts(output)).orElse(output);
        boolean excluded = policy.excludesTranscript(prompts + "\n" + transcript);
        List<String> files = detail.files(FileKind.CHANGED).stream()
                .filter(path -> !policy.excludesPath(path))
                .toList();

        List<String> outcome = new ArrayList<>();
        if (!excluded) {
            last(texts(timeline, "answer"), 1).forEach(answer -> outcome.add("Summary: " + brief(answer, MAX_SUMMARY)));
            outcome.addAll(failures(detail, timeline, output));
            last(repo.store().read(tx -> tx.notes().sources().verdicts(attemptId)), MAX_LISTED)
                    .forEach(review -> outcome.add("Checker %s, %s: %s"
                            .formatted(review.checker(), review.verdict(), brief(review.feedback(), MAX_REASON))));
        }
        List<String> lines = new ArrayList<>(List.of(title, status(detail, standing)));
        if (!title.equals(attempt.intentTitle())) {
            lines.add("Part of: " + attempt.intentTitle());
        }
        lines.addAll(excluded ? List.of("Summary: " + MemoryRules.EXCLUDED) : outcome);
        if (!files.isEmpty()) {
            lines.add("Files: " + Texts.some(files));
        }
        last(detail.commits(), MAX_LISTED)
                .forEach(commit -> lines.add(
                        "Commit: " + commit.commitOid().substring(0, 8) + " " + brief(commit.subject(), MAX_REASON)));

        Set<String> words = new LinkedHashSet<>();
        // The labels are not indexed, because every note has them.
        outcome.forEach(line -> words.add(line.substring(line.indexOf(':') + 1)));
        words.add(subtask.map(SubtaskWords::task)
                .orElseGet(() -> requireNonNullElse(
                        repo.store()
                                .read(tx -> tx.intents().get(attempt.intentId()))
                                .description(),
                        "")));
        words.add(excluded ? "" : Texts.clip(prompts, MAX_PROMPTS));
        if (subtask.filter(SubtaskWords::isPlan).isEmpty()) {
            detail.commits().forEach(commit -> words.add(commit.subject()));
        }
        words.remove(title);
        String names = Stream.concat(
                        Stream.of(attempt.id(), attempt.name(), attempt.agentId(), attempt.intentTitle()),
                        detail.commits().stream()
                                .flatMap(commit -> Stream.of(
                                        commit.commitOid(),
                                        commit.commitOid().substring(0, 7),
                                        commit.commitOid().substring(0, 8))))
                .collect(Collectors.joining(" "));
        MemoryNoteTable.Note note = new MemoryNoteTable.Note(
                attemptId,
                TOPIC,
                String.join("\n", lines),
                TOPIC + ":" + attemptId,
                attempt.startedAt(),
                requireNonNullElse(attempt.endedAt(), attempt.startedAt()),
                true);
        return MemoryDraft.of(
                new Entry(note, Kind.ATTEMPT, title, standing, attemptId, anchor(attempt, files)),
                title,
                String.join("\n", words),
                names + "\n" + (excluded ? "" : headAndTail(transcript)));
    }

    private String prompts(AttemptDetail detail, Optional<SubtaskWords> subtask) {
        Set<String> prompts = new LinkedHashSet<>(detail.evidenceSummary().prompts());
        repo.store().read(tx -> tx.runs().of(detail.attempt().id())).stream()
                .map(RunTable.Run::prompt)
                .filter(Objects::nonNull)
                .forEach(prompts::add);
        return prompts.stream()
                .map(prompt -> subtask.map(words -> words.usersWords(prompt)).orElse(prompt))
                .distinct()
                .collect(Collectors.joining("\n"));
    }

    /**
     * The files and commit that the note is about. For work that has not landed, that is the commit it started from.
     */
    private static Anchor anchor(Attempt attempt, List<String> files) {
        List<String> some = files.stream().limit(MAX_FILES).toList();
        return attempt.verifiedStatus() == VerifiedStatus.PROMOTED
                ? new Anchor(
                        some,
                        requireNonNullElse(attempt.resultPromotionOid(), attempt.headOid()),
                        attempt.resultPromotionRef())
                : new Anchor(some, attempt.baseRefOid(), attempt.baseRefName());
    }

    private static String status(AttemptDetail detail, Standing standing) {
        Attempt attempt = detail.attempt();
        boolean undone = standing == Standing.DROPPED
                && attempt.verifiedStatus() != VerifiedStatus.FAILED
                && attempt.verifiedStatus() != VerifiedStatus.DISCARDED;
        Optional<String> doubt = standing == Standing.DROPPED ? Optional.empty() : doubt(detail);
        String state = doubt.isPresent() && attempt.verifiedStatus() == VerifiedStatus.SUCCEEDED
                ? "finished"
                : attempt.verifiedStatus().text();
        return "Status: %s%s (attempt %s by %s, confidence %s)"
                .formatted(
                        undone ? "promoted, then undone" : state,
                        doubt.map(reason -> ", but " + reason).orElse(""),
                        attempt.name(),
                        attempt.agentId(),
                        doubt.isPresent() ? "low" : detail.outcome().confidence());
    }

    /** What speaks against work that ended well by its own account. It names no command or feedback, which the policy may exclude. */
    private static Optional<String> doubt(AttemptDetail detail) {
        Gate gate = detail.gate();
        if (gate != null && !gate.ownVersions().isEmpty()) {
            return Optional.of("it passes only with its own version of the checks");
        }
        if (!failedChecks(detail).isEmpty()) {
            return Optional.of("a check failed");
        }
        if (gate != null && gate.verdict() == ReviewRound.Verdict.REVISE && !gate.verdictIsStale()) {
            return Optional.of("its checker rejected it");
        }
        return gate == null || gate.overrides().isEmpty()
                ? Optional.empty()
                : Optional.of("a check or review was bypassed");
    }

    /** The checks that failed the last time they ran. */
    private static List<Check> failedChecks(AttemptDetail detail) {
        Map<String, Check> checks = new LinkedHashMap<>();
        detail.checks().forEach(check -> checks.put(check.command(), check));
        return checks.values().stream().filter(check -> !check.passed()).toList();
    }

    private static List<String> failures(AttemptDetail detail, List<TimelineEntry> timeline, String output) {
        List<String> lines = new ArrayList<>();
        int exitCode = requireNonNullElse(detail.attempt().resultExitCode(), 0);
        if (detail.attempt().verifiedStatus() == VerifiedStatus.FAILED
                || detail.outcome().outcomeClass().equals("needs_review")) {
            lines.add("Failed: " + String.join("; ", detail.outcome().reasons()));
        } else if (exitCode != 0) {
            lines.add("Failed: exit status " + exitCode);
        }
        if (exitCode != 0 && !output.isBlank()) {
            lines.add("Last output: " + lastLines(output));
        }
        last(failedChecks(detail), MAX_LISTED)
                .forEach(check -> lines.add(
                        "Check failed: " + brief(check.command(), MAX_REASON) + " -> " + lastLines(check.output())));
        Map<String, Boolean> commands = new LinkedHashMap<>();
        timeline.stream()
                .filter(entry -> "command".equals(entry.category()) && entry.text() != null)
                .forEach(entry -> commands.put(entry.text(), !Boolean.FALSE.equals(entry.success())));
        commands.values().removeIf(passed -> passed);
        last(List.copyOf(commands.keySet()), MAX_LISTED)
                .forEach(command -> lines.add("Command failed: " + brief(command, MAX_REASON)));
        return lines;
    }

    private static String lastStart(Transaction tx, Attempt attempt) {
        return tx.runs()
                .latest(attempt.id())
                .map(run -> Times.text(Instant.ofEpochMilli(run.startedMs())))
                .orElse(attempt.startedAt());
    }

    private static List<String> texts(List<TimelineEntry> timeline, String kind) {
        return timeline.stream()
                .filter(entry -> entry.kind().equals(kind))
                .map(TimelineEntry::text)
                .filter(text -> text != null && !text.isBlank())
                .toList();
    }

    private static <T> List<T> last(List<T> items, int count) {
        return items.subList(Math.max(0, items.size() - count), items.size());
    }

    private static String brief(String text, int limit) {
        return Texts.clip(text.strip().replaceAll("\\s+", " "), limit);
    }

    private static String lastLines(String output) {
        return brief(
                String.join(
                        " | ",
                        last(output.lines().filter(line -> !line.isBlank()).toList(), MAX_LISTED)),
                MAX_REASON);
    }

    private static String headAndTail(String text) {
        return text.length() <= MAX_TRANSCRIPT
                ? text
                : text.substring(0, MAX_TRANSCRIPT / 2) + "\n" + text.substring(text.length() - MAX_TRANSCRIPT / 2);
    }
}
