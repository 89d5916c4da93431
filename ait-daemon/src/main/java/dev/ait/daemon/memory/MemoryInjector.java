package dev.ait.daemon.memory;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.memory.index.InstructionFiles;
import dev.ait.daemon.memory.index.InstructionImporter;
import dev.ait.daemon.memory.index.InstructionSections;
import dev.ait.daemon.memory.index.MemoryIndexer;
import dev.ait.daemon.memory.index.MemoryRules;
import dev.ait.daemon.memory.index.SubtaskWords;
import dev.ait.daemon.memory.search.MemorySearch;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.store.MemoryNoteTable;
import dev.ait.daemon.repo.store.MemoryNoteTable.Entry;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.MemoryGiven;
import dev.ait.schema.result.MemoryHit;
import dev.ait.schema.result.MemoryRecall;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gives agents their memory, and records what each was given. A failure here never stops a run or an agent hook. */
public final class MemoryInjector {
    private static final String FILE = ".ait-context.md";
    private static final String TITLE = "# AIT Context\n";
    private static final Duration MAX_INDEXING_WAIT = Duration.ofMillis(200);
    private static final int MAX_SIBLINGS = 3;
    private static final int SUMMARY_CHARS = 3000;

    private final Repo repo;
    private final MemoryIndexer indexer;
    private final RecallService recall;
    private final MemorySummarizer summaries;

    /**
     * What is known about a run when it starts.
     *
     * @param task the run's title and prompt, if it has them
     * @param resumed whether the run continues a session, which already has the notes that were given earlier
     */
    public record Start(Attempt attempt, String adapter, String task, boolean resumed) {}

    /**
     * The memory for a run.
     *
     * @param text what to tell the model, or null if no note is relevant
     * @param file the context file, which also has a summary of the repository's memory
     */
    public record Context(@Nullable String text, Path file) {}

    MemoryInjector(Repo repo, MemoryIndexer indexer, RecallService recall, MemorySummarizer summaries) {
        this.repo = repo;
        this.indexer = indexer;
        this.recall = recall;
        this.summaries = summaries;
    }

    public Optional<Context> atStart(Caller caller, Start start) {
        Attempt attempt = start.attempt();
        try {
            MemoryRules.init(repo.layout(), false);
            MemoryRules policy = indexer.catchUp(caller, TimeLimit.of(MAX_INDEXING_WAIT));
            Predicate<Entry> unneeded = unneeded(attempt, start.adapter());
            Set<String> given = start.resumed()
                    ? repo.store().read(tx -> tx.notes().deliveries().known(attempt.id(), null))
                    : Set.of();
            MemoryRecall relevant = recall.recallUnasked(
                    caller,
                    policy,
                    usersWords(attempt, start.task()),
                    unneeded.or(entry -> given.contains(entry.id())),
                    siblings(attempt));
            record(attempt, null, "start", relevant);
            Set<String> chosen = relevant.selected().stream().map(MemoryHit::id).collect(Collectors.toSet());
            Redactor redactor = repo.redactor(caller);
            String summary = summaries
                    .ofRepository(
                            caller,
                            new MemorySummarizer.Scope(null, null, false, RecallService.LIMIT, SUMMARY_CHARS),
                            entry -> !unneeded.test(entry)
                                    && !chosen.contains(entry.id())
                                    && RecallService.blockReason(MemorySearch.hit(entry, 0, Map.of()), policy, redactor)
                                            .isEmpty())
                    .text();
            Path file = write(
                    attempt,
                    TITLE + "\nIntent: " + attempt.intentTitle() + "\n\n"
                            + (relevant.text().isEmpty() ? BudgetedText.CAUTION + "\n" : relevant.text()) + "\n"
                            + summary);
            return Optional.of(new Context(relevant.text().isEmpty() ? null : relevant.text(), file));
        } catch (AitException e) {
            caller.user().warn("this run starts without memory: " + e.getMessage());
            return Optional.empty();
        }
    }

    /** The notes that are relevant to a prompt and have not been given to its session yet. */
    public Optional<String> atPrompt(
            Caller caller, Attempt attempt, String adapter, @Nullable String sessionId, String prompt) {
        try {
            MemoryRules policy = indexer.catchUpFor(caller, attempt, TimeLimit.of(MAX_INDEXING_WAIT));
            Set<String> given = repo.store().read(tx -> tx.notes().deliveries().known(attempt.id(), sessionId));
            MemoryRecall relevant = recall.recallUnasked(
                    caller,
                    policy,
                    usersWords(attempt, prompt),
                    unneeded(attempt, adapter).or(entry -> given.contains(entry.id())),
                    List.of());
            record(attempt, sessionId, "prompt", relevant);
            return Optional.of(relevant.text()).filter(text -> !text.isEmpty());
        } catch (AitException e) {
            Log.error("cannot recall memory for a prompt", e);
            return Optional.empty();
        }
    }

