package dev.ait.daemon.repo.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.schema.result.AttemptDiff.FileChange;
import dev.ait.schema.wire.Program;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Compares and reads trees, and creates ait's hidden commits. A commit is accepted wherever a tree is. */
public final class Trees {
    /**
     * Detecting files that were both renamed and changed takes quadratic time, so git skips it above this many files.
     */
    static final String RENAME_LIMIT = "-l200";

    private final Git git;

    /** One path's difference between two trees. An absent side has the mode 000000. */
    public record Change(String path, String oldMode, String newMode, String oldOid, String newOid) {
        private static final String ABSENT = "000000";

        public boolean isAddition() {
            return oldMode.equals(ABSENT);
        }

        Change reversed() {
            return new Change(path, newMode, oldMode, newOid, oldOid);
        }

        public boolean isDeletion() {
            return newMode.equals(ABSENT);
        }
    }

    Trees(Git git) {
        this.git = git;
    }

    public String of(String commit) {
        return git.run("rev-parse", "--verify", commit + "^{tree}");
    }

    /** The commit that a revision names, if it has this tree. */
    public Optional<String> commitWith(String revision, String tree) {
        String[] words = git.run("rev-list", "--max-count=1", "--no-commit-header", "--format=%H %T", revision, "--")
                .split(" ", 2);
        return Optional.of(words[0]).filter(commit -> words[1].equals(tree));
    }

    public List<Change> changes(String from, String to) {
        return parseChanges(git.run("diff-tree", "-r", "-z", "--no-renames", "--ignore-submodules=none", from, to));
    }

    /** The changes of several commits in order. Each is given as its id, a space and the id of the one to compare it with. */
    public List<Change> changesOf(List<String> commits) {
        return commits.isEmpty()
                ? List.of()
                : parseChanges(git.feed(
                        String.join("\n", commits) + "\n",
                        "diff-tree",
                        "--stdin",
                        "--no-commit-id",
                        "-r",
                        "-z",
                        "--no-renames"));
    }

    static List<Change> parseChanges(String output) {
        List<String> fields = Git.fields(output);
        List<Change> changes = new ArrayList<>();
        for (int i = 0; i + 1 < fields.size(); i += 2) {
            String[] sides = fields.get(i).substring(1).split(" ", -1);
            changes.add(new Change(fields.get(i + 1), sides[0], sides[1], sides[2], sides[3]));
        }
        return changes;
    }

    /** The files of a merge that are like those of none of its parents. */
    public List<String> changedAgainstAllParents(String merge) {
        return Git.fields(git.run("diff-tree", "-r", "-z", "-c", "--name-only", "--no-commit-id", merge));
    }

    public List<String> topLevelNames(String commit) {
        return Git.fields(git.run("ls-tree", "-z", "--name-only", "--full-tree", commit));
    }

    public List<String> changedPaths(String from, String to) {
        return changes(from, to).stream().map(Change::path).toList();
    }

    /** A renamed file is listed under both names, and only the lines that differ are counted. */
    public List<FileChange> stat(String from, String to) {
        return parseNumstat(git.run("diff-tree", "-r", "-z", "--numstat", "-M", RENAME_LIMIT, from, to));
    }

    /** The path that a file of {@code to} had in {@code from}, if it was renamed in between. */
    public Optional<String> formerPath(String from, String to, String path) {
        return Optional.ofNullable(formerPaths(from, to).get(path));
    }

    /** As {@link #formerPath}, for every file of {@code to} that was renamed. */
    public Map<String, String> formerPaths(String from, String to) {
        List<String> fields =
                Git.fields(git.run("diff-tree", "-r", "-z", "-M", "--name-status", "--diff-filter=R", from, to));
        Map<String, String> former = new HashMap<>();
        for (int i = 0; i + 2 < fields.size(); i += 3) {
            former.put(fields.get(i + 2), fields.get(i + 1));
        }
        return former;
    }

