package dev.ait.daemon.report.overview;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.BatchQueries;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.Peek;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Reads an attempt's files, including uncommitted ones. If the worktree is gone, it reads their last recorded state.
 */
public final class AttemptPeeker {
    private static final long MAX_FILE_BYTES = 16L << 20;
    private static final int BINARY_PROBE_BYTES = 8000;

    private final Repo repo;
    private final AttemptReader reader;

    /**
     * One file and its exact content. Bytes that are not valid UTF-8 are preserved as {@link ByteStrings} describes.
     */
    public record Content(Peek peek, String bytes, boolean binary) {}

    public AttemptPeeker(Repo repo, AttemptReader reader) {
        this.repo = repo;
        this.reader = reader;
    }

    /** Lists the files sorted by path, including those that the attempt deleted. */
    public Peek files(Caller caller, Attempt attempt, boolean onlyChanged) {
        AttemptReader.Span span = reader.span(caller, attempt);
        Map<String, Peek.Change> changes = new HashMap<>();
        span.trees()
                .changes(span.base(), span.tree())
                .forEach(change -> changes.put(
                        change.path(),
                        change.isAddition()
                                ? Peek.Change.ADDED
                                : change.isDeletion() ? Peek.Change.DELETED : Peek.Change.MODIFIED));
        SortedMap<String, Peek.PeekedFile> files = new TreeMap<>();
        changes.forEach((path, change) -> files.put(path, new Peek.PeekedFile(path, change, null, null)));
        for (BatchQueries.Entry entry : new BatchQueries(repo.git(caller)).entries(span.tree())) {
            if (!onlyChanged || changes.containsKey(entry.path())) {
                files.put(
                        entry.path(),
                        new Peek.PeekedFile(
                                entry.path(), changes.get(entry.path()), entry.size() < 0 ? null : entry.size(), null));
            }
        }
        return new Peek(attempt.id(), span.tree(), List.copyOf(files.values()));
    }

    /** {@code path} is relative to the worktree's root. */
    public Content file(Caller caller, Attempt attempt, String path) {
        Peek all = files(caller, attempt, false);
        String plain = path.replaceFirst("^(\\./)+", "").replaceFirst("/$", "");
        Peek.PeekedFile file = all.files().stream()
                .filter(each -> each.path().equals(plain) && each.size() != null)
                .findFirst()
                .orElseThrow(() -> new AitException(
                                ErrorCode.NOT_FOUND, "%s has no file '%s'".formatted(attempt.name(), path))
                        .hint(
                                "paths count from the top of the repository, and ignored or held-back files are not shown")
                        .hint("'ait attempt peek %s --tree' lists the files".formatted(attempt.name())));
        if (requireNonNull(file.size()) > MAX_FILE_BYTES) {
            throw new AitException(
                            ErrorCode.INVALID_INPUT,
                            "%s is larger than %d MiB, the limit for peek".formatted(path, MAX_FILE_BYTES >> 20))
                    .hint("git show " + Texts.shellWord(all.treeOid() + ":" + plain));
        }
        byte[] content = repo.git(caller).trees().read(all.treeOid(), plain).orElseThrow();
        boolean binary =
                IntStream.range(0, Math.min(content.length, BINARY_PROBE_BYTES)).anyMatch(i -> content[i] == 0);
        String bytes = ByteStrings.decode(content);
        Peek.PeekedFile read = new Peek.PeekedFile(plain, file.change(), file.size(), binary ? null : bytes);
        return new Content(new Peek(attempt.id(), all.treeOid(), List.of(read)), bytes, binary);
    }

    /** Newest first. */
    public List<AttemptCommit> commits(Caller caller, Attempt attempt) {
        List<AttemptCommit> commits =
                new ArrayList<>(reader.show(caller, attempt).commits());
        Collections.reverse(commits);
        return commits;
    }
}
