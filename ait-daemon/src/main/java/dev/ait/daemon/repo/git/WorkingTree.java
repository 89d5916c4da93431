package dev.ait.daemon.repo.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.DiskSync;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.RepoLocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files and the index of one working tree. Paths go to git on stdin, so any name and any number work. */
public final class WorkingTree {
    private static final Map<String, String> OPERATION_MARKERS = new TreeMap<>(Map.of(
            "rebase-merge",
            "rebase",
            "rebase-apply",
            "rebase",
            "MERGE_HEAD",
            "merge",
            "CHERRY_PICK_HEAD",
            "cherry-pick",
            "REVERT_HEAD",
            "revert",
            "BISECT_LOG",
            "bisect",
            "sequencer",
            "cherry-pick"));

    static final String SCRATCH_INDEX = "ait-index-";
    private static final int MAX_ARGUMENTS = 100;

    private static final Pattern UNREADABLE_DIRECTORY = Pattern.compile(
            "^warning: could not open directory '(.+/)'|^(?!warning: |error: )(.+/)[^/]+: Permission denied$",
            Pattern.MULTILINE);
    public static final List<String> STATUS = List.of(
            "status",
            "--porcelain=v2",
            "--branch",
            "--no-ahead-behind",
            "-z",
            "--no-renames",
            "--untracked-files=all",
            "--ignore-submodules=none");

    private final Git git;

    WorkingTree(Git git) {
        this.git = git;
    }

    public GitStatus status() {
        return RecentReads.answer(git, List.of("status"), () -> parse(runStatus(git, List.of())));
    }

    /** The status of these paths, without a scan of the others. It also has all unmerged paths, and may have more. */
    public GitStatus statusOf(Collection<String> paths) {
        // 'git status' takes paths only as arguments, and matches their case whatever the disk does.
        if (paths.isEmpty()
                || git.diskIgnoresCase()
                || paths.size() > MAX_ARGUMENTS
                || !paths.stream().allMatch(path -> path.chars().allMatch(c -> c < 128))
                || !git.run("ls-files", "--unmerged").isEmpty()) {
            return status();
        }
        return parse(runStatus(
                git.with("GIT_LITERAL_PATHSPECS", "1"),
                Stream.concat(Stream.of("--"), paths.stream()).toList()));
    }

    /** A status, and the paths that git ignores. An ignored directory is one entry, with a slash at its end. */
    public record Scan(GitStatus status, List<String> ignored) {}

    /** Always reads the files afresh. */
    public Scan scan() {
        GitProcess.Result result = runStatus(git, List.of("--ignored=matching"));
        return new Scan(parse(result), marked(result.text(), "!"));
    }

    private static GitProcess.Result runStatus(Git git, List<String> options) {
        return git.with("LANGUAGE", "en")
                .tryRun("", Stream.concat(STATUS.stream(), options.stream()).toList())
                .orThrow();
    }

    /** Reads the result of {@link #STATUS}, whose messages must be in English. */
    public GitStatus parse(GitProcess.Result result) {
        // git skips a directory that it cannot read, and says so only in a warning.
        return GitStatus.parse(result.text())
                .withUnreadable(UNREADABLE_DIRECTORY
                        .matcher(result.error())
                        .results()
                        .map(match -> match.group(1) != null ? match.group(1) : match.group(2))
                        .distinct()
                        .filter(path -> Files.isDirectory(file(path)) && !isReadable(path))
                        .toList());
    }

    /** False only if permissions keep ait from the file's content, or from the directory's files. */
    public boolean isReadable(String path) {
        Path file = file(path);
        return Files.isDirectory(file, NOFOLLOW_LINKS)
                ? Files.isReadable(file) && Files.isExecutable(file)
                : Files.isReadable(file)
                        || Files.isSymbolicLink(file)
                        || Files.notExists(file, NOFOLLOW_LINKS)
                        || !Files.isDirectory(Disk.parent(file));
    }

    /** The git command that has stopped half-way here, if any. */
    public Optional<String> operationInProgress() {
        Path gitDir = gitDir();
        return OPERATION_MARKERS.entrySet().stream()
                .filter(marker -> Disk.exists(gitDir.resolve(marker.getKey())))
                .map(Map.Entry::getValue)
                .findFirst()
                .or(() -> operationInReftable(gitDir));
    }

