package dev.ait.daemon.repo.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.schema.ByteStrings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Moves a working tree's index and files from one commit to another, and leaves unrelated changes as they are. */
public final class CheckoutMove {
    private static final int BLOCK_BYTES = 512;

    private final Git git;
    private final String from;
    private final String to;
    private final List<Trees.Change> changes;
    private boolean begun;

    public CheckoutMove(Git git, String from, String to) {
        this.git = git;
        this.from = from;
        this.to = to;
        this.changes = git.trees().changes(from, to);
    }

    /**
     * The user's files that are in the way: edited, staged, deleted, untracked or ignored. git alone would overwrite
     * ignored files and bring deleted ones back.
     */
    public Set<String> obstacles(GitStatus status) {
        Set<String> changed = changes.stream().map(Trees.Change::path).collect(Collectors.toSet());
        // Where case is ignored, a file that is renamed only in case is found at its new path too.
        Set<Path> leaving = git.diskIgnoresCase()
                ? new TreeSet<>(Comparator.comparing(ByteStrings::of, String.CASE_INSENSITIVE_ORDER))
                : new HashSet<>();
        changes.stream()
                .filter(Trees.Change::isDeletion)
                .forEach(change -> leaving.add(git.files().file(change.path())));
        Set<String> obstacles = new TreeSet<>();
        status.entries().stream()
                // Moving a submodule's pointer does not touch the submodule's files.
                .filter(entry -> changed.contains(entry.path()) && (entry.isStaged() || !entry.gitlink()))
                .forEach(entry -> obstacles.add(entry.path()));
        if (status.head() != null) {
            obstacles.addAll(git.files().hiddenEditsAmong(changed));
        }
        changes.stream()
                .filter(Trees.Change::isAddition)
                .forEach(change -> occupant(change.path(), leaving).ifPresent(obstacles::add));
        return obstacles;
    }

    public List<String> paths() {
        return changes.stream().map(Trees.Change::path).toList();
    }

    /** Moves the files. After a failure, roll back if {@link #hasBegun}. */
    public void perform() {
        String stop = firstStop();
        GitProcess.Result result = readTree(from, stop);
        if (!result.ok() && !begun && !result.error().contains("index.lock")) {
            // git takes a file with a new time for an edited one. Refreshing every file's time is slow, and seldom
            // needed.
            git.files().refreshIndex();
            result = readTree(from, stop);
        }
        result.orThrow();
        if (!stop.equals(to)) {
            readTree(stop, to).orThrow();
        }
        git.files().sync(paths());
    }

    /**
     * False if git refused the move, which it does before it writes anything. A rollback would then undo what the user did
     * to get in its way.
     */
    public boolean hasBegun() {
        return begun;
    }

    private GitProcess.Result readTree(String old, String fresh) {
        List<Map<String, Object>> before = begun ? List.of() : stamps(fresh);
        boolean earlier = begun;
        begun = true;
        GitProcess.Result result =
                git.tryRun("", List.of("read-tree", "-m", "-u", "--no-recurse-submodules", old, fresh));
        begun = earlier || result.ok() || !before.equals(stamps(fresh));
        return result;
    }

    /** Leaves out the files that are renamed only in case: some disks would keep a name that has been looked up. */
    private List<Map<String, Object>> stamps(String stop) {
        return (stop.equals(to) ? changes : git.trees().changes(from, stop))
                .stream().map(change -> stamp(git.files().file(change.path()))).toList();
    }

    private static Map<String, Object> stamp(Path file) {
        try {
            return Files.readAttributes(file, "unix:ino,size,ctime", NOFOLLOW_LINKS);
        } catch (IOException absent) {
            return Map.of();
        }
    }