    /** Returns a file's content, or empty if the tree has no such file. */
    public Optional<byte[]> read(String tree, String path) {
        byte[] output = git.tryRun(tree + ":" + path + "\0", List.of("cat-file", "-z", "--batch=%(objecttype)"))
                .orThrow()
                .output()
                .toByteArray();
        byte[] header = "blob\n".getBytes(UTF_8);
        boolean found =
                output.length > header.length && Arrays.equals(output, 0, header.length, header, 0, header.length);
        return found ? Optional.of(Arrays.copyOfRange(output, header.length, output.length - 1)) : Optional.empty();
    }

    /** Creates a commit that only pins objects. It has ait's own identity, runs no git hooks, and is not signed. */
    public String hiddenCommit(String tree, Collection<String> parents, String message) {
        List<String> args = new ArrayList<>(List.of("commit-tree", "--no-gpg-sign", "-m", message));
        parents.stream().distinct().forEach(parent -> args.addAll(List.of("-p", parent)));
        args.add(tree);
        return git.asAit().run(args.toArray(String[]::new));
    }

    /** Creates a tree that has these trees as its entries, so that pinning it pins them all. */
    public String treeContaining(Set<String> trees) {
        return git.feed(
                trees.stream()
                        .map(tree -> "040000 tree %1$s\t%1$s\n".formatted(tree))
                        .collect(Collectors.joining()),
                "mktree");
    }

    /** Returns {@code base} with these paths copied from {@code source}. It needs a working tree. */
    public String withPathsFrom(String base, String source, Set<String> paths) {
        List<Change> wanted = changes(base, source).stream()
                .filter(change -> paths.contains(change.path()))
                .toList();
        return git.files().withScratchIndex(scratch -> {
            scratch.run("read-tree", "--reset", "--no-recurse-submodules", base);
            scratch.files().setEntries(wanted);
            return scratch.run("write-tree");
        });
    }

    /** Writes a patch that {@code git apply} accepts, whatever the user's diff settings. */
    public void writePatch(String from, String to, List<String> options, OutputStream out) {
        List<String> args = new ArrayList<>(List.of("diff-tree", "-r", "-M"));
        args.addAll(options.isEmpty() ? List.of("--patch") : options);
        args.addAll(List.of(from, to));
        git.start(args).finish("", out).orThrow();
    }

    /** The user's own {@code git diff}, with its colours and pager, for the launcher to execute. */
    public Program diffViewer(String from, String to, List<String> options) {
        List<String> args = new ArrayList<>(List.of("diff"));
        args.addAll(options);
        if (SandboxedWorktree.around(git.directory()).isPresent() || HostedWorktree.isMarked(git.directory())) {
            // The configuration may name a script of the project's.
            args.addAll(List.of("--no-ext-diff", "--no-textconv"));
        }
        args.addAll(List.of(from, to, "--"));
        return git.program(args);
    }

    public static List<FileChange> parseNumstat(String output) {
        List<FileChange> changes = new ArrayList<>();
        for (Iterator<String> fields = Git.fields(output).iterator(); fields.hasNext(); ) {
            String[] parts = fields.next().stripLeading().split("\t", 3);
            if (parts.length < 3) {
                continue;
            }
            boolean binary = parts[0].equals("-");
            String path = parts[2];
            if (path.isEmpty()) {
                changes.add(new FileChange(fields.next(), 0, 0, binary));
                path = fields.next();
            }
            changes.add(new FileChange(
                    path, binary ? 0 : Long.parseLong(parts[0]), binary ? 0 : Long.parseLong(parts[1]), binary));
        }
        changes.sort(Comparator.comparing(FileChange::path));
        return changes;
    }

    /** The paths of all files. */
    public Set<String> paths(String tree) {
        return Set.copyOf(Git.fields(git.run("ls-tree", "-r", "-z", "--name-only", "--full-tree", tree)));
    }
}
