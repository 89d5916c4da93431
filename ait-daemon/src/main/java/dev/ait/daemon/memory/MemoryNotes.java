package dev.ait.daemon.memory;

import dev.ait.daemon.attempt.AttemptFinder;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.memory.index.AttemptMemoryWriter;
import dev.ait.daemon.memory.index.MemoryDraft;
import dev.ait.daemon.memory.index.MemoryIndexer;
import dev.ait.daemon.memory.index.MemoryRules;
import dev.ait.daemon.memory.search.MemorySearch;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.daemon.repo.store.MemoryNoteTable;
import dev.ait.daemon.repo.store.MemoryNoteTable.Anchor;
import dev.ait.daemon.repo.store.MemoryNoteTable.Entry;
import dev.ait.daemon.repo.store.MemoryNoteTable.Kind;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.MemoryNote;
import dev.ait.schema.result.MemoryRemoval;
import dev.ait.schema.result.Standing;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds, lists and removes the memory notes that people and agents write. */
public final class MemoryNotes {
    public static final int MAX_CHARS = 64 * 1024;
    private static final int MAX_LABEL = 200;
    private static final int MAX_MENTIONS = 50;
    private static final int MIN_ID_PART = 4;
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}_./@+-]++");

    private final Repo repo;
    private final MemoryIndexer indexer;
    private final AttemptFinder finder;

    MemoryNotes(Repo repo, MemoryIndexer indexer, AttemptFinder finder) {
        this.repo = repo;
        this.indexer = indexer;
        this.finder = finder;
    }

    /**
     * Adds a note. One that is written in an attempt follows that attempt's standing. Its files are the committed files
     * that its text names.
     */
    public MemoryNote add(Caller caller, String text, @Nullable String topic, String source) {
        if (text.isBlank() || text.length() > MAX_CHARS) {
            throw new AitException(
                    ErrorCode.USAGE,
                    text.isBlank()
                            ? "the note is empty"
                            : "a note can have at most %d characters".formatted(MAX_CHARS));
        }
        Redactor redactor = repo.redactor(caller);
        String body = redactor.redact(text.strip());
        if (!body.equals(text.strip())) {
            caller.user().warn("what looks like a secret is stored as " + Redactor.MARK);
        }
        String now = repo.timestamp();
        MemoryNoteTable.Note note = new MemoryNoteTable.Note(
                Ids.next(),
                topic == null ? null : label("--topic", topic, redactor),
                body,
                label("--source", source, redactor),
                now,
                now,
                true);
        Optional<Attempt> attempt = finder.here(caller)
                .or(() -> caller.variable(Caller.ATTEMPT_VARIABLE)
                        .flatMap(id -> repo.store().read(tx -> tx.attempts().find(id))));
        MemoryRules policy = MemoryRules.load(repo.layout());
        Anchor anchor = anchor(caller, body, policy);
        if (!policy.allowsSource(note.source())) {
            caller.user().warn("the memory policy keeps notes from '%s' out of recall".formatted(note.source()));
        }
        return repo.store().write(tx -> {
            Standing standing = attempt.map(found ->
                            AttemptMemoryWriter.standing(tx, tx.attempts().get(found.id())))
                    .orElse(Standing.SETTLED);
            MemoryDraft draft = MemoryDraft.of(
                    note, Kind.NOTE, standing, attempt.map(Attempt::id).orElse(null), anchor);
            draft.save(tx);
            return draft.entry().view();
        });
    }

    /** Lists notes, newest first. Attempts' notes are included only when their topic is asked for. */
    public List<MemoryNote> list(Caller caller, @Nullable String topic, int limit) {
        MemorySearch.requireLimit(limit);
        indexer.catchUp(caller);
        List<Entry> entries = new ArrayList<>();
        for (Kind kind :
                AttemptMemoryWriter.TOPIC.equals(topic) ? List.of(Kind.ATTEMPT, Kind.NOTE) : List.of(Kind.NOTE)) {
            entries.addAll(repo.store()
                    .read(tx -> tx.notes().list(new MemoryNoteTable.Selection(kind, topic, null, false), limit)));
        }
        return entries.stream().limit(limit).map(Entry::view).toList();
    }

    /** Removes the note with this id, or the only note whose id contains it. */
    public MemoryRemoval remove(Caller caller, String selector) {
        indexer.catchUp(caller);
        return repo.store().write(tx -> {
            List<Entry> found = tx.notes()
                    .find(selector)
                    .map(List::of)
                    .orElseGet(() -> selector.length() < MIN_ID_PART
                            ? List.of()
                            : tx.notes().withIdContaining(selector, 2));
            if (found.size() != 1) {
                throw (found.isEmpty()
                                ? new AitException(ErrorCode.NOT_FOUND, "there is no note '%s'".formatted(selector))
                                : new AitException(
                                        ErrorCode.AMBIGUOUS, "'%s' is part of several notes' ids".formatted(selector)))
                        .hint("'ait memory note list' shows the ids");
            }
            tx.notes().remove(found.get(0).id());
            return new MemoryRemoval(found.get(0).id(), true);
        });
    }

    private Anchor anchor(Caller caller, String body, MemoryRules policy) {
        List<String> mentions = WORD.matcher(body)
                .results()
                .map(word -> word.group().endsWith(".")
                        ? word.group().substring(0, word.group().length() - 1)
                        : word.group())
                .filter(word -> word.contains(".")
                        && !word.startsWith("./")
                        && !word.contains("..")
                        && !policy.excludesPath(word))
                .distinct()
                .limit(MAX_MENTIONS)
                .toList();
        Map<String, ObjectReader.Info> found = new ObjectReader(repo.gitAtCaller(caller))
                .describe(Stream.concat(Stream.of("HEAD"), mentions.stream().map(path -> "HEAD:" + path))
                        .toList());
        ObjectReader.Info head = found.get("HEAD");
        return head == null
                ? Anchor.NONE
                : new Anchor(
                        mentions.stream()
                                .filter(path -> found.containsKey("HEAD:" + path))
                                .toList(),
                        head.oid(),
                        null);
    }

    private static String label(String option, String value, Redactor redactor) {
        if (value.isBlank()
                || value.length() > MAX_LABEL
                || value.strip().lines().count() > 1) {
            throw new AitException(
                    ErrorCode.USAGE, "%s must be one line of 1 to %d characters".formatted(option, MAX_LABEL));
        }
        return redactor.redact(value.strip());
    }
}