    /** In a reftable these two markers are refs, and not files. */
    private Optional<String> operationInReftable(Path gitDir) {
        if (!Refs.isReftable(gitDir)) {
            return Optional.empty();
        }
        return Stream.of("CHERRY_PICK_HEAD", "REVERT_HEAD")
                .filter(marker ->
                        git.tryRun("", List.of("show-ref", "--exists", marker)).ok())
                .map(OPERATION_MARKERS::get)
                .findFirst();
    }

    /** Whether a rebase waits for the changes of one commit, and not for an amendment or a squash. */
    boolean hasStoppedAtAPick() {
        Path state = gitDir().resolve("rebase-merge");
        return Disk.exists(state.resolve("stopped-sha"))
                && Stream.of("amend", "message-squash").noneMatch(name -> Disk.exists(state.resolve(name)));
    }

    /** The branch that a stopped rebase or bisection will return to. git counts it as checked out. */
    public Optional<String> suspendedBranch() {
        Path gitDir = gitDir();
        return Stream.of("rebase-merge/head-name", "rebase-apply/head-name", "BISECT_START")
                .flatMap(file -> Disk.read(gitDir.resolve(file)).stream())
                .map(name -> Refs.shortName(name.strip()))
                .findFirst();
    }

    /** Stages every change except those to the paths in {@code leftOut}, of which the new ones are removed from the index. */
    public void stage(GitStatus status, Set<String> leftOut) {
        List<String> unstaged = status.entries().stream()
                .filter(entry -> entry.index() != '?' && entry.isNew() && leftOut.contains(entry.path()))
                .map(GitStatus.Entry::path)
                .toList();
        updateIndex(unstaged, "--force-remove");
        add(status.entries().stream()
                .filter(entry -> entry.worktree() != '.'
                        && !leftOut.contains(entry.path())
                        && !entry.path().endsWith("/"))
                .map(GitStatus.Entry::path)
                .toList());
    }

    /** Updates the index entries of these paths from the files on disk, including deletions. */
    public void add(Collection<String> paths) {
        // git refuses a path that leads through a link, as the files of a directory that has become one do.
        Map<Boolean, List<String>> byReach = paths.stream()
                .collect(Collectors.partitioningBy(
                        path -> Disk.hasNoLinksBetween(git.directory(), Disk.parent(file(path)))));
        updateIndex(byReach.getOrDefault(false, List.of()), "--force-remove");
        updateIndex(byReach.getOrDefault(true, List.of()), "--add", "--remove", "--replace");
    }

    /** The tree that {@link #stage} would give, made without touching the index. Filters apply as in a commit. */
    public String snapshot(GitStatus status, Set<String> leftOut) {
        return RecentReads.answer(
                git,
                List.of("snapshot", status, Set.copyOf(leftOut)),
                () -> status.isClean() && status.head() != null
                        ? git.trees().of(status.head())
                        : withScratchIndex(scratch -> {
                            scratch.files().stage(status, leftOut);
                            return scratch.run("write-tree");
                        }));
    }

    /** The index as a tree. It must have no unmerged paths. */
    public String indexTree() {
        return RecentReads.answer(git, List.of("index"), () -> withScratchIndex(scratch -> scratch.run("write-tree")));
    }

    /** Gives these paths their new versions in the index. No file changes. */
    public void setEntries(List<Trees.Change> changes) {
        List<String> entries = changes.stream()
                .map(change -> "%s %s\t%s".formatted(change.newMode(), change.newOid(), change.path()))
                .toList();
        git.feed(Git.terminated(entries), "update-index", "--add", "--replace", "-z", "--index-info");
    }

    /** Makes the index hold this tree. No file changes. */
    public void setIndex(String tree) {
        git.run("read-tree", "--reset", "--no-recurse-submodules", tree);
        refreshIndex();
    }

    /** Records the present times of the files that still match the index. */
    void refreshIndex() {
        git.tryRun("", List.of("update-index", "-q", "--ignore-submodules", "--refresh"));
    }

    boolean mayBeSparse() {
        return Disk.exists(gitDir().resolve("info/sparse-checkout"));
    }

