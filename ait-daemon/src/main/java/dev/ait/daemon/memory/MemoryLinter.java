package dev.ait.daemon.memory;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.memory.index.InstructionSections;
import dev.ait.daemon.memory.index.MemoryDraft;
import dev.ait.daemon.memory.index.MemoryIndexer;
import dev.ait.daemon.memory.search.MemorySearch;
import dev.ait.daemon.memory.search.StalenessChecker;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.MemoryNoteTable;
import dev.ait.daemon.repo.store.MemoryNoteTable.Entry;
import dev.ait.daemon.repo.store.MemoryNoteTable.Kind;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.MemoryHit;
import dev.ait.schema.result.MemoryLint;
import dev.ait.schema.result.MemoryLint.Issue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds memory notes that hold secrets or are duplicated, too long or stale. On request it fixes all but the stale
 * ones.
 */
public final class MemoryLinter {
    public static final int MAX_CHARS = 6000;
    private static final int MIN_CHARS = 20;
    private static final String SECRET = "possible_secret";
    private static final String DUPLICATE = "duplicate";
    private static final String TOO_LONG = "too_long";

    private final Repo repo;
    private final MemoryIndexer indexer;
    private final StalenessChecker staleness;

    MemoryLinter(Repo repo, MemoryIndexer indexer, StalenessChecker staleness) {
        this.repo = repo;
        this.indexer = indexer;
        this.staleness = staleness;
    }

    public MemoryLint lint(Caller caller, boolean fix, int maxChars) {
        if (maxChars < MIN_CHARS) {
            throw new AitException(ErrorCode.USAGE, "--max-chars must be at least " + MIN_CHARS);
        }
        indexer.catchUp(caller);
        List<Entry> entries = new ArrayList<>();
        for (Kind kind : Kind.values()) {
            entries.addAll(repo.store()
                    .read(tx -> tx.notes()
                            .list(new MemoryNoteTable.Selection(kind, null, null, false), Integer.MAX_VALUE)));
        }
        Map<String, List<String>> stale = staleness.among(caller, entries);
        // Of duplicate notes, the first in this order is kept: the one with the best standing, then the oldest.
        Collections.reverse(entries);
        entries.sort(Comparator.comparing(Entry::standing));
        Redactor redactor = repo.redactor(caller);
        Map<String, String> originals = new HashMap<>();
        List<Issue> issues = new ArrayList<>();
        List<MemoryLint.Fix> fixes = new ArrayList<>();
        for (Entry entry : entries) {
            List<Issue> found = check(MemorySearch.hit(entry, 0, stale), redactor, maxChars);
            String original = entry.kind() == Kind.NOTE
                    ? originals.putIfAbsent(normalized(entry.note().body()), entry.id())
                    : null;
            if (original != null) {
                found.add(new Issue(
                        DUPLICATE,
                        "warning",
                        entry.id(),
                        entry.note().source(),
                        entry.note().topic(),
                        "it says the same as " + original,
                        true,
                        false));
            }
            if (fix && found.stream().anyMatch(Issue::fixable)) {
                fixes.add(applyFix(entry, found, redactor, maxChars));
            }
            found.forEach(issue -> issues.add(new Issue(
                    issue.code(),
                    issue.severity(),
                    issue.noteId(),
                    issue.source(),
                    issue.topic(),
                    issue.detail(),
                    issue.fixable(),
                    fix && issue.fixable())));
        }
        return new MemoryLint(entries.size(), issues.size(), fixes.size(), issues, fixes);
    }

    /** The issues that can be found without comparing the note with others. */
    static List<Issue> check(MemoryHit note, Redactor redactor, int maxChars) {
        List<Issue> issues = new ArrayList<>();
        if (!redactor.redact(note.text()).equals(note.text())) {
            issues.add(issue(note, SECRET, "error", "it holds what looks like a secret", true));
        }
        if (note.text().length() > maxChars) {
            issues.add(issue(
                    note,
                    TOO_LONG,
                    "warning",
                    "it has %d characters, more than %d".formatted(note.text().length(), maxChars),
                    note.kind().equals("note")));
        }
        if (note.metadata().stale()) {
            issues.add(issue(
                    note,
                    "stale",
                    "info",
                    "since rewritten or deleted: " + Texts.some(note.metadata().staleFiles()),
                    false));
        }
        return issues;
    }

    /** Normalises case and white space, so that duplicates compare equal. */
    static String normalized(String text) {
        return text.strip().replaceAll("\\s+", " ").toLowerCase(Locale.ROOT);
    }

    private MemoryLint.Fix applyFix(Entry entry, List<Issue> issues, Redactor redactor, int maxChars) {
        Set<String> codes =
                issues.stream().filter(Issue::fixable).map(Issue::code).collect(Collectors.toSet());
        if (codes.contains(DUPLICATE)) {
            repo.store().update(tx -> tx.notes().remove(entry.id()));
            return new MemoryLint.Fix(entry.id(), "remove", "removed the duplicate");
        }
        String clean = redactor.redact(entry.note().body());
        if (!codes.contains(TOO_LONG)) {
            repo.store().update(MemoryDraft.rewritten(entry, clean)::save);
            return new MemoryLint.Fix(entry.id(), "redact", "replaced the secret with " + Redactor.MARK);
        }
        List<String> parts = InstructionSections.of(clean, maxChars);
        List<MemoryDraft> drafts = new ArrayList<>();
        parts.forEach(part -> drafts.add(
                drafts.isEmpty()
                        ? MemoryDraft.rewritten(entry, part)
                        : MemoryDraft.rewritten(entry, Ids.next(), part)));
        repo.store().update(tx -> drafts.forEach(draft -> draft.save(tx)));
        return new MemoryLint.Fix(entry.id(), "split", "split it into " + Texts.count(parts.size(), "note"));
    }

    private static Issue issue(MemoryHit note, String code, String severity, String detail, boolean fixable) {
        return new Issue(code, severity, note.id(), note.source(), note.topic(), detail, fixable, false);
    }
}