    /** Rolls back a partial or complete move. A file that matches neither version is the user's edit, and is kept. */
    public void rollBack() {
        List<String> paths = paths();
        String onDisk = git.files().withScratchIndex(scratch -> {
            Map<Boolean, List<String>> byPresence = paths.stream().collect(Collectors.partitioningBy(this::isFile));
            scratch.files().updateIndex(byPresence.getOrDefault(false, List.of()), "--force-remove");
            scratch.files().add(byPresence.getOrDefault(true, List.of()));
            return scratch.run("write-tree");
        });
        Set<String> unlikeNew = new HashSet<>(git.trees().changedPaths(to, onDisk));
        List<String> entries = new ArrayList<>();
        List<String> restored = new ArrayList<>();
        for (Trees.Change change : changes) {
            entries.add("%s %s\t%s".formatted(change.oldMode(), change.oldOid(), change.path()));
            boolean ours = !isFile(change.path()) || !unlikeNew.contains(change.path()) || isTruncated(change.path());
            if (ours && change.isAddition() && isFile(change.path())) {
                Disk.delete(git.files().file(change.path()));
            } else if (ours && !change.isAddition()) {
                restored.add(change.path());
            }
        }
        git.feed(Git.terminated(entries), "update-index", "--add", "--replace", "-z", "--index-info");
        git.feed(Git.terminated(restored), "checkout-index", "--force", "--index", "-z", "--stdin");
        git.files().sync(paths);
    }

    /**
     * The destination without the files that are renamed only in case. On some disks that ignore case, git takes the old file
     * for a stranger at the new path, so it has to go first.
     */
    private String firstStop() {
        if (!git.diskIgnoresCase()) {
            return to;
        }
        Set<String> leaving = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        changes.stream().filter(Trees.Change::isDeletion).forEach(change -> leaving.add(change.path()));
        Set<String> renamed = changes.stream()
                .filter(Trees.Change::isAddition)
                .map(Trees.Change::path)
                .filter(leaving::contains)
                .collect(Collectors.toSet());
        return renamed.isEmpty() ? to : git.trees().withPathsFrom(to, from, renamed);
    }

    /** Whether the file is either version truncated at a block boundary, as git leaves it when the disk is full. */
    private boolean isTruncated(String path) {
        Path file = git.files().file(path);
        try {
            if (!Files.isRegularFile(file, NOFOLLOW_LINKS) || Files.size(file) % BLOCK_BYTES != 0) {
                return false;
            }
            byte[] found = Files.readAllBytes(file);
            return Stream.of(from, to)
                    .flatMap(tree -> git.trees().read(tree, path).stream())
                    .anyMatch(whole -> whole.length > found.length && Arrays.mismatch(found, whole) == found.length);
        } catch (IOException e) {
            throw Disk.failure("read", file, e);
        }
    }

    /** Whether the path is a file or a link, and none of its directories is a link. */
    private boolean isFile(String path) {
        Path file = git.files().file(path);
        return firstNonDirectory(path).equals(Optional.of(file)) && Disk.exists(file);
    }

    /** Finds what blocks a new path: something at the path itself, or a file where one of its directories must go. */
    private Optional<String> occupant(String path, Set<Path> leaving) {
        // Some disks cache a name once it has been looked up, and would still find it after the old file has gone.
        if (leaving.contains(git.files().file(path))) {
            return Optional.empty();
        }
        Path place = firstNonDirectory(path).orElse(git.files().file(path));
        return holdsOnly(place, leaving)
                ? Optional.empty()
                : Optional.of(git.directory().relativize(place).toString());
    }

    private Optional<Path> firstNonDirectory(String path) {
        Path place = git.directory();
        for (String name : path.split("/", -1)) {
            place = ByteStrings.resolve(place, name);
            if (!Files.isDirectory(place, NOFOLLOW_LINKS)) {
                return Optional.of(place);
            }
        }
        return Optional.empty();
    }

    private static boolean holdsOnly(Path place, Set<Path> leaving) {
        return Files.isDirectory(place, NOFOLLOW_LINKS)
                ? Disk.list(place).stream().allMatch(entry -> holdsOnly(entry, leaving))
                : !Disk.exists(place) || leaving.contains(place);
    }
}