    private String usersWords(Attempt attempt, String prompt) {
        return repo.store()
                .read(tx -> SubtaskWords.of(tx, attempt))
                .map(words -> words.usersWords(prompt))
                .orElse(prompt);
    }

    /** The parts of a split task share an intent, but may have nothing to do with each other. */
    private static boolean isRelated(Transaction tx, Attempt attempt, Attempt other) {
        return SubtaskWords.of(tx, attempt)
                .flatMap(own -> SubtaskWords.of(tx, other).map(own::isRelatedTo))
                .orElse(true);
    }

    /** The notes of earlier attempts at the same task, which are relevant whatever their words. */
    private List<Entry> siblings(Attempt attempt) {
        return repo.store()
                .read(tx -> tx.notes()
                        .withIds(tx.attempts().ofIntent(attempt.intentId()).stream()
                                .filter(other -> other.ordinal() < attempt.ordinal()
                                        && other.verifiedStatus() != VerifiedStatus.PENDING)
                                .sorted(Comparator.comparingInt(Attempt::ordinal)
                                        .reversed())
                                .filter(other -> isRelated(tx, attempt, other))
                                .limit(MAX_SIBLINGS)
                                .map(Attempt::id)
                                .toList()));
    }

    /**
     * Matches the notes that the agent does not need from ait: those of its own attempt or a running one, and those in
     * the instruction files that it loads by itself. A checker must judge for itself, so it gets no note from the work under review either.
     */
    private Predicate<Entry> unneeded(Attempt attempt, String adapter) {
        StringBuilder loaded = new StringBuilder();
        InstructionFiles.ALL.stream()
                .filter(place -> place.readers().contains(adapter))
                .flatMap(
                        place -> InstructionImporter.filesAt(attempt.workspace().resolve(place.path())).stream())
                .forEach(file -> Log.failures(
                        "read an instruction file",
                        () -> loaded.append(InstructionSections.read(file)).append('\n')));
        String text = loaded.toString();
        Set<String> running = repo.store().read(tx -> tx.attempts().running()).stream()
                .map(Attempt::id)
                .collect(Collectors.toSet());
        Set<String> underReview = attempt.isCheckers()
                ? repo.store().read(tx -> tx.attempts().ofIntent(attempt.intentId())).stream()
                        .map(Attempt::id)
                        .collect(Collectors.toSet())
                : Set.of();
        return entry -> {
            String source = entry.note().source();
            // A running attempt has no outcome to learn from yet. In an instruction file, '@path' includes another
            // file.
            return attempt.id().equals(entry.attemptId())
                    || running.contains(entry.id())
                    || (entry.attemptId() != null && underReview.contains(entry.attemptId()))
                    || (entry.kind() == MemoryNoteTable.Kind.NOTE
                            && text.contains(entry.note().body()))
                    || (source.startsWith(InstructionImporter.TOPIC + ":")
                            && text.contains("@" + source.substring(source.lastIndexOf(':') + 1)));
        };
    }

    private void record(Attempt attempt, @Nullable String sessionId, String via, MemoryRecall relevant) {
        if (!relevant.selected().isEmpty()) {
            repo.store()
                    .update(tx -> relevant.selected()
                            .forEach(hit -> tx.notes()
                                    .deliveries()
                                    .add(
                                            attempt.id(),
                                            sessionId,
                                            new MemoryGiven(
                                                    hit.id(), hit.title(), hit.source(), via, repo.timestamp()))));
        }
    }

    /** Takes the context file's line out of git's ignore rules. Call it only when no worktree is left. */
    public static void stopIgnoringContext(RepoLayout layout) {
        AitDirectory.unexclude(layout.commonDir(), "/" + FILE);
    }

    /** Deletes the context file that ait wrote in a worktree, if there is one. */
    public static void deleteContextIn(Path worktree) {
        Path file = worktree.resolve(FILE);
        if (Files.isRegularFile(file, NOFOLLOW_LINKS)
                && Disk.read(file).orElse("").startsWith(TITLE)) {
            Disk.delete(file);
        }
    }

    /**
     * Writes the context file. It goes outside the worktree if that is the user's checkout, or if the project has its own
     * file of that name.
     */
    private Path write(Attempt attempt, String text) {
        Path usual = attempt.workspace().resolve(FILE);
        Path ours = repo.layout().agentFiles("context").resolve(attempt.id() + FILE);
        Optional<String> found = Files.isRegularFile(usual, NOFOLLOW_LINKS) ? Disk.read(usual) : Optional.empty();
        boolean free = !Disk.exists(usual)
                || found.filter(old -> old.startsWith(TITLE)).isPresent();
        Path file = free && !attempt.isInPlace() ? usual : ours;
        if (!attempt.isInPlace()) {
            AitDirectory.exclude(repo.layout().commonDir(), "/" + FILE);
        }
        Disk.publish(file, text, "rw-------");
        return file;
    }
}
