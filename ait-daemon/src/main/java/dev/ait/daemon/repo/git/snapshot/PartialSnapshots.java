package dev.ait.daemon.repo.git.snapshot;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.repo.git.CapturedFile;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitProcess;
import dev.ait.daemon.repo.git.TreeEdits.Entry;
import dev.ait.daemon.repo.git.Trees;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Creates hidden commits that differ from their parent in a few paths. The cost does not depend on the size of the
 * repository.
 */
public final class PartialSnapshots {
    private static final String PLAIN = "100644";
    private static final String EXECUTABLE = "100755";
    private static final String LINK = "120000";

    private final Git git;
    private final SnapshotStore store;

    /** A new commit and its tree. */
    public record NewCommit(String oid, String tree) {}

    /** {@code git} must run in the worktree. */
    public PartialSnapshots(Git git) {
        this.git = git;
        this.store = LooseSnapshotStore.of(git).orElseGet(() -> new NativeSnapshotStore(git));
    }

    /**
     * How the files at these paths differ from a commit, with filters applied as {@code git add} would.
     *
     * @param admit given the new paths that git does not ignore, returns those that may be added
     */
    public List<Trees.Change> changes(String commit, Collection<String> paths, UnaryOperator<List<String>> admit) {
        Map<String, Entry> before = filesOf(commit, paths);
        List<String> wanted = new ArrayList<>(before.keySet());
        wanted.addAll(admit.apply(unignored(paths.stream()
                .filter(path -> !before.containsKey(path)
                        && isInThisRepository(path)
                        && Files.isRegularFile(git.files().file(path), NOFOLLOW_LINKS))
                .toList())));
        if (wanted.isEmpty()) {
            return List.of();
        }
        // git's conversion of line ends depends on the file's index entry, so start from the commit's entries.
        List<String> update = new ArrayList<>(
                List.of("-c", "core.splitIndex=false", "-c", "core.fsmonitor=false", "update-index", "--add"));
        before.forEach((path, entry) -> update.addAll(List.of("--cacheinfo", entry.mode(), entry.oid(), path)));
        update.addAll(List.of("--remove", "-z", "--stdin"));
        Map<String, Entry> after = git.files().withEmptyIndex(scratch -> {
            scratch.tryRun(Git.terminated(wanted), update).orThrow();
            return parseEntries(scratch.run("-c", "core.fsmonitor=false", "ls-files", "--stage", "-z"), 1);
        });
        return differences(wanted, before, after);
    }

    /** Like {@link #changes}, but compares captured copies, because the files may have changed again since. */
    public List<Trees.Change> changesOf(String commit, List<CapturedFile> files, Predicate<CapturedFile> admit) {
        Map<String, Entry> before =
                filesOf(commit, files.stream().map(CapturedFile::path).toList());
        List<String> wanted = new ArrayList<>(before.keySet());
        wanted.addAll(unignored(files.stream()
                .filter(file -> file.content() != null
                        && !before.containsKey(file.path())
                        && isInThisRepository(file.path())
                        && admit.test(file))
                .map(CapturedFile::path)
                .toList()));
        Map<String, Entry> after = new TreeMap<>();
        for (CapturedFile file : files) {
            if (file.content() != null && wanted.contains(file.path())) {
                Entry old = before.get(file.path());
                String blob = store.blob(file.path(), file.content(), old == null ? null : old.oid());
                after.put(file.path(), new Entry(mode(file, old), blob));
            }
        }
        return differences(wanted, before, after);
    }

    /** The content of those of the blobs that exist, by id. */
    public Map<String, byte[]> read(Collection<String> oids) {
        return store.read(oids);
    }

    private Map<String, Entry> filesOf(String commit, Collection<String> paths) {
        Map<String, Entry> before = store.entries(commit, paths);
        before.values()
                .removeIf(entry -> entry.mode().equals("040000") || entry.mode().equals("160000"));
        // Asked for a path and for another below it, git also lists the other files of that directory.
        before.keySet().retainAll(paths);
        return before;
    }

    /** Where the file system has no links or no executable bit, git keeps the mode that it had. */
    private String mode(CapturedFile file, @Nullable Entry entry) {
        String old = entry == null ? PLAIN : entry.mode();
        String seen = file.executable() ? EXECUTABLE : PLAIN;
        if (old.equals(seen) || (old.equals(LINK) && isOff("core.symlinks"))) {
            return old;
        }
        return !isOff("core.fileMode") ? seen : old.equals(LINK) ? PLAIN : old;
    }

    private boolean isOff(String key) {
        return git.query("config", "--type=bool", "--get", key).equals(Optional.of("false"));
    }

    private static List<Trees.Change> differences(
            List<String> wanted, Map<String, Entry> before, Map<String, Entry> after) {
        Entry absent = new Entry("000000", "");
        return wanted.stream()
                .filter(path -> !Objects.equals(before.get(path), after.get(path)))
                .map(path -> {
                    Entry old = before.getOrDefault(path, absent);
                    Entry fresh = after.getOrDefault(path, absent);
                    return new Trees.Change(path, old.mode(), fresh.mode(), old.oid(), fresh.oid());
                })
                .toList();
    }

    /**
     * Commits the changes on top of {@code parent}, and moves the ref there. {@code kept} is pinned as a second parent.
     */
    public NewCommit commit(
            String ref, String parent, @Nullable String kept, List<Trees.Change> changes, String message) {
        // The ref is not at the parent after a crash, or if another attempt has added to a checkout's chain.
        String tip = git.refs().tip(ref).orElse(null);
        List<String> parents =
                Stream.of(parent, kept, tip).filter(Objects::nonNull).distinct().toList();
        return store.commit(new SnapshotStore.Draft(ref, tip, parents, changes, message, SystemClock.now()));
    }

    /** Whether the path belongs to this repository, and not to one nested in it. */
    private boolean isInThisRepository(String path) {
        Path file = git.files().file(path);
        for (Path part = file; !part.equals(git.directory()); part = Disk.parent(part)) {
            if (part.endsWith(".git") || Disk.exists(part.resolve(".git"))) {
                return false;
            }
        }
        return true;
    }

    private List<String> unignored(List<String> paths) {
        if (paths.isEmpty()) {
            return paths;
        }
        // The prefix keeps a leading colon from being read as a pathspec's magic.
        GitProcess.Result result = git.tryRun(
                Git.terminated(paths.stream().map(path -> "./" + path).toList()),
                List.of("check-ignore", "--no-index", "-z", "--stdin"));
        List<String> ignored = Git.fields((result.status() == 1 ? result : result.orThrow()).text());
        return paths.stream().filter(path -> !ignored.contains("./" + path)).toList();
    }

    /** Mode and blob by path. */
    static Map<String, Entry> parseEntries(String output, int oidField) {
        Map<String, Entry> entries = new TreeMap<>();
        for (String row : Git.fields(output)) {
            String[] halves = row.split("\t", 2);
            String[] fields = halves[0].split(" ", -1);
            entries.put(halves[1], new Entry(fields[0], fields[oidField]));
        }
        return entries;
    }
}
