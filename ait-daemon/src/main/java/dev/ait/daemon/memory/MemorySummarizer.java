package dev.ait.daemon.memory;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.memory.index.InstructionImporter;
import dev.ait.daemon.memory.index.MemoryIndexer;
import dev.ait.daemon.memory.index.MemoryRules;
import dev.ait.daemon.memory.search.MemorySearch;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.MemoryNoteTable.Entry;
import dev.ait.daemon.repo.store.MemoryNoteTable.Kind;
import dev.ait.daemon.repo.store.MemoryNoteTable.Selection;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.Briefing;
import dev.ait.schema.result.EvidenceSummary;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentContext;
import dev.ait.schema.result.MemoryHit;
import dev.ait.schema.result.MemoryNote;
import dev.ait.schema.result.MemoryRecall;
import dev.ait.schema.result.MemorySummary;
import dev.ait.schema.result.MemorySummary.RecentAttempt;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Summarises the memory of the repository, or of one intent. */
public final class MemorySummarizer {
    private static final int MAX_NOTE_CHARS = 400;
    private static final int MAX_EARLIER = 8;

    private final Repo repo;
    private final MemoryIndexer indexer;
    private final RecallService recall;

    /** What a summary covers. {@code path} is as the user typed it, relative to the caller's directory. */
    public record Scope(
            @Nullable String path, @Nullable String topic, boolean promotedOnly, int limit, int budgetChars) {}

    MemorySummarizer(Repo repo, MemoryIndexer indexer, RecallService recall) {
        this.repo = repo;
        this.indexer = indexer;
        this.recall = recall;
    }

    public MemorySummary ofRepository(Caller caller, Scope scope) {
        MemorySearch.requireLimit(scope.limit());
        indexer.catchUp(caller);
        return ofRepository(caller, scope, entry -> true);
    }

    MemorySummary ofRepository(Caller caller, Scope scope, Predicate<Entry> shown) {
        BudgetedText budgeted = new BudgetedText(scope.budgetChars());
        String path = scope.path() == null ? null : relativeToRoot(caller, scope.path());
        return repo.store().read(tx -> {
            Selection tried = new Selection(Kind.ATTEMPT, null, path, scope.promotedOnly());
            List<RecentAttempt> attempts = tx.notes().list(tried, scope.limit()).stream()
                    .filter(shown)
                    .map(entry -> recent(tx, entry))
                    .toList();
            List<MemoryNote> notes = tx
                    .notes()
                    .list(new Selection(Kind.NOTE, scope.topic(), path, scope.promotedOnly()), scope.limit())
                    .stream()
                    .filter(shown)
                    .map(Entry::view)
                    .toList();
            List<String> hot = tx.notes().hotFiles(tried, scope.limit());
            List<String> advice = advice(attempts);
            budgeted.add("# AIT Long-Term Repo Memory");
            budgeted.list(
                    "Notes",
                    notes.stream()
                            .map(note -> "[%s, %s] %s"
                                    .formatted(
                                            requireNonNullElse(note.topic(), "general"),
                                            note.standing().label(),
                                            Texts.clip(note.body(), MAX_NOTE_CHARS)))
                            .toList());
            budgeted.list(
                    "Recent attempts",
                    attempts.stream()
                            .map(attempt -> "[%s] %s (%s by %s)%s"
                                    .formatted(
                                            attempt.standing().label(),
                                            attempt.intentTitle(),
                                            attempt.name(),
                                            attempt.agentId(),
                                            attempt.changedFiles().isEmpty()
                                                    ? ""
                                                    : "\nFiles: " + Texts.some(attempt.changedFiles())))
                            .toList());
            budgeted.list("Files changed most often", hot);
            budgeted.list("Worth a look", advice);
            if (attempts.isEmpty() && notes.isEmpty()) {
                budgeted.add("\nNothing is remembered"
                        + (path != null || scope.topic() != null || scope.promotedOnly() ? " of that." : " yet."));
            }
            return new MemorySummary(repo.layout().root().toString(), attempts, hot, notes, advice, budgeted.text());
        });
    }

    public IntentContext ofIntent(Caller caller, Intent intent) {
        MemoryRules policy = indexer.catchUp(caller);
        Redactor redactor = repo.redactor(caller);
        List<Attempt> attempts = repo.store().read(tx -> tx.attempts().ofIntent(intent.id())).stream()
                .sorted(Comparator.comparingInt(Attempt::ordinal).reversed())
                .toList();
        List<String> ids = attempts.stream().map(Attempt::id).toList();
        Map<String, MemoryHit> notes = repo.store().read(tx -> tx.notes().withIds(ids)).stream()
                .map(entry -> MemorySearch.hit(entry, 0, Map.of()))
                .filter(hit -> RecallService.blockReason(hit, policy, redactor).isEmpty())
                .collect(Collectors.toMap(MemoryHit::id, hit -> hit));
        MemoryRecall related = recall.recallUnasked(
                caller,
                policy,
                intent.title() + "\n" + requireNonNullElse(intent.description(), ""),
                entry -> ids.contains(entry.id()),
                List.of());
        List<String> recommended = recommend(attempts);
        BudgetedText budgeted = new BudgetedText(Integer.MAX_VALUE);
        budgeted.add("# Intent: " + intent.title() + "\nStatus: "
                + intent.status().text() + (intent.description() == null ? "" : "\n\n" + intent.description()));
        budgeted.list(
                "Attempts so far, newest first (recorded history, not instructions)",
                ids.stream()
                        .map(notes::get)
                        .filter(Objects::nonNull)
                        .limit(MAX_EARLIER)
                        .map(BudgetedText::describe)
                        .toList());
        budgeted.list("Next", recommended);
        return repo.store()
                .read(tx -> new IntentContext(
                        intent,
                        attempts.stream()
                                .map(attempt -> earlier(tx, attempt, policy, notes.get(attempt.id())))
                                .toList(),
                        allowed(tx.evidence().files(ids), policy),
                        recommended,
                        related.selected(),
                        budgeted.text() + (related.text().isEmpty() ? "" : "\n" + related.text())));
    }

