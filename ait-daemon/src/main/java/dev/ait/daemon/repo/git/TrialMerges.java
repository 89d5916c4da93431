package dev.ait.daemon.repo.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Predicts how two commits would merge, without changing an index, a working tree or a ref. */
public final class TrialMerges {
    private final Git git;

    /** The numbers of commits that only one of two sides has. */
    public record Distance(int ahead, int behind) {}

    public TrialMerges(Git git) {
        this.git = git;
    }

    public Distance distance(String head, String tip) {
        String[] counts = git.run("rev-list", "--left-right", "--count", head + "..." + tip, "--")
                .split("\t", 2);
        return new Distance(Integer.parseInt(counts[0]), Integer.parseInt(counts[1]));
    }

    /**
     * The paths that git cannot merge.
     *
     * @param checkout where to read the top {@code .gitattributes}, which names merge drivers; git itself reads none
     *     outside a working tree
     */
    public List<String> conflicts(String one, String other, Path checkout) {
        List<String> args = new ArrayList<>();
        Path attributes = checkout.resolve(".gitattributes");
        if (Files.isRegularFile(attributes, NOFOLLOW_LINKS)) {
            args.addAll(List.of("-c", "core.attributesFile=" + attributes));
        }
        args.addAll(List.of(
                "merge-tree",
                "--write-tree",
                "--allow-unrelated-histories",
                "--name-only",
                "--no-messages",
                "-z",
                one,
                other));
        GitProcess.Result result = git.tryRun("", args);
        // Status 1 means a conflict only if git also printed a tree.
        boolean conflicted = result.status() == 1 && !result.text().isEmpty();
        return Git.fields((conflicted ? result : result.orThrow()).text()).stream()
                .skip(1)
                // git reports a file that is in the way of a directory as PATH~SIDE.
                .map(path -> path.replace("~" + one, "").replace("~" + other, ""))
                .distinct()
                .sorted()
                .toList();
    }
}
