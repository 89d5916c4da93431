package dev.ait.daemon.repo.git;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code git status} says of a working tree.
 *
 * @param head null on a branch with no commits
 * @param branch null if HEAD is detached
 */
public record GitStatus(@Nullable String head, @Nullable String branch, List<Entry> entries) {
    /**
     * A path that differs from HEAD. An untracked repository has a slash at the end of its path.
     *
     * @param index git's letter for the index against HEAD: {@code .} if the same, {@code ?} if untracked
     * @param worktree git's letter for the file against the index; if unmerged, {@code D} where one side has no file
     * @param headOid the blob in HEAD, if there is one
     */
    public record Entry(
            String path,
            char index,
            char worktree,
            boolean gitlink,
            @Nullable String headOid) {
        public boolean isUnmerged() {
            return index == 'U';
        }

        public boolean isStaged() {
            return index != '.' && index != '?';
        }

        public boolean isDeleted() {
            return index == 'D' || worktree == 'D';
        }

        public boolean isNew() {
            return headOid == null && !isUnmerged();
        }
    }

    public boolean isClean() {
        return entries.isEmpty();
    }

    public List<String> paths() {
        return entries.stream().map(Entry::path).distinct().toList();
    }

    public List<String> unmerged() {
        return entries.stream().filter(Entry::isUnmerged).map(Entry::path).toList();
    }

    public GitStatus without(Set<String> paths) {
        return new GitStatus(
                head,
                branch,
                entries.stream().filter(entry -> !paths.contains(entry.path())).toList());
    }

    /** Adds directories that git could not read, each with a slash at its end, as untracked entries. */
    GitStatus withUnreadable(List<String> directories) {
        return directories.isEmpty()
                ? this
                : new GitStatus(
                        head,
                        branch,
                        Stream.concat(
                                        entries.stream(),
                                        directories.stream().map(path -> new Entry(path, '?', '?', false, null)))
                                .toList());
    }

    /** Reads {@code --porcelain=v2 --branch -z --no-renames}. */
    public static GitStatus parse(String output) {
        String head = null;
        String branch = null;
        List<Entry> entries = new ArrayList<>();
        for (String line : Git.fields(output)) {
            if (line.startsWith("# branch.oid ") && !line.endsWith(" (initial)")) {
                head = line.split(" ", 3)[2];
            } else if (line.startsWith("# branch.head ") && !line.endsWith(" (detached)")) {
                branch = line.split(" ", 3)[2];
            } else if (line.startsWith("1 ")) {
                String[] f = line.split(" ", 9);
                entries.add(new Entry(
                        f[8],
                        f[1].charAt(0),
                        f[1].charAt(1),
                        f[2].startsWith("S"),
                        f[3].equals("000000") ? null : f[6]));
            } else if (line.startsWith("u ")) {
                boolean bothSides = line.startsWith("u UU") || line.startsWith("u AA");
                entries.add(new Entry(line.split(" ", 11)[10], 'U', bothSides ? 'M' : 'D', false, null));
            } else if (line.startsWith("? ")) {
                entries.add(new Entry(line.substring(2), '?', '?', line.endsWith("/"), null));
            }
        }
        return new GitStatus(head, branch, entries);
    }
}