    /** A power cut can leave the index as an empty file, which git refuses to read. The new one has nothing staged. */
    public void rebuildEmptyIndex() {
        Path index = gitDir().resolve("index");
        if (Files.isRegularFile(index) && Disk.size(index) == 0) {
            Disk.delete(index);
            git.run("read-tree", "HEAD");
        }
    }

    /** Clears the flags that make git overlook a file's edits. Files that a sparse checkout leaves out keep theirs. */
    public void revealEdits() {
        reveal(overlooked());
    }

    /** Those of the paths that have edits which git has been told to overlook. The index does not change. */
    List<String> hiddenEditsAmong(Set<String> paths) {
        List<String> flagged = overlooked().stream().filter(paths::contains).toList();
        return flagged.isEmpty()
                ? flagged
                : withScratchIndex(scratch -> {
                    scratch.files().reveal(flagged);
                    return scratch.files().status().paths().stream()
                            .filter(flagged::contains)
                            .toList();
                });
    }

    public boolean hasStagedChanges() {
        return git.query("diff-index", "--cached", "--quiet", "--ignore-submodules=none", "HEAD", "--")
                .isEmpty();
    }

    /** Whether git keeps repositories of submodules for this worktree, checked out or not. */
    public boolean keepsSubmoduleRepositories() {
        return Disk.exists(gitDir().resolve("modules"));
    }

    /** Untracked and ignored paths. An ignored directory is one entry, with a slash at its end. */
    public List<String> notTracked() {
        return marked(
                runStatus(git, List.of("--ignored=matching", "--ignore-submodules=all"))
                        .text(),
                "?!");
    }

    public List<String> tracked() {
        return Git.fields(git.run("ls-files", "-z"));
    }

    /** Everything that git does not track, ignored or not. A directory with no tracked file is one entry, with a slash at its end. */
    public List<String> untrackedRoots() {
        return Git.fields(git.run("ls-files", "-z", "--others", "--directory"));
    }

    /** Those of the paths that git ignores. They need not exist, so a directory is given with a slash at its end. */
    public Set<String> ignoredAmong(List<String> paths) {
        GitProcess.Result result = git.tryRun(
                Git.terminated(paths.stream().map(path -> "./" + path).toList()),
                List.of("check-ignore", "-z", "--stdin"));
        return Git.fields(result.text()).stream()
                .map(path -> path.substring("./".length()))
                .collect(Collectors.toSet());
    }

    /** The user's own file of ignore patterns, for all repositories. It need not exist. */
    public Optional<Path> globalExcludes() {
        Caller caller = git.caller();
        return git.query("config", "--type=path", "--get", "core.excludesFile")
                .or(() -> caller.variable("XDG_CONFIG_HOME")
                        .or(() -> caller.variable("HOME").map(home -> home + "/.config"))
                        .map(home -> home + "/git/ignore"))
                .map(this::file);
    }

    /** Changes the files and the index to another state. Files that are left out or ignored are not touched. */
    public void moveTo(GitStatus status, Set<String> leftOut, WorkingTreeState wanted) {
        String current = snapshot(status, leftOut);
        if (!current.equals(wanted.files())) {
            requireClear(current, wanted.files());
            stage(status, leftOut);
            FileMoveJournal.perform(git, current, wanted.files());
        }
        if (!indexTree().equals(wanted.index())) {
            setIndex(wanted.index());
        }
    }

    /** Throws if moving from the current snapshot to another tree would overwrite a file that the snapshot lacks. */
    public void requireClear(String snapshot, String tree) {
        Set<String> obstacles = new CheckoutMove(git, snapshot, tree).obstacles(new GitStatus(null, null, List.of()));
        if (!obstacles.isEmpty()) {
            throw new AitException(
                            ErrorCode.WOULD_OVERWRITE,
                            "these files in %s would be overwritten: %s"
                                    .formatted(git.directory(), Texts.some(obstacles)))
                    .hint("move them, and try again");
        }
    }

    /** Whether git ignores the path. A tracked file is never ignored, whatever the patterns say. */
    public boolean isIgnored(String path) {
        return git.tryRun("./" + path + "\0", List.of("check-ignore", "-z", "--stdin"))
                .ok();
    }

    public boolean isStoredInLfs(String path) {
        return git.feed(path + "\0", "check-attr", "-z", "--stdin", "filter").endsWith("\0filter\0lfs\0");
    }

    /** The id that the file would have as a blob. */
    public String blobId(String path) {
        return git.run("hash-object", "--", path);
    }

