package dev.ait.daemon.repo.git.content;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.result.AttemptDiff;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads the line changes of many commits with one git process. The diffs are git's own, so they agree with its blame.
 */
public final class CommitDiffs {
    private final Git git;

    /** A commit against its parent. A merge has no files. Times are seconds since the epoch. */
    public record Change(
            String commit, List<String> parents, long authored, long committed, String message, List<FileDiff> files) {
        /** The first parent, or an empty text if there is none. */
        public String parent() {
            return parents.isEmpty() ? "" : parents.get(0);
        }

        public String subject() {
            return Texts.firstLine(message);
        }
    }

    public CommitDiffs(Git git) {
        this.git = git;
    }

    /** The numbers of lines changed, white space included, by commit. {@code commits} is as for {@link #of}. */
    public Map<String, List<AttemptDiff.FileChange>> stats(Collection<String> commits) {
        Map<String, List<AttemptDiff.FileChange>> stats = new HashMap<>();
        String output = commits.isEmpty()
                ? ""
                : git.feed(
                        String.join("\n", commits) + "\n",
                        "diff-tree",
                        "--stdin",
                        "-r",
                        "-z",
                        "--numstat",
                        "--no-renames");
        List<AttemptDiff.FileChange> files = new ArrayList<>();
        for (String field : Git.fields(output)) {
            if (field.contains("\t")) {
                files.addAll(Trees.parseNumstat(field));
            } else {
                files = new ArrayList<>();
                stats.put(field, files);
            }
        }
        return stats;
    }

    /**
     * In the order given. Every commit must exist.
     *
     * @param commits each a full id, alone or followed by a space and the id of the commit to compare it with
     * @param paths the files to compare; if none, all
     */
    public List<Change> of(Collection<String> commits, Collection<String> paths) {
        if (commits.isEmpty()) {
            return List.of();
        }
        List<String> args = new ArrayList<>(List.of(
                "--literal-pathspecs",
                "-c",
                "core.bigFileThreshold=16m",
                "diff-tree",
                "--stdin",
                "--always",
                "--root",
                "-r",
                "-M",
                "-w",
                "--raw",
                "--patch",
                "--unified=0",
                "--full-index",
                "--no-abbrev",
                "--encoding=UTF-8",
                "--format=" + PatchReader.FORMAT,
                "--"));
        // Java cannot pass every file name as an argument.
        if (paths.stream().allMatch(ByteStrings::fitsFileName)) {
            args.addAll(paths);
        }
        PatchReader reader = new PatchReader();
        git.start(args).finish(String.join("\n", commits) + "\n", reader).orThrow();
        return reader.changes();
    }
}