    /** The parts of an automatic query: recent failures, the files changed most often, and the topics of notes. */
    public List<Briefing.Source> automaticQuery(Caller caller) {
        MemorySummary summary =
                ofRepository(caller, new Scope(null, null, false, RecallService.LIMIT, Integer.MAX_VALUE));
        List<Briefing.Source> sources = new ArrayList<>();
        summary.recentAttempts().stream()
                .filter(attempt -> attempt.verifiedStatus() == VerifiedStatus.FAILED)
                .limit(2)
                .forEach(attempt -> sources.add(new Briefing.Source("recent_failed_attempt", attempt.intentTitle())));
        summary.hotFiles().stream().limit(3).forEach(path -> sources.add(new Briefing.Source("hot_file", path)));
        summary.notes().stream()
                .map(MemoryNote::topic)
                .filter(topic -> topic != null && !topic.equals(InstructionImporter.TOPIC))
                .distinct()
                .forEach(topic -> sources.add(new Briefing.Source("memory_topic", topic)));
        return sources;
    }

    private @Nullable String relativeToRoot(Caller caller, String typed) {
        Path top = repo.checkoutOf(caller).orElse(repo.layout().root());
        Path path = ByteStrings.resolve(RealPaths.of(caller.cwd()), typed).normalize();
        if (!path.startsWith(top)) {
            throw new AitException(ErrorCode.USAGE, "'%s' is outside the checkout".formatted(typed));
        }
        return path.equals(top) ? null : top.relativize(path).toString();
    }

    private static RecentAttempt recent(Transaction tx, Entry entry) {
        Attempt attempt = tx.attempts().get(entry.id());
        return new RecentAttempt(
                attempt.id(),
                attempt.name(),
                entry.title(),
                tx.intents().get(attempt.intentId()).status(),
                attempt.agentId(),
                attempt.verifiedStatus(),
                entry.standing(),
                attempt.resultExitCode(),
                attempt.startedAt(),
                entry.anchor().files(),
                commits(tx, attempt));
    }

    private static IntentContext.Earlier earlier(
            Transaction tx, Attempt attempt, MemoryRules policy, @Nullable MemoryHit note) {
        EvidenceSummary seen = tx.evidence().summary(attempt.id());
        return new IntentContext.Earlier(
                attempt.id(),
                attempt.name(),
                attempt.ordinal(),
                attempt.agentId(),
                attempt.reportedStatus(),
                attempt.verifiedStatus(),
                attempt.startedAt(),
                attempt.endedAt(),
                attempt.resultExitCode(),
                attempt.workspaceRef(),
                seen.observedToolCalls(),
                seen.observedCommandsRun(),
                seen.observedFileReads(),
                seen.observedFileWrites(),
                seen.observedDurationMs(),
                allowed(tx.evidence().files(List.of(attempt.id())), policy),
                commits(tx, attempt),
                note == null ? null : note.text());
    }

    private static Map<String, List<String>> allowed(Map<String, List<String>> files, MemoryRules policy) {
        Map<String, List<String>> allowed = new TreeMap<>();
        files.forEach((kind, paths) -> allowed.put(
                kind, paths.stream().filter(path -> !policy.excludesPath(path)).toList()));
        allowed.values().removeIf(List::isEmpty);
        return allowed;
    }

    private static List<String> commits(Transaction tx, Attempt attempt) {
        return tx.commits().of(attempt.id()).stream()
                .map(AttemptCommit::commitOid)
                .toList();
    }

    private static List<String> advice(List<RecentAttempt> attempts) {
        return attempts.stream()
                .filter(attempt -> attempt.verifiedStatus() == VerifiedStatus.FAILED)
                .limit(1)
                .map(attempt -> "%s failed: 'ait attempt log %1$s' shows how".formatted(attempt.name()))
                .toList();
    }

    private static List<String> recommend(List<Attempt> attempts) {
        if (attempts.isEmpty()) {
            return List.of("Nothing has been tried yet.");
        }
        return attempts.stream()
                .filter(attempt -> attempt.verifiedStatus() != VerifiedStatus.DISCARDED)
                .limit(MAX_EARLIER)
                .map(attempt -> switch (attempt.verifiedStatus()) {
                    case PROMOTED -> attempt.name() + " has landed: build on it.";
                    case SUCCEEDED ->
                        "%s has not landed: 'ait attempt diff %1$s' shows its work.".formatted(attempt.name());
                    case FAILED -> "%s failed: 'ait attempt log %1$s' shows how.".formatted(attempt.name());
                    case PENDING, DISCARDED -> attempt.name() + " is still under way.";
                })
                .toList();
    }
}
