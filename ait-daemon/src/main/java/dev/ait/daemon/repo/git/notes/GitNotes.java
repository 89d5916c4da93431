package dev.ait.daemon.repo.git.notes;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.repo.git.FastImport;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitProcess;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.schema.ByteStrings;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The git notes on one ref. They may annotate commits that this repository lacks. */
public final class GitNotes {
    public static final int MAX_BYTES = 16 << 20;
    private static final int BATCH_BYTES = 8 << 20;
    private static final int MAX_RACES = 20;
    private static final Pattern OID = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");

    private final Git git;
    private final String ref;

    /** Where a note is kept. */
    public record Entry(String path, String blob, long size) {}

    /** The notes as they were at one moment, by commit. {@code tip} is null if there is no such ref. */
    public record Listing(@Nullable String tip, Map<String, Entry> entries) {
        public long bytes() {
            return entries.values().stream().mapToLong(Entry::size).sum();
        }
    }

    public GitNotes(Git git, String ref) {
        this.git = git;
        this.ref = ref;
    }

    public @Nullable String tip() {
        return git.refs().resolve(ref).orElse(null);
    }

    public Listing list() {
        String tip = tip();
        Map<String, Entry> entries = new HashMap<>();
        for (String row : tip == null
                ? List.<String>of()
                : Git.fields(git.run("ls-tree", "-r", "-l", "-z", "--full-tree", tip))) {
            String[] halves = row.split("\t", 2);
            String[] fields = halves[0].split(" +", -1);
            String commit = halves[1].replace("/", "");
            if (fields[1].equals("blob") && OID.matcher(commit).matches() && Character.isDigit(fields[3].charAt(0))) {
                entries.put(commit, new Entry(halves[1], fields[2], Long.parseLong(fields[3])));
            }
        }
        return new Listing(tip, entries);
    }

    /** Passes the commit and the text of each note to the reader. Notes larger than {@link #MAX_BYTES} are skipped. */
    public void read(Listing listing, Collection<String> commits, BiConsumer<String, String> reader) {
        Map<String, String> batch = new HashMap<>();
        long bytes = 0;
        for (String commit : commits) {
            Entry entry = listing.entries().get(commit);
            if (entry != null && entry.size() <= MAX_BYTES) {
                batch.put(commit, entry.blob());
                bytes += entry.size();
            }
            if (bytes > BATCH_BYTES) {
                readBatch(batch, reader);
                bytes = 0;
            }
        }
        readBatch(batch, reader);
    }

    public Map<String, String> read(Listing listing, Collection<String> commits) {
        Map<String, String> texts = new HashMap<>();
        read(listing, commits, texts::put);
        return texts;
    }

    /**
     * Writes the notes that {@code edit} computes from the current listing, and retries if the ref moves meanwhile.
     *
     * @param merged a notes commit to record as merged, so that plain git sees no divergence
     * @return how many notes were written
     */
    public int update(String message, @Nullable String merged, Function<Listing, Map<String, String>> edit) {
        for (int race = 0; ; race++) {
            Listing before = list();
            String tip = before.tip();
            Map<String, String> texts = edit.apply(before);
            boolean merges = merged != null && tip != null && !git.commits().contains(tip, merged);
            if (texts.isEmpty() && !merges) {
                return 0;
            }
            FastImport commit = new FastImport(
                    ref,
                    Stream.of(tip, merges ? merged : null)
                            .filter(Objects::nonNull)
                            .toList(),
                    message);
            texts.forEach((annotated, text) -> {
                Entry old = before.entries().get(annotated);
                commit.write(old != null ? old.path() : annotated.substring(0, 2) + "/" + annotated.substring(2), text);
            });
            GitProcess.Result result = commit.run(git);
            if (result.ok()) {
                return texts.size();
            }
            if (race == MAX_RACES || Objects.equals(tip(), tip)) {
                result.orThrow();
            }
        }
    }

    /** Replaces the ref's history with one commit of the present notes. Returns the objects that only the history had. */
    public List<String> dropHistory() {
        String old = requireNonNull(tip());
        git.refs().move(ref, old, git.trees().hiddenCommit(git.trees().of(old), List.of(), "Notes"), "ait: forget");
        git.run("reflog", "expire", "--expire=all", ref);
        Set<String> needed = Set.copyOf(objectsOf(ref));
        return objectsOf(old).stream().filter(oid -> !needed.contains(oid)).toList();
    }

    private List<String> objectsOf(String revision) {
        return git.run("rev-list", "--objects", "--no-object-names", revision, "--")
                .lines()
                .toList();
    }

    private void readBatch(Map<String, String> blobs, BiConsumer<String, String> reader) {
        Map<String, byte[]> contents = new ObjectReader(git).read(new HashSet<>(blobs.values()));
        blobs.forEach(
                (commit, blob) -> reader.accept(commit, ByteStrings.decode(contents.getOrDefault(blob, new byte[0]))));
        blobs.clear();
    }
}
