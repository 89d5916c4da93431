package dev.ait.daemon.repo.git.transfer;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Packs;
import dev.ait.daemon.repo.git.Refs;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/**
 * A worker's cache of one repository's objects, and the checkouts that borrow them. Each checkout is a repository of its own,
 * so workers share no ref, index or setting.
 */
public final class CachedClone {
    private static final String TIPS = "refs/tips/";
    private static final int MAX_TIPS = 100;
    private static final int MAX_PACK_FILES = 60;

    private final Path directory;
    private final CloneSettings settings;
    private final Caller caller;

    public CachedClone(Path directory, CloneSettings settings, Caller caller) {
        this.directory = directory;
        this.settings = settings;
        this.caller = caller;
    }

    /** The commits whose whole history is here. Hold a lock from this call until {@link #add} has returned. */
    public List<String> tips() {
        if (!Disk.exists(directory)) {
            Path draft = directory.resolveSibling("draft.git");
            Disk.delete(draft);
            Disk.createDirectories(draft);
            Git.repository(draft, caller).run("init", "--quiet", "--bare", "--template=", format());
            publishShallow(draft);
            Disk.rename(draft, directory);
        }
        return List.copyOf(cache().refs().tipsUnder(TIPS).values());
    }

    /** Stores a pack that completes the history of a commit. */
    public void add(Path pack, String tip) {
        Git git = cache();
        Map<String, String> tips = git.refs().tipsUnder(TIPS);
        if (tips.containsValue(tip)) {
            return;
        }
        new Packs(git).keep(pack);
        git.refs().move(TIPS + Ids.next(), null, tip, "ait: cache");
        tips.entrySet().stream()
                .limit(Math.max(0, tips.size() + 1 - MAX_TIPS))
                .forEach(old -> git.refs().delete(TIPS + old.getKey(), old.getValue()));
        if (Disk.list(directory.resolve("objects/pack")).size() > MAX_PACK_FILES) {
            // Unlike gc, this drops no object that a checkout borrows, and needs none that a partial clone lacks.
            git.tryRun("", List.of("repack", "--geometric=2", "-d", "--quiet", "--no-write-bitmap-index"));
        }
    }

    /**
     * Makes a directory a new repository in this state. If it has an earlier checkout, only the files that differ are written.
     *
     * @param otherBranches commits by name. One whose commit has not travelled is left out
     */
    public void checkOut(Path top, WorkState state, String branch, Map<String, String> otherBranches) {
        Path gitDir = top.resolve(".git");
        Disk.list(gitDir).stream().filter(file -> !file.endsWith("index")).forEach(Disk::delete);
        Disk.createDirectories(top);
        Git git = Git.in(top, Git.withoutHooks(caller));
        git.run("init", "--quiet", "--template=", "--initial-branch=" + branch, format());
        Disk.publish(gitDir.resolve("objects/info/alternates"), directory.resolve("objects") + "\n", "rw-------");
        Disk.publish(gitDir.resolve("info/exclude"), settings.excludes(), "rw-------");
        publishShallow(gitDir);
        settings.identity().forEach((key, value) -> git.run("config", "--", key, value));
        git.run("update-ref", "HEAD", state.head());
        otherBranches.forEach((name, commit) -> git.tryRun("", List.of("update-ref", Refs.HEADS + name, commit, "")));
        git.run("read-tree", "--reset", "-u", "--no-recurse-submodules", state.files());
        git.run("clean", "-ffdxq");
        if (!state.index().equals(state.files())) {
            git.files().setIndex(state.index());
        }
    }

    /** A checkout's stash, and its branches that have commits of their own which HEAD lacks. */
    public static List<String> sideWork(Git checkout, Collection<String> given) {
        return checkout.run(
                        "for-each-ref",
                        "--no-merged=HEAD",
                        "--format=%(objectname) %(refname:short)",
                        "refs/heads",
                        "refs/stash")
                .lines()
                .map(line -> line.split(" ", 2))
                .filter(ref -> !given.contains(ref[0]))
                .map(ref -> ref[1])
                .toList();
    }

    private String format() {
        return "--object-format=" + settings.objectFormat();
    }

    private void publishShallow(Path gitDir) {
        if (!settings.shallow().isEmpty()) {
            Disk.publish(gitDir.resolve("shallow"), settings.shallow(), "rw-------");
        }
    }

    private Git cache() {
        return Git.repository(directory, Git.withoutHooks(caller));
    }
}