    /** The directory that hooks are looked for in, which need not exist. */
    public Path hooksDirectory() {
        return git.directory().resolve(git.run("rev-parse", "--git-path", "hooks"));
    }

    /** Syncs these files and the index to the disk. */
    public void sync(Collection<String> paths) {
        DiskSync.files(paths.stream().map(this::file).toList());
        DiskSync.files(List.of(gitDir().resolve("index")));
    }

    /** Sets the modification time of the tracked files to now. */
    public void touchTracked() {
        FileTime now = FileTime.from(SystemClock.now());
        for (String path : tracked()) {
            try {
                if (Files.isRegularFile(file(path), LinkOption.NOFOLLOW_LINKS)) {
                    Files.setLastModifiedTime(file(path), now);
                }
            } catch (IOException e) {
                throw Disk.failure("touch", file(path), e);
            }
        }
    }

    public Path file(String path) {
        return ByteStrings.resolve(git.directory(), path);
    }

    /** Deletes leftover temporary indexes. Call it only when no operation is under way in the repository. */
    public static void deleteScratchIndexes(Path commonDir) {
        Stream.concat(Stream.of(commonDir), Disk.list(commonDir.resolve("worktrees")).stream())
                .filter(Files::isDirectory)
                .flatMap(gitDir -> Disk.list(gitDir).stream())
                .filter(file -> String.valueOf(file.getFileName()).startsWith(SCRATCH_INDEX))
                .forEach(Disk::delete);
    }

    <T> T withScratchIndex(Function<Git, T> work) {
        Path gitDir = gitDir();
        Path scratch = gitDir.resolve(SCRATCH_INDEX + Ids.next());
        try {
            if (Files.exists(gitDir.resolve("index"))) {
                // Keep the index's modification time: git uses it to decide which cached file times it cannot trust.
                Files.copy(gitDir.resolve("index"), scratch, StandardCopyOption.COPY_ATTRIBUTES);
            }
            return work.apply(git.with(Git.INDEX_FILE, scratch.toString()));
        } catch (IOException e) {
            throw Disk.failure("copy the index to", scratch, e);
        } finally {
            Disk.delete(scratch);
        }
    }

    public <T> T withEmptyIndex(Function<Git, T> work) {
        Path scratch = gitDir().resolve(SCRATCH_INDEX + Ids.next());
        try {
            return work.apply(git.with(Git.INDEX_FILE, scratch.toString()));
        } finally {
            Disk.delete(scratch);
        }
    }

    void updateIndex(Collection<String> paths, String... options) {
        if (!paths.isEmpty()) {
            List<String> args = new ArrayList<>(List.of("update-index"));
            args.addAll(List.of(options));
            args.addAll(List.of("-z", "--stdin"));
            git.tryRun(Git.terminated(paths), args).orThrow();
        }
    }

    private static List<String> marked(String status, String marks) {
        return Git.fields(status).stream()
                .filter(line -> marks.indexOf(line.charAt(0)) >= 0)
                .map(line -> line.substring(2))
                .toList();
    }

    private Path gitDir() {
        return location().gitDir();
    }

    public RepoLocation location() {
        try {
            Path top = ByteStrings.realPath(git.directory());
            return RepoLocation.find(top)
                    .filter(location -> top.equals(location.checkout()))
                    .orElseThrow(() -> new AitException(
                                    ErrorCode.WRONG_STATE,
                                    top + " is no longer a git worktree: its .git file is missing or stale")
                            .hint("git worktree repair " + Texts.shellWord(top.toString())));
        } catch (IOException e) {
            throw Disk.failure("read", git.directory(), e);
        }
    }

    /** The files whose edits git has been told to overlook. */
    public List<String> overlooked() {
        return Git.fields(RecentReads.answer(git, List.of("flags"), () -> git.run("ls-files", "-z", "-v"))).stream()
                .filter(line -> line.charAt(0) == 'h'
                        || (Character.toUpperCase(line.charAt(0)) == 'S' && Disk.exists(file(line.substring(2)))))
                .map(line -> line.substring(2))
                .toList();
    }

    private void reveal(List<String> paths) {
        updateIndex(paths, "--no-assume-unchanged");
        updateIndex(paths, "--no-skip-worktree");
    }
}
